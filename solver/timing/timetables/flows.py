"""The engine and its proof, for edges in any order and amounts in the user's units."""

import math
from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.cycles import cancel_cycles
from solver.flow.engine import Engine, FlowProblem
from solver.flow.proof import prove_infeasible, prove_optimal, require
from solver.flow.scaling import HEADROOM
from solver.reach import hops


class Flows:
    """Sends flow from `source` to `sink` along every route that costs less than a bypass, cheapest first.

    No more than `ceiling` can move. An amount is a whole number of ticks if it has few decimals once it is
    multiplied by `divisor`. Each solve starts from the last, so this must not be shared between threads.
    """

    def __init__(self, tail: Ints, head: Ints, source: int, sink: int, ceiling: float, divisor: int = 1) -> None:
        self.tail, self.head = tail, head
        self._vertices, ends = np.unique(np.concatenate([tail, [source], head, [sink]]), return_inverse=True)
        tails, heads = np.split(ends, 2)  # the last edge is the bypass
        self._source, self._sink = tails[-1], heads[-1]
        self._order = np.argsort(tails * self._vertices.size + heads, kind="stable")
        self._place = np.argsort(self._order)
        self._tails, self._heads = tails[self._order], heads[self._order]

        self._ceiling = 2 * max(ceiling, 1e-200)
        # No basis puts more on an edge than all capacities and supplies together.
        most_ticks = min(1e14, HEADROOM / (tails.size + 4))
        self.per_unit = divisor * 10.0 ** math.floor(math.log10(most_ticks / self._ceiling / divisor))
        self._offered = int(self._ceiling * self.per_unit)
        self._cost = np.zeros(tails.size, dtype=np.int64)
        self._supply = np.zeros(self._vertices.size, dtype=np.int64)
        self._supply[[self._source, self._sink]] = self._offered, -self._offered

    def solve(self, capacity: Floats, cost: Ints | int = 0, bypass_cost: int = 1) -> float:
        """How much moves. The flow is proved to be the cheapest. Without costs, it is a maximum flow."""
        costs = np.full_like(self._cost, bypass_cost)
        costs[self._place[:-1]] = cost
        if not np.array_equal(costs, self._cost):  # the engine knows unchanged costs by their identity
            self._cost = costs
        ticks = self._ticks(capacity, bypass=self._offered + 1)
        self._problem = FlowProblem(self._tails, self._heads, ticks, self._cost, self._supply)
        answer = self._engine.solve(self._problem)
        require(answer, "no flow was found, though one exists")
        assert answer
        prove_optimal(self._problem, *answer)
        self._flow = answer[0]
        return (self._offered - int(self._flow[self._place[-1]])) / self.per_unit

    def narrow_cut(self, capacity: Floats, amount: float) -> Ints | None:
        """The sink's side of a cut that is proved too narrow for the amount. None if it can move."""
        # Push-relabel finds the cut far sooner from the sink's end, where few vertices lie behind it.
        order = np.lexsort((self._tails, self._heads))
        tails, heads, ticks = self._heads[order], self._tails[order], self._ticks(capacity, bypass=0)[order]
        supply = -np.sign(self._supply) * max(int(amount * self.per_unit), 1)
        problem = FlowProblem(tails, heads, ticks, np.zeros_like(ticks), supply)
        if (overloaded := Engine(supply.size, tails, heads).overloaded_in(problem)) is None:
            return None
        return self._vertices[prove_infeasible(problem, overloaded)[0]]

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self._vertices.size, self._tails, self._heads)

    def in_ticks(self, amounts: Floats) -> Ints:
        """Rounded down, but not by a whole tick for the error of floating point."""
        return (np.minimum(amounts, self._ceiling) * self.per_unit * (1 + 2e-15)).astype(np.int64)

    def _ticks(self, capacity: Floats, bypass: int) -> Ints:
        return np.append(self.in_ticks(capacity), bypass)[self._order]

    @property
    def flow(self) -> Floats:
        return self._flow[self._place[:-1]] / self.per_unit

    def ticks_without_cycles(self) -> Ints:
        return cancel_cycles(self._problem, self._flow)[self._place[:-1]]

    def source_side(self, vertices: Ints) -> Mask:
        """To which of these more could be sent. After a maximum flow, the edges that leave them are a least cut."""
        along, against = self._flow < self._problem.capacity, self._flow > 0
        along[self._place[-1]] = against[self._place[-1]] = False
        tails = np.concatenate([self._tails[along], self._heads[against]])
        heads = np.concatenate([self._heads[along], self._tails[against]])
        return np.isin(vertices, self._vertices[hops(self._vertices.size, tails, heads, np.array([self._source])) >= 0])
