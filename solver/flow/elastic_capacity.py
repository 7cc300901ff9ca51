"""The flow that meets a goal with the least excess over the arcs' capacities, and then at the least cost.

Beside each arc runs a copy without a limit, at a price of 1. What the goal wants is sent in advance, and may be taken
back at a price above that of any route. A second solve picks the cheapest among the best.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.engine import FlowProblem
from solver.flow.optimiser import Optimiser
from solver.flow.prices import Prices
from solver.flow.proof import require
from solver.flow.reduction import Part, Reduction
from solver.flow.scaling import Scale
from solver.flow.stages import among_best, cheapest, cheapest_if_any, pinned


class Obstacle(NamedTuple):
    """Why no more than `most` can move: the edges `blocking` are full, and the `stranded` ones lie on no route."""

    most: float
    blocking: Ints
    stranded: Ints


def least_excess(
    reduction: Reduction, beta: float, upper: Floats, wanted: Floats, elastic: Mask
) -> tuple[Floats, Obstacle | None]:
    """What the `elastic` edges must carry beyond `upper`, so that each edge carries as much of `wanted` as it can.

    The bypass stands for the total here: it runs backwards, and so carries all that moves.
    """
    count = upper.size
    clip = 2 * float(wanted.sum() + reduction.minimum.sum()) or 1.0
    scale = Scale.choose(clip, clip * (2 * count + 4), 1e-8)
    room = scale.ticks(np.minimum(upper, clip))
    ahead = scale.ticks_within(reduction.minimum) + scale.ticks(wanted)
    tail, head = reduction.tail.copy(), reduction.head.copy()
    tail[reduction.bypass], head[reduction.bypass] = reduction.sink, reduction.source
    copied, asked = np.flatnonzero(elastic & (upper < clip)), np.flatnonzero(wanted)
    empty = FlowProblem(tail, head, room, room, np.zeros(reduction.vertex_count, dtype=np.int64))
    problem = FlowProblem(
        np.concatenate([tail, tail[copied], head[asked]]),
        np.concatenate([head, head[copied], tail[asked]]),
        np.concatenate([np.maximum(room - ahead, 0), scale.ticks(np.full(copied.size, clip)), ahead[asked]]),
        np.repeat([0, 1, reduction.vertex_count], [count, copied.size, asked.size]),
        pinned(empty, ahead > 0, ahead)[0].supply,
    )
    answer = cheapest_if_any(problem)
    if answer is None or (reduction.minimum > upper)[~elastic].any():
        Optimiser(reduction).solve(beta, np.where(elastic, np.inf, upper))  # says which minimums cannot be met
    best, sent = among_best(problem, *require(answer, "no widening was found, yet nothing is in the way"))
    cost = Prices(reduction, "cheapest").plain
    flow = sent + cheapest(replace(best, cost=np.concatenate([cost, cost[copied], 0 * asked])))[0]
    ticks = ahead + flow[:count]
    ticks[copied] += flow[count : count + copied.size]
    ticks[asked] -= flow[count + copied.size :]

    rounding = int(((ticks > 0) & (ticks >= room)).sum()) / 2 + 1e-13 * clip * scale.per_unit
    needed = np.maximum(np.where(ticks - room > rounding, scale.values(ticks), 0), reduction.minimum)
    excess = np.where(elastic, np.maximum(needed - upper, 0), 0)
    moved = int(ticks[asked].sum())
    if int(ahead[asked].sum()) - moved <= rounding:
        return excess, None
    if 1e-6 < (enough := 10 * (moved + rounding) / scale.per_unit) < wanted.max() / 100:
        return least_excess(reduction, beta, upper, np.minimum(wanted, enough), elastic)  # in finer ticks
    passable = (ticks < room) | elastic | np.isinf(upper)
    carrying = ticks > scale.ticks(reduction.minimum)
    return excess, Obstacle(scale.value(moved), *_in_the_way(reduction, upper, wanted, passable, carrying))


def _in_the_way(
    reduction: Reduction, upper: Floats, wanted: Floats, passable: Mask, carrying: Mask
) -> tuple[Ints, Ints]:
    """The cut nearest to those who go short, and the supplies or demands that no route serves."""
    for_sinks = not wanted[reduction.bypass]
    own = reduction.part == (Part.DEMAND if for_sinks else Part.SUPPLY)
    if for_sinks:  # a store, or a sink without a limit, meets no demand
        passable = passable & ((reduction.head != reduction.sink) | (wanted > 0))
    side = reduction.reached(passable, carrying, towards_sink=for_sinks)
    cut = reduction.leaving(~side if for_sinks else side)
    served = reduction.reached(np.ones(upper.size, dtype=bool), towards_sink=not for_sinks)
    stranded = np.flatnonzero(own & passable & ~served[reduction.tail if for_sinks else reduction.head])
    if for_sinks:
        return cut[reduction.head[cut] != reduction.sink], stranded
    # Where there is supply enough, one that has all left holds nobody back.
    return cut[~own[cut]] if upper[own].sum() >= wanted.sum() * (1 - 1e-12) else cut, stranded
