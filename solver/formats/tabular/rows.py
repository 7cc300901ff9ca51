"""A table's rows as the records of a network file: what tables of arcs and of nodes have in common."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

from solver.errors import Problem
from solver.formats.tabular.cells.units import Unit, minutes_in
from solver.formats.tabular.cells.values import (
    Cells,
    duration,
    is_clock,
    is_mm_ss,
    longest_round_time,
    range_of,
    time_words,
)
from solver.formats.tabular.detect.fields import UNUSED, Columns
from solver.formats.tabular.doubts import GO_ON
from solver.formats.tabular.tables import Cell, Range, Table
from solver.network.distributions import parse_bound, scaled
from solver.network.fields import of_kind
from solver.network.kinds import MINUTES
from solver.phrase import Phrase
from solver.readable import counted, quoted

Record = dict[str, Any]
Values = dict[str, list[Any]]  # a list for each field, with an entry for each row


class Origin(NamedTuple):
    """Where a record came from."""

    table: Table
    row: int
    columns: dict[str, int]

    def locate(self, name: str) -> str:
        stand_ins = {"from": ["ends"], "to": ["ends"], "supply": ["demand"], "demand": ["supply"]}.get(name, [])
        if name == "capacity" and name not in self.columns:
            return f"{self.table.locate(self.row)}, the capacity's columns"
        found = (self.columns[key] for key in (name, *stand_ins, "balance", "limit") if key in self.columns)
        return self.table.locate(self.row, next(found, None))


@dataclass
class Rows:
    """One table's records, with what was found on the way."""

    records: list[Record]
    origins: list[Origin]
    problems: list[Problem]
    units: dict[str, Unit] = field(default_factory=dict)  # of each field that is an amount, and of the cost
    signed: str = ""  # the field whose column holds both supplies and demands


def times(bound: Any, factor: float) -> Any:
    """A bound as a record holds it, multiplied. What is no bound stays, to be refused as it was typed."""
    with suppress(ValueError):
        if bound is not None and factor != 1:
            parsed = parse_bound(bound)
            return scaled(parsed, factor).written() if factor else 0
    return bound


def records_of(values: Values) -> list[Record]:
    return list(map(dict, map(zip, repeat(list(values)), zip(*values.values(), strict=True))))


def rows_of(cells: Cells, reading: Columns, values: Values, units: dict[str, Unit]) -> Rows:
    origins = list(map(Origin, repeat(cells.table), range(len(cells.table)), repeat(reading.of)))
    reading.doubts += cells.doubts
    problems = sorted(dict.fromkeys(cells.problems), key=lambda problem: problem.index or 0)
    return Rows(records_of(values), origins, problems, units)


def read_times(cells: Cells, reading: Columns, table: str, of: dict[str, int]) -> Values:
    return {name: _minutes(cells, reading, name, of[name]) for name in of_kind(table, MINUTES) if name in of}


def _minutes(cells: Cells, reading: Columns, name: str, column: int) -> list[Any]:
    table = cells.table
    header = table.units.get(column) or table.headers[column]
    unit = minutes_in(header)
    if unit is None and header == "travel_time" and {"speed_kph", "osmid"}.intersection(table.headers):
        unit = 1 / 60  # as OSMnx writes it
    sample = reading.sample(column)
    ranges = _ranges(reading, column, unit or 1) if name == "ready" else {}
    clocks = (cell for cell in sample if is_clock(cell) or (cell in ranges and ":" in str(cell)))
    clock = next((cell for cell in clocks if name != "time" or str(cell).count(":") == 1), None)
    named = reading.named(column)
    if name != "time" and clock is not None:
        fact = f"the column {named} was read as time since the start, not as the time of day: "
        fact += f"its first entry is minute {' to '.join(f'{at:g}' for at in range_of(clock) or [duration(clock)])}."
        reading.doubt(name, fact, "Is that right? If not, give the minutes since the start.")
    elif name == "time" and is_mm_ss(header) and 0 < (longest := longest_round_time(table.columns[column])) < 60:
        fact = f"in the column {named}, a time was read as {longest:g} minutes."
        reading.doubt(name, fact, "Is that right? If it is seconds, format the cells as text and type them again.")
    elif clock and not re.search("(?i)h:mm", header) and not is_mm_ss(header):
        fact = f"in the column {named}, {quoted(clock)} was read as {duration(clock):g} minutes of travel."
        answers = reading.means("No, leave it out", column, UNUSED), GO_ON
        reading.doubt(name, fact, 'Is that right? For minutes and seconds, add "(mm:ss)" to the header.', "", *answers)
    elif unit is None and not (table.exact or reading.recurring) and any(map(_lacks_unit, sample)):
        reading.say(f"the column {named} names no unit of time, and was read as minutes.")
    return cells.minutes(column, unit or 1, ranges | time_words(name) | (reading.minutes if name == "closes" else {}))


def _ranges(reading: Columns, column: int, unit: float) -> dict[Cell, Range | float]:
    table = reading.table
    place, without = f"{table.place}, column {reading.named(column)}", reading.option(column, UNUSED)
    seconds_last = is_mm_ss(table.headers[column])
    found = {cell: ends for cell in reading.distinct(column) if (ends := range_of(cell, unit, seconds_last))}
    return {
        cell: Range(first, last, str(cell), place, (table.key, column), without) if first < last else first
        for cell, (first, last) in found.items()
    }


def _lacks_unit(cell: Cell) -> bool:
    ends = range_of(cell)
    return ends != range_of(cell, unit=60) if ends else duration(cell) is None and any(map(str.isdigit, str(cell)))


def has_minus_one(values: list[Any]) -> bool:
    return -1 in values and not any(isinstance(value, int | float) and 0 > value != -1 for value in values)


def minus_one_as_unlimited(reading: Columns, name: str, values: list[Any]) -> list[Any]:
    """Programs write -1 for no limit. In a table that people typed, it may as well mean unknown or closed."""
    if reading.table.as_saved or not has_minus_one(values):
        return values
    rows = counted(values.count(-1), reading.table.noun)
    fact = Phrase("a {} of -1 was read as no limit, in {}.", Phrase.term(name), rows)
    if reading.table.typed:
        reading.doubt(f"-1/{name}", fact, "Is that right? If it means closed or not known, write 0.")
    else:
        reading.say(fact)
    return ["unlimited" if value == -1 else value for value in values]
