"""A proved optimum of a reduction."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.cycles import cancel_cycles
from solver.flow.engine import FlowProblem
from solver.flow.proof import prove_optimal
from solver.flow.reduction import Part, Reduction
from solver.flow.scaling import Scale


@dataclass(frozen=True)
class Solution:
    """`problem` and `above_minimum` are in ticks, with the minimums (and any even shares) moved into the supplies."""

    reduction: Reduction
    upper: Floats
    scale: Scale
    problem: FlowProblem
    minimum: Ints
    above_minimum: Ints
    potential: Ints

    @cached_property
    def ticks(self) -> Ints:
        return self.above_minimum + self.minimum

    @cached_property
    def flow(self) -> Floats:
        return self.scale.values(self.ticks)

    def _carried(self, *parts: Part) -> float:
        return self.scale.value(sum(int(self.ticks[self.reduction.edges[part]].sum()) for part in parts))

    @property
    def delivered(self) -> float:
        return self._carried(Part.DEMAND)

    @property
    def stored(self) -> float:
        return self._carried(Part.STORAGE)

    @cached_property
    def total(self) -> float:
        return self._carried(Part.DEMAND, Part.STORAGE)

    @cached_property
    def cost(self) -> float:
        # Not a dot product: BLAS would start threads, and sum in an order that depends on the machine.
        return float(f"{(self.flow * self.reduction.cost).sum():.14g}")

    @cached_property
    def full(self) -> Mask:
        """The edges at their upper bound. One that was lowered to the ceiling is not at its own."""
        at_capacity = self.above_minimum == self.problem.capacity
        return at_capacity & (self.upper <= self.flow * (1 + 1e-9) + self.scale.value(1))

    @cached_property
    def short(self) -> Mask:
        """The edges below their upper bound by more than the rounding of all the full ones can explain."""
        rounding = self.scale.value(int(self.full.sum())) / 2 + 1e-13 * self.total
        return ~self.full & (self.upper - self.flow > rounding)

    def spare(self, part: Part) -> float:
        """What the finite bounds of these edges leave unused."""
        edges = self.reduction.edges[part]
        edges = edges[np.isfinite(self.upper[edges]) & self.short[edges]]
        offered = float(self.upper[edges].sum())
        if not offered:
            return 0.0
        # A difference has only as many good decimals as the larger of its terms.
        return round(offered - float(self.flow[edges].sum()), 12 - math.floor(math.log10(offered)))

    def cut(self) -> Ints:
        """The full edges nearest the sources that keep the total from growing."""
        side = self.reduction.reached(~self.full, self.above_minimum > 0)
        return self.reduction.leaving(side)

    def without_cycles(self) -> "Solution":
        """The same optimum with no flow running round a cycle for nothing, proved again."""
        flow = cancel_cycles(self.problem, self.above_minimum)
        prove_optimal(self.problem, flow, self.potential)
        return replace(self, above_minimum=flow)
