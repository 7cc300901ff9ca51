"""Nudges the nodes of a small drawing, one at a time, off each other and off the links that do not end at them."""

import numpy as np

from dashboard.figures.layout.lines import distances
from solver.arrays import Floats, Ints, Mask

# In units of the usual gap between neighbours.
_APART = 0.85
_CLEAR = 0.36
_STEPS = (0.9, 0.9, 0.6, 0.6, 0.4, 0.25, 0.25, 0.15)
_RING = np.exp(2j * np.pi * 0.382 * np.arange(28)) * np.sqrt(np.arange(28) / 27)  # the first is no move


def crossings(points: Floats, links: Ints) -> int:
    """The pairs of links that cross, when drawn straight."""
    start, end = points[links.T]
    return int(_cross(start[:, None], end[:, None], start, end).sum()) // 2


def _cross(start: Floats, end: Floats, other_start: Floats, other_end: Floats) -> Mask:
    def side(first: Floats, second: Floats, point: Floats) -> Floats:
        run, offset = second - first, point - first
        return run[..., 0] * offset[..., 1] - run[..., 1] * offset[..., 0]

    straddled = side(start, end, other_start) * side(start, end, other_end) < -1e-9
    return straddled & (side(other_start, other_end, start) * side(other_start, other_end, end) < -1e-9)


def untangled(home: Floats, links: Ints, movable: Ints) -> Floats:
    """Each movable node goes where it is least in the way, without straying far from `home`."""
    points = home.copy()
    for sweep, step in enumerate(_STEPS):
        ring = step * _RING * np.exp(1j * sweep)
        for node in movable.tolist():
            spots = points[node] + np.column_stack([ring.real, ring.imag])
            strayed = ((spots - home[node]) ** 2).sum(axis=1)
            points[node] = spots[(strayed + _trouble(spots, node, points, links)).argmin()]
    return points


def _trouble(spots: Floats, node: int, points: Floats, links: Ints) -> Floats:
    own = (links == node).any(axis=1)
    neighbours, (start, end) = links[own].sum(axis=1) - node, points[links[~own].T]
    others = np.delete(np.arange(len(points)), node)
    from_nodes = np.linalg.norm(spots[:, None] - points[others], axis=2)
    from_links = distances(spots[:, None], start, end)
    own_start, own_end = spots[:, None, None], points[neighbours, None]
    beside_own = np.where(neighbours[:, None] == others, np.inf, distances(points[others], own_start, own_end))

    def lack(gaps: Floats, wanted: float) -> Floats:
        return (np.maximum(1 - gaps / wanted, 0) ** 2).reshape(len(spots), -1).sum(axis=1)

    crossed = _cross(own_start, own_end, start, end).sum(axis=(1, 2))
    return 25 * lack(from_nodes, _APART) + 10 * (lack(from_links, _CLEAR) + lack(beside_own, _CLEAR)) + 0.5 * crossed
