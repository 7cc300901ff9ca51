"""From when until when an arc is closed: in its own row, or in a list of closures."""

import re
import shlex
from collections import defaultdict
from collections.abc import Mapping, Sequence

from solver.errors import Problem
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import minutes_in
from solver.formats.tabular.cells.values import INDEFINITE, Cells, duration, is_time
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.nodes.names import nearest
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Origin, Record, Values, read_times
from solver.formats.tabular.tables import Cell, nonblank, text_of
from solver.readable import quoted

TIMES = ("closes", "reopens")
DAY = re.compile(r"(?i)(?:day|d) ?(\d{1,4})")


def is_list(reading: Columns) -> bool:
    """Whether the table says nothing of its arcs but when they are closed."""
    return not reading.sized and not {"cost", "time"} & reading.of.keys() and bool(reading.of.keys() & TIMES)


def settle_columns(reading: Columns) -> None:
    """In "Road | From | Until", From is a time."""
    of, table = reading.of, reading.table
    titled = {"closures", "outages", "closed"}.intersection(words(" ".join(table.titles)))
    free = [i for i in reading.filled() if i not in reading.chosen and i not in table.fixed]
    for end, name in (("from", "closes"), ("to", "reopens")):
        for column in (i for i in free if meaning(table.headers[i], "arcs")[0] == end):
            cells = reading.sample(column)
            marked = minutes_in(table.headers[column]) or any(duration(cell) is not None for cell in cells)
            if name not in of and (titled or of.keys() & TIMES) and marked and all(map(is_time, cells)):
                of[name], rivals = column, [i for i in reading.ties.pop(end, [of.get(end)]) if i != column]
                of.pop(end, None)
                of |= {} if not rivals or rivals[0] is None else {end: rivals[0]}
    if is_list(reading) and "name" not in of and not {"from", "to"} & of.keys() and reading.is_free(0) and titled:
        of["name"] = 0


def settle_units(reading: Columns, options: Options) -> None:
    """Where supplies are planned over days, a bare 3 is seldom minutes, and day 3 may begin after 48 hours or 72."""
    table, of = reading.table, reading.of
    for names in (("time",), TIMES) if reading.recurring or "reopens" in of else ():
        unnamed = [of[name] for name in names if name in of and minutes_in(reading.header(name)) is None]
        unnamed = [column for column in unnamed if table.headers[column] not in TIMES]  # our own are in minutes
        if bare := [column for column in unnamed if any(map(_is_bare, reading.sample(column)))]:
            fact = f"the times under {reading.named(*bare)} name no unit, and were read as minutes."
            headers = [table.headers[column] for column in bare]
            units = ("hours", "days", "minutes")
            answers = [
                Answer(unit.capitalize(), {"units": tuple((header, unit) for header in headers)}) for unit in units
            ]
            option = " ".join(f"--unit {shlex.quote(f'{header}=hours')}" for header in headers)
            reading.doubt(f"unit/{names[0]}", fact, "What are they?", option, *answers)
    days = _days(reading) if "closes" in reading.of else {}
    day = min(days.values(), default=0)
    if options.first_day == 1 or (options.first_day is None and day):
        reading.minutes = {cell: max(own - 1, 0) * 1440.0 for cell, own in days.items()}
    if options.first_day is None and day:
        fact = f"{table.place}: closed from day {day} was read as from the start of that day, the first being day 1."
        labels = {first: f"Day {first}: closed after {24 * (day - first)} hours" for first in (0, 1)}
        firsts = tuple(Answer(label, {"first_day": first}) for first, label in labels.items())
        reading.doubts.append(Doubt("first day", fact, "What do you call the first day?", "--first-day 0|1", firsts))


def _is_bare(cell: Cell) -> bool:
    return duration(cell) is None and bool(re.fullmatch(r"[\d.,]*[1-9][\d.,]*", text_of(cell)))


def _days(reading: Columns) -> dict[Cell, int]:
    """The cells that number a day. "After 3 days" is a length of time, and leaves nothing open."""
    said = set(words(reading.header("closes")))
    numbered = "day" in said or ("days" in said and "from" in said)
    cells = reading.distinct(reading.of["closes"])
    found = {
        cell: DAY.fullmatch(text_of(cell)) or (numbered and DAY.fullmatch(f"day {text_of(cell)}")) for cell in cells
    }
    return {cell: int(day[1]) for cell, day in found.items() if day}


def from_the_start(cells: Cells, reading: Columns, values: Values) -> None:
    """An arc that is closed until some time, or until further notice, and from no time, is closed now."""
    if "reopens" in values and not cells.table.as_saved:
        until = zip(values["reopens"], cells.table.columns[reading.of["reopens"]], strict=True)
        shut = [end is not None or text_of(cell).casefold() in INDEFINITE for end, cell in until]
        starts = zip(values.get("closes") or [None] * len(shut), shut, strict=True)
        values["closes"] = [0 if start is None and closed else start for start, closed in starts]


def join(
    reading: Columns, arcs: Sequence[Record], same: Mapping[str, str], options: Options
) -> tuple[dict[tuple[int, str], Origin], list[Problem]]:
    """Gives the arcs the closures of a list, which has their names, their ends or both. A road closes both ways."""
    table, of = reading.table, reading.of
    cells = Cells(table, [], options.decimal, reading.notices)
    values = read_times(cells, reading, "arcs", of)
    from_the_start(cells, reading, values)
    keys = {key: cells.names(of[key]) for key in ("name", "from", "to") if key in of}
    by_name, by_ends = defaultdict(set), defaultdict(set)
    for i, arc in enumerate(arcs):
        by_name[str(arc.get("name") or "").casefold()].add(i)
        by_ends[frozenset(str(arc[end]).casefold() for end in ("from", "to"))].add(i)
    origins: dict[tuple[int, str], Origin] = {}
    for row in range(len(table)):
        name, *ends = (keys[key][row] if key in keys else None for key in ("name", "from", "to"))
        named = by_name.get(name.casefold(), set()) if name else set()
        between = by_ends.get(frozenset(same.get(end, end).casefold() for end in ends if end), set())
        found = (named & between or between) if all(ends) else named
        times = {key: values[key][row] for key in TIMES if key in values}
        if len(nonblank(column[row] for column in table.columns)) < 2 or times.get("closes") is None:
            continue
        if not found:
            cells.refuse(row, None, _no_such(name, ends, arcs))
        for i in sorted(found):
            if arcs[i].get("closes") is not None and any(arcs[i].get(key) != times[key] for key in times):
                cells.refuse(
                    row, None, "this arc has a closure already, and can have only one. Make one that covers both."
                )
                break
            arcs[i].update(times)
            origins |= {(i, key): Origin(table, row, of) for key in TIMES}
    reading.say("it says when arcs are closed, in both directions.")
    reading.doubts += cells.doubts
    return origins, cells.problems


def _no_such(name: str | None, ends: list[str | None], arcs: Sequence[Record]) -> str:
    if all(ends):
        return f"there is no arc between {quoted(ends[0])} and {quoted(ends[1])}. Spell its ends as the arcs do."
    close = nearest(name or "", {str(arc["name"]) for arc in arcs if arc.get("name")})
    mend = f"Did you mean {quoted(close[0])}?" if close else "Give its name as the arcs do, or its two ends."
    return f"there is no arc called {quoted(name or '')}. {mend}"
