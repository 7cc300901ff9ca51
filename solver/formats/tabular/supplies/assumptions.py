"""The horizon, the payload and the first date, wherever a planner has written them: "Planning horizon | 14 days"."""

import datetime
import re
from contextlib import suppress

from solver.formats.limits import refusal
from solver.formats.tabular.cells.spelling import phrase, split_brackets
from solver.formats.tabular.cells.units import minutes_in
from solver.formats.tabular.cells.values import duration
from solver.formats.tabular.detect.headers import meaning, names_ends
from solver.formats.tabular.matrix.forms import Row
from solver.formats.tabular.supplies.payloads import counts_vehicles
from solver.formats.tabular.tables import Cell, Contents, Table, nonblank, text_of
from solver.readable import quoted

_HORIZON = re.compile(
    r"(?:(?:planning|plan|time|forecast) )?horizon(?: in)?(?: \w+)?|plan for"
    r"|(?:duration|length) of (?:the )?(?:plan|operation|response)|(?:plan|operation|response) (?:duration|length)"
    r"|planning (?:days|hours|weeks|window)|(?:days|hours|weeks) to (?:plan(?: for)?|cover)"
)
_PERIOD = re.compile(r"planning period")  # in a planner's words that is the horizon too
_START = re.compile(r"(?:(?:plan|operation|response) )?(?:start date|starts?|starts on)|first day|stock date")
_CLUE = re.compile(r"(?i)horizon|plan|cover|duration|length|load|truck|lorry|vehicle|start|first day|date")
_HEADINGS = {"setting", "parameter", "assumption", "item", "value", "unit", "note", "notes"}
_SEARCHED_ROWS = 60


def date_of(cell: Cell) -> datetime.date | None:
    """Only from a workbook's date or from 2031-03-04, since 03/04 is one day here and another there."""
    with suppress(ValueError):
        return datetime.date.fromisoformat(text) if "-" in (text := text_of(cell)) else None
    return None


def taken_from(rows: list[Row], place: str, contents: Contents) -> list[Row]:
    """The other rows. These stand at the top of a sheet, or at its foot."""
    taken = set()
    for number, row in rows[:_SEARCHED_ROWS] + rows[_SEARCHED_ROWS:][-10:]:
        cells = nonblank(row)
        if len(cells) > 4 or not (isinstance(label := cells[0], str) and _CLUE.search(label)):
            continue
        if len(cells) == 1 and ":" in label:
            label, _, value = label.partition(":")
            cells = [label, value.strip()]
        if len(cells) > 1 and _take(label, cells[1:], f"{place}, row {number}", contents):
            taken.add(number)
    rest = [row for row in rows if row[0] not in taken] if taken else rows
    only_heading = taken and len(rest) == 1 and {phrase(text_of(cell)) for cell in nonblank(rest[0][1])} <= _HEADINGS
    return [] if only_heading else rest


def _take(label: str, cells: list[Cell], place: str, contents: Contents) -> bool:
    name, value = phrase(split_brackets(label)[0]), text_of(cells[0])
    beside = text_of(cells[1]) if cells[1:] and len(text_of(cells[1])) < 12 else ""
    if _START.fullmatch(name) and (date := date_of(cells[0])):
        contents.start = date
    elif not value[:1].isdigit():
        return False
    elif _HORIZON.fullmatch(name) or _PERIOD.fullmatch(name):
        unit = minutes_in(f"{label} {beside}")
        minutes = duration(cells[0]) or duration(f"{value} min")
        if name == "horizon" and not (unit or duration(cells[0])):
            return False  # the network file's own setting, or a place of that name
        if not (minutes and (unit or duration(cells[0]))):
            raise refusal(place, f'{quoted(value)} is not a length of time. Write it with its unit, like "14 days".')
        minutes *= 1 if duration(cells[0]) else unit or 1
        if _PERIOD.fullmatch(name) and minutes <= 1440:
            return False
        contents.texts["horizon"] = minutes
    elif meaning(label, "arcs")[0] == "payload" and not any(char.isdigit() for char in beside):
        contents.payload = f"{label.rstrip(':')} ({beside})" if beside else label.rstrip(":"), cells[0]
    else:
        return False
    contents.notices.append(f"{place}: {quoted(label.rstrip(':'))} was read as {quoted(f'{value} {beside}'.strip())}.")
    return True


def apply(table: Table, contents: Contents) -> None:
    """Gives the table the payload as a column, and turns the dates of its closures into times."""
    fields = [meaning(header, "arcs")[0] for header in table.headers]
    if (
        contents.payload
        and "payload" not in fields
        and names_ends(table.headers)
        and any(map(counts_vehicles, table.headers))
    ):
        table.headers.append(contents.payload[0])
        table.columns.append([contents.payload[1]] * len(table))
    for column, name in enumerate(fields):
        if name in ("closes", "reopens") and contents.start:
            days = {cell: (date - contents.start).days for cell in table.columns[column] if (date := date_of(cell))}
            # From the start of its day until the end of its day, which is never too short.
            times = {cell: f"{max(day + (name == 'reopens'), 0)} days" for cell, day in days.items()}
            table.columns[column] = [times.get(cell, cell) for cell in table.columns[column]]
            if times:
                counted = f"from the start of {contents.start}, and a closure takes the whole of its first and last day"
                table.notices.append(f"{table.place}: the dates under {table.column_name(column)} count {counted}.")
