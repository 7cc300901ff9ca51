"""Static plans, in which each edge carries what it could by a horizon. They are quick, and no timetable beats them."""

import math

import numpy as np

from solver.arrays import Floats, Mask
from solver.timing.flows import NEARLY, Flows, most_flow
from solver.timing.roads import Roads


def most_by(roads: Roads, horizon: float, ceiling: float, usable: Mask) -> float:
    """No timetable moves more over these edges by the horizon, which may be infinite."""
    edges = np.flatnonzero(usable & roads.useful)
    volume = np.minimum(roads.volume(horizon, edges), ceiling)
    return min(ceiling, most_flow(roads.tail[edges], roads.head[edges], roads.source, roads.sink, volume))


class Outlook:
    """Plans by the quickest routes. Each starts from the last."""

    def __init__(self, roads: Roads, ceiling: float) -> None:
        self.roads, self.edges = roads, np.flatnonzero(roads.useful)
        self._flows = Flows(roads.tail[self.edges], roads.head[self.edges], roads.source, roads.sink, ceiling)
        minutes = np.where(roads.is_supply, 0, roads.minutes)[self.edges]
        self._cost = np.rint(minutes * (1e5 / (minutes.max() or 1))).astype(np.int64) + 1
        self._dearest = int(self._cost.sum()) + 1
        self._sinks_first: bool | None = None

    def solve(self, horizon: float, usable: Mask | None = None, sinks_first: bool = False) -> float:
        if sinks_first != self._sinks_first:
            storing = sinks_first * self._dearest * self.roads.is_store[self.edges]
            self._flows.price(self._cost + storing, 2 * self._dearest)
            self._sinks_first = sinks_first
        volume = self.roads.volume(horizon, self.edges)
        return self._flows.solve(volume if usable is None else np.where(usable[self.edges], volume, 0))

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
        roads, horizon = self.roads, 0.0
        edges = self.edges if usable is None else self.edges[usable[self.edges]]
        side = np.arange(roads.vertex_count) == roads.source
        while self.solve(horizon, usable) < amount * NEARLY:
            side = self._flows.source_side(roads.vertex_count)
            cut = edges[side[roads.tail[edges]] & ~side[roads.head[edges]]]
            low, high = horizon, 2 * horizon or 1.0
            while roads.volume(high, cut).sum() < amount * NEARLY:
                low, high = high, 2 * high
                if math.isinf(high):
                    return horizon, side
            while high - low > 1e-6 * high > 1e-15:
                middle = (low + high) / 2
                low, high = (middle, high) if roads.volume(middle, cut).sum() < amount * NEARLY else (low, middle)
            horizon = high * (1 + 1e-6)
        return horizon * (1 - 3e-6), side
