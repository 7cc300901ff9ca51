"""The arcs as lines on the ground: which lie inside an outline, and which is nearest to a point."""

from collections.abc import Sequence
from functools import reduce
from itertools import chain, pairwise
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.network.globe import metres, places, project
from solver.network.shapes import Line
from solver.reach import hops

BARRIER = "barrier"  # the `road_form` of a street that a bollard or a locked gate shuts


def has_form(network: Network, *forms: str) -> Mask:
    return np.fromiter((form in forms for form in network.arcs.road_form), bool, len(network.arcs))


def directions(network: Network, used: Mask) -> tuple[Ints, Ints]:
    """The tails and heads of every way along these arcs."""
    (tail, head), kept = network.arcs.directions, np.concatenate([used, used[network.arcs.two_way]])
    return tail[kept], head[kept]


def reaching(network: Network, ends: Mask, backwards: bool = False) -> Mask:
    """The nodes from which a road leads to one of these, or `backwards` to which one leads from them.

    A barrier is part of the map and stops the search. A closure is not: those behind it must be seen to be cut off.
    """
    tail, head = directions(network, ~(has_form(network, BARRIER) & network.arcs.capacity.always_zero))
    return hops(len(ends), *((tail, head) if backwards else (head, tail)), np.flatnonzero(ends)) >= 0


def inside(points: Floats, outline: Sequence[Line]) -> Mask:
    """Whether an odd number of the rings enclose each point.

    A point on a border that two outlines share is in exactly one of them. Shapely would put it in both or neither.

    >>> inside(np.array([[1.0, 1.0], [3.0, 3.0]]), [((0, 0), (4, 0), (0, 4))]).tolist()
    [True, False]
    """
    corners = np.array([*chain.from_iterable(outline)], dtype=float).reshape(-1, 2)
    order = np.flatnonzero(
        ((points >= corners.min(0, initial=np.inf)) & (points <= corners.max(0, initial=-np.inf))).all(1)
    )
    order = order[np.argsort(points[order, 1])]  # so that each side of a ring meets only the points level with it
    x, y = points[order].T.copy()
    odd = np.zeros(len(points), dtype=bool)
    for (x1, y1), (x2, y2) in chain.from_iterable(pairwise((*ring, ring[0])) for ring in outline if order.size):
        level = slice(*np.searchsorted(y, sorted((y1, y2))))
        if level.start < level.stop:
            odd[order[level]] ^= x[level] < x1 + (x2 - x1) * (y[level] - y1) / (y2 - y1)
    return odd


def polygon(outline: Sequence[Sequence[Any]]) -> Any:
    """As a valid shape of shapely's. An outline may cross itself and nest its rings."""
    import shapely

    rings = [shapely.make_valid(shapely.Polygon(ring)).buffer(0) for ring in outline if ring[2:]]
    return reduce(shapely.symmetric_difference, rings) if rings else shapely.Polygon()


class Streets:
    """Every arc with two placed ends, as straight segments: each has its `arc`, a `start` and an `end`."""

    def __init__(self, network: Network) -> None:
        arcs, at = network.arcs, places(network)
        self._count = len(arcs)
        bends = np.fromiter(map(len, arcs.shape), np.int64, len(arcs))
        points = np.fromiter(chain.from_iterable(chain.from_iterable(arcs.shape)), float).reshape(-1, 2)
        start = np.insert(points, np.cumsum(bends) - bends, at[arcs.tail], axis=0)
        end = np.insert(points, np.cumsum(bends), at[arcs.head], axis=0)
        placed = ~np.isnan(start + end).any(axis=1)
        self.arc: Ints = np.repeat(np.arange(len(arcs)), bends + 1)[placed]
        self.start: Floats = start[placed]
        self.end: Floats = end[placed]

    def _summed(self, values: Floats | Mask) -> Floats:
        return np.bincount(self.arc, values, self._count).astype(float)

    def metres_inside(self, outline: Sequence[Line]) -> Floats:
        """For each arc, to within a quarter of a segment at each crossing."""
        along = (self.start + (self.end - self.start) * share for share in (0.125, 0.375, 0.625, 0.875))
        return self._summed(metres(self.start, self.end) * np.mean([inside(at, outline) for at in along], axis=0))

    def point_inside(self, outline: Sequence[Line]) -> Floats | None:
        """The middle of the longest stretch of a segment that is inside."""
        import shapely

        low, high, corners = np.minimum(self.start, self.end), np.maximum(self.start, self.end), np.concatenate(outline)
        near = (high >= corners.min(0)).all(1) & (low <= corners.max(0)).all(1)
        lines = shapely.linestrings(np.stack([self.start[near], self.end[near]], 1))
        parts = shapely.get_parts(shapely.intersection(lines, polygon(outline)))
        longest = max(parts, key=lambda part: part.length, default=None)
        return np.array(longest.centroid.coords[0]) if longest and longest.length else None

    def touching(self, outline: Sequence[Line]) -> Mask:
        """The arcs of which any part is inside, such as a long bridge that only passes through."""
        import shapely

        hit = inside(self.start, outline) | inside(self.end, outline)
        corners = np.concatenate(outline)
        low, high = np.minimum(self.start, self.end), np.maximum(self.start, self.end)
        near = np.flatnonzero(~hit & (high >= corners.min(0)).all(1) & (low <= corners.max(0)).all(1))
        border = shapely.MultiLineString([[*ring, ring[0]] for ring in outline])
        shapely.prepare(border)
        hit[near] = shapely.intersects(border, shapely.linestrings(np.stack([self.start[near], self.end[near]], 1)))
        return self._summed(hit) > 0

    def distances(self, point: Floats) -> Floats:
        """From a point to each arc, in Web Mercator's metres, in which a map is drawn."""
        start = project(self.start) - project(point)
        run = project(self.end) - project(self.start)
        share = np.clip(-(start * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-12), 0, 1)
        nearest = np.full(self._count, np.inf)
        np.minimum.at(nearest, self.arc, np.hypot(*(start + share[:, None] * run).T))
        return nearest
