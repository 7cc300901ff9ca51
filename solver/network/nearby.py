"""A network's arcs on the ground: which are near a point, and which hang together."""

from functools import cached_property
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.network.globe import metres
from solver.network.streets import Streets

_METRES_A_DEGREE = 111_195.0


class LocalPlane:
    """Metres east and north of a point. Over a town they are true enough to tell what is near what."""

    def __init__(self, points: Floats) -> None:
        self._origin = np.array([points[0, 0], np.median(points[:, 1])])
        self._scale = _METRES_A_DEGREE * np.array([max(np.cos(np.radians(self._origin[1])), 1e-3), 1])

    def flat(self, points: Floats) -> Floats:
        return ((points - self._origin + 180) % 360 - 180) * self._scale  # a town may straddle the 180th meridian

    def point(self, flat: Floats) -> tuple[float, float]:
        x, y = ((flat / self._scale + self._origin + 180) % 360 - 180).round(7).tolist()
        return x, y


class Groups:
    """Numbers that have been joined into groups, each led by one of them."""

    def __init__(self) -> None:
        self._above: dict[int, int] = {}

    def leader(self, member: int) -> int:
        above = self._above
        while member in above:
            above[member] = above.get(above[member], above[member])
            member = above[member]
        return member

    def join(self, member: int, other: int) -> None:
        """The other's leader leads them all."""
        if (first := self.leader(member)) != (second := self.leader(other)):
            self._above[first] = second


class Segments:
    """Straight pieces of line, indexed. Points go in as longitude and latitude, and distances come out as metres."""

    def __init__(self, start: Floats, end: Floats) -> None:
        self.plane = LocalPlane(start)
        self._start, self._end = self.plane.flat(start), self.plane.flat(end)

    def _tree(self, among: Mask | slice) -> Any:
        import shapely

        return shapely.STRtree(shapely.linestrings(np.stack([self._start[among], self._end[among]], axis=1)))

    @cached_property
    def _whole_tree(self) -> Any:
        return self._tree(slice(None))

    def _points(self, points: Floats) -> Any:
        import shapely

        return shapely.points(self.plane.flat(points))

    def nearest(self, points: Floats, among: Mask) -> Ints:
        return np.flatnonzero(among)[self._tree(among).query_nearest(self._points(points), all_matches=False)[1]]

    def within(self, points: Floats, reach: float) -> tuple[Ints, Ints]:
        """Pairs of a point and a segment."""
        return tuple(self._whole_tree.query(self._points(points), "dwithin", reach))

    def passed(self, start: Floats, end: Floats, reach: float) -> Ints:
        """Which of these other straight pieces come within reach of a segment."""
        import shapely

        lines = shapely.linestrings(np.stack([self.plane.flat(start), self.plane.flat(end)], axis=1))
        return self._whole_tree.query(lines, "dwithin", reach)[0]

    def crossings(self) -> tuple[Ints, Ints]:
        """Pairs of segments that cross, and do not only touch."""
        tree = self._whole_tree
        first, second = tree.query(tree.geometries, "crosses")
        return first[first < second], second[first < second]

    def feet(self, points: Floats, segments: Ints) -> tuple[Floats, Floats]:
        """How far along its segment each point is nearest to it, from 0 to 1, and how near that is."""
        offset, run = self.plane.flat(points) - self._start[segments], (self._end - self._start)[segments]
        share = np.clip((offset * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-12), 0, 1)
        return share, np.hypot(*(offset - share[:, None] * run).T)

    def point(self, segment: int, share: float) -> tuple[float, float]:
        return self.plane.point(self._start[segment] + share * (self._end[segment] - self._start[segment]))


class Nearby:
    def __init__(self, network: Network) -> None:
        self.network, self.streets = network, Streets(network)
        self.steps = metres(self.streets.start, self.streets.end)  # the length of each segment
        self.lengths: Floats = np.bincount(self.streets.arc, self.steps, len(network.arcs)).astype(float)

    @cached_property
    def segments(self) -> Segments:
        return Segments(self.streets.start, self.streets.end)

    @cached_property
    def pieces(self) -> Ints:
        """For each node, a number that it shares with all that any arcs join it to."""
        groups, arcs = Groups(), self.network.arcs
        for tail, head in zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True):
            groups.join(tail, head)
        return np.array([groups.leader(node) for node in range(len(self.network.nodes))], dtype=np.int64)

    @cached_property
    def street_metres(self) -> Floats:
        """Two opposite arcs are one street, and each has half of its length."""
        return self.lengths / (1 + self.network.arcs.opposed)

    @cached_property
    def mainland(self) -> Mask:
        """The nodes of the longest piece."""
        return self.pieces == np.bincount(self.pieces[self.network.arcs.tail], self.street_metres + 1e-9).argmax()
