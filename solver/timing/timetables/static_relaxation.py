"""Static plans, in which each edge carries what it could by a horizon. They are quick, and no timetable beats them."""

import math

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.timing.timetables.flows import Flows
from solver.timing.timetables.roads import Roads
from solver.timing.tolerances import NEARLY_ALL


def most_by(roads: Roads, horizon: float, ceiling: float, usable: Mask) -> float:
    """No timetable moves more over these edges by the horizon, which may be infinite."""
    edges = np.flatnonzero(usable & roads.useful)
    volume = np.minimum(roads.volume(horizon, edges), ceiling)
    tail, head = roads.tail[edges], roads.head[edges]
    at_ends = volume[tail == roads.source].sum(), volume[head == roads.sink].sum()
    scale = float(min(*at_ends, volume[np.isfinite(volume)].sum()))
    while scale > 1e-190:
        flows = Flows(tail, head, roads.source, roads.sink, scale)
        if (moved := flows.solve(volume)) >= scale / 100:
            return min(ceiling, moved)
        # The ticks were coarser than they need be. The cut says how much they can have hidden.
        side = flows.source_side(np.arange(roads.vertex_count))
        if (cut := float(volume[side[tail] & ~side[head]].sum())) >= scale / 2:
            return min(ceiling, moved)
        scale = cut
    return 0.0


def least_left(roads: Roads) -> float:
    """No timetable leaves less of the finite supplies, however long it runs."""
    supply = roads.finite_supply
    return supply - most_by(roads, math.inf, supply, ~(roads.is_supply & np.isinf(roads.limit)))


class StaticRelaxation:
    """Plans by the quickest routes. Each starts from the last."""

    def __init__(self, roads: Roads, ceiling: float) -> None:
        self.roads, self.edges = roads, np.flatnonzero(roads.useful)
        self._flows = Flows(roads.tail[self.edges], roads.head[self.edges], roads.source, roads.sink, ceiling)
        minutes = np.where(roads.is_supply, 0, roads.minutes)[self.edges]
        self._cost = np.rint(minutes * (1e5 / (minutes.max() or 1))).astype(np.int64) + 1
        self._above_any_route = int(self._cost.sum()) + 1

    def solve(self, horizon: float, usable: Mask | None = None, sinks_first: bool = False) -> float:
        volume = self.roads.volume(horizon, self.edges)
        capacity = volume if usable is None else np.where(usable[self.edges], volume, 0)
        storing = sinks_first * self._above_any_route * self.roads.is_store[self.edges]
        return self._flows.solve(capacity, self._cost + storing, 2 * self._above_any_route)

    @property
    def flow(self) -> Floats:
        flow = np.zeros(self.roads.tail.size)
        flow[self.edges] = self._flows.flow
        return flow

    def least_horizon(self, amount: float, usable: Mask | None = None) -> tuple[float, Mask]:
        """No timetable moves the amount sooner. Also the sources' side of the cut that shows it.

        Newton's method: each plan that falls short has a cut, and the next horizon is the least at which that is wide
        enough.
        """
        roads, too_soon, horizon = self.roads, 0.0, 0.0
        edges = self.edges if usable is None else self.edges[usable[self.edges]]
        side = np.arange(roads.vertex_count) == roads.source
        while self.solve(horizon, usable) < amount * NEARLY_ALL:
            side = self._flows.source_side(np.arange(roads.vertex_count))
            cut = edges[side[roads.tail[edges]] & ~side[roads.head[edges]]]
            # If the cut is wide enough already, or never will be, only the rounding to ticks is missing.
            if not roads.volume(horizon, cut).sum() < amount * NEARLY_ALL <= roads.volume(1e100, cut).sum():
                break
            too_soon, horizon = self._horizons_around(cut, amount * NEARLY_ALL, horizon)
        return too_soon, side

    def _horizons_around(self, cut: Ints, amount: float, low: float) -> tuple[float, float]:
        """Horizons just before and just after the one at which the cut lets the amount by."""
        high = 2 * low or 1.0
        while self.roads.volume(high, cut).sum() < amount:
            low, high = high, 2 * high
        while high - low > 1e-6 * high > 1e-24:
            middle = (low + high) / 2
            low, high = (middle, high) if self.roads.volume(middle, cut).sum() < amount else (low, middle)
        return low, high * (1 + 1e-6)
