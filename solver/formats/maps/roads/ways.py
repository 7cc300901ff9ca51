"""Roads and pipes as runs of shared vertices, whichever file they came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from solver.formats.maps.layers import Extract, Point, too_large
from solver.formats.maps.roads.tags import Road, RoadClasses
from solver.network.nearby import Groups
from solver.network.records import MOST_ARCS

Level = int | tuple[int, int]  # of a whole line, or at its two ends


@dataclass
class Way:
    """`record` is what a layer's columns say of its arc. Tags give a `road`, which fills in the rest."""

    vertices: list[int]
    road: Road | None = None
    record: dict[str, Any] = field(default_factory=dict)
    feature: int | None = None  # the parts of one feature share its time and its cost; None for OpenStreetMap's ways
    speed: float = 0  # km/h, if not the road's
    level: Level = 0


@dataclass
class Ways:
    at: list[Point] = field(default_factory=list)  # of each vertex
    ways: list[Way] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # of the vertices that a file names
    taken: set[str] = field(default_factory=set)  # those names
    barriers: set[int] = field(default_factory=set)  # the vertices that stop cars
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

    def merge(self, groups: Groups) -> None:
        """Each group of vertices becomes its leader."""
        for way in self.ways:
            way.vertices = without_repeats(map(groups.leader, way.vertices))
        self.ways = [way for way in self.ways if len(way.vertices) > 1]
        self.names = {groups.leader(vertex): name for vertex, name in reversed(self.names.items())}
        self.barriers = set(map(groups.leader, self.barriers))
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
            self.barriers |= {(shared if ref > 0 else own).get(ref, -1) for ref in extract.barriers}
        return clipped


def _fewest_arcs(extract: Extract, classes: RoadClasses) -> float:
    """From the ends that meet where three or more do, so that too large a map is refused before it is built."""
    ways = extract.ways.values()
    if 2 * sum(len(refs) for refs, _ in ways) <= MOST_ARCS:
        return 0
    lines = [[ref for ref in refs if ref in extract.nodes] for refs, _ in ways]
    roads = [classes.road(tags, 1) for _, tags in ways]
    directions = [bool(road.forward) + bool(road.backward) - road.shared for road in roads]
    sides = np.repeat(directions, [len(line[1:]) for line in lines])
    ends = np.array([[ref for line in lines for ref in line[part]] for part in (slice(1, None), slice(-1))], float)
    _, which, counts = np.unique(ends.ravel(), return_inverse=True, return_counts=True)
    return float(np.tile(sides, 2)[counts[which] > 2].sum() / 2)


def without_repeats(vertices: Iterable[int]) -> list[int]:
    return [vertex for vertex, _ in groupby(vertices)]
