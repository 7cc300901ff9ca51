"""The columns of a layer of lines. They are read as a table's are, but the geometry gives the ends."""

import re
from dataclasses import replace
from typing import NamedTuple

from solver.errors import NetworkError
from solver.formats.maps.layers import Layer
from solver.formats.maps.readers.own_geojson import is_own_arc
from solver.formats.maps.roads import tagged
from solver.formats.maps.roads.levels import END_COLUMNS
from solver.formats.maps.roads.tags import KMH, RoadClasses, speed_of
from solver.formats.maps.vocabulary import column_for
from solver.formats.tabular.arcs.rows import read_arcs
from solver.formats.tabular.arcs.states import WAYS, some
from solver.formats.tabular.cells.spelling import phrase, spelled, words
from solver.formats.tabular.cells.values import is_answer
from solver.formats.tabular.detect.fields import UNUSED, Columns
from solver.formats.tabular.detect.headers import LOOSE, MEASURE_RANK, meaning
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record, Rows
from solver.formats.tabular.tables import Cell, text_of
from solver.network import build_network

_PIPES = {"pipe", "pipes", "mains", "conduits", "sewers", "diameter", "diam", "roughness"}
_NOT_OF_ARCS = {"credit", "layer", "bridge", "tunnel", *END_COLUMNS}
_COMPASS = {"", "n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west"}  # as in N Main Street
_SPEED_UNITS = {
    "m/s": r"mps|ms|m(?:et(?:er|re)s?)? (?:per )?s(?:ec(?:ond)?)?",
    "ft/s": r"fps|(?:ft|feet) (?:per )?s(?:ec(?:ond)?)?",
    "mph": r"mph|mi(?:les)? (?:per |an )?h(?:r|our)?",
    "knots": r"knots|kn|kts?",
    "km/h": r"kmh|kph|km (?:per )?h(?:r|our)?",
}


class Line(NamedTuple):
    row: int
    turned: bool  # its arc runs against the way in which it was drawn
    record: Record  # only what the columns say
    speed: float  # km/h, or 0
    lanes: dict[str, str]  # as tags


class LineColumns:
    """`table` goes to the reader of tables with two more columns, which stand in for the ends until it is read.

    OpenStreetMap's own tags are kept out of it. They only fill in what no column says.
    """

    def __init__(self, layer: Layer, classes: RoadClasses, options: Options) -> None:
        self.layer, self.tagged = layer, tagged.is_tagged(layer, classes)
        for record in filter(is_own_arc, layer.records):  # unlike a line, an arc is one-way unless it says otherwise
            record["two_way"] = record.get("two_way") or False
        table, chosen = layer.table("arcs"), {phrase(header) for _, header in options.columns}
        self.pipes = not self.tagged and bool(_PIPES & set(words(" ".join([layer.title, *table.headers]))))

        def is_column(header: str) -> bool:
            is_tag = self.tagged and tagged.is_tag(header, layer)
            return not (is_tag or header.lower() in _NOT_OF_ARCS or meaning(header, "arcs")[0] == "shape")

        kept = [i for i, header in enumerate(table.headers) if is_column(header) or phrase(header) in chosen]
        ends: list[list[Cell]] = [[f"{row}{end}" for row in range(len(table))] for end in "ab"]
        self.table = replace(
            table,
            headers=[*(table.headers[i] for i in kept), "", ""],
            columns=[*(table.columns[i] for i in kept), *ends],
            fixed={len(kept): "from", len(kept) + 1: "to"},
            own_fields=("speed",),
        )
        if (speed := column_for("speed", self.table, options)) is not None:
            self.table.fixed[speed] = "speed"
        self.reading, self.rows = Columns(self.table), Rows([], [], [])
        self._speeds = [0.0] * len(table)
        self._lanes: list[dict[str, str]] = [{}] * len(table)
        self._undirected: set[int] = set()  # the rows whose direction is blank

    def read(self, reading: Columns, options: Options) -> None:
        self.reading, of, own = reading, reading.of, len(self.table.headers) - 2
        named = {end: column for end in ("from", "to") if (column := self._column_of(end)) is not None}
        of.pop("ends", None)
        of |= {"from": own, "to": own + 1}
        self._settle_direction()
        self._read_speeds()
        if self.tagged:
            self._settle_beside_tags()
        try:
            if reading.problems:
                raise NetworkError(reading.problems)
            self.rows = read_arcs(reading, options.decimal)
            if self.rows.problems:
                raise NetworkError(self.rows.problems)
        finally:
            del self.table.headers[own:], self.table.columns[own:], of["from"], of["to"]
            of |= named if len(named) == 2 else {}

    def _column_of(self, field: str) -> int | None:
        reading, headers = self.reading, self.table.headers
        chosen = [column for column, name in reading.chosen.items() if name == field]
        free = [i for i in reading.filled() if i not in reading.chosen and reading.is_free(i)]
        suggested = sorted((rank, i) for i in free for name, rank in [meaning(headers[i], "arcs")] if name == field)
        return next(iter([*chosen, *(i for _, i in suggested)]), None)

    def _settle_direction(self) -> None:
        """A line is two-way unless a column says otherwise, and a GIS also says which way."""
        reading, columns = self.reading, self.table.columns
        name = next((name for name in ("one_way", "two_way") if name in reading.of), "direction")
        if (column := reading.of.get(name, self._column_of(name))) is None and (column := self._ways()) is None:
            return
        spelt = list(map(spelled, columns[column]))
        self._undirected = {row for row, word in enumerate(spelt) if not word}
        said = {"": "two-way", "b": "two-way", "with": "one-way", "against": "backward"}
        said |= {"f": "one-way", "t": "backward"} if "b" in spelt else {}
        said |= {"1": "one-way", "0": "two-way", "-1": "backward"} if "-1" in spelt and name != "two_way" else {}
        if name != "direction" or all(word in said or word in WAYS for word in spelt):
            columns[column] = [said.get(word, cell) for word, cell in zip(spelt, columns[column], strict=True)]
            reading.of["two_way" if name == "direction" else name] = column
            return
        reading.asked.add(column)
        if not _COMPASS.union(("clockwise", "anticlockwise")).issuperset(spelt):
            cells = reading.distinct(column)
            fact = f"the column {reading.named(column)} holds {some(cells)}. It was not used, so it sets no direction."
            fields = ("one_way", "two_way") if all(map(is_answer, cells)) else ()
            answers = [reading.means(f"1 or yes is {each.replace('_', '-')}", column, each) for each in fields]
            answers.append(reading.means("Leave it out", column, UNUSED))
            reading.doubt(column, fact, "What does it mean?", reading.option(column, *fields, UNUSED), *answers)

    def _ways(self) -> int | None:
        """A column under any header that holds only "one-way" and "two-way"."""
        for column in filter(self.reading.is_free, self.reading.filled()):
            spelt = set(map(spelled, self.reading.distinct(column)))
            if spelt <= WAYS.keys() and any("way" in word for word in spelt):
                return column
        return None

    def _read_speeds(self) -> None:
        reading = self.reading
        if (column := reading.of.get("speed")) is None:
            return
        header, cells = reading.header("speed"), self.table.columns[column]
        speeds = {cell: _speed(cell, _speed_unit(header)) for cell in reading.distinct(column)}
        self._speeds = [speeds.get(cell, 0) for cell in cells]
        if odd := [cell for cell, speed in speeds.items() if not speed and re.search(r"[1-9]", text_of(cell))]:
            fact = f"the column {reading.named(column)} holds {some(odd)}, which is no speed, and was not used."
            reading.doubt(column, fact, "Go on? If not, write it like 50, 30 mph or 12 m/s.")
        elif not _speed_unit(header) and any(not isinstance(cell, str) or cell[-1].isdigit() for cell in speeds):
            reading.say(f"the column {reading.named(column)} names no unit, and was read as km/h.")

    def _settle_beside_tags(self) -> None:
        """A road's cost is its minutes, unless it has a price. Its lanes may stand in a column of another name."""
        reading, of = self.reading, self.reading.of
        if (cost := of.get("cost")) is not None and reading.chosen.get(cost) != "cost":
            field, rank = meaning(reading.header("cost"), "arcs")
            if field != "cost" or rank % LOOSE >= MEASURE_RANK:
                reading.notices[:] = [text for text in reading.notices if 'was read as "cost"' not in text]
                of.pop("cost"), of.pop("cost_back", None)
        if not reading.sized and (column := self._column_of("lanes")) is not None:
            each_way = re.search("each|per ", phrase(self.table.headers[column]))
            keys = ("lanes:forward", "lanes:backward") if each_way else ("lanes",)
            self._lanes = [dict.fromkeys(keys * (cell != ""), text_of(cell)) for cell in self.table.columns[column]]
            of["lanes"] = column
        if tagged.is_from_osm(self.layer):  # whose many other tags are no amounts that were overlooked
            headers = enumerate(self.table.headers)
            reading.asked |= {i for i, header in headers if header.islower() and not meaning(header, "arcs")[0]}

    def checked(self) -> list[Line]:
        """Once the amounts are converted, and while a mistake can still be placed in its feature and column."""
        records, origins, of = self.rows.records, self.rows.origins, self.reading.of
        nodes = [{"id": name} for name in {record[end] for record in records for end in ("from", "to")}]
        arcs = [record | {"capacity": record.get("capacity") or 0} for record in records] if self.tagged else records
        build_network(nodes, arcs, locate=lambda _, i, field: origins[i].locate(field))
        usual: Record = {"two_way": False} if any(name.endswith("_back") for name in of) else {}
        if of.get("cost") not in (None, of.get("time")):
            usual["cost"] = 0
        else:  # a blank time is not 0 here, but follows from the length
            self.reading.notices[:] = [text for text in self.reading.notices if "was read as 0" not in text]
        lines = []
        for record in records:
            row, turned = int(record["from"][:-1]), record["from"].endswith("b")
            unsaid = ("from", "to", "two_way" if row in self._undirected and not usual.keys() & {"two_way"} else "")
            given = {key: value for key, value in record.items() if value is not None and key not in unsaid}
            lines.append(Line(row, turned, usual | given, self._speeds[row], self._lanes[row]))
        return lines


def _speed_unit(text: str) -> str:
    text = " ".join(words(text.replace("/", " per ")))
    return next((unit for unit, spelt in _SPEED_UNITS.items() if re.search(rf"(?<![a-z])(?:{spelt})\b", text)), "")


def _speed(cell: Cell, unit: str) -> float:
    """In km/h, and 0 where none is given. A unit in the cell goes before that of the header.

    >>> _speed(10, "m/s"), _speed("12,5 m/s", ""), _speed("50 km/h", "mph"), _speed("90;30", ""), _speed(-4, "")
    (36.0, 45.0, 50.0, 30.0, 0)
    """
    text = text_of(cell).replace(",", ".")
    found = re.fullmatch(r"(\d+(?:\.\d+)?) ?([a-zA-Z/ ]*)", text)
    if found and (not found[2] or _speed_unit(found[2])):
        return float(found[1]) * KMH.get(_speed_unit(found[2]) or unit, 1)
    return speed_of(text)
