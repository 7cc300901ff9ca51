"""The timetable without a deadline: its finish is found by maximum flows, and then one minimum-cost flow is solved."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from solver.arrays import Mask
from solver.timing.timetables.bound import least_finish
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.search import Progress, Search
from solver.timing.timetables.timetable import Timetable
from solver.timing.tolerances import FINISH_PRECISION, NEARLY_ALL

# Multiples of the bound.
_TIGHTEN_BOUND_ABOVE = 1.015
_REFINE_GRID_ABOVE = 1.04
_FIRST_HORIZON = 1.06


class Finish(NamedTuple):
    """On this grid `amount` is all that can ever move. It can by `minute`, and cannot by `too_soon`."""

    grid: Grid
    amount: float
    too_soon: float
    minute: float
    at_least: float


class FinishSearch(Search):
    """A finish that is `soon_enough` is not improved on."""

    def __init__(self, roads: Roads, step: float | None, progress: Progress, soon_enough: float = 0.0) -> None:
        super().__init__(roads, step, progress)
        self._soon_enough = soon_enough

    @cached_property
    def timetable(self) -> Timetable:
        if not self.most:
            table = self.replayed([], self.step or 1.0, exact=True)
        else:
            grid, amount, _, minute, at_least = self.finish
            table = self.replayed(self.best_trips(grid, minute, amount) if amount else [], grid.step, grid.exact)
            table = replace(
                table, at_least=min(float(f"{at_least:.8g}"), table.finish), at_most=self.at_most(grid, amount)
            )
        supply = self.roads.finite_supply
        return replace(table, _left_for_good=supply - table.total, _proved_left=supply - table.at_most)

    @property
    def likely_finish(self) -> float:
        return self.at_least(self.most)

    @cached_property
    def first_grid(self) -> Grid:
        finish = self.likely_finish
        self.progress(0.1)
        return self.grid(finish, _FIRST_HORIZON * finish)

    @cached_property
    def on_one_grid(self) -> tuple[float, float]:
        """What moves, and what no timetable beats, without a search for the finish. Late closures may lower both."""
        if not self.closures_bind:
            return self.most, self.most
        amount = self.most_ever(self.first_grid, 2 * _FIRST_HORIZON * self.likely_finish)
        return amount, self.at_most(self.first_grid, amount)

    @cached_property
    def finish(self) -> Finish:
        """On the first grid, or on a refined one if that helps."""
        best = self._finish_on(self.first_grid)
        unseen = 2 * best.grid.step if self.roads.reserved.edge.size else 0  # the bound knows of no other trips
        while best.at_least and best.minute > max(_REFINE_GRID_ABOVE * best.at_least + unseen, self._soon_enough):
            others = map(self._finish_on, self.layout.refined(best.grid, best.minute))
            sooner = [other for other in others if other.minute < best.minute * (1 - 2 * FINISH_PRECISION)]
            if not (better := [other for other in sooner if other.amount >= best.amount * NEARLY_ALL]):
                break
            best = min(better, key=lambda other: other.minute)
        return best

    def _finish_on(self, grid: Grid) -> Finish:
        """Lengthen the horizon until it is enough, then bisect."""
        short, horizon = 0.0, _FIRST_HORIZON * self.at_least(self.most) + 2 * grid.step
        while (amount := self.most_ever(grid, horizon)) and self.trial(grid, horizon, amount).exhausted() is not None:
            longer = self.layout.extended(grid, 1.3 * horizon)
            short = horizon if longer is grid and not self.closures_bind else 0.0
            grid, horizon = longer, 1.3 * horizon
        if not amount:
            return Finish(grid, 0.0, 0.0, 0.0, 0.0)

        if horizon <= self._soon_enough:
            return Finish(grid, amount, 0.0, horizon, 0.0)

        at_least = self.at_least(amount)
        too_soon, minute, exhausted = self._bisect(grid, amount, max(at_least, short), horizon)
        # An exact grid misses nothing that continuous time allows, so what is too soon for it is a bound.
        if grid.exact:
            at_least = max(at_least, too_soon)
        elif minute > _TIGHTEN_BOUND_ABOVE * at_least and (relaxed := self.layout.relaxed(grid.step, minute)):
            at_least = max(at_least, self._bisect(relaxed, amount, at_least, minute)[0])
        elif minute > _REFINE_GRID_ABOVE * at_least and exhausted is not None:
            at_least = least_finish(self.roads, amount, at_least, exhausted, self.roads.closing)
        return Finish(grid, amount, too_soon, minute, at_least)

    def _bisect(self, grid: Grid, amount: float, start: float, enough: float) -> tuple[float, float, Mask | None]:
        """The last minute that is too soon, the first that is not, and what is used up at the former."""
        unit, exhausted = grid.step if grid.exact else FINISH_PRECISION * enough, None
        low = max(math.ceil(start * NEARLY_ALL / unit) - 1, 0)
        # Trials are far quicker without the departure curve. With it, the finish is seldom much past theirs or `start`.
        for at_once in (True, False) if self.roads.gradual.any() else (True,):
            high = math.ceil(enough / unit)
            stride = high if at_once else 1
            while high - low > 1:
                middle = min((low + high) // 2, low + stride)
                if (used_up := self.trial(grid, middle * unit, amount, at_once=at_once).exhausted()) is None:
                    high = middle
                else:
                    low, exhausted, stride = middle, used_up, 2 * stride
        return low * unit, high * unit, exhausted
