"""Rounds a flow to whole units, so that all that enters a vertex still leaves it.

Some such rounding always exists, with every amount rounded either up or down (Hoffman's circulation theorem).
"""

from dataclasses import replace

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.engine import Engine, FlowProblem
from solver.flow.proof import require
from solver.flow.reduction import Part
from solver.flow.solution import Solution

FIRMLY = 10**9  # a leaning that outweighs all the others
_NEAR = 1e-6
_NEAREST = 100


def rounded_circulation(tail: Ints, head: Ints, flow: Floats, leaning: Ints) -> Ints:
    """Where `leaning` is above 0 an amount should go up, and where below, down. The others go to the nearest.

    >>> ends = np.array([0, 0, 0, 1]), np.array([1, 1, 1, 0])
    >>> rounded_circulation(*ends, np.array([1.4, 1.35, 1.25, 4]), np.zeros(4, dtype=int)).tolist()
    [2, 1, 1, 4]
    """
    broken = np.flatnonzero(np.abs(flow - np.rint(flow)) > _NEAR)
    whole = np.rint(flow).astype(np.int64)
    if not broken.size:
        return whole
    pull = leaning[broken] + np.rint(_NEAREST * (flow[broken] % 1 - 0.5)).astype(np.int64)
    up = pull > 0
    whole[broken] = np.floor(flow[broken]) + up
    # Each amount starts where it leans, and the engine turns round those that mind least.
    surplus = np.zeros(max(tail.max(), head.max()) + 1, dtype=np.int64)
    np.add.at(surplus, head, whole)
    np.subtract.at(surplus, tail, whole)
    start, end = np.where(up, head[broken], tail[broken]), np.where(up, tail[broken], head[broken])
    order = np.lexsort((end, start))
    problem = FlowProblem(start[order], end[order], np.ones(order.size, np.int64), np.abs(pull[order]) + 1, surplus)
    turned, _ = require(Engine(surplus.size, problem.tail, problem.head).solve(problem), "a flow cannot be rounded")
    whole[broken[order]] += np.where(up[order], -turned, turned)
    return whole


def in_whole_units(solution: Solution) -> Solution:
    """For reading only: it is no longer proved. Part of a person left behind is a person.

    Each source draws on a vertex of its own, which also sends what is left to `rest`. The sinks meet at `safe`.
    """
    reduction, flow, upper = solution.reduction, solution.flow.copy(), solution.upper
    flow[reduction.bypass] = 0
    supplies = reduction.edges[Part.SUPPLY]
    left = np.where(solution.short & np.isfinite(upper), upper - flow, 0)[supplies]
    safe, rest, *own = range(reduction.vertex_count, reduction.vertex_count + 2 + supplies.size)
    tail, head = reduction.tail.copy(), reduction.head.copy()
    tail[supplies], head[reduction.edges[Part.DEMAND]] = own, safe
    # Tails, heads, amounts, leanings.
    blocks = [
        (tail, head, flow, -_NEAREST * solution.full * np.where(reduction.part > Part.SUPPLY, 10, 1)),
        (own, rest, left, 0),
        (reduction.source, own, flow[supplies] + left, 0),
        (safe, reduction.sink, [solution.delivered], -FIRMLY // 10 * bool(left.any() or solution.stored)),
        (reduction.sink, reduction.source, [solution.total], -FIRMLY * bool(left.any())),
        (rest, reduction.source, [left.sum()], FIRMLY),
    ]
    whole = rounded_circulation(*joined(blocks))
    amounts = whole[: flow.size]
    limits = np.where(solution.full, amounts, np.maximum(np.floor(upper + _NEAR), amounts))
    limits[supplies] = np.where(np.isinf(upper[supplies]), np.inf, amounts[supplies] + whole[flow.size :][: len(own)])
    ticks = solution.scale.ticks(amounts.astype(float))
    problem = replace(solution.problem, capacity=ticks + (limits > amounts))
    return replace(solution, upper=limits, problem=problem, minimum=np.zeros_like(ticks), above_minimum=ticks)


def joined(blocks: list) -> list[np.ndarray]:
    """Four columns from blocks of edges, in each of which only the third, the amounts, must be written out."""
    return [np.concatenate([np.broadcast_to(block[i], len(block[2])) for block in blocks]) for i in range(4)]
