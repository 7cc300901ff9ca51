"""The best run, in two stages: who gets what and when, and then how that is done at least cost."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.engine import FlowProblem, by_cost_scaling
from solver.flow.proof import prove_optimal
from solver.flow.scaling import Scale
from solver.flow.shares import evened
from solver.flow.stages import among_best, cheapest
from solver.timing.stocks.expansion import Edges, Expansion
from solver.timing.stocks.limits import Limits
from solver.timing.stocks.zones import Zones
from solver.timing.tolerances import NEGLIGIBLE

_WIDE = 3  # vertices in a step, for each step
_TICKS_A_STEP = 4
_MOST_DETOUR = 64  # links, by which a store is refilled for the sake of one step


class Schedule(NamedTuple):
    """As `solver.timing.stocks.check.Operation` describes them."""

    sent: Floats
    drawn: Floats
    met: Floats
    held: Floats


def best_schedule(limits: Limits, progress: Callable[[float], object]) -> Schedule:
    expansion = Expansion(limits)
    zones = Zones(expansion, np.ones(expansion.cost.size, dtype=bool))
    progress(0.1)
    _, received = zones.settle(partial(_serve, progress=lambda share: progress(0.2 + 0.4 * share)))
    progress(0.6)
    inside, (sent, drawn, held) = Zones(expansion, expansion.cost == 0, zones.of).settle(partial(_route, received))
    # A supply that is just enough can lose a tick to rounding in each step, which is no shortage.
    short = expansion.needed - received > NEGLIGIBLE * expansion.needed + _TICKS_A_STEP * expansion.steps
    met = np.divide(received, expansion.needed, out=np.ones(received.shape), where=short)
    unit, lanes = expansion.per_unit, (sent + inside)[:, : limits.arc.size]
    return Schedule(lanes / unit, drawn / unit, met, np.vstack([limits.stock, held / unit + expansion.surplus]))


def _cheapest(problem: FlowProblem, expansion: Expansion) -> tuple[Ints, Ints]:
    """Cost scaling crawls along a long, thin expansion."""
    is_wide = problem.supply.size > _WIDE * expansion.steps**2
    if is_wide and expansion.delay.any() and (answer := by_cost_scaling(problem)):
        prove_optimal(problem, *answer)
        return answer
    return cheapest(problem, layered=True)


def _serve(zones: Zones, progress: Callable[[float], object]) -> tuple[Edges, Ints, Ints, Ints]:
    """What goes unmet comes from the hub, at a price that falls with the priority and then with the step.

    A simple cycle passes the hub once, so prices that fall evenly are enough to give that order.
    """
    expansion = zones.expansion
    edges = Edges.joined(zones.links(), expansion.holding(expansion.room), expansion.supplies(), expansion.stocks())
    step, node = np.nonzero(expansion.needed)
    priority = np.unique(np.nan_to_num(expansion.limits.network.nodes.priority, nan=np.inf), return_inverse=True)[1]
    # Those of one priority in one zone and step make one claim.
    key = (priority[node] * expansion.steps + step) * zones.count + zones.of[node]
    order = np.argsort(key, kind="stable")
    step, node = step[order], node[order]
    key, first, claim = np.unique(key[order], return_index=True, return_inverse=True)
    needs = expansion.needed[step, node]
    whole, rank = np.add.reduceat(needs, first) if needs.size else needs, key // zones.count
    vertex = key % zones.hub

    supply = np.zeros(zones.hub + 1, dtype=np.int64)
    np.subtract.at(supply, vertex, whole)
    supply[zones.hub] = whole.sum()
    tail, head = zones.ends(edges)
    problem = FlowProblem(
        np.append(tail, np.full_like(vertex, zones.hub)),
        np.append(head, vertex),
        np.append(edges.capacity, whole),
        np.append(np.zeros_like(tail), rank.max(initial=0) + 1 - rank),
        supply,
    )
    flow, potential = _cheapest(problem, expansion)
    unmet = flow[tail.size :]
    # What a rank lacks in all is settled. Only where it has some, but not enough, is there anything to share.
    lacks, wants = (np.bincount(rank, amounts)[rank] for amounts in (unmet, whole))
    shared = np.flatnonzero((lacks > 0) & (lacks < wants) & (np.bincount(rank)[rank] > 1))
    if shared.size:
        claims = dict(zip((tail.size + shared).tolist(), whole[shared].tolist(), strict=True))
        flow = evened(problem, flow, potential, claims, progress)

    # Running totals are rounded, so that the parts of a claim add up to the tick.
    so_far = np.cumsum(needs)
    so_far -= (so_far - needs)[first][claim]
    lacking = np.rint(so_far * (flow[tail.size :] / whole)[claim]).astype(np.int64)
    before = np.roll(lacking, 1)
    before[first] = 0
    received = np.zeros_like(expansion.needed)
    received[step, node] = needs - (lacking - before)
    return edges, flow[: tail.size], received, received


def _route(received: Ints, zones: Zones) -> tuple[Edges, Ints, Ints, tuple[Ints, Ints, Ints]]:
    """At least cost. Of equal runs: each store as near its opening stock as can be, and then the fewest links.

    The engine takes no reward, so each step of time costs `weight`, except in a store that is within its stock.
    """
    expansion, weight = zones.expansion, min(zones.count, _MOST_DETOUR) + 1
    links, supplies, stocks, left = zones.links(), expansion.supplies(), expansion.stocks(), expansion.left_over()
    within, above = expansion.holding(expansion.stock), expansion.holding(expansion.room - expansion.stock)
    edges = Edges.joined(links, supplies, above, within, left, stocks)
    time = [links.arrives - links.step, supplies.step, np.ones_like(above.step)]
    ties = weight * np.concatenate(time) + 1

    # What is left over goes to one more vertex, which the hub makes up to the opening stock.
    tail, head = zones.ends(edges)
    supply = np.zeros((expansion.steps, zones.count), dtype=np.int64)
    np.subtract.at(supply.T, zones.of[: received.shape[1]], received.T)
    opening = expansion.stock.sum()
    problem = FlowProblem(
        np.append(tail, zones.hub),
        np.append(np.where(edges.head < 0, zones.hub + 1, head), zones.hub + 1),
        np.append(edges.capacity, opening),
        np.append(np.pad(ties, (0, tail.size - ties.size)), weight * expansion.steps),
        np.append(supply, [opening + received.sum(), -opening]),
    )
    pinned = np.zeros_like(problem.capacity)
    if (cost := expansion.cost[links.which]).any():
        ticks = Scale.choose(cost.max(), 8 * supply.size * cost.max(), cost[cost > 0].min() * 1e-8).ticks(cost)
        priced = replace(problem, cost=np.pad(ticks // (np.gcd.reduce(ticks) or 1), (0, pinned.size - cost.size)))
        rest, pinned = among_best(priced, *_cheapest(priced, expansion))
        problem = replace(rest, cost=problem.cost)
    flow = (cheapest(problem, layered=True)[0] + pinned)[:-1]

    sent, drawn, held = np.zeros(expansion.open.shape, np.int64), np.zeros_like(received), np.zeros_like(received)
    start = 0
    for table, part in ((sent, links), (drawn, supplies), (held, above), (held, within), (held, left)):
        table[part.step, part.which] += flow[start : (start := start + part.step.size)]
    return edges, flow, received, (sent, drawn, held)
