"""Even shares: the smallest share as large as it can be, then the next smallest (Megiddo 1974; Fujishige 1980).

Give everyone in a region the same share. If no flow can do that, a minimum cut parts those who must get less from
those who must get more, and each side is a region of its own. All regions are tried in one solve, so a thousand
sources take a dozen solves or so.
"""

import heapq
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from solver.arrays import Ints, Mask
from solver.flow.engine import FlowProblem
from solver.flow.prices import Prices
from solver.flow.proof import prove_even, reduced_costs
from solver.flow.reduction import Part
from solver.flow.solution import Solution
from solver.flow.stages import cheapest, pinned
from solver.reach import hops

Claims = Mapping[int, int]  # the edges that share, each with its weight: the whole supply or demand, in ticks


def even_shares(solution: Solution, part: Part, prices: Prices, progress: Callable[[float], object]) -> Solution:
    """The cheapest plan with even shares on the supply or demand edges, and with the goals of `solution` intact."""
    problem, edges = solution.problem, solution.reduction.edges[part]
    limited = edges[np.isfinite(solution.upper[edges]) & (problem.capacity[edges] > 0)]
    if solution.full[limited].all():
        return solution
    progress(0.1)
    claims = {edge: _weight(solution, edge) for edge in limited.tolist()}
    # Half a step for those without a limit, who have no share: they come after everyone who has one.
    cost = 2 * prices.goals(solution.upper)
    cost[np.setdiff1d(edges, limited)] += 1
    goals = replace(problem, cost=cost)
    if part == Part.DEMAND:  # sinks share as sources would if everything ran backwards
        goals = replace(goals, tail=problem.head, head=problem.tail, supply=-problem.supply)
    flow, potential = cheapest(goals)
    one_region = np.zeros_like(potential)
    flow, level = _levelled(goals, flow, potential, claims, lambda share: progress(0.2 + 0.7 * share), one_region)

    rest, shares = pinned(problem, limited, flow)
    flow, rest_potential = cheapest(rest)
    prove_even(goals, flow + shares, potential, claims, level)
    even = replace(
        solution, problem=rest, minimum=solution.minimum + shares, above_minimum=flow, potential=rest_potential
    )
    prices.check_precision(even.flow, even.cost)
    return even


def evened(
    problem: FlowProblem, flow: Ints, potential: Ints, claims: Claims, progress: Callable[[float], object]
) -> Ints:
    """From any cheapest flow, one that is proved to share most evenly among the claims of each price.

    They are edges out of one vertex, and no edge elsewhere has a price. So each potential is a region from the start.
    """
    flow, level = _levelled(problem, flow, potential, claims, progress, np.unique(potential, return_inverse=True)[1])
    edges = np.array(list(claims))
    for alike in _grouped(edges, problem.cost[edges]):
        prove_even(problem, flow, potential, {edge: claims[edge] for edge in alike.tolist()}, level)
    return flow


def _weight(solution: Solution, edge: int) -> int:
    """A bound far above all that can move was lowered for the engine, but a share is of the whole."""
    ticks, whole = int(solution.problem.capacity[edge]), float(solution.upper[edge])
    lowered = whole > solution.scale.value(ticks + 1) * (1 + 1e-12)
    return int(Fraction(whole) * Fraction(solution.scale.per_unit)) if lowered else ticks


def _levelled(
    problem: FlowProblem, flow: Ints, potential: Ints, claims: Claims, progress: Callable[[float], object], level: Ints
) -> tuple[Ints, Ints]:
    """From any cheapest flow, the one with even shares, and each vertex's region: the poorest has the lowest number."""
    tail, head, flow = problem.tail, problem.head, flow.copy()
    free = reduced_costs(problem, potential) == 0
    hub = tail[next(iter(claims))]
    inner = np.flatnonzero(free & (tail != hub) & (head != hub))
    waiting = np.array([edge for edge in claims if free[edge]], dtype=np.int64)
    work = _work_left(level[head[waiting]])
    while waiting.size:
        progress(1 - _work_left(level[head[waiting]]) / (work or 1))
        inner = inner[(level[tail[inner]] == level[head[inner]]) & np.isin(level[tail[inner]], level[head[waiting]])]
        wanted = np.zeros_like(level)
        for region in _grouped(waiting, level[head[waiting]]):
            even = _apportioned(sum(flow[region].tolist()), [claims[edge] for edge in region.tolist()])
            wanted[head[region]] = even - flow[region]
        missed = _exchange(problem, flow, inner, wanted)
        flow[waiting] += (wanted - missed)[head[waiting]]
        poorer = _reached(problem, flow, inner, np.flatnonzero(missed > 0))
        waiting = waiting[np.isin(level[head[waiting]], level[poorer])]
        level = np.unique(2 * level + ~poorer, return_inverse=True)[1]
    return flow, level


def _work_left(regions: Ints) -> float:
    """As in a sort by halving: a region of n claims takes about log n more rounds."""
    sizes = np.unique(regions, return_counts=True)[1]
    return float((sizes * np.log(sizes)).sum())


def _grouped(edges: Ints, keys: Ints) -> list[Ints]:
    order = np.argsort(keys, kind="stable")
    return np.split(edges[order], np.flatnonzero(np.diff(keys[order])) + 1)


def _apportioned(total: int, weights: Sequence[int]) -> list[int]:
    """Whole ticks in proportion, by D'Hondt's method: no tick can change hands and leave the shares more even.

    >>> _apportioned(10, [1, 2, 4])
    [1, 3, 6]
    """
    whole, shift = sum(weights), 2 * max(weights).bit_length()  # enough bits to tell any two shares apart
    ticks = [total * weight // whole for weight in weights]
    queue = [(((ticks[i] + 1) << shift) // weight, i) for i, weight in enumerate(weights)]
    heapq.heapify(queue)
    for _ in range(total - sum(ticks)):
        i = queue[0][1]
        ticks[i] += 1
        heapq.heapreplace(queue, (((ticks[i] + 1) << shift) // weights[i], i))
    return ticks


def _exchange(problem: FlowProblem, flow: Ints, edges: Ints, wanted: Ints) -> Ints:
    """Change `flow` on these edges so that each vertex sends out up to `wanted` more. Returns what each misses."""
    if not wanted.any():
        return wanted
    tail, head, outside = problem.tail[edges], problem.head[edges], wanted.size
    ends = np.flatnonzero(wanted)
    gives = wanted[ends] > 0
    change, _ = cheapest(
        FlowProblem(
            np.concatenate([tail, head, np.where(gives, ends, outside)]),
            np.concatenate([head, tail, np.where(gives, outside, ends)]),
            np.concatenate([problem.capacity[edges] - flow[edges], flow[edges], np.abs(wanted[ends])]),
            np.repeat([0, 1], [2 * edges.size, ends.size]),
            np.append(wanted, 0),
        )
    )
    along, against, unsent = np.split(change, [edges.size, 2 * edges.size])
    flow[edges] += along - against
    missed = np.zeros_like(wanted)
    missed[ends] = np.where(gives, unsent, -unsent)
    return missed


def _reached(problem: FlowProblem, flow: Ints, edges: Ints, starts: Ints) -> Mask:
    along, against = edges[flow[edges] < problem.capacity[edges]], edges[flow[edges] > 0]
    tails = np.concatenate([problem.tail[along], problem.head[against]])
    heads = np.concatenate([problem.head[along], problem.tail[against]])
    return hops(problem.supply.size, tails, heads, starts) >= 0
