"""Solves a reduction at one confidence after another, each from the last basis, and proves every answer."""

import math
from numbers import Real

import numpy as np

from solver.arrays import Floats
from solver.errors import NetworkError
from solver.flow import diagnosis
from solver.flow.engine import Engine, FlowProblem
from solver.flow.prices import Prices
from solver.flow.proof import prove_infeasible, prove_optimal
from solver.flow.reduction import Reduction
from solver.flow.scaling import Scale
from solver.flow.solution import Solution
from solver.flow.zones import ZonedEngine
from solver.network.bounds import check_confidence
from solver.network.distributions import LARGEST
from solver.readable import quoted

_MANY_EDGES = 100_000
_MANY_GROUPS = 10


def check_amount(amount: object) -> float:
    if not (isinstance(amount, Real) and amount <= LARGEST and not amount < 0):
        raise NetworkError(f"The amount must be a number, 0 or more, not {quoted(amount)}.")
    return float(amount)


class Optimiser:
    """Holds an engine, so it must not be shared between threads.

    The super source offers a *ceiling*, more than can move, and the rest takes the bypass. Some optimum carries no
    more than the ceiling plus the minimums on any edge, so larger bounds are lowered to that. Thus a bound of
    999,999,999 beside one of 0.001 costs no precision.
    """

    def __init__(
        self, reduction: Reduction, rule: str = "cheapest", amount: float | None = None, *, sweep: bool = False
    ) -> None:
        """`sweep` says that many confidences will follow, and that only their figures matter."""
        self.reduction = reduction
        self._amount = math.inf if amount is None else check_amount(amount)
        self.prices = Prices(reduction, rule)
        # A primal repair moves flow across the cuts between groups, and with hundreds of them that is slow to undo.
        crowded = reduction.tail.size >= _MANY_EDGES and self.prices.group_count >= _MANY_GROUPS
        shape = reduction.vertex_count, reduction.tail, reduction.head
        self._engine = ZonedEngine(reduction, self.prices.step) if sweep and crowded else Engine(*shape)
        self._forced = float(reduction.minimum.sum())
        self._ceiling = 0.0

    def solve(self, beta: float, upper: Floats | None = None) -> Solution:
        """The best plan. `upper` replaces the bounds at β, to ask "what if"."""
        beta = check_confidence(beta)
        solution = self.optimum(beta, self.reduction.upper(beta) if upper is None else upper)
        self._check_precision(solution)
        self.prices.check_precision(solution.flow, solution.cost)
        if self.falls_short(solution):
            raise diagnosis.amount_too_large(solution, beta, self._amount)
        return solution

    def falls_short(self, solution: Solution) -> bool:
        """Bounds such as 1/3 are rounded to ticks, so a hair less than the amount counts as the amount."""
        return math.isfinite(self._amount) and solution.total < self._amount * (1 - 1e-10)

    def optimum(self, beta: float, upper: Floats) -> Solution:
        """Move as much as possible, up to the amount, at a scale that suits the answer."""
        if self._forced:
            diagnosis.check_each_minimum(self.reduction, upper, beta)
        if not self._ceiling:
            self._set_ceiling(self._most_that_could_move(beta, upper))
        solution = self._run(beta, upper)
        if self._ceiling < self._amount and not solution.above_minimum[self.reduction.bypass]:
            self._set_ceiling(self._most_that_could_move(beta, upper))  # the bounds have outgrown the ceiling
            solution = self._run(beta, upper)
        while solution.total < self._ceiling / 1000:
            # The ceiling was far too high, so the ticks are coarser than they need be.
            rounded_off = np.maximum(upper - solution.flow, 0)[solution.full].sum()
            most = solution.total + float(rounded_off)
            if not 1e-250 < most + self._forced < self._ceiling / 100:
                break
            self._set_ceiling(most)
            solution = self._run(beta, upper)
        return solution

    def _most_that_could_move(self, beta: float, upper: Floats) -> float:
        """The smaller of two cuts: the first limits after the sources, and the last before the sinks."""
        reduction, unlimited = self.reduction, np.isinf(upper)
        near = reduction.reached(unlimited)
        if not near[reduction.sink]:
            far = ~reduction.reached(unlimited, towards_sink=True)
            return min(self._amount, *(float(upper[reduction.leaving(side)].sum()) for side in (near, far)))
        if math.isinf(self._amount):
            if self._forced:  # minimums that cannot be met come first
                self._set_ceiling(0)
                self._run(beta, upper)
            raise diagnosis.no_limit(reduction, reduction.route_over(unlimited) or [])
        return self._amount

    def _set_ceiling(self, most: float) -> None:
        reduction = self.reduction
        self._ceiling = 2 * (most + self._forced) or 1.0
        self._clip = self._ceiling + self._forced
        # No basis puts more on an edge than all capacities and supplies together.
        self._scale = Scale.choose(self._clip, self._clip * (reduction.tail.size + 4), 1e-8)
        self._minimum = self._scale.ticks_within(reduction.minimum)
        self._supply = np.zeros(reduction.vertex_count, dtype=np.int64)
        offered = self._scale.ticks(np.array([min(self._ceiling, self._amount)]))[0]
        self._supply[[reduction.source, reduction.sink]] = offered, -offered
        # The engine solves cold whenever it is given minimums, so they are sent in advance.
        if self._forced:
            np.subtract.at(self._supply, reduction.tail, self._minimum)
            np.add.at(self._supply, reduction.head, self._minimum)

    def _run(self, beta: float, upper: Floats) -> Solution:
        reduction = self.reduction
        capacity = self._scale.ticks(np.minimum(upper, self._clip))
        if self._forced:
            capacity = np.maximum(capacity - self._minimum, 0)
        problem = FlowProblem(reduction.tail, reduction.head, capacity, self.prices.ticks(upper), self._supply)
        answer = self._engine.solve(problem)
        if answer is None:
            side, excess = prove_infeasible(problem, self._engine.overloaded())
            raise diagnosis.minimums_unmet(reduction, upper, beta, side, self._scale.value(excess), self._amount)
        prove_optimal(problem, *answer)
        return Solution(reduction, upper, self._scale, problem, self._minimum, *answer)

    def _check_precision(self, solution: Solution) -> None:
        reduction, noticeable = self.reduction, 1e-7 * min(1.0, solution.total)
        if solution.total >= LARGEST:
            raise diagnosis.range_too_wide(solution, None)
        if self._scale.value(1) <= noticeable:
            return
        bound = np.where(solution.full, solution.upper, solution.flow)
        bound = np.where(solution.above_minimum == 0, np.maximum(bound, reduction.minimum), bound)
        lost = np.flatnonzero(np.abs(bound - solution.flow) > np.maximum(1e-7 * bound, noticeable or 1e-7))
        if lost.size:
            raise diagnosis.range_too_wide(solution, int(lost[bound[lost].argmin()]))
