"""The part of a large network that is worth copying for each step."""

import numpy as np

from solver.arrays import Floats
from solver.timing.outlook import Outlook
from solver.timing.roads import Roads

_AROUND_FINISH = (0.6, 0.8, 1.0, 1.3, 2.0, np.inf)  # by the last, whoever can get out at all has a way
_AROUND_CLOSURE = (0.5, 1.0, 1.5)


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

    outlook, use = Outlook(roads, most), np.zeros(roads.tail.size)
    for sinks_first in (False, True) if (roads.useful & roads.is_store).any() else (False,):
        for horizon, usable in plans:
            outlook.solve(horizon, usable, sinks_first)
            use += outlook.flow
    return use
