"""What the searches with and without a deadline share: bounds, and questions to an expansion."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from solver.arrays import Mask
from solver.timing.result.trips import Trip
from solver.timing.timetables.bound import least_finish
from solver.timing.timetables.expansion import Expansion
from solver.timing.timetables.flows import NEARLY
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.layout import Layout
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.splitting import split_into_trips
from solver.timing.timetables.static_relaxation import StaticRelaxation, most_by

TRIFLE = 1e-7  # of the total
_NOTICEABLE = 0.002  # of the total: the least that a richer grid must gain


class Found(NamedTuple):
    """No timetable moves as much before `at_least`, and none moves more than `at_most`."""

    trips: list[Trip]
    step: float
    exact: bool
    at_least: float
    at_most: float


class Search:
    """`most` is what a static plan moves by the deadline, or ever. No timetable moves more."""

    def __init__(
        self, roads: Roads, deadline: float | None, step: float | None, progress: Callable[[float], None]
    ) -> None:
        self.roads, self.step, self.progress = roads, step, progress
        self.most = most_by(roads, math.inf if deadline is None else deadline, roads.ceiling(deadline), roads.useful)
        self.layout = Layout(roads, deadline, step, self.most)
        self._trials = 0

    @cached_property
    def relaxation(self) -> StaticRelaxation:
        return StaticRelaxation(self.roads, self.most)

    def at_least(self, amount: float) -> float:
        """No timetable moves this amount sooner."""
        return self._at_least_for_most if amount >= self.most * NEARLY else self._bound(amount)

    @cached_property
    def _at_least_for_most(self) -> float:
        return self._bound(self.most)

    def _bound(self, amount: float) -> float:
        roads = self.roads
        horizon, side = self.relaxation.least_horizon(amount)
        return least_finish(roads, amount, horizon, side[roads.tail] & ~side[roads.head], ~side[roads.head])

    def at_most(self, grid: Grid, amount: float) -> float:
        """No timetable ever moves more, where this much moves on the grid."""
        if grid.exact:
            return amount
        if amount < self.most * NEARLY and (flattering := self.layout.flattering(grid.step, grid.last_closure)):
            return min(self.most, self.ever(flattering, math.inf))
        return self.most

    @cached_property
    def closures_bind(self) -> bool:
        """Whether some can get out only by arcs that close."""
        roads = self.roads
        return bool(roads.closing.any()) and most_by(roads, math.inf, self.most, ~roads.closing) < self.most * NEARLY

    def ever(self, grid: Grid, horizon: float) -> float:
        """What can ever move on this grid. It may be too much while closures lie beyond the horizon."""
        if not self.closures_bind:
            return self.most
        self._count_trial()
        return Expansion(grid, min(horizon, grid.last_closure + grid.step), self.most, afterwards=True).most()

    def grid(self, finish: float, horizon: float) -> Grid:
        """The layout's grid, made finer or wider where closures would leave people behind.

        An arc loses up to a step as it opens and another as it closes, and afterwards nothing makes up for that.
        """
        grid = self.layout.grid(finish, horizon)
        if grid.exact or self.step is not None:
            return grid
        beyond = 2 * horizon  # the closure that leaves some behind may come after the first guess at the finish
        amount = self.ever(grid, beyond)
        at_most = self.at_most(grid, amount)
        all_might_get_out = at_most >= self.roads.supplies * (1 - TRIFLE)
        least_gain = at_most * (TRIFLE if all_might_get_out else _NOTICEABLE)
        while at_most - amount > least_gain and (richer := self.layout.richer(grid, horizon)):
            more, better = max(((self.ever(other, beyond), other) for other in richer), key=lambda pair: pair[0])
            if amount and more - amount < least_gain:
                break
            grid, amount = better, more
        return grid

    def obstacle(self, grid: Grid, horizon: float, amount: float) -> Mask | None:
        self._count_trial()
        return Expansion(grid, horizon, amount).obstacle(amount)

    def best_trips(self, grid: Grid, horizon: float, ceiling: float) -> list[Trip]:
        self.progress(0.5)
        expansion = Expansion(grid, horizon, ceiling)
        expansion.solve()
        self.progress(0.85)
        return split_into_trips(expansion)

    def _count_trial(self) -> None:
        """How many there will be is not known, so each covers a share of what remains."""
        self._trials += 1
        self.progress(0.5 - 0.3 * 0.8**self._trials)
