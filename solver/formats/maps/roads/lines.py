"""A layer's lines as ways."""

from collections import defaultdict

import numpy as np

from solver.formats.maps.layers import Point
from solver.formats.maps.roads.flaws import distance, doubt_points
from solver.formats.maps.roads.levels import level_of
from solver.formats.maps.roads.line_columns import LineColumns
from solver.formats.maps.roads.tagged import tags_of
from solver.formats.maps.roads.tags import IN_TURNS, Road, RoadClasses, form_of
from solver.formats.maps.roads.ways import Way, Ways, without_repeats
from solver.formats.tabular.detect.fields import UNUSED, Columns
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.rows import Record
from solver.formats.tabular.tables import Contents, text_of
from solver.network.globe import metres
from solver.network.nearby import Groups
from solver.readable import counted

USUAL_SPEED = 30  # km/h
_SAME_END = 100.0  # metres; ends of one name that lie further apart are house numbers or cross streets

Ends = dict[int, tuple[int, int]]  # by row, the first vertex and the last


def add_lines(
    ways: Ways, columns: LineColumns, classes: RoadClasses, factor: float, usual_speed: float, snap: float
) -> None:
    """`factor` turns vehicles an hour into the network's unit and period. `usual_speed` is for untagged lines."""
    ends: Ends = {}
    guessed, left_out = 0, set()
    for row, turned, record, speed, lanes in columns.checked():
        own, road = columns.layer.records[row], None
        tags = tags_of(own) | lanes
        if not columns.tagged:
            record = {"two_way": True, "road_form": form_of(tags | {"highway": ""})} | record
            guessed += not speed and "time" not in record
        elif classes.keeps(tags):
            road = _road(classes, tags, record, turned, factor)
        else:
            left_out.add(row)
            continue
        lines, feature, step = _parts(ways, columns, row), len(ways.ways), -1 if turned and not road else 1
        level = level_of(own, tags)
        level = (level[1], level[0]) if step < 0 and isinstance(level, tuple) else level
        about = road, record, feature, speed or (0 if road else usual_speed), level
        ways.ways += [Way(line[::step], *about) for line in lines if len(line) > 1]
        ends[row] = lines[0][0], lines[-1][-1]
    if left_out:
        columns.reading.say(f"{counted(len(left_out), 'line')} left out, as no road for cars.")
    if guessed and usual_speed:
        columns.reading.say(f"{counted(guessed, 'line')} without a time or a speed, taken at {usual_speed:g} km/h.")
    if "from" in columns.reading.of:
        _join_named(ways, ends, columns.reading, snap)


def _road(classes: RoadClasses, tags: dict[str, str], record: Record, turned: bool, factor: float) -> Road:
    """The record's direction and name go into the road, in place of those of the tags."""
    if (two_way := record.pop("two_way", None)) is False:
        tags["oneway"] = "-1" if turned else "yes"
    elif two_way and tags.get("oneway") not in IN_TURNS:
        tags["oneway"] = "no"
    if name := record.pop("name", ""):
        tags["name"] = name
    return classes.road(tags, factor)


def _parts(ways: Ways, columns: LineColumns, row: int) -> list[list[int]]:
    return [without_repeats(map(ways.vertex_at, part)) for part in columns.layer.parts[row]]


def _join_named(ways: Ways, ends: Ends, reading: Columns, snap: float) -> None:
    """Columns such as from_node and to_node name the junctions, and say which ends belong together."""
    columns = reading.of["from"], reading.of["to"]
    named: dict[str, list[int]] = defaultdict(list)
    for row, pair in ends.items():
        for column, vertex in zip(columns, pair, strict=True):
            named[text_of(reading.table.columns[column][row])].append(vertex)
    named.pop("", None)
    at = np.array(ways.at)
    widths = {name: float(metres(at[own], at[own[0]]).max()) for name, own in named.items() if len(set(own)) > 1}
    if 10 * sum(width > _SAME_END for width in widths.values()) > sum(len(own) > 1 for own in named.values()):
        reading.say(f"the columns {reading.named(*columns)} name no junctions, as namesakes lie far apart.")
        reading.asked.update(columns)
        del reading.of["from"], reading.of["to"]
        return
    groups = Groups()
    for name, own in named.items():
        if widths.get(name, 0) <= _SAME_END and name not in ways.taken:
            ways.names.setdefault(own[0], name)
            ways.taken.add(name)
            for vertex in own:
                groups.join(vertex, own[0])
    ways.merge(groups)
    if gaps := {name: width for name, width in widths.items() if snap < width <= _SAME_END}:
        place, key = reading.table.place, reading.table.key
        fact = (
            f"{place}: the columns {reading.named(*columns)} say that line ends meet at "
            f"{counted(len(gaps), 'junction')} where they have gaps of up to {distance(max(gaps.values()))}. "
            "They were joined by name."
        )
        by_place = Answer("No, go by where they lie", {"corrections": {(key, column): UNUSED for column in columns}})
        option, points = f"--snap METRES or {reading.option(columns[0], UNUSED)}", at[[named[name][0] for name in gaps]]
        answers = (by_place, Answer("Yes, join them by name"))
        doubt = Doubt(f"named/{place}", fact, "Is that right?", option, answers, points=doubt_points(points))
        reading.doubts.append(doubt)


def repeats(ways: Ways, contents: Contents) -> None:
    """A tagged road that is there twice, as OSMnx writes a street's two directions, is one road."""
    seen: dict[tuple[int, ...], Way] = {}
    kept, doubled = [], list[Point]()
    for way in ways.ways:
        road, line = way.road, tuple(way.vertices)
        sides = (road.forward, road.backward) if road else (True, way.record["two_way"])
        directions = {each for each, is_open in zip((line, line[::-1]), sides, strict=True) if is_open}
        under = [seen[each] for each in directions if each in seen]
        if way.feature is not None and road and len(under) == len(directions):
            limits = {key: way.record[key] for key in ("capacity", "closes", "reopens") if key in way.record}
            for other in under:  # what the columns say of either holds, and a closure most of all
                other.record = limits | other.record | ({"capacity": 0} if limits.get("capacity") == 0 else {})
            continue
        if not road and under:
            doubled.append(ways.at[line[len(line) // 2]])
        seen |= dict.fromkeys(directions, way)
        kept.append(way)
    ways.ways = kept
    if doubled:
        fact = (
            f"{counted(len(doubled), 'line')} {'lies' if len(doubled) == 1 else 'lie'} exactly on another, so their "
            "capacities add up. If each stands for one direction, give the layer a column one_way."
        )
        contents.doubts.append(Doubt("repeats", fact, "Are they separate?", points=doubt_points(np.array(doubled))))
