"""The part of a large network that is worth copying for each step."""

import numpy as np

from solver.arrays import Floats, Mask
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.static_relaxation import StaticRelaxation, most_by

_AROUND_FINISH = (0.6, 0.8, 1.0, 1.3, 2.0, np.inf)  # by the last, whoever can get out at all has a way
_AROUND_CLOSURE = (0.5, 1.0, 1.5)
_EARLY = np.geomspace(0.42, 0.01, 12)  # of the finish
_HELD_BACK = 0.02  # of all that moves


def expected_use(roads: Roads, most: float, finish: float) -> Floats:
    """What static plans send along each edge, at horizons around the finish. The corridor is where that is not 0."""
    horizons = [share * (finish or 1.0) for share in _AROUND_FINISH]
    plans = [(horizon, roads.useful) for horizon in horizons]
    if roads.closing.any():
        # An arc is worth a long detour while it is open, and afterwards everyone needs a way without it.
        closures = np.unique(np.quantile(roads.closes[roads.closing], [0.5, 1]))
        early = [share * minute for minute in closures for share in _AROUND_CLOSURE if share * minute < horizons[0]]
        plans = [(horizon, roads.useful) for horizon in sorted(early)] + plans
        plans += [(horizon, roads.useful & ~roads.closing) for horizon in horizons]

    relaxation, use = StaticRelaxation(roads, most), np.zeros(roads.tail.size)
    for sinks_first in (False, True) if roads.has_stores else (False,):
        for horizon, usable in plans:
            relaxation.solve(horizon, usable, sinks_first)
            use += relaxation.flow
    return use + _late_use(roads, most, finish)


def _late_use(roads: Roads, most: float, finish: float) -> Floats:
    """After a slow start, the rest need more roads than a plan that is spread over all the time."""
    minutes, shares, use = roads.curve.minutes, roads.curve.shares, np.zeros(roads.tail.size)
    pace = np.divide(1 - shares, finish - minutes, out=np.zeros(shares.size), where=minutes < finish)
    if (bend := int(pace.argmax())) and roads.gradual.any():
        relaxation = StaticRelaxation(roads.latecomers(minutes[bend]), most)
        for share in _AROUND_FINISH[:3]:
            relaxation.solve(minutes[bend] + share * (finish - minutes[bend]))
            use += relaxation.flow
    return use


def early_use(roads: Roads, most: float, finish: float, corridor: Mask) -> Floats:
    """The same at earlier horizons, where the corridor would hold back many who could be out by then.

    If a few stragglers set the finish, the plans around it send everyone else down a handful of streets.
    """
    relaxation, use = StaticRelaxation(roads, most), np.zeros(roads.tail.size)
    for usable in (roads.without_stores, roads.useful) if roads.has_stores else (roads.useful,):
        for horizon in _EARLY * finish:
            enough = most_by(roads, horizon, most, usable) - _HELD_BACK * most
            if enough <= 0:
                break
            if most_by(roads, horizon, most, usable & (corridor | (use > 0))) < enough:
                relaxation.solve(horizon, usable)
                use += relaxation.flow
    return use
