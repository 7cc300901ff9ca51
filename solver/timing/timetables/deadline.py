"""The timetable by a deadline.

A far deadline is not expanded to its end: the horizon starts near the finish, and doubles until all is over. A near
one must not, by the rounding of its steps, strand anyone whom the *quickest* timetable (without a deadline) gets out in
time. So it borrows the quickest's grid, and if it still moves less, the quickest is the answer.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver.errors import NetworkError
from solver.timing.timetables.finish import FinishSearch
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.search import Search
from solver.timing.timetables.static_relaxation import least_left, most_by
from solver.timing.timetables.timetable import Timetable
from solver.timing.tolerances import NEARLY_ALL, NEGLIGIBLE, ROUNDING, TENTH_DIGIT


class DeadlineSearch(Search):
    @cached_property
    def timetable(self) -> Timetable:
        table = self._best() if self.most else self.replayed([], self.step or 1.0, exact=True)
        left = proved = least_left(self.roads) if table.left else 0.0
        if table.left and self.roads.closing.any():  # static plans overrate what gets past a closure
            unlimited = self.roads.is_supply & np.isinf(self.roads.limit)
            if unlimited.any():
                search = FinishSearch(self.roads.without(unlimited), self.step, self.progress)
            else:
                search = self._without_deadline
            with suppress(NetworkError):  # a given step may be too short for that
                left, proved = (self.roads.finite_supply - amount for amount in search.on_one_grid)
        return replace(table, _left_for_good=left, _proved_left=proved)

    @property
    def on_one_grid(self) -> tuple[float, float]:
        """What moves, and what no timetable beats."""
        return self.timetable.total, self.timetable.at_most

    @property
    def likely_finish(self) -> float:
        return self._first_guess[0]

    def _best(self) -> Timetable:
        """The quickest is solved only if its search leaves open that it is in time and moves more."""
        table = self._by_doubling()
        enough = table.total * (1 + ROUNDING)
        with suppress(NetworkError):  # a given step may be too short for the quickest
            search = self.quickest if table.left and enough < table.at_most else None
            if search and search.finish.amount > enough and search.finish.too_soon < self.deadline:
                return self.or_quickest(table, search.timetable)
        return table

    def or_quickest(self, table: Timetable, quickest: Timetable) -> Timetable:
        if quickest.total > table.total * (1 + ROUNDING) and quickest.finish <= self.deadline:
            return replace(quickest, deadline=self.deadline, at_least=None, exact=False)
        return table

    def _by_doubling(self) -> Timetable:
        finish, horizon = self._first_guess
        self.progress(0.1)
        borrowed = self._grid_of_quickest(horizon)
        grid, shorter = borrowed or self.grid(finish, horizon), None
        while True:
            grid = self.layout.extended(grid, horizon)
            exact = grid.exact and grid is not borrowed  # the deadline may fall between a borrowed grid's steps
            table = self.replayed(self.best_trips(grid, horizon * (1 + TENTH_DIGIT), self.most), grid.step, exact)
            if shorter and table.total < shorter.total - NEGLIGIBLE * self.most:  # it needed longer steps
                return replace(shorter, exact=False, at_most=self.most)
            if horizon >= self.deadline or self._is_over(table, grid, horizon):
                return table
            shorter, horizon = table, min(self.deadline, 2 * horizon)

    @cached_property
    def _deliverable(self) -> float:
        return most_by(self.roads, self.deadline, self.most, self.roads.without_stores)

    @cached_property
    def _first_guess(self) -> tuple[float, float]:
        """The likely finish, and a horizon for it. Both are the deadline, unless static plans need under half of it."""
        if self.relaxation.solve(self.deadline / 2) < self.most * NEARLY_ALL:
            return self.deadline, self.deadline
        to_move = self.at_least(self.most)
        to_deliver, _ = self.relaxation.least_horizon(self._deliverable, self.roads.without_stores)
        finish = max(to_move, to_deliver)
        return finish, min(self.deadline, 1.5 * finish or self.deadline / 2)

    def _is_over(self, table: Timetable, grid: Grid, horizon: float) -> bool:
        """Whether a longer horizon would change nothing. That is certain only for an exact timetable."""
        roads = self.roads
        set_off = roads.minutes[roads.is_supply & roads.useful].max() + roads.curve.lasts * roads.gradual.any()
        last_event = float(max(table.finish, set_off, roads.reserved.end.max(initial=0)))
        # Whatever a later trip could gain, it could gain in an idle time that is long enough for any route.
        is_idle = horizon - last_event >= float(grid.takes[~grid.is_queue].sum()) + 2 * grid.step
        if is_idle or table.exact:
            return is_idle
        missing = max(self.most - table.total, self._deliverable - table.delivered)
        return missing <= NEGLIGIBLE * self.most or last_event <= horizon / 2

    @cached_property
    def _without_deadline(self) -> FinishSearch:
        return FinishSearch(self.roads, self.step, self.progress)

    @cached_property
    def quickest(self) -> FinishSearch | None:
        """The search without a deadline. None if that never ends, or a bound shows that it ends too late."""
        if self.roads.unbounded_route(None):
            return None
        search = self._without_deadline
        if not search.closures_bind and self.most < search.most * NEARLY_ALL:
            return None
        at_least = search.at_least(search.most) * NEARLY_ALL
        if self.deadline < at_least and search.closures_bind:  # those whom the closures let out may need less
            at_least = search.at_least(search.most_ever(search.first_grid, at_least)) * NEARLY_ALL
        return search if at_least <= self.deadline else None

    def _grid_of_quickest(self, horizon: float) -> Grid | None:
        """Where another grid might leave more behind: near the finish, or wherever closures strand some."""
        if self.step is not None or self.layout.exact_step(horizon) or not (search := self.quickest):
            return None
        at_least = search.at_least(search.most) * NEARLY_ALL
        return search.finish.grid if search.closures_bind or at_least <= horizon <= 2 * at_least else None
