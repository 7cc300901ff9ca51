"""Lines on different levels do not join where they cross, even where a GIS has given them a vertex in common."""

import math
from collections import defaultdict
from collections.abc import Mapping

from solver.formats.maps.layers import Point, Tags
from solver.formats.maps.roads.tags import form_of
from solver.formats.maps.roads.ways import Level, Way, Ways
from solver.formats.tabular.tables import Cell, text_of

_ENDS = (
    ("f_zlev", "t_zlev"),
    ("f_zlevel", "t_zlevel"),
    ("fromzlev", "tozlev"),
    ("from_zlev", "to_zlev"),
    ("f_elev", "t_elev"),
    ("from_level", "to_level"),
    ("fromlevel", "tolevel"),
)
_LEVELS = {str(level): level for level in range(-9, 10)}  # a drawing's `layer` is a name, and an elevation is larger
END_COLUMNS = {header for pair in _ENDS for header in pair}


def level_of(record: Mapping[str, Cell], tags: Tags) -> Level:
    own = {key.lower(): text_of(cell) or "0" for key, cell in record.items() if key.lower() in END_COLUMNS}
    for start, end in _ENDS:
        if own.get(start) in _LEVELS and own.get(end) in _LEVELS:
            return _LEVELS[own[start]], _LEVELS[own[end]]
    built = form_of({key: tags.get(key, "") for key in ("bridge", "tunnel")})
    return _LEVELS.get(tags.get("layer", "")) or {"bridge": 1, "tunnel": -1}.get(built, 0)


def separate(ways: Ways) -> int:
    """Gives each level a vertex of its own there. Returns at how many places."""
    raised = {vertex for way in ways.ways if way.level not in (0, (0, 0)) for vertex in way.vertices}
    meeting: dict[int, dict[float, list[tuple[Way, int]]]] = defaultdict(lambda: defaultdict(list))
    for way in ways.ways if raised else ():
        for i, vertex in enumerate(way.vertices):
            if vertex in raised and vertex not in ways.names:
                meeting[vertex][_level_at(way, i)].append((way, i))
    count = 0
    for vertex, levels in meeting.items():
        ground, *others = (levels[level] for level in sorted(levels, key=abs))
        stated = any(isinstance(way.level, tuple) for way, _ in ground)
        apart = [group for group in others if stated or _cross(ways, vertex, group, ground)]
        count += bool(apart)
        for group in apart:
            own = ways.vertex(ways.at[vertex])
            for way, i in group:
                way.vertices[i] = own
    return count


def _level_at(way: Way, i: int) -> float:
    """A ramp is between two levels."""
    if not isinstance(way.level, tuple):
        return way.level
    start, end = way.level
    return start if i == 0 else end if i == len(way.vertices) - 1 else (start + end) / 2


def _cross(ways: Ways, vertex: int, group: list[tuple[Way, int]], ground: list[tuple[Way, int]]) -> bool:
    """A bridge has one level from end to end, so it does join the roads at its ends, and a ramp from its side."""
    own, others = (sorted(_bearings(ways, ways.at[vertex], each)) for each in (group, ground))
    return len({sum(bearing < other for bearing in own) % len(own) for other in others}) > 1


def _bearings(ways: Ways, at: Point, group: list[tuple[Way, int]]) -> set[float]:
    beside = (ways.at[way.vertices[j]] for way, i in group for j in (i - 1, i + 1) if 0 <= j < len(way.vertices))
    return {math.atan2(y - at[1], x - at[0]) for x, y in beside}
