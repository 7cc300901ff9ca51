"""A page for each source or area, to hand to whoever is in charge there."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard.figures.network.scene import Scene
from solver import Plan
from solver.readable import number
from solver.shortfall import Group, groups
from solver.table import Table
from solver.words.language.amounts import agreeing, clause, part_of, quantity
from solver.words.language.terms import terms_of
from solver.words.plan import tables
from solver.words.plan.journeys import Journey, journeys, way
from solver.words.plan.sentences import when


class SourcePage(NamedTuple):
    group: Group
    journeys: list[Journey]
    answer: str
    warning: str  # who is left, and how many more there may be
    listing: Table


def pages(plan: Plan) -> list[SourcePage]:
    network = plan.network
    starting: dict[tuple[str, bool], list[Journey]] = defaultdict(list)
    for journey in journeys(plan):
        if journey.ends != "loop":
            starting[journey.start, journey.from_area].append(journey)
    return [_page(plan, group, starting[group.name, group.is_area]) for group in groups(network)]


def _page(plan: Plan, group: Group, own: list[Journey]) -> SourcePage:
    network, terms = plan.network, terms_of(plan.network)
    moved, supply = plan.nodes[["supplied", "supply"]].iloc[group.nodes].sum()
    served, whole = plan.deciding("left").nodes[["supplied", "supply"]].iloc[group.nodes].sum()
    left = whole - served if np.isfinite(whole) and served < whole * (1 - 1e-9) else 0
    amount = quantity(network, moved)
    if left and whole == supply:
        amount = f"{part_of(moved, supply)} of {quantity(network, supply)}"
    warnings = [f"{clause(left, terms.stay)}."] if left and terms.headline == "left" else []
    supplies = network.nodes.supply
    if terms.headline == "left" and (supplies.at(0.01) != supplies.at(0.99))[group.nodes].any():
        warnings.insert(0, f"The number here is an estimate, and counts as {quantity(network, whole)}.")
    rows = [(number(journey.amount), tables.ending(network, journey), way(network, journey)) for journey in own]
    headers = ("How many" if network.purpose == "evacuation" else "Amount", "To", "By")
    answer = f"{amount} {agreeing(terms.leave, moved)}{when(network)}."
    return SourcePage(group, own, answer, " ".join(warnings), Table(headers, rows, [0]))


def scene(plan: Plan, page: SourcePage) -> Scene:
    """Only what starts here, and where it ends."""
    network, whole = plan.network, Scene.of_plan(plan)
    flow, arriving = np.zeros(len(network.arcs)), np.zeros(len(network.nodes))
    for journey in page.journeys:
        arriving[network.nodes.index[journey.end]] += journey.amount
        for route in journey.routes:
            flow[list(route.arcs)] += route.amount
    wanted = np.zeros(len(network.nodes))
    wanted[page.group.nodes] = plan.nodes["supply"].to_numpy()[page.group.nodes]
    # The page's table has the amounts. Labels in the drawing would differ from it by their rounding.
    return replace(
        whole,
        capacity=np.where(whole.capacity > 0, np.inf, 0),
        flow=flow * np.sign(plan.arcs["flow"].to_numpy()),
        storage=np.where(arriving > 0, whole.storage, 0),
        moved=None,
        wanted=wanted if page.group.is_area else None,
        arc_labels={arc: network.arcs.name[arc] if flow[arc] else "" for arc in range(len(flow))},
        node_notes=dict.fromkeys(np.flatnonzero(whole.storage).tolist(), ""),
    )
