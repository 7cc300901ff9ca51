"""Joins segments into a few long lines.

Plotly makes an SVG element of every unbroken line, and a browser takes seconds over a city's 20,000 streets.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats

GAP = -1
_CELLS = (1e-3, 0.25, 0.5, 1, 2, 3, 4, 6, 8)  # in pixels


def strokes(starts: Sequence[int], ends: Sequence[int]) -> list[int]:
    """The stops of one walk over each connected group of segments, with GAP after it. A walk retraces its dead ends.

    >>> strokes([0, 1, 1, 7], [1, 2, 3, 8])
    [0, 1, 3, 1, 2, -1, 7, 8, -1]
    """
    leaving: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for segment, (start, end) in enumerate(zip(starts, ends, strict=True)):
        leaving[start].append((segment, end))
        leaving[end].append((segment, start))
    drawn = [False] * len(starts)
    stops: list[int] = []
    for first in leaving:
        trail, way_back, length = [first], [first], len(stops)
        while trail:
            if not leaving[trail[-1]]:
                trail.pop()
                way_back += trail[-1:]
                continue
            segment, other = leaving[trail[-1]].pop()
            if not drawn[segment]:
                drawn[segment] = True
                stops += [*way_back, other]
                trail.append(other)
                way_back = []
        if len(stops) > length:
            stops.append(GAP)
    return stops


def merged(segments: Floats, most: int) -> Floats:
    """The points of the segments' strokes, each segment once, with NaN for a gap.

    Beyond `most` segments, points that share a cell of a grid become the first of them, until few enough are left.
    """
    points = segments.reshape(-1, 2)
    for cell in _CELLS:
        _, chosen, stop = np.unique(np.rint(points / cell) @ (1, 1j), return_index=True, return_inverse=True)
        first, second = np.sort(stop.reshape(-1, 2), axis=1).T
        pairs = np.unique((first << 31 | second)[first != second])
        if pairs.size <= most:
            break
    pairs = pairs[:: -(-pairs.size // most) or 1]
    stops = np.array(strokes((pairs >> 31).tolist(), (pairs & 2**31 - 1).tolist()), dtype=np.int64)
    return np.vstack([points[chosen], (np.nan, np.nan)])[stops]
