"""Finds the best timetable: bounds first, then a step and a horizon, then as few expansions as will do."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.errors import NetworkError
from solver.readable import number
from solver.timing import steps
from solver.timing.bound import least_finish
from solver.timing.chains import Chain, join, queue_places
from solver.timing.corridor import expected_use
from solver.timing.expansion import Expansion, Grid
from solver.timing.flows import NEARLY
from solver.timing.outlook import Outlook, most_by
from solver.timing.roads import Roads
from solver.timing.splitting import split_into_trips
from solver.timing.trips import Trip

SMALL = 400  # edges; a network with no more needs no corridor
COMFORTABLE = 40_000  # copies that are solved in well under a second
MOST_COPIES = 3_000_000  # about 1.5 GB
MOST_STEPS = 20_000
_STEPS = (50, 400)  # the fewest and the most that the solver chooses by itself


class Found(NamedTuple):
    """`at_most` is more than any timetable moves, or as much."""

    trips: list[Trip]
    step: float
    exact: bool
    at_least: float
    at_most: float


class Search:
    def __init__(
        self, roads: Roads, deadline: float | None, step: float | None, progress: Callable[[float], None]
    ) -> None:
        self.roads, self.deadline, self.given_step, self.progress = roads, deadline, step, progress
        self.ceiling = roads.ceiling(deadline)
        self.most = most_by(roads, math.inf if deadline is None else deadline, self.ceiling, roads.useful)
        times: list[Floats] = [roads.minutes[roads.useful], roads.closes[roads.closing], np.array([deadline or 0])]
        self.times: Floats = np.concatenate(times)
        self.use: Floats | None = None

    def run(self) -> Found:
        if not self.most:
            return Found([], self.given_step or 1.0, True, 0.0, 0.0)
        return self._quickest() if self.deadline is None else self._by(self.deadline)

    @cached_property
    def outlook(self) -> Outlook:
        return Outlook(self.roads, self.most)

    def _bound(self, amount: float) -> float:
        roads = self.roads
        horizon, side = self.outlook.least_horizon(amount)
        spent = side[roads.tail] & ~side[roads.head]
        return least_finish(roads, amount, horizon, spent, ~side[roads.head])

    def _by(self, deadline: float) -> Found:
        """A far deadline is not expanded to its end, if everything is over long before."""
        roads, horizon = self.roads, deadline
        to_sinks = roads.useful & ~roads.is_store
        deliverable = most_by(roads, deadline, self.ceiling, to_sinks)
        if self.outlook.solve(deadline / 2) >= self.most * NEARLY:
            needed = max(self._bound(self.most), self.outlook.least_horizon(deliverable, to_sinks)[0])
            horizon = min(deadline, 1.5 * needed or deadline / 2)
        self.progress(0.15)
        grid = self._grid(horizon, horizon)
        while True:
            expansion = self._expand(grid, horizon, self.most)
            self.progress(0.4)
            moved = expansion.solve(horizon)
            self.progress(0.85)
            trips = split_into_trips(expansion)
            last = max([trip.end + sum(trip.minutes) for trip in trips] + [*roads.minutes[roads.is_supply]])
            # Whatever a later trip could gain, it could gain in an idle stretch that is long enough for any route.
            longest_route = float(grid.takes.sum()) + 2 * grid.step
            over = horizon - last >= longest_route
            if not grid.exact:
                delivered = sum(trip.amount for trip in trips if roads.network.nodes.is_sink[trip.path[-1]])
                over |= last <= horizon / 2 or (moved >= self.most * NEARLY and delivered >= deliverable * NEARLY)
            if over or horizon >= deadline:
                return Found(trips, grid.step, grid.exact, 0.0, moved if grid.exact else self.most)
            horizon = min(deadline, 2 * horizon)
            grid = self._grid_to_fit(grid, horizon)

    def _quickest(self) -> Found:
        roads, goal = self.roads, self.most
        settled = not roads.closing.any() or most_by(roads, math.inf, self.ceiling, ~roads.closing) >= goal * NEARLY
        at_least = self._bound(goal)
        self.progress(0.15)
        horizon = 1.15 * at_least
        grid = self._grid(at_least, horizon)
        horizon += 2 * grid.step
        while True:
            self.progress(0.35)
            if not settled and (ever := self._ever(grid, horizon)) < goal * NEARLY:
                if not ever:
                    return Found([], grid.step, grid.exact, 0.0, 0.0 if grid.exact else self.most)
                goal, at_least = ever, self._bound(ever)
            expansion = self._expand(grid, horizon, goal)
            short = self._narrow(expansion, goal, at_least)
            if short < math.inf:
                break
            horizon *= 1.6
            grid = self._grid_to_fit(grid, horizon)
            goal = goal if settled else self.most
        self.progress(0.85)
        trips = split_into_trips(expansion)
        at_least = max(at_least, short) if grid.exact else at_least
        return Found(trips, grid.step, grid.exact, at_least, goal if grid.exact else self.most)

    def _ever(self, grid: Grid, horizon: float) -> float:
        """What can ever move on this grid. It may be too much while closures lie beyond the horizon."""
        horizon = min(horizon, grid.last_closure + grid.step)
        return self._expand(grid, horizon, self.most, afterwards=True).solve(horizon)

    def _narrow(self, expansion: Expansion, goal: float, at_least: float) -> float:
        """Leave the expansion solved at the first finish that is enough. Returns one that is not, or ∞ if none is."""
        grid = expansion.grid
        close = 0 if grid.exact else 0.003 * at_least
        finishes = np.unique(np.round(expansion.arrival_ends / grid.step, 12)) * grid.step
        finishes = finishes[finishes >= at_least * NEARLY]
        low, high, guess = -1, finishes.size, at_least if grid.exact else at_least + grid.step
        tried: list[tuple[float, float]] = []
        while high - low > 1 and not (high < finishes.size and finishes[high] - finishes[max(low, 0)] < close):
            place = int(np.clip(np.searchsorted(finishes, guess * NEARLY), low + 1, high - 1))
            moved = expansion.solve(finishes[place])
            self.progress(0.85 - 0.25 / (1 + len(tried)))
            if moved >= goal * NEARLY:
                high, guess = place, (finishes[max(low, 0)] + finishes[place]) / 2
                continue
            low = place
            before, less = tried[-1] if tried else (0.0, 0.0)
            tried.append((finishes[place], moved))
            pace = (moved - less) / (finishes[place] - before)
            guess = finishes[place] + max((goal - moved) / pace if pace > 0 else math.inf, close / 2)
            if high < finishes.size and (len(tried) > 4 or guess >= finishes[high]):
                guess = (finishes[low] + finishes[high]) / 2
        if high == finishes.size:
            return math.inf
        if place != high:
            expansion.solve(finishes[high])
        return float(finishes[high]) - grid.step

    def _expand(self, grid: Grid, horizon: float, ceiling: float, afterwards: bool = False) -> Expansion:
        return Expansion(grid, horizon, ceiling, steps.divisor(grid.step, self.roads.network.period or 1), afterwards)

    @cached_property
    def _whole(self) -> tuple[list[Chain], Mask]:
        queues = queue_places(self.roads, self.roads.useful, everywhere=True)
        return join(self.roads, self.roads.useful, np.zeros(self.roads.tail.size), queues), queues

    def _corridor(self, finish: float) -> tuple[list[Chain], Mask]:
        roads = self.roads
        if self.use is None:
            self.use = expected_use(self.outlook, finish)
        kept = roads.useful if roads.useful.sum() <= SMALL else self.use > 0
        queues = queue_places(roads, kept, everywhere=False)
        return join(roads, kept, self.use, queues), queues

    def _grid(self, finish: float, horizon: float) -> Grid:
        roads, step = self.roads, self.given_step
        if step is not None:
            grid = self._grid_at(step, finish)
            self._check_size(grid, horizon)
            return grid
        horizon = horizon or 1.0
        finest = horizon * max(roads.useful.sum() / COMFORTABLE, 1 / 2000)
        if (step := steps.exact_step(self.times, finest, horizon / 20, horizon)) is not None:
            return Grid(roads, *self._whole, step, exact=True)
        chains, queues = self._corridor(finish)
        count = np.clip(COMFORTABLE / max(len(chains), 1), *_STEPS)
        return Grid(roads, chains, queues, float(f"{(finish or horizon) / count:.2g}"), exact=False)

    def _grid_at(self, step: float, finish: float) -> Grid:
        exact = steps.all_multiples(self.times, step)
        return Grid(self.roads, *(self._whole if exact else self._corridor(finish)), step, exact)

    def _grid_to_fit(self, grid: Grid, horizon: float) -> Grid:
        """The same grid for a longer horizon, unless that has outgrown it."""
        if self.given_step is not None:
            self._check_size(grid, horizon)
        elif grid.size(horizon) > 3 * max(COMFORTABLE, _STEPS[0] * len(grid.chains)) or horizon > 4000 * grid.step:
            return self._grid(horizon, horizon)
        return grid

    def _check_size(self, grid: Grid, horizon: float) -> None:
        def fits(grid: Grid, horizon: float) -> bool:
            return horizon / grid.step <= MOST_STEPS and grid.size(horizon) <= MOST_COPIES

        if fits(grid, horizon):
            return
        longer = steps.round_steps(max(grid.step, horizon / MOST_STEPS))
        step = next(step for step in longer if fits(self._grid_at(step, horizon), 2 * horizon))
        raise NetworkError(
            f"A step of {grid.step:g} minutes is too short for this network: {number(horizon / grid.step)} steps would "
            f"not fit into memory. Use a step of {step:g} or more, or give none, and Stowflow will choose."
        )
