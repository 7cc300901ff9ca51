"""Finds the best timetable: bounds first, then the finish by maximum flows, then one minimum-cost flow."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from solver.arrays import Mask
from solver.timing.bound import least_finish
from solver.timing.expansion import Expansion
from solver.timing.flows import NEARLY
from solver.timing.grid import Grid
from solver.timing.layout import Layout
from solver.timing.outlook import Outlook, most_by
from solver.timing.roads import Roads
from solver.timing.splitting import split_into_trips
from solver.timing.trips import Trip

_LAST_DIGIT = 6e-10  # of a deadline, which may be a finish that was rounded to ten digits
_CLOSE = 0.003  # of the finish: how closely it is searched for, where steps do not make it exact
_FIRST_HORIZON = 1.06  # times the bound
_NEAR_BOUND = 1.015  # times the bound: for a later finish, a better bound is sought
_GOOD_ENOUGH = 1.04  # times the bound: a later finish is tried again with a finer step
_TRIFLE = 1e-7  # of the total
_NOTICEABLE = 0.002  # of the total: the least that halving the step must gain


class Found(NamedTuple):
    """No timetable moves as much before `at_least`, and none moves more than `at_most`."""

    trips: list[Trip]
    step: float
    exact: bool
    at_least: float
    at_most: float


class _Finish(NamedTuple):
    """On this grid `amount` is all that can ever move, and it can by `minute`."""

    grid: Grid
    amount: float
    minute: float
    at_least: float


class Search:
    def __init__(
        self, roads: Roads, deadline: float | None, step: float | None, progress: Callable[[float], None]
    ) -> None:
        self._roads, self._deadline, self._step, self._progress = roads, deadline, step, progress
        self._ceiling = roads.ceiling(deadline)
        self._most = most_by(roads, math.inf if deadline is None else deadline, self._ceiling, roads.useful)
        self._layout = Layout(roads, deadline, step, self._most)
        self._trials = 0

    def run(self) -> Found:
        if not self._most:
            return Found([], self._step or 1.0, True, 0.0, 0.0)
        self._roads.check_range(self._most)
        return self._quickest() if self._deadline is None else self._by(self._deadline)

    def _quickest(self) -> Found:
        grid, amount, minute, at_least = self._finish()
        trips = self._trips(grid, minute, amount) if amount else []
        return Found(trips, grid.step, grid.exact, at_least, amount if grid.exact else self._at_most(grid, amount))

    def _finish(self) -> _Finish:
        at_least = self._at_least
        self._progress(0.1)
        best = self._finish_on(self._first_grid, at_least)
        while best.minute > _GOOD_ENOUGH * best.at_least > 0 and (grid := self._layout.finer(best.grid, best.minute)):
            finer = self._finish_on(grid, at_least)
            if finer.amount < best.amount * NEARLY or finer.minute > best.minute * (1 - 2 * _CLOSE):
                break
            best = finer
        return best

    @cached_property
    def _first_grid(self) -> Grid:
        horizon = _FIRST_HORIZON * self._at_least
        return self._for_closures(self._layout.grid(self._at_least, horizon), horizon)

    def _finish_on(self, grid: Grid, at_least: float) -> _Finish:
        """Lengthen the horizon until it is enough, then bisect."""
        short, horizon = 0.0, _FIRST_HORIZON * at_least + 2 * grid.step
        while (amount := self._ever(grid, horizon)) and self._obstacle(grid, horizon, amount) is not None:
            longer = self._layout.stretched(grid, 1.3 * horizon)
            short = horizon if longer is grid and not self._closures_bind else 0.0
            grid, horizon = longer, 1.3 * horizon
        if not amount:
            return _Finish(grid, 0.0, 0.0, 0.0)
        if amount < self._most * NEARLY:
            at_least = self._bound(amount)

        if grid.exact:
            too_soon, minute, _ = self._bisect(grid, amount, max(at_least, short), horizon)
            return _Finish(grid, amount, minute, max(at_least, too_soon))
        _, minute, spent = self._bisect(grid, amount, max(at_least, short), horizon)
        if minute > _NEAR_BOUND * at_least and (flattering := self._layout.flattering(grid.step, minute)):
            at_least = max(at_least, self._bisect(flattering, amount, at_least, minute)[0])
        elif minute > _GOOD_ENOUGH * at_least and spent is not None:
            at_least = least_finish(self._roads, amount, at_least, spent, self._roads.closing)
        return _Finish(grid, amount, minute, at_least)

    def _bisect(self, grid: Grid, amount: float, start: float, enough: float) -> tuple[float, float, Mask | None]:
        """The last minute that is too soon, the first that is not, and what is used up at the former.

        An exact grid misses nothing that continuous time allows, so there the first of these is a bound.
        """
        unit, spent = grid.step if grid.exact else _CLOSE * enough, None
        low, high = max(math.ceil(start * NEARLY / unit) - 1, 0), math.ceil(enough / unit)
        while high - low > 1:
            middle = (low + high) // 2
            if (obstacle := self._obstacle(grid, middle * unit, amount)) is None:
                high = middle
            else:
                low, spent = middle, obstacle
        return low * unit, high * unit, spent

    def _by(self, deadline: float) -> Found:
        """A far deadline is not expanded to its end, if everything is over long before."""
        roads, to_sinks = self._roads, self._roads.useful & ~self._roads.is_store
        deliverable = most_by(roads, deadline, self._ceiling, to_sinks)
        finish = horizon = deadline
        if self._outlook.solve(deadline / 2) >= self._most * NEARLY:
            finish = max(self._at_least, self._outlook.least_horizon(deliverable, to_sinks)[0])
            horizon = min(deadline, 1.5 * finish or deadline / 2)
        self._progress(0.1)
        borrowed = None if self._layout.exact_step(horizon) else self._grid_without_deadline(deadline, horizon)
        grid = borrowed or self._for_closures(self._layout.grid(finish, horizon), horizon)
        found, moved = None, 0.0
        while True:
            grid = self._layout.stretched(grid, horizon)
            exact = grid.exact and grid is not borrowed
            trips = self._trips(grid, horizon * (1 + _LAST_DIGIT), self._most)
            before, moved = moved, sum(trip.amount for trip in trips)
            if found and moved < before - _TRIFLE * self._most:  # the longer horizon needed longer steps
                return found._replace(exact=False, at_most=self._most)
            found = Found(trips, grid.step, exact, 0.0, moved if exact else self._most)
            if horizon >= deadline or self._is_over(found, grid, horizon, deliverable):
                return found
            horizon = min(deadline, 2 * horizon)

    def _is_over(self, found: Found, grid: Grid, horizon: float, deliverable: float) -> bool:
        """Whether a longer horizon would change nothing. That is certain only for an exact timetable."""
        roads, trips = self._roads, found.trips
        last = max([trip.end + sum(trip.minutes) for trip in trips] + [*roads.minutes[roads.is_supply & roads.useful]])
        # Whatever a later trip could gain, it could gain in an idle stretch that is long enough for any route.
        if (idle := horizon - last >= grid.takes.sum() + 2 * grid.step) or found.exact:
            return bool(idle)
        moved = sum(trip.amount for trip in trips)
        delivered = sum(trip.amount for trip in trips if roads.network.nodes.is_sink[trip.path[-1]])
        return max(self._most - moved, deliverable - delivered) <= _TRIFLE * self._most or last <= horizon / 2

    def _grid_without_deadline(self, deadline: float, horizon: float) -> Grid | None:
        """Where another grid might leave more behind: whoever gives the finish as the deadline must get the same."""
        if self._step is not None or self._roads.endless_route(None):
            return None
        endless = Search(self._roads, None, None, self._progress)
        if not endless._closures_bind and self._most < endless._most * NEARLY:
            return None
        ever = endless._ever(endless._first_grid, _FIRST_HORIZON * endless._at_least)
        if deadline < NEARLY * (endless._bound(ever) if ever < endless._most else endless._at_least):
            return None
        grid, _, minute, _ = endless._finish()
        return grid if endless._closures_bind or horizon <= 2 * minute else None

    @cached_property
    def _at_least(self) -> float:
        return self._bound(self._most)

    @cached_property
    def _outlook(self) -> Outlook:
        return Outlook(self._roads, self._most)

    def _bound(self, amount: float) -> float:
        roads = self._roads
        horizon, side = self._outlook.least_horizon(amount)
        return least_finish(roads, amount, horizon, side[roads.tail] & ~side[roads.head], ~side[roads.head])

    @cached_property
    def _closures_bind(self) -> bool:
        """Whether some can get out only by arcs that close."""
        roads = self._roads
        return bool(roads.closing.any()) and most_by(roads, math.inf, self._most, ~roads.closing) < self._most * NEARLY

    def _ever(self, grid: Grid, horizon: float) -> float:
        """What can ever move on this grid. It may be too much while closures lie beyond the horizon."""
        if not self._closures_bind:
            return self._most
        return Expansion(grid, min(horizon, grid.last_closure + grid.step), self._most, afterwards=True).most()

    def _at_most(self, grid: Grid, amount: float) -> float:
        """No timetable moves more, where this much moves on the grid."""
        if amount < self._most * NEARLY and (flattering := self._layout.flattering(grid.step, grid.last_closure)):
            return min(self._most, self._ever(flattering, math.inf))
        return self._most

    def _for_closures(self, grid: Grid, horizon: float) -> Grid:
        """An arc loses up to a step as it opens and another as it closes, and here that leaves people behind."""
        if grid.exact or self._step is not None:
            return grid
        amount = self._ever(grid, horizon)
        at_most = self._at_most(grid, amount)
        # Where everyone might get out, any gain is worth having.
        least_gain = at_most * (_TRIFLE if at_most >= self._roads.supplies * (1 - _TRIFLE) else _NOTICEABLE)
        while at_most - amount > least_gain and (finer := self._layout.finer(grid, horizon)):
            self._tried()
            more = self._ever(finer, horizon)
            if amount and more - amount < least_gain:
                break
            grid, amount = finer, more
        return grid

    def _obstacle(self, grid: Grid, horizon: float, amount: float) -> Mask | None:
        self._tried()
        return Expansion(grid, horizon, amount).obstacle(amount)

    def _tried(self) -> None:
        self._trials += 1
        self._progress(0.5 - 0.3 * 0.8**self._trials)

    def _trips(self, grid: Grid, horizon: float, ceiling: float) -> list[Trip]:
        self._progress(0.5)
        expansion = Expansion(grid, horizon, ceiling)
        expansion.solve()
        self._progress(0.85)
        return split_into_trips(expansion)
