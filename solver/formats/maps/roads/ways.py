"""Roads and pipes as runs of shared vertices, whichever file they came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.formats.maps.layers import Extract, Point, too_large
from solver.formats.maps.roads.tags import Road, RoadClasses
from solver.network.records import MOST_ARCS

_METRES_A_DEGREE = 111_195.0


@dataclass
class Way:
    """A `road` is one that tags describe. Any other line has the `record` of an arc, without its ends."""

    vertices: list[int]
    road: Road | None = None
    record: dict[str, Any] = field(default_factory=dict)
    feature: int | None = None  # the parts of one feature share its time and its cost; None for OpenStreetMap's ways


@dataclass
class Ways:
    at: list[Point] = field(default_factory=list)  # of each vertex
    ways: list[Way] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # of the vertices that a file names
    taken: set[str] = field(default_factory=set)  # those names
    _by_place: dict[Point, int] = field(default_factory=dict)

    def vertex(self, at: Point) -> int:
        self.at.append(at)
        return len(self.at) - 1

    def vertex_at(self, at: Point) -> int:
        """Lines that pass through the same point share it, with OpenStreetMap's roads too."""
        if not self._by_place:
            self._by_place = {point: vertex for vertex, point in enumerate(self.at)}
        if at not in self._by_place:
            self._by_place[at] = self.vertex(at)
        return self._by_place[at]

    def merge(self, groups: "Groups") -> None:
        """Each group of vertices becomes its leader."""
        for way in self.ways:
            way.vertices = without_repeats(map(groups.leader, way.vertices))
        self.ways = [way for way in self.ways if len(way.vertices) > 1]
        self.names = {groups.leader(vertex): name for vertex, name in reversed(self.names.items())}
        self._by_place = {at: groups.leader(vertex) for at, vertex in self._by_place.items()}

    def add_extracts(self, extracts: Sequence[Extract], classes: RoadClasses, factor: float) -> int:
        """Returns how many ways were cut, because some of their nodes are not in the files."""
        if extracts and _fewest_arcs(max(extracts, key=lambda each: len(each.ways)), classes) > MOST_ARCS:
            raise too_large(extracts[0].file)
        known = {ref: at for extract in extracts for ref, at in extract.nodes.items() if ref > 0}
        shared: dict[int, int] = {}
        seen: set[int] = set()
        clipped = 0
        for extract in extracts:
            own: dict[int, int] = {}  # an editor's negative ids mean nothing in another file
            for way, (refs, tags) in extract.ways.items():
                if way > 0 and way in seen:
                    continue
                seen.add(way)
                vertices = []
                for ref in refs:
                    numbers, places = (shared, known) if ref > 0 else (own, extract.nodes)
                    if ref not in numbers:
                        numbers[ref] = self.vertex(places[ref]) if ref in places else -1
                    vertices.append(numbers[ref])
                clipped += -1 in vertices
                road = classes.road(tags, factor)
                runs = (without_repeats(run) for present, run in groupby(vertices, lambda v: v >= 0) if present)
                self.ways += [Way(run, road) for run in runs if len(run) > 1]
        return clipped


def _fewest_arcs(extract: Extract, classes: RoadClasses) -> float:
    """From the ends that meet where three or more do, so that too large a map is refused before it is built."""
    ways = extract.ways.values()
    if 2 * sum(len(refs) for refs, _ in ways) <= MOST_ARCS:
        return 0
    lines = [[ref for ref in refs if ref in extract.nodes] for refs, _ in ways]
    roads = [classes.road(tags, 1) for _, tags in ways]
    sides = np.repeat([bool(road.forward) + bool(road.backward) for road in roads], [len(line[1:]) for line in lines])
    ends = np.array([[ref for line in lines for ref in line[part]] for part in (slice(1, None), slice(-1))], float)
    _, which, counts = np.unique(ends.ravel(), return_inverse=True, return_counts=True)
    return float(np.tile(sides, 2)[counts[which] > 2].sum() / 2)


def without_repeats(vertices: Iterable[int]) -> list[int]:
    return [vertex for vertex, _ in groupby(vertices)]


class LocalPlane:
    """Metres east and north of a point. Over a town they are true enough to tell what is near what."""

    def __init__(self, points: Floats) -> None:
        self._origin = np.array([points[0, 0], np.median(points[:, 1])])
        self._scale = _METRES_A_DEGREE * np.array([max(np.cos(np.radians(self._origin[1])), 1e-3), 1])

    def flat(self, points: Floats) -> Floats:
        return ((points - self._origin + 180) % 360 - 180) * self._scale  # a town may straddle the 180th meridian

    def point(self, flat: Floats) -> Point:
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
