"""What can still be changed about an optimum: where its minimum cuts lie, and what one more unit would cost."""

import heapq
from collections import defaultdict
from typing import Literal

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow import proof
from solver.flow.reduction import Part
from solver.flow.solution import Solution
from solver.reach import hops

Measure = Literal["delivered", "total"]
FLOWS: tuple[Measure, Measure] = ("delivered", "total")


class Residual:
    """The residual network of one measure. `near` is what the source still reaches, and `far` what reaches the sink.

    For "delivered", storage edges lead back to the super source: what is stored is as if it had never left.
    """

    def __init__(self, solution: Solution, measure: Measure) -> None:
        reduction = self._reduction = solution.reduction
        self._solution = solution
        returned = (reduction.part == Part.STORAGE) & (measure == "delivered")
        self._tail, self._head = reduction.tail, np.where(returned, reduction.source, reduction.head)
        self._real = reduction.part != Part.BYPASS
        self._along, self._against = self._real & ~solution.full, self._real & (solution.above_minimum > 0)
        self._starts, self._ends = self._both(self._tail, self._head), self._both(self._head, self._tail)
        self.near = self._reach(self._starts, self._ends, reduction.source)
        self.far = self._reach(self._ends, self._starts, reduction.sink)

    def _both(self, along: np.ndarray, against: np.ndarray) -> np.ndarray:
        return np.concatenate([along[self._along], against[self._against]])

    def _reach(self, tails: Ints, heads: Ints, start: int) -> Mask:
        return hops(self._reduction.vertex_count, tails, heads, np.array([start])) >= 0

    @property
    def in_every_cut(self) -> Mask:
        """The only edges that gain something when widened alone."""
        return self._real & self.near[self._tail] & self.far[self._head]

    def cut(self, side: Mask) -> tuple[Ints, Ints]:
        """The edges that leave a side, and those whose minimums force flow back into it."""
        tail, head, real = self._tail, self._head, self._real
        after_source = self._reach(tail[real], head[real], self._reduction.source)
        before_sink = self._reach(head[real], tail[real], self._reduction.sink)
        # A closed edge that lies on no route holds nothing back.
        matters = (self._solution.upper > 0) | (after_source[tail] & before_sink[head]) | self.in_every_cut
        leaving = real & matters & side[tail] & ~side[head]
        return np.flatnonzero(leaving), np.flatnonzero(~side[tail] & side[head] & (self._reduction.minimum > 0))

    def room_into(self) -> Floats:
        """The most by which each vertex's net inflow can rise."""
        solution = self._solution
        room = self._both(solution.upper - solution.flow, solution.flow - self._reduction.minimum)
        return np.bincount(self._ends, room, self._reduction.vertex_count).astype(float)

    def marginal_costs(self) -> Floats:
        """The cost of bringing one more unit to each vertex of `near`, by Dijkstra's search on the reduced costs."""
        reduced, cost = reduced_costs(self._solution), self._reduction.cost
        columns = (self._starts, self._ends, self._both(reduced, -reduced), self._both(cost, -cost))
        inside = self.near[self._starts]
        leaving = defaultdict(list)
        for start, *step in zip(*(column[inside].tolist() for column in columns), strict=True):
            leaving[start].append(step)
        settled: dict[int, float] = {}
        queue = [(0, 0.0, self._reduction.source)]
        while queue:
            distance, spent, vertex = heapq.heappop(queue)
            if vertex not in settled:
                settled[vertex] = spent
                for end, length, price in leaving[vertex]:
                    if end not in settled:
                        heapq.heappush(queue, (distance + length, spent + price, end))
        costs = np.zeros(self._reduction.vertex_count)
        costs[list(settled)] = list(settled.values())
        return costs


def reduced_costs(solution: Solution) -> Ints:
    """Where one is 0 or more, the proof of optimality still holds after that edge is widened."""
    return proof.reduced_costs(solution.problem, solution.potential)
