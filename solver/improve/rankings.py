"""Which arc to widen, where to add storage, and which arc's loss hurts most.

Each question rules out the candidates that cannot change the plan, and bounds what the others can score. `top` is how
many options to find (None for all), and `most_tries` caps the number of solves.

They give a Ranking, for the plan of one period. With `by` set to "main", "clearance" or "endurance", a question over
time gets the Advice of `solver.studies.advice` instead.
"""

import math
from numbers import Real
from typing import Any

import numpy as np

from solver.arrays import Floats, Mask
from solver.errors import NetworkError
from solver.flow.rules import capacities_in_and_out, piles_up
from solver.flow.solution import Solution
from solver.improve.changes import round_amount
from solver.improve.residual import FLOWS, Residual, reduced_costs
from solver.improve.search import Progress, Search, difference
from solver.network import Network
from solver.network.distributions import LARGEST
from solver.phrase import Phrase
from solver.plan import Plan
from solver.readable import quoted
from solver.studies.advice import advise, over_time

TOP = 10


def rank_widenings(
    network: Network,
    beta: float,
    amount: float,
    rule: str = "cheapest",
    *,
    by: str | None = None,
    high_side: bool = False,
    top: int | None = TOP,
    most_tries: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """What `amount` more capacity on one arc would bring.

    >>> from solver import load
    >>> best = rank_widenings(load("sample_networks/paper-example.json"), 0.7, 1).options[0]
    >>> best.label, best.delivered
    ('3 → 4', 1.0)
    """
    if over_time(network, by):
        return advise(network, beta, "widen", amount, by, **_effort(top, most_tries, progress))
    amount = _checked(amount, "The amount to widen by must be a number above 0")
    search = Search(network, beta, rule, "widen", high_side, amount)
    base = search.base
    hope = np.full((len(network.arcs), 3), np.inf)
    for column, measure in enumerate(FLOWS):
        gains = search.summed(Residual(base, measure).in_every_cut) > 0
        hope[:, column] = gains * difference(getattr(base, measure), getattr(base, measure) + amount)
    matters = _binding(search) | _regroups(network, beta, rule, np.full(len(network.arcs), amount))
    return search.rank(np.flatnonzero(matters), hope, top, most_tries, progress)


def rank_storage(
    network: Network,
    beta: float,
    size: float,
    rule: str = "cheapest",
    *,
    by: str | None = None,
    high_side: bool = False,
    top: int | None = TOP,
    most_tries: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """What `size` more storage at one junction would bring. It may be `math.inf`. Storage never delivers more."""
    if over_time(network, by):
        return advise(network, beta, "store", size, by, **_effort(top, most_tries, progress))
    if size != math.inf:
        size = _checked(size, Phrase('The {storage} to add must be above 0, or "unlimited"'))
    search = Search(network, beta, rule, "store", high_side, size)
    base, count = search.base, len(network.nodes)
    residual = Residual(base, "total")
    gain = np.where(residual.near, np.minimum(residual.room_into(), size), 0)[:count]
    unit_cost = residual.marginal_costs()[:count] + network.nodes.storage_cost
    hope = np.column_stack([np.zeros(count), difference(base.total, base.total + gain), np.full(count, np.inf)])
    if rule == "cheapest":  # under the other rules, flow also moves between stores, at a cost of either sign
        priced = (gain > 0) & np.isfinite(gain)
        hope[priced, 2] = -difference(base.cost, base.cost + gain[priced] * unit_cost[priced])
    waiting = np.flatnonzero(_binding(search))
    return search.rank(waiting[np.argsort(unit_cost[waiting], kind="stable")], hope, top, most_tries, progress)


def rank_losses(
    network: Network,
    beta: float,
    rule: str = "cheapest",
    *,
    by: str | None = None,
    high_side: bool = False,
    top: int | None = TOP,
    most_tries: int | None = None,
    progress: Progress | None = None,
) -> Any:
    """What closing one arc would take away. Losses that leave no plan come first."""
    if over_time(network, by):
        return advise(network, beta, "lose", None, by, **_effort(top, most_tries, progress))
    search = Search(network, beta, rule, "lose", high_side)
    base, forced = search.base, network.arcs.minimum.any()
    hope = np.full((len(network.arcs), 3), np.inf)

    def learn(plan: Solution) -> None:
        """Any plan, less its routes over an arc, is a plan without that arc, unless minimums need those routes."""
        carried = search.summed(plan.flow)
        for column, measure in enumerate(FLOWS):
            now, left = getattr(base, measure), np.maximum(getattr(plan, measure) - carried, 0)
            most = np.where(forced & (carried > 0), np.inf, -difference(now, left))
            np.minimum(hope[:, column], most, out=hope[:, column])

    learn(base)
    carried = search.summed(base.flow)
    waiting = np.flatnonzero((carried > 0) | _regroups(network, beta, rule, -network.arcs.capacity.at(beta)))
    return search.rank(waiting[np.argsort(-carried[waiting], kind="stable")], hope, top, most_tries, progress, learn)


def _effort(top: int | None, most_tries: int | None, progress: Progress | None) -> dict[str, Any]:
    """`progress` takes the counts that are done and left, which here are hundredths."""

    def report(share: float) -> None:
        if progress:
            progress(round(100 * share), 100 - round(100 * share))

    return {"top": top, "most_tries": most_tries, "progress": report}


def affordable_tries(network: Network) -> int:
    """A cap on solves that keeps a search to seconds, and still lets a small network try every candidate."""
    return max(50, 16_000_000 // (len(network.arcs) + 4_000))


def usual_amounts(plan: Plan) -> tuple[float, float]:
    """Round amounts to ask about first: a third of a typical full arc to widen by, and a typical store's size."""
    full, stores = plan.arcs["capacity"][plan.arcs["full"]], plan.nodes["storage"]
    stores = stores[(stores > 0) & np.isfinite(stores)]
    widening = (full.median() if len(full) else plan.total or 3) / 3
    return round_amount(widening), round_amount(stores.median() if len(stores) else widening)


def _checked(amount: object, rule: str) -> float:
    if not isinstance(amount, Real) or not 0 < float(amount) <= LARGEST:
        raise NetworkError(Phrase("{}, not {}.", rule, quoted(amount)))
    return float(amount)


def _binding(search: Search) -> Mask:
    """The bounds whose raising could give a better plan, if only a cheaper one."""
    return search.summed((reduced_costs(search.base) < 0) & np.isfinite(search.base.upper)) > 0


def _regroups(network: Network, beta: float, rule: str, added: Floats) -> Mask:
    """The arcs on which this change of capacity moves a store to another group, whether they carry anything or not."""
    arcs, capacity = network.arcs, np.where(network.arcs.shut, 0, network.arcs.capacity.at(beta))
    regroups = np.zeros(len(arcs), dtype=bool)
    if rule == "farthest":
        incoming, outgoing = capacities_in_and_out(network, capacity)
        before, back = piles_up(network, capacity), np.where(arcs.two_way, added, 0)
        for end, more_in, more_out in ((arcs.head, added, back), (arcs.tail, back, added)):
            with np.errstate(invalid="ignore"):  # closing an unlimited arc leaves ∞ − ∞, and is tried anyway
                after = incoming[end] + more_in > (outgoing[end] + more_out) * (1 + 1e-9)
            regroups |= network.nodes.is_store[end] & ((after != before[end]) | np.isinf(added))
    return regroups & (arcs.tail != arcs.head)
