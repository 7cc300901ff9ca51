"""The columns of a layer of lines. They are read as a table's are, but the geometry gives the ends."""

from dataclasses import replace
from typing import NamedTuple

from solver.errors import NetworkError
from solver.formats.maps.layers import Layer
from solver.formats.maps.readers.own_geojson import is_own_arc
from solver.formats.maps.roads import tagged
from solver.formats.maps.roads.tags import RoadClasses, speed_of
from solver.formats.maps.vocabulary import column_for
from solver.formats.tabular.arcs.rows import read_arcs
from solver.formats.tabular.arcs.states import WAYS, some
from solver.formats.tabular.cells.spelling import spelled, words
from solver.formats.tabular.cells.values import is_answer
from solver.formats.tabular.detect.fields import SIZES, UNUSED, Columns
from solver.formats.tabular.detect.headers import MOMENTS, meaning
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record, Rows
from solver.formats.tabular.tables import Cell, text_of
from solver.network import build_network

_PIPES = {"pipe", "pipes", "mains", "conduits", "sewers", "diameter", "diam", "roughness"}
_BESIDE_TAGS = {*SIZES, *MOMENTS, "closed"}
_COMPASS = {"", "n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west"}  # as in N Main Street


class Line(NamedTuple):
    row: int
    turned: bool  # its arc runs against the way in which it was drawn
    record: Record


class LineColumns:
    """`table` goes to the reader of tables with two more columns, which stand in for the ends until it is read."""

    def __init__(self, layer: Layer, classes: RoadClasses, options: Options) -> None:
        self.layer, self.tagged = layer, tagged.is_tagged(layer, classes)
        for record in filter(is_own_arc, layer.records):  # unlike a line, an arc is one-way unless it says otherwise
            record["two_way"] = record.get("two_way") or False
        table, chosen = layer.table("arcs"), {header for _, header in options.columns}
        self.pipes = not self.tagged and bool(_PIPES & set(words(" ".join([layer.title, *table.headers]))))
        speed = None if self.tagged else column_for("speed", table, options)
        self.speeds = [0.0] * len(table) if speed is None else _speeds(table.headers[speed], table.columns[speed])
        fields = [meaning(header, "arcs")[0] for header in table.headers]
        if self.tagged:
            read = {i for i, field in enumerate(fields) if field in _BESIDE_TAGS}
        else:
            read = {i for i, field in enumerate(fields) if field != "shape" and table.headers[i] != "credit"} - {speed}
        kept = [i for i, header in enumerate(table.headers) if i in read or header in chosen]
        ends: list[list[Cell]] = [[f"{row}{end}" for row in range(len(table))] for end in "ab"]
        self.table = replace(
            table,
            headers=[*(table.headers[i] for i in kept), "", ""],
            columns=[*(table.columns[i] for i in kept), *ends],
            fixed={len(kept): "from", len(kept) + 1: "to"},
        )
        self.reading, self.rows = Columns(self.table), Rows([], [], [])

    def read(self, reading: Columns, options: Options) -> None:
        self.reading, of, own = reading, reading.of, len(self.table.headers) - 2
        named = {end: column for end in ("from", "to") if (column := self._column_of(end)) is not None}
        of.pop("ends", None)
        of |= {"from": own, "to": own + 1}
        self._settle_direction()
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
        if (column := reading.of.get(name, self._column_of(name))) is None:
            return
        spelt = list(map(spelled, columns[column]))
        said = {"": "two-way", "b": "two-way", "with": "one-way", "against": "backward"}
        said |= {"f": "one-way", "t": "backward"} if "b" in spelt else {}
        said |= {"1": "one-way", "0": "two-way", "-1": "backward"} if "-1" in spelt and name != "two_way" else {}
        if name != "direction" or all(word in said or word in WAYS for word in spelt):
            columns[column] = [said.get(word, cell) for word, cell in zip(spelt, columns[column], strict=True)]
            reading.of["two_way" if name == "direction" else name] = column
            return
        reading.asked.add(column)
        if not _COMPASS.issuperset(spelt):
            cells = reading.distinct(column)
            fact = f"the column {reading.named(column)} holds {some(cells)}. It was not used, so every line is two-way."
            fields = ("one_way", "two_way") if all(map(is_answer, cells)) else ()
            answers = [reading.means(f"1 or yes is {each.replace('_', '-')}", column, each) for each in fields]
            answers.append(reading.means("All are two-way", column, UNUSED))
            reading.doubt(column, fact, "What does it mean?", reading.option(column, *fields, UNUSED), *answers)

    def checked(self) -> list[Line]:
        """Once the amounts are converted, and while a mistake can still be placed in its feature and column."""
        records, origins = self.rows.records, self.rows.origins
        nodes = [{"id": name} for name in {record[end] for record in records for end in ("from", "to")}]
        arcs = [record | {"capacity": record.get("capacity") or 0} for record in records] if self.tagged else records
        build_network(nodes, arcs, locate=lambda _, i, field: origins[i].locate(field))
        sided = any(name.endswith("_back") for name in self.reading.of)
        usual: Record = {} if self.tagged else {"two_way": not sided}
        if (of := self.reading.of).get("cost") not in (None, of.get("time")):
            usual["cost"] = 0
        else:  # a blank time is not 0 here, but follows from the length
            self.reading.notices[:] = [text for text in self.reading.notices if "was read as 0" not in text]
        lines = []
        for record in records:
            given = {key: value for key, value in record.items() if value is not None and key not in ("from", "to")}
            lines.append(Line(int(record["from"][:-1]), record["from"].endswith("b"), usual | given))
        return lines


def _speeds(header: str, cells: list[Cell]) -> list[float]:
    """In km/h, and 0 where none is given."""
    unit, texts = " mph" * ("mph" in words(header)), [text_of(cell).replace(",", ".") for cell in cells]
    return [speed_of(text + unit) or speed_of(text) for text in texts]
