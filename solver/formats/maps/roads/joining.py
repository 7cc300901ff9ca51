"""Closes small gaps: an end joins the nearest other end, or else the side of a line, within the snap."""

from collections import Counter, defaultdict
from itertools import chain

import numpy as np

from solver.arrays import Floats, Ints
from solver.formats.limits import refusal
from solver.formats.maps.roads.ways import Ways
from solver.network.globe import metres
from solver.network.nearby import Groups, Segments

_SHORT = 3  # times the snap; the two ends of a shorter line are near each other only because it is short
_MOST_PAIRS = 3_000_000


def join(ways: Ways, snap: float) -> int:
    """Returns how many ends were moved. OpenStreetMap's ways meet by their ids, so only layers' lines move."""
    uses = Counter(chain.from_iterable(way.vertices for way in ways.ways))
    ends = {
        vertex: None
        for way in ways.ways
        for vertex in (way.vertices[0], way.vertices[-1])
        # Tagged roads are sound already, and one that is split beneath a bridge must not join it.
        if way.feature is not None and (way.road is None or uses[vertex] == 1)
    }
    if not ends or not snap:
        return 0
    joiner = _Joiner(ways, snap)
    joiner.join(list(ends))
    return joiner.moved


class _Joiner:
    def __init__(self, ways: Ways, snap: float) -> None:
        self.ways, self.snap, self.groups, self.moved = ways, snap, Groups(), 0
        self.at: Floats = np.array(ways.at)
        lines = [way.vertices for way in ways.ways]
        self.tails = np.fromiter(chain.from_iterable(line[:-1] for line in lines), np.int64)
        self.heads = np.fromiter(chain.from_iterable(line[1:] for line in lines), np.int64)
        self.owner = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
        self.first = np.searchsorted(self.owner, np.arange(len(lines)))
        self.segments = Segments(self.at[self.tails], self.at[self.heads])
        self.short = np.bincount(self.owner, metres(self.at[self.tails], self.at[self.heads])) < _SHORT * snap
        self.lines_at: dict[int, set[int]] = defaultdict(set)  # by the leader of each group of vertices
        for i, line in enumerate(lines):
            for vertex in line:
                self.lines_at[vertex].add(i)
        self.inserted: dict[int, list[tuple[float, int]]] = defaultdict(list)  # by segment: how far along, and what

    def join(self, ends: list[int]) -> None:
        near = self._near_lines(np.array(ends))
        tips = [(end, self.ways.ways[line].vertices[tip]) for _, end, line, *_ in near for tip in (0, -1)]
        pairs = np.array(tips, dtype=np.int64).reshape(-1, 2)
        apart = metres(self.at[pairs[:, 0]], self.at[pairs[:, 1]])
        for i in np.argsort(apart, kind="stable")[: int((apart <= self.snap).sum())].tolist():
            self._join_ends(*tips[i])
        for _, end, line, segment, share in near:
            self._join_side(end, line, segment, share)
        self._rewrite()

    def _near_lines(self, ends: Ints) -> list[tuple[float, int, int, int, float]]:
        """Each end with each other line in reach, the nearest first: the gap, the end, the line and the place on it."""
        found: dict[tuple[int, int], tuple[float, int, int, int, float]] = {}
        count = 0
        for part in np.array_split(ends, len(ends) // 500 + 1):
            which, segments = self.segments.within(self.at[part], self.snap)
            if (count := count + len(which)) > _MOST_PAIRS:
                raise refusal("", "Too many lines lie within the snap of each other. Choose less (--snap METRES).")
            shares, gaps = self.segments.feet(self.at[part[which]], segments)
            columns = (gaps, part[which], self.owner[segments], segments, shares)
            for row in sorted(zip(*(column.tolist() for column in columns), strict=True)):
                if row[2] not in self.lines_at[row[1]]:
                    found.setdefault(row[1:3], row)
        return sorted(found.values())

    def _merge(self, vertex: int, leader: int) -> None:
        self.groups.join(vertex, leader)
        self.lines_at[leader] |= self.lines_at.pop(vertex)
        self.moved += 1

    def _join_ends(self, end: int, other: int) -> None:
        end, other = self.groups.leader(end), self.groups.leader(other)
        collapses = any(self.short[line] for line in self.lines_at[end] & self.lines_at[other])
        if end != other and not collapses:
            self._merge(end, other)

    def _join_side(self, end: int, line: int, segment: int, share: float) -> None:
        end = self.groups.leader(end)
        if line in self.lines_at[end] or self._is_next_to(end, line):
            return
        at = self.segments.point(segment, share)
        corners = [int(self.tails[segment]), int(self.heads[segment])]
        stops = [*corners, *(vertex for _, vertex in self.inserted[segment])]
        apart = metres(np.array([self.ways.at[stop] for stop in stops]), np.array(at))
        if apart.min() <= min(self.snap, 1):
            self._join_ends(end, stops[int(apart.argmin())])
            return
        if not self._is_held(end):
            self.ways.at[end] = at
        self.inserted[segment].append((share, end))
        self.lines_at[end].add(line)
        self.moved += 1

    def _is_held(self, vertex: int) -> bool:
        """Whether a line runs through it, which moving it would bend."""
        tips = ((self.ways.ways[line].vertices[tip] for tip in (0, -1)) for line in self.lines_at[vertex])
        return not all(vertex in map(self.groups.leader, own) for own in tips)

    def _is_next_to(self, end: int, line: int) -> bool:
        """A stub is near to the lines that it starts from."""
        stubs = (self.ways.ways[own].vertices for own in self.lines_at[end] if self.short[own])
        return any(line in self.lines_at[self.groups.leader(stub[tip])] for stub in stubs for tip in (0, -1))

    def _rewrite(self) -> None:
        for way, first in zip(self.ways.ways, self.first.tolist(), strict=True):
            vertices = []
            for segment, vertex in enumerate(way.vertices, first):
                added = self.inserted.get(segment, ()) if segment - first < len(way.vertices) - 1 else ()
                vertices += [vertex, *(each for _, each in sorted(added))]
            way.vertices = vertices
        self.ways.merge(self.groups)
