"""Chooses what to expand: the step, and the whole network or a corridor."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.errors import NetworkError
from solver.readable import number
from solver.timing.timetables import steps
from solver.timing.timetables.chains import Chain, join, queue_places
from solver.timing.timetables.corridor import early_use, expected_use
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.roads import Roads

SMALL = 400  # edges; a network with no more needs no corridor
_SMALL_WITH_CLOSURES = 2_000  # static plans miss some of the detours that closures call for
_WIDEST = 15_000  # edges; with more, the whole network is too large even in the fewest steps
COMFORTABLE = 40_000  # copies that are solved in well under a second
MOST_COPIES = 1_500_000  # up to about 2 GB
MOST_STEPS = 20_000
_STEPS = (50, 400)  # the fewest and the most that the solver starts with
_METROPOLIS = 4_000  # chains; with more, a fifth fewer steps save a third of the time and lose 0.3% of the finish
_MOST_CHOSEN_STEPS = 4_000
_MOST_WIDENING = 3  # up to this factor, the arcs for early trips cost time and not steps


class _Corridor(NamedTuple):
    chains: list[Chain]
    queues: Mask
    widening: float


def _whole(roads: Roads) -> tuple[list[Chain], Mask]:
    queues = queue_places(roads, roads.useful, everywhere=True)
    return join(roads, roads.useful, np.zeros(roads.tail.size), queues), queues


def _joined(roads: Roads, kept: Mask, use: Floats) -> tuple[list[Chain], Mask]:
    queues = queue_places(roads, kept, everywhere=False)
    return join(roads, kept, use, queues), queues


def _is_affordable(grid: Grid, horizon: float) -> bool:
    """Worth some seconds, if less gives a noticeably worse answer. For its size, a long expansion is slow."""
    count = horizon / grid.step
    return count <= _MOST_CHOSEN_STEPS and grid.size(horizon) <= (240_000 if count <= 220 else 100_000)


class Layout:
    """Keeps to `step` if one is given. No more than `most` can move."""

    def __init__(self, roads: Roads, deadline: float | None, step: float | None, most: float) -> None:
        self._roads, self._step, self._most = roads, step, most
        moments: list[Floats] = [roads.minutes[roads.useful], roads.closes[roads.closing], np.array([deadline or 0])]
        self._times = np.concatenate(moments)
        self._use = np.zeros(roads.tail.size)
        self._corridors: dict[float, _Corridor] = {}

    def grid(self, finish: float, horizon: float) -> Grid:
        """For a timetable that is expected to end at `finish`, and may run on to `horizon`."""
        if self._step is not None:
            return self._checked(self._at(self._step, finish), finish, horizon)
        horizon = horizon or 1.0
        if (step := self.exact_step(horizon)) is not None:
            return Grid(self._roads, *self._whole, step, exact=True)
        chains, queues, widening = self._corridor(finish)
        copies = COMFORTABLE * min(widening, _MOST_WIDENING)
        count = np.clip(copies / max(len(chains), 1), *_STEPS) * (0.8 if len(chains) > _METROPOLIS else 1)
        return Grid(self._roads, chains, queues, float(f"{(finish or horizon) / count:.2g}"), exact=False)

    def exact_step(self, horizon: float) -> float | None:
        """A step that needs no rounding, if there is one that is not too short."""
        if self._step is not None:
            return self._step if steps.all_multiples(self._times, self._step) else None
        finest = horizon * max(self._roads.useful.sum() / COMFORTABLE, 2 / _MOST_CHOSEN_STEPS)
        return steps.exact_step(self._times, finest, horizon / 20, horizon)

    def stretched(self, grid: Grid, horizon: float) -> Grid:
        """The same grid for a longer horizon, unless that has outgrown it."""
        if self._step is not None:
            return self._checked(grid, horizon, horizon)
        fits = horizon <= 2 * _STEPS[0] * grid.step or _is_affordable(grid, horizon / 2)
        return grid if fits else self.grid(horizon, horizon)

    def richer(self, grid: Grid, horizon: float) -> list[Grid]:
        """The grids that might do better and can be afforded: with half the step, and without the corridor."""
        if grid.exact or self._step is not None:
            return []
        roads, grids = self._roads, [Grid(self._roads, grid.chains, grid.queue_places, grid.step / 2, exact=False)]
        if roads.closing.any() and roads.useful.sum() <= _WIDEST:
            chains, queues = self._wide
            if len(chains) > len(grid.chains):
                grids.append(Grid(roads, chains, queues, grid.step, exact=False))
        return [grid for grid in grids if _is_affordable(grid, horizon)]

    def flattering(self, step: float, horizon: float) -> Grid | None:
        """A grid that no timetable can beat, since its times are rounded the other way. Only if it is small."""
        roads = self._roads
        if roads.useful.sum() > SMALL or roads.useful.sum() * horizon / step > 2 * COMFORTABLE:
            return None
        roads = Roads(roads.network, roads.beta, roads.storage, flatter_to=step)
        return Grid(roads, *_whole(roads), step, exact=True)

    @cached_property
    def _whole(self) -> tuple[list[Chain], Mask]:
        return _whole(self._roads)

    @cached_property
    def _wide(self) -> tuple[list[Chain], Mask]:
        return _joined(self._roads, self._roads.useful, self._use)

    def _corridor(self, finish: float) -> _Corridor:
        roads, finish = self._roads, float(f"{finish:.3g}")
        if finish not in self._corridors:
            self._use = expected_use(roads, self._most, finish)
            is_small = roads.useful.sum() <= (_SMALL_WITH_CLOSURES if roads.closing.any() else SMALL)
            chains, queues = _joined(roads, roads.useful if is_small else self._use > 0, self._use)
            narrow = max(len(chains), 1)
            if not is_small and (early := early_use(roads, self._most, finish, self._use > 0)).any():
                self._use += early
                chains, queues = _joined(roads, self._use > 0, self._use)
            self._corridors[finish] = _Corridor(chains, queues, max(len(chains) / narrow, 1))
        return self._corridors[finish]

    def _at(self, step: float, finish: float) -> Grid:
        exact = steps.all_multiples(self._times, step)
        return Grid(self._roads, *(self._whole if exact else self._corridor(finish)[:2]), step, exact)

    def _checked(self, grid: Grid, finish: float, horizon: float) -> Grid:
        def fits(grid: Grid, horizon: float) -> bool:
            return horizon / grid.step <= MOST_STEPS and grid.size(horizon) <= MOST_COPIES

        if fits(grid, horizon):
            return grid
        longer = steps.round_steps(max(grid.step, horizon / MOST_STEPS))
        step = next(step for step in longer if fits(self._at(step, finish), 2 * horizon))
        raise NetworkError(
            f"A step of {grid.step:g} minutes is too short for this network: {number(horizon / grid.step)} steps would "
            f"not fit into memory. Use a step of {step:g} or more, or give none, and Stowflow will choose."
        )
