"""Edge costs under which one minimum-cost flow delivers most, then stores by the rule, then spends least."""

import numpy as np

from solver.arrays import Floats, Ints
from solver.errors import NetworkError
from solver.flow.reduction import Part, Reduction
from solver.flow.rules import StorageOrder
from solver.flow.scaling import HEADROOM, Scale
from solver.phrase import Phrase


class Prices:
    """Entering the super sink costs 0 through a sink, k steps through the k-th storage group, and most by the bypass.

    One step exceeds the cost of any simple cycle, and a simple cycle meets the super sink once. So steps that grow
    linearly are enough for the lexicographic optimum.
    """

    def __init__(self, reduction: Reduction, rule: str) -> None:
        self._reduction, self._order = reduction, StorageOrder(reduction, rule)
        self.group_count, cost = self._order.count, reduction.cost
        # A simple cycle leaves each vertex once. Edges are sorted by tail, so each vertex's are in one run.
        runs = np.flatnonzero(np.diff(reduction.tail, prepend=-1))
        dearest_cycle = float(np.maximum.reduceat(cost, runs).sum())
        cheapest = float(cost[cost > 0].min()) if cost.any() else 1.0
        # A reduced cost spans two tree paths, each with two priced edges at most.
        span = 8 * (self._order.count + 3)
        scale = Scale.choose(float(cost.max()), span * dearest_cycle, cheapest * 1e-8)
        ticks = scale.ticks(cost)
        self.plain = ticks // (np.gcd.reduce(ticks) or 1)  # small prices leave the potentials room to drift
        self.step = int(np.maximum.reduceat(self.plain, runs).sum()) + 1
        if span * self.step > 2 * HEADROOM:
            mend = "Use fewer priority numbers."
            raise NetworkError(Phrase("The network has too many {storage} groups for its size. {}", mend))
        error = np.abs(scale.values(ticks) - cost)
        self._rounding = np.where(error > 1e-7 * cost, error, 0)
        self._worst = int(self._rounding.argmax())
        self._groups: Ints | None = None
        self._ticks = self.plain

    def ticks(self, upper: Floats) -> Ints:
        """The same array as last time, unless the groups have changed."""
        groups = self._order.groups(upper)
        if self._groups is None or not np.array_equal(groups, self._groups):
            self._groups, self._ticks = groups, self.plain.copy()
            self._ticks[self._reduction.edges[Part.STORAGE]] += groups * self.step
            self._ticks[self._reduction.bypass] = (self._order.count + 1) * self.step
        return self._ticks

    def goals(self, upper: Floats) -> Ints:
        """The steps alone, as if moving cost nothing."""
        return self.ticks(upper) // self.step

    def check_precision(self, flow: Floats, cost: float) -> None:
        """Refuse if costs too fine for the scale could have moved the least cost by a millionth."""
        reduction, worst = self._reduction, self._worst
        if self._rounding[worst] and self._rounding[worst] * flow[reduction.cost > 0].sum() > 1e-6 * cost:
            dearest = int(reduction.cost.argmax())
            both = [Phrase("{:g} on {}", reduction.cost[i], reduction.describe(i)) for i in (worst, dearest)]
            mend = "Lower the large cost, or round the small one."
            raise NetworkError(Phrase("The costs range too widely to compute with: {} and {}. {}", *both, mend))
