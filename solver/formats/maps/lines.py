"""A layer of lines as ways: its columns are read as a table's are, or as OpenStreetMap's tags."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import NetworkError
from solver.formats.maps import tagged
from solver.formats.maps.flaws import distance, spots
from solver.formats.maps.layers import Layer, Point
from solver.formats.maps.roads import RoadClasses, speed_of
from solver.formats.maps.vocabulary import column_for
from solver.formats.maps.ways import Groups, Way, Ways, without_repeats
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.fields import UNUSED
from solver.formats.tabular.headers import LEVELS, meaning
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Rows
from solver.formats.tabular.spelling import spelled, words
from solver.formats.tabular.tables import Cell, Contents, Table, text_of
from solver.network import build_network
from solver.network.globe import metres
from solver.readable import counted, listing, quoted

_BACKWARD = {"-1", "tf", "reverse", "backward", "backwards", "against", "ba"}
_FORWARD = {"ft", "with", "ab", "forward"}
_PIPES = {"pipe", "pipes", "mains", "conduits", "sewers", "diameter", "diam", "roughness"}
_USUAL_SPEED = 30  # km/h
_SAME_END = 100.0  # metres; ends of one name that lie further apart are house numbers or cross streets
_BESIDE_TAGS = {"capacity", *LEVELS, "closes"}


class Lines:
    """`table` is what is left for the reader of tables, once the columns that only a map has are taken out."""

    def __init__(self, layer: Layer, classes: RoadClasses, options: Options) -> None:
        self.layer, self.classes, self.options = layer, classes, options
        self.tagged = tagged.is_tagged(layer, classes)
        self.own = table = layer.table("arcs")
        self.pipes = not self.tagged and bool(_PIPES & set(words(" ".join([layer.title, *table.headers]))))
        self.chosen = {header: field for field, header in options.columns}
        self.fields = [self.chosen.get(header) or meaning(header, "arcs")[0] for header in table.headers]
        self.backward: set[int] = set()
        self.speed = None if self.tagged else column_for("speed", table, options)
        columns = [self._directions(field, cells) for field, cells in zip(self.fields, table.columns, strict=True)]
        kept = [
            i
            for i, field in enumerate(self.fields)
            if table.headers[i] in self.chosen
            or (field in _BESIDE_TAGS if self.tagged else field not in ("from", "to", "shape") and i != self.speed)
        ]
        ends: list[list[Cell]] = [[f"{row}{end}" for row in range(len(table))] for end in "ab"]
        apart = {at: UNUSED for at, i in enumerate(kept, 2) if self.fields[i] in ("from", "to")}
        self.table: Table = replace(
            table,
            headers=["", "", *(table.headers[i] for i in kept)],
            columns=[*ends, *(columns[i] for i in kept)],
            fixed={0: "from", 1: "to"} | apart,
        )

    def _directions(self, field: str, cells: list[Cell]) -> list[Cell]:
        """A GIS also says which way: with the line as it was drawn, or against it. A blank means both."""
        if field not in ("one_way", "two_way", "direction") or self.tagged:
            return cells
        spelt = list(map(spelled, cells))
        backward, forward, both = _BACKWARD, _FORWARD, {"", "b"}
        if "b" in spelt:
            backward, forward = backward | {"t"}, forward | {"f"}
        if "-1" in spelt and field != "two_way":
            forward, both = forward | {"1"}, both | {"0"}
        elif field == "two_way":
            backward = backward - {"-1"}
        self.backward |= {row for row, word in enumerate(spelt) if word in backward}
        said = dict.fromkeys(backward | forward, "one-way") | dict.fromkeys(both, "two-way")
        if field == "direction" and not said.keys() & set(spelt) - {""}:
            return cells
        return [said.get(word, cell) for word, cell in zip(spelt, cells, strict=True)]

    def add_to(self, ways: Ways, rows: Rows, factor: float, contents: Contents) -> None:
        """`factor` turns vehicles an hour into the network's unit and period."""
        layer, speeds, left_out = self.layer, self._speeds(), 0
        usual_speed, guessed = 0 if self.pipes or self.options.purpose == "water" else _USUAL_SPEED, 0
        ends: dict[int, tuple[int, int]] = {}
        for record in _checked(rows, self.tagged):
            row, turned = _row_of(record.pop("from"))
            tags = tagged.tags_of(layer.records[row]) if self.tagged else {}
            if self.tagged and not self.classes.keeps(tags):
                left_out += 1
                continue
            road = self.classes.road(tags, factor) if self.tagged else None
            if not road:
                record["two_way"] = record["two_way"] is not False
                record |= {"speed": speeds[row] or usual_speed}
                guessed += usual_speed and not speeds[row] and "time" not in record
            lines = [without_repeats(map(ways.vertex_at, part)) for part in layer.parts[row]]
            ends[row] = lines[0][0], lines[-1][-1]
            feature, step = len(ways.ways), -1 if turned != (row in self.backward) else 1
            ways.ways += [Way(line[::step], road, record, feature) for line in lines if len(line) > 1]
        if guessed:
            fact = f"{counted(guessed, 'line')} without a travel time or a speed, taken at {_USUAL_SPEED} km/h."
            contents.notices.append(f"{layer.place}: {fact}")
        if left_out:
            contents.notices.append(f"{layer.place}: {counted(left_out, 'line')} left out, as no road for cars.")
        if not self.tagged:
            self._join_named(ways, ends, contents)

    def _speeds(self) -> list[float]:
        """In km/h, and 0 where none is given."""
        if self.speed is None:
            return [0.0] * len(self.own)
        unit = " mph" * ("mph" in words(self.own.headers[self.speed]))
        texts = [text_of(cell).replace(",", ".") for cell in self.own.columns[self.speed]]
        return [speed_of(text + unit) or speed_of(text) for text in texts]

    def _join_named(self, ways: Ways, ends: dict[int, tuple[int, int]], contents: Contents) -> None:
        """Columns such as from_node and to_node name the junctions, and say which ends belong together."""
        if not {"from", "to"} <= set(self.fields):
            return
        columns = [self._best(end) for end in ("from", "to")]
        named: dict[str, list[int]] = defaultdict(list)
        for row, pair in ends.items():
            for column, vertex in zip(columns, pair, strict=True):
                named[text_of(self.own.columns[column][row])].append(vertex)
        named.pop("", None)
        at = np.array(ways.at)
        widths = {name: float(metres(at[own], at[own[0]]).max()) for name, own in named.items() if len(own) > 1}
        headers = [self.own.headers[column] for column in columns]
        about = f"{self.layer.place}: the columns {listing(list(map(quoted, headers)))}"
        if 10 * sum(width > _SAME_END for width in widths.values()) > len(widths):
            contents.notices.append(f"{about} were not used, as ends of the same name lie far apart.")
            return
        groups = Groups()
        for name, own in named.items():
            if widths.get(name, 0) <= _SAME_END and name not in ways.taken:
                ways.names.setdefault(own[0], name)
                ways.taken.add(name)
                for vertex in own:
                    groups.join(vertex, own[0])
        ways.merge(groups)
        snap = 1 if self.options.snap is None else self.options.snap
        if gaps := {name: width for name, width in widths.items() if snap < width <= _SAME_END}:
            fact = (
                f"{about} say that line ends meet at {counted(len(gaps), 'junction')} where they have gaps of up to "
                f"{distance(max(gaps.values()))}. They were joined by name."
            )
            by_place = Answer("No, go by where they lie", {"columns": tuple((UNUSED, each) for each in headers)})
            option, points = "--snap METRES or --column unused=HEADER", spots(at[[named[name][0] for name in gaps]])
            answers = (by_place, Answer("Yes, join them by name"))
            contents.doubts.append(
                Doubt(f"named/{self.layer.place}", fact, "Is that right?", option, answers, "", points)
            )

    def _best(self, field: str) -> int:
        headers = self.own.headers
        found = [i for i, own in enumerate(self.fields) if own == field]
        return min(found, key=lambda i: (headers[i] not in self.chosen, meaning(headers[i], "arcs")[1]))


def _row_of(tail: str) -> tuple[int, bool]:
    """And whether the arc runs against its line, as the second does where a row has a capacity each way."""
    return int(tail[:-1]), tail.endswith("b")


def _checked(rows: Rows, beside_tags: bool) -> list[dict[str, Any]]:
    """While a mistake can still be placed in its feature and column."""
    if rows.problems:
        raise NetworkError(rows.problems)
    nodes = [{"id": name} for name in {record[end] for record in rows.records for end in ("from", "to")}]
    records = [record | {"capacity": record.get("capacity") or 0} if beside_tags else record for record in rows.records]
    build_network(nodes, records, locate=lambda _, i, field: rows.origins[i].locate(field))
    given = [
        {key: value for key, value in record.items() if value is not None and key != "to"} for record in rows.records
    ]
    return given if beside_tags else [{"two_way": None} | record for record in given]


def repeats(ways: Ways, contents: Contents) -> None:
    """A tagged road that is there twice, as OSMnx writes a street's two directions, is one road."""
    seen: set[tuple[int, ...]] = set()
    kept, doubled = [], list[Point]()
    for way in ways.ways:
        road, line = way.road, tuple(way.vertices)
        sides = (road.forward, road.backward) if road else (True, way.record["two_way"])
        directions = {each for each, is_open in zip((line, line[::-1]), sides, strict=True) if is_open}
        if way.feature is not None and road and directions <= seen:
            continue
        if not road and directions & seen:
            doubled.append(ways.at[line[len(line) // 2]])
        seen |= directions
        kept.append(way)
    ways.ways = kept
    if doubled:
        fact = (
            f"{counted(len(doubled), 'line')} {'lies' if len(doubled) == 1 else 'lie'} exactly on another, so their "
            "capacities add up. If each stands for one direction, give the layer a column one_way."
        )
        contents.doubts.append(Doubt("repeats", fact, "Are they separate?", points=spots(np.array(doubled))))
