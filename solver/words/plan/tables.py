"""A plan's tables for readers. The command line, the screens and the report share them."""

from collections.abc import Sequence

import numpy as np

from solver.network import Network
from solver.plan import Plan
from solver.shortfall import FIELD, MOVED, Measure, Share, groups, shares
from solver.table import Table
from solver.words.language.amounts import share
from solver.words.language.terms import terms_of
from solver.words.plan.journeys import Journey, journeys, way
from solver.words.plan.sentences import has_costs


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def _costs(network: Network, whole: Sequence[float], each: Sequence[float] | None = None) -> dict[str, Sequence[float]]:
    """The columns of cost. A network without costs has none."""
    if not has_costs(network):
        return {}
    per_unit = "Per person" if network.unit == "people" else "Cost per unit"
    return ({} if each is None else {per_unit: each}) | {with_unit(terms_of(network).cost, network.cost_unit): whole}


def ending(network: Network, journey: Journey) -> str:
    terms = terms_of(network)
    kind = {"sink": terms.sink, "storage": terms.store, "loop": "a loop forced by minimums"}[journey.ends]
    return f"{journey.end} ({kind})"


def route_table(plan: Plan, most: int | None = None, most_steps: int | None = None) -> Table:
    network, shown = plan.network, journeys(plan)[:most]
    # A route told by its roads does not say where it starts.
    by_start = any(network.arcs.name) or any(journey.from_area for journey in shown)
    columns: dict[str, Sequence[str | float]] = {
        "Amount": [journey.amount for journey in shown],  # first, or a long route would push it off the screen
        **({"From": [journey.start for journey in shown]} if by_start else {}),
        "Ends at": [ending(network, journey) for journey in shown],
        "Route": [way(network, journey, most_steps) for journey in shown],
        **_costs(network, [one.cost for one in shown], [one.cost / one.amount for one in shown]),
    }
    return Table.by_column(columns, words=("From", "Ends at", "Route"))


def share_table(plan: Plan, measure: Measure, cheapest: Plan | None = None, most: int | None = None) -> Table:
    """The sources and areas (for "unmet", the sinks) that have a limit, the worst off first.

    `cheapest` is set beside a plan with even shares.
    """
    network, terms, shown = plan.network, terms_of(plan.network), shares(plan, measure)[:most]
    headings = (terms.source, terms.moved, terms.left) if measure == "left" else (terms.sink, terms.delivered, "Unmet")
    areas = [one.is_area for one in shown]
    place = "Area" if areas and all(areas) else headings[0].capitalize()
    whole = "People" if measure == "left" and network.unit == "people" else FIELD[measure].capitalize()
    columns: dict[str, Sequence[str | float]] = {
        place: [one.name for one in shown],
        whole: [one.whole for one in shown],
        headings[1]: [one.served for one in shown],
        headings[2]: [one.short for one in shown],
        terms.share_moved if measure == "left" else "Share met": [share(one.fraction) for one in shown],
    }
    if any(areas):
        columns["Smallest share within"] = _smallest_within(plan.deciding(measure), shown)
    if cheapest is not None and plan.fair:
        before = {(one.name, one.is_area): one.fraction for one in shares(cheapest, measure)}
        columns["Share in the cheapest plan"] = [share(before[one.name, one.is_area]) for one in shown]
    return Table.by_column(columns, words=[place])


def _smallest_within(plan: Plan, shown: Sequence[Share]) -> list[str]:
    """An area's sum can hide streets from which nobody gets out."""
    plan = plan.unrounded or plan  # a street of two people has no share between a half and the whole
    fractions = (plan.nodes["supplied"] / plan.nodes["supply"].replace(np.inf, np.nan)).to_numpy()
    members = {group.name: group.nodes for group in groups(plan.network) if group.is_area}
    return [share(np.nanmin(fractions[members[one.name]])) if one.is_area else "–" for one in shown]


def end_table(plan: Plan, measure: Measure, most: int | None = None) -> Table:
    """What each source gives out (for "unmet", what each sink gets), where falling short is no harm. Largest first."""
    network, terms = plan.network, terms_of(plan.network)
    limit, moved = (plan.nodes[column[measure]].to_numpy() for column in (FIELD, MOVED))
    if measure == "left":
        headings = terms.source.capitalize(), terms.moved, "Supply"
        rows = [(name, moved[nodes].sum(), limit[nodes].sum()) for name, nodes, _ in groups(network)]
    else:
        headings = terms.sink.capitalize(), terms.delivered, "Room" if network.purpose == "evacuation" else "Demand"
        rows = [(network.nodes.id[i], moved[i], limit[i]) for i in np.flatnonzero(network.nodes.is_sink)]
    rows = sorted(rows, key=lambda row: -row[1])[:most]
    if all(np.isinf(row[2]) for row in rows):
        return Table(headings[:2], [row[:2] for row in rows], numeric=[1])
    return Table((*headings, "Used"), [(*row, _used(*row[1:])) for row in rows], numeric=[1, 2, 3])


def storage_table(plan: Plan, most: int | None = None) -> Table:
    """The stores, the one that keeps most first."""
    network, terms = plan.network, terms_of(plan.network)
    nodes = plan.nodes.assign(cost=plan.nodes["stored"] * network.nodes.storage_cost)
    stores = nodes[nodes["storage"] > 0].sort_values("stored", ascending=False, kind="stable").iloc[:most]
    columns = {
        terms.store.capitalize(): stores["id"],
        "Holds" if network.purpose else "Stored": stores["stored"],
        terms.room.capitalize(): stores["storage"],
        "Used": map(_used, stores["stored"], stores["storage"]),
        **({with_unit("Cost", network.cost_unit): stores["cost"]} if network.nodes.storage_cost.any() else {}),
    }
    return Table.by_column(columns, words=[terms.store.capitalize()])


def arc_table(plan: Plan, most: int | None = None) -> Table:
    """In input order; if there are more than `most`, the busiest. A two-way arc is written the way it is used."""
    network, arcs = plan.network, plan.arcs
    if most is not None and len(arcs) > most:
        arcs = arcs.loc[arcs["flow"].abs().nlargest(most).index]
    forwards, flow = arcs["flow"] >= 0, arcs["flow"].abs()
    columns = {
        **({"Name": arcs["name"]} if any(network.arcs.name) else {}),
        "From": arcs["from"].where(forwards, arcs["to"]),
        "To": arcs["to"].where(forwards, arcs["from"]),
        "Flow": flow,
        "Capacity": arcs["capacity"],
        "Used": map(_used, flow, arcs["capacity"]),
        **_costs(network, arcs["cost"], arcs["unit_cost"]),
    }
    return Table.by_column(columns, words=("Name", "From", "To"))


def _used(amount: float, limit: float) -> str:
    if not 0 < limit < np.inf:
        return "–"
    return "full" if amount >= limit * (1 - 1e-9) else f"{min(amount / limit, 0.99):.0%}"
