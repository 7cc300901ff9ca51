"""The part of a large network that is worth copying for each step."""

import numpy as np

from solver.arrays import Floats
from solver.timing.outlook import Outlook

_HORIZONS = (0.6, 0.8, 1.0, 1.3, 2.0)


def expected_use(outlook: Outlook, finish: float) -> Floats:
    """What static plans send along each edge, at horizons around the finish. The corridor is where that is not 0."""
    roads = outlook.roads
    use = np.zeros(roads.tail.size)
    choices = [roads.useful, roads.useful & ~roads.closing] if roads.closing.any() else [roads.useful]
    for sinks_first in (False, True) if (roads.useful & roads.is_store).any() else (False,):
        for usable in choices:
            for share in _HORIZONS:
                outlook.solve(share * finish, usable, sinks_first)
                use += outlook.flow
    for usable in choices:  # whoever can get out at all has a way
        outlook.solve(np.inf, usable, sinks_first)
        use += outlook.flow
    return use
