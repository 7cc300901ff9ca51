"""What the searches with and without a deadline share: bounds, questions to an expansion, and the replay."""

import math
from collections.abc import Callable
from functools import cached_property

from solver.timing.result.passages import Trip
from solver.timing.timetables.bound import least_time
from solver.timing.timetables.expansion import Expansion
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.layout import Layout
from solver.timing.timetables.replay import replay
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.splitting import split_into_trips
from solver.timing.timetables.static_relaxation import StaticRelaxation, most_by
from solver.timing.timetables.timetable import Timetable
from solver.timing.tolerances import LEAST_GAIN, NEARLY_ALL, NEGLIGIBLE

Progress = Callable[[float], None]


class Search:
    """`most` is what a static plan moves by the deadline, which may be infinite. No timetable moves more."""

    def __init__(self, roads: Roads, step: float | None, progress: Progress, deadline: float = math.inf) -> None:
        self.roads, self.deadline, self.step, self.progress = roads, deadline, step, progress
        self.most = most_by(roads, deadline, roads.ceiling(deadline), roads.useful)
        self.layout = Layout(roads, deadline, step, self.most)
        self._trials, self._bounds = 0, dict[float, float]()

    @cached_property
    def relaxation(self) -> StaticRelaxation:
        return StaticRelaxation(self.roads, self.most)

    def at_least(self, amount: float) -> float:
        """No timetable moves this amount sooner."""
        amount = self.most if amount >= self.most * NEARLY_ALL else amount
        if amount not in self._bounds:
            self._bounds[amount] = least_time(self.relaxation, amount)
        return self._bounds[amount]

    def at_most(self, grid: Grid, amount: float) -> float:
        """No timetable ever moves more, where this much moves on the grid."""
        if grid.exact:
            return amount
        if amount < self.most * NEARLY_ALL and (relaxed := self.layout.relaxed(grid.step, grid.last_closure)):
            return min(self.most, self.most_ever(relaxed, math.inf))
        return self.most

    @cached_property
    def closures_bind(self) -> bool:
        """Whether some can get out only by arcs that close."""
        lasting = ~self.roads.closing
        return not lasting.all() and most_by(self.roads, math.inf, self.most, lasting) < self.most * NEARLY_ALL

    def most_ever(self, grid: Grid, horizon: float) -> float:
        """What can ever move on this grid. It may be too much while closures lie beyond the horizon."""
        if not self.closures_bind:
            return self.most
        return self.trial(grid, min(horizon, grid.last_closure + grid.step), self.most, open_ended=True).most()

    def grid(self, finish: float, horizon: float) -> Grid:
        """The layout's grid, made finer or wider where closures would leave people behind.

        An arc loses up to a step as it opens and another as it closes, and afterwards nothing makes up for that.
        """
        grid = self.layout.grid(finish, horizon)
        if grid.exact or self.step is not None:
            return grid
        beyond = 2 * horizon  # the closure that leaves some behind may come after the first guess at the finish
        amount = self.most_ever(grid, beyond)
        at_most = self.at_most(grid, amount)
        all_might_get_out = at_most >= self.roads.limit[self.roads.is_supply].sum() * (1 - NEGLIGIBLE)
        least_gain = at_most * (NEGLIGIBLE if all_might_get_out else LEAST_GAIN)
        while at_most - amount > least_gain and (refined := self.layout.refined(grid, horizon)):
            more, better = max(((self.most_ever(other, beyond), other) for other in refined), key=lambda pair: pair[0])
            if amount and more - amount < least_gain:
                break
            grid, amount = better, more
        return grid

    def trial(self, grid: Grid, horizon: float, ceiling: float, **options: bool) -> Expansion:
        """How many there will be is not known, so each counts as a share of the work that remains."""
        self._trials += 1
        self.progress(0.5 - 0.3 * 0.8**self._trials)
        return Expansion(grid, horizon, ceiling, **options)

    def best_trips(self, grid: Grid, horizon: float, ceiling: float) -> list[Trip]:
        self.progress(0.5)
        expansion = Expansion(grid, horizon, ceiling)
        expansion.solve()
        self.progress(0.85)
        return split_into_trips(expansion)

    def replayed(self, trips: list[Trip], step: float, exact: bool) -> Timetable:
        """With the bounds that are known without a search."""
        deadline, at_least = (None, 0.0) if self.deadline == math.inf else (self.deadline, None)
        request = self.roads.network, self.roads.beta, deadline, self.roads.storage
        at_most = sum((trip.amount for trip in trips), 0.0) if exact else self.most
        return Timetable(*request, tuple(trips), replay(*request, trips), step, exact, at_least, at_most)
