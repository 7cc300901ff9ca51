"""When even shares are worth offering, and what they bring and cost."""

import math

import numpy as np

from solver.arrays import Floats, Ints
from solver.plan import Plan
from solver.readable import number
from solver.shortfall import FIELD, MEASURE, MOVED, SIDE, Measure, Shortfalls
from solver.words.language.amounts import gain, named, price, share
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import has_costs
from solver.words.plan.shortfalls import told

_ALIKE = 1e-6  # shares that are closer than this differ only by rounding


def sides(cheapest: Plan, found: Shortfalls) -> list[str]:
    """Among whom there is a shortfall to share, as `solve` takes it."""
    return [
        SIDE[gap.measure]
        for gap in told(cheapest.network, found)
        if gap.short and cheapest.total and (cheapest.nodes[FIELD[gap.measure]] > 0).sum() > 1
    ]


def effect(cheapest: Plan, even: Plan) -> str:
    """
    >>> from solver import load, solve
    >>> flood = load("sample_networks/flood-evacuation.json")
    >>> print(effect(solve(flood, 0.7), solve(flood, 0.7, fair="sources")).replace(". ", ".\\n"))
    With even shares, 73.3% get out from every starting point, against 62.1% from Riverside in the cheapest plan.
    The total stays the same, and the travel cost rises from 44,150 to 44,257 person-minutes, or by 0.24%.
    """
    network, terms = even.network, terms_of(even.network)
    measure = MEASURE[even.fair]
    (before, nodes), (after, _) = _ranked(cheapest, measure), _ranked(even, measure)
    gains = np.flatnonzero(after - before > _ALIKE)
    if not gains.size:
        return f"Even shares change nothing here: the cheapest plan is already as even as the {terms.arc}s allow."
    first = int(gains[0])
    node, old, alike = nodes[first], share(before[first]), np.ptp(after) < _ALIKE
    area = network.nodes.area[node] if measure == "left" else ""
    end = terms.source if measure == "left" else terms.sink
    name = f"one {end} in {area}" if area else named(end, network.nodes.id[node])
    who = f"every {'other ' * bool(first)}{end}"
    who += f" with a stated {FIELD[measure]}" * bool(np.isinf(even.nodes[FIELD[measure]]).any())
    new = f"{'' if alike else 'at least '}{share(after[first])}"
    if measure == "unmet":
        words = f"{who} gets {new} of its demand, against {old} for {name}"
    elif network.purpose == "evacuation":
        words = f"{new} get out from {who}, against {old} from {name}"
    else:
        words = f"{who} moves {new} of its supply, against {old} for {name}"
    stuck = f"Nothing can raise the {f'{first:,} smallest shares' if first > 1 else 'smallest share'}. " * bool(first)
    return f"{stuck}With even shares, {words} in the cheapest plan. {_price_of(cheapest, even)}"


def _ranked(plan: Plan, measure: Measure) -> tuple[Floats, Ints]:
    """The shares, smallest first, and whose they are."""
    plan = plan.deciding(measure).unrounded or plan.deciding(measure)
    limit, moved = (plan.nodes[column[measure]].to_numpy() for column in (FIELD, MOVED))
    nodes = np.flatnonzero(np.isfinite(limit) & (limit > 0))
    order = np.argsort(moved[nodes] / limit[nodes], kind="stable")
    return (moved[nodes] / limit[nodes])[order], nodes[order]


def _price_of(cheapest: Plan, even: Plan) -> str:
    if not has_costs(even.network):
        return "The total stays the same."
    cost = terms_of(even.network).cost.lower()
    if math.isclose(even.cost, cheapest.cost, rel_tol=1e-9):
        return f"The total and the {cost} stay the same."
    network, old = even.network, number(cheapest.cost)
    rise = f"from {old} to {price(network, even.cost)}"
    if old == number(even.cost):
        rise = f"by {price(network, even.cost - cheapest.cost)}"
    elif cheapest.cost:
        rise += f", or by {gain(even.cost, cheapest.cost)}"
    return f"The total stays the same, and the {cost} rises {rise}."
