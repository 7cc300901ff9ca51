"""Chooses what to expand: the step, and the whole network or a corridor."""

from functools import cached_property

import numpy as np

from solver.errors import NetworkError
from solver.readable import number
from solver.timing.timetables import steps
from solver.timing.timetables.chains import Joined, join
from solver.timing.timetables.corridor import early_use, expected_use
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.roads import Roads

SMALL = 400  # edges; a network with no more needs no corridor
_SMALL_WITH_CLOSURES = 2_000  # static plans miss some of the detours that closures call for
_LARGE = 15_000  # edges; with more, the whole network is too large even in the fewest steps
_QUICK_COPIES = 40_000  # they are solved in well under a second
_MOST_COPIES = 1_500_000  # up to about 2 GB
_MOST_STEPS = 20_000
_STEPS = (50, 400)  # the fewest and the most that the solver starts with
_MANY_CHAINS = 4_000  # with more, a fifth fewer steps save a third of the time and lose 0.3% of the finish
_MOST_CHOSEN_STEPS = 4_000
_MOST_WIDENING = 3  # up to this factor, the arcs for early trips cost time and not steps


def _is_affordable(grid: Grid, horizon: float) -> bool:
    """Worth some seconds, if less gives a noticeably worse answer. For its size, a long expansion is slow."""
    count = horizon / grid.step
    return count <= _MOST_CHOSEN_STEPS and grid.size(horizon) <= (240_000 if count <= 220 else 100_000)


class Layout:
    """Keeps to `step` if one is given. No more than `most` can move."""

    def __init__(self, roads: Roads, deadline: float, step: float | None, most: float) -> None:
        self._roads, self._step, self._most = roads, step, most
        times = np.concatenate([roads.minutes[roads.useful], roads.closes[roads.closing], [deadline]])
        times = np.append(times, roads.curve.minutes if roads.gradual.any() else [])
        self._times = times[np.isfinite(times)]
        self._use = np.zeros(roads.tail.size)
        self._corridors: dict[float, tuple[Joined, float]] = {}

    def grid(self, finish: float, horizon: float) -> Grid:
        """For a timetable that is expected to end at `finish`, and may run on to `horizon`."""
        if self._step is not None:
            return self._checked(self._at(self._step, finish), finish, horizon)
        horizon = horizon or 1.0
        if (step := self.exact_step(horizon)) is not None:
            return Grid(self._roads, self._whole, step, exact=True)
        joined, widening = self._corridor(finish)
        copies, chains = _QUICK_COPIES * min(widening, _MOST_WIDENING), joined.chains
        count = np.clip(copies / max(len(chains), 1), *_STEPS) * (0.8 if len(chains) > _MANY_CHAINS else 1)
        return Grid(self._roads, joined, float(f"{(finish or horizon) / count:.2g}"), exact=False)

    def exact_step(self, horizon: float) -> float | None:
        """A step that needs no rounding, if there is one that is not too short."""
        finest = horizon * max(self._roads.useful.sum() / _QUICK_COPIES, 2 / _MOST_CHOSEN_STEPS)
        return steps.exact_step(self._times, finest, horizon / 20, horizon)

    def extended(self, grid: Grid, horizon: float) -> Grid:
        """The same grid for a longer horizon, unless that has outgrown it."""
        if self._step is not None:
            return self._checked(grid, horizon, horizon)
        fits = horizon <= 2 * _STEPS[0] * grid.step or _is_affordable(grid, horizon / 2)
        return grid if fits else self.grid(horizon, horizon)

    def refined(self, grid: Grid, horizon: float) -> list[Grid]:
        """The grids that might do better and can be afforded: with half the step, and without the corridor."""
        if grid.exact or self._step is not None:
            return []
        roads, grids = self._roads, [Grid(self._roads, grid.joined, grid.step / 2, exact=False)]
        if roads.closing.any() and roads.useful.sum() <= _LARGE and len(self._wide.chains) > len(grid.joined.chains):
            grids.append(Grid(roads, self._wide, grid.step, exact=False))
        return [grid for grid in grids if _is_affordable(grid, horizon)]

    def relaxed(self, step: float, horizon: float) -> Grid | None:
        """A grid that no timetable can beat, since its times are rounded the other way. Only if it is small."""
        roads = self._roads
        if roads.useful.sum() > SMALL or roads.useful.sum() * horizon / step > 2 * _QUICK_COPIES:
            return None
        roads = Roads(roads.network, roads.beta, roads.storage, relax_to=step, limit=roads.limit)
        return Grid(roads, join(roads, roads.useful), step, exact=True)

    @cached_property
    def _whole(self) -> Joined:
        return join(self._roads, self._roads.useful)

    @cached_property
    def _wide(self) -> Joined:
        return join(self._roads, self._roads.useful, self._use)

    def _corridor(self, finish: float) -> tuple[Joined, float]:
        """Its chains, and the factor by which the arcs for early trips have made them more."""
        roads, finish = self._roads, float(f"{finish:.3g}")
        if finish not in self._corridors:
            self._use = expected_use(roads, self._most, finish)
            is_small = roads.useful.sum() <= (_SMALL_WITH_CLOSURES if roads.closing.any() else SMALL)
            joined = join(roads, roads.useful if is_small else self._use > 0, self._use)
            narrow = max(len(joined.chains), 1)
            if not is_small and (early := early_use(roads, self._most, finish, self._use > 0)).any():
                self._use += early
                joined = join(roads, self._use > 0, self._use)
            self._corridors[finish] = joined, max(len(joined.chains) / narrow, 1)
        return self._corridors[finish]

    def _at(self, step: float, finish: float) -> Grid:
        exact = steps.all_multiples(self._times, step)
        return Grid(self._roads, self._whole if exact else self._corridor(finish)[0], step, exact)

    def _checked(self, grid: Grid, finish: float, horizon: float) -> Grid:
        def fits(grid: Grid, horizon: float) -> bool:
            return horizon / grid.step <= _MOST_STEPS and grid.size(horizon) <= _MOST_COPIES

        if fits(grid, horizon):
            return grid
        longer = steps.round_steps(max(grid.step, horizon / _MOST_STEPS))
        step = next(step for step in longer if fits(self._at(step, finish), 2 * horizon))
        raise NetworkError(
            f"A step of {grid.step:g} minutes is too short for this network: {number(horizon / grid.step)} steps would "
            f"not fit into memory. Use a step of {step:g} or more, or give none, and Stowflow will choose."
        )
