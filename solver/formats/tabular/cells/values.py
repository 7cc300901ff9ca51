"""The cells of one table as the values of a network file. What cannot be read is a problem, never a blank."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from itertools import islice
from typing import Any

from solver.errors import MOST_PROBLEMS, Problem
from solver.formats.tabular.cells import numerals
from solver.formats.tabular.cells.numerals import Typed
from solver.formats.tabular.cells.spelling import spelled, split_brackets, vocabulary, words
from solver.formats.tabular.cells.units import minutes_in
from solver.formats.tabular.doubts import GO_ON, Answer, Doubt
from solver.formats.tabular.tables import ERROR_ADVICE, Cell, Minutes, Range, Table, Unreadable, text_of
from solver.network.distributions import plain_number
from solver.readable import quoted

MARKS = {"point": ".", "comma": ","}
DASHES = ("-", "–", "—", "--")
_NOT_APPLICABLE = (*DASHES, "n/a", "n.a.", "na", "none")
_DITTO = ('"', "''", "”", "“", "„", "〃", "ditto", '-"-', "-//-")
_LOST_LETTERS = re.compile(r"^[?\s]*\?\?[?\s\d]*$|\ufffd")
_DEGREES = {"lat", "latitude", "lon", "long", "lng", "longitude"}
_ERROR = re.compile(r"#(?:N/A|NV|(?:REF|VALUE|NUM|NULL|DIV/0|SPILL|CALC|WERT|BEZUG)!|NAME\?|#+)")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_DATE = re.compile(
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}( .*)?|\d\d?/\d\d?|0\d-\d+|\d+-0\d|\d\d?[-. ]+[A-Za-z]{3}\.?|[A-Za-z]{3}[- ]\d\d"
)

INDEFINITE = (
    "further notice",
    "until further notice",
    "ufn",
    "indefinitely",
    "indefinite",
    "unknown",
    "tbc",
    "tbd",
    "?",
)
_NEVER = (*_NOT_APPLICABLE, "never", "no", "open", "stays open")
_NOW = ("now", "start", "the start", "from the start", "already", "today")
_NUMBERED = re.compile(r"(?i)(day|d|hour|h|week|minute) ?\+? ?(\d{1,6}(?:[.,]\d\d?)?)(?:,? (\d\d?:\d\d))?")
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_DURATION = re.compile(r"(\d{1,9}(?:[.,]\d\d?)?) ?([A-Za-z]+)\.? ?")
_RANGE = re.compile(r"(?:between |from )?(\d.*?) ?(?:[-–—−~…]+|\.{2,}|to|and|until|bis| [aà] ) ?(\d.*)", re.IGNORECASE)
_BARE = re.compile(r"\d{1,9}(?:[.,]\d\d?)?")
_ALL_PLAIN = re.compile(r"(?:-?[0-9]{1,30}+(?:\.[0-9]++)?+\n|\n)*+")
_ALL_ESTIMATES = re.compile(rf"(?:(?:{numerals.PLAIN_ESTIMATE}|{numerals.PLAIN}|unlimited|)\n)*+", re.ASCII)
_ODD_NAME = re.compile(r"[^ -~\n]|[?#\"]|''|  |-//-|(?i:ditto)")

ANSWERS = vocabulary(
    yes="yes, y, true, t, 1, 1.0, x, ✓, ✔, ja, oui, si, sí, sim, tak, да, wahr, vrai, 是",
    no="no, n, false, f, 0, 0.0, -, nein, non, não, nie, нет, falsch, faux, 否",
)
ROLE_WORDS = vocabulary(
    source="source, sources, origin, start, supply, supplier, s, src, quelle, starting point, danger zone, "
    "evacuation zone",
    sink="sink, sinks, destination, target, end, demand, exit, t, senke, ziel, safe place, safe zone, safe exit",
    junction="junction, intermediate, transit, transshipment, transhipment, intersection, node, storage, store, -",
)
PRIORITIES = {  # 0 is ahead of them all, and moves the others down
    word.strip(): rank
    for rank, listed in enumerate(
        (
            "critical, very high, highest, top, urgent, emergency, life saving, vital",
            "high, h, a, first, 1st, p1, essential, yes, x, hoch, haute, alta",
            "medium, med, m, b, second, 2nd, p2, normal, moderate, standard, mittel, moyenne, media",
            "low, l, c, third, 3rd, p3, no, niedrig, basse, baja",
            "very low, lowest, d, fourth, 4th, p4, last",
        )
    )
    for word in listed.split(",")
}


def is_answer(cell: Cell) -> bool:
    return spelled(cell) in ANSWERS


def duration(cell: Cell, seconds_last: bool = False) -> float | None:
    """The minutes in a cell that says its own unit of time.

    >>> duration("1 h 30 min"), duration("0:45"), duration("90 s"), duration("day 3"), duration("12")
    (90.0, 45.0, 1.5, 4320.0, None)
    """
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, Minutes) else None
    if clock := _CLOCK.fullmatch(cell):
        minutes = 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
        return minutes / 60 if seconds_last and not clock[3] else minutes
    if day := _NUMBERED.fullmatch(cell):
        return (duration(f"{day[2]} {day[1]}") or 0.0) + (duration(day[3] or "") or 0.0)
    parts = _DURATION.findall(cell[:60].replace(" and ", " "))
    sizes = [1 if unit == "m" and len(parts) > 1 else minutes_in(unit) for _, unit in parts]
    if not parts or _DURATION.sub("", cell.replace(" and ", " ")) or None in sizes:
        return None
    return sum(float(count.replace(",", ".")) * (size or 0) for (count, _), size in zip(parts, sizes, strict=True))


def range_of(cell: Cell, unit: float = 1, seconds_last: bool = False) -> tuple[float, float] | None:
    """The first and the last minute. An end without a unit has the other's, or else the column's.

    >>> range_of("15 to 120"), range_of("0.5-2 h"), range_of("0:15-2:00"), range_of("120-15")
    ((15.0, 120.0), (30.0, 120.0), (15.0, 120.0), None)
    """
    if not (isinstance(cell, str) and len(cell) < 60 and (found := _RANGE.fullmatch(" ".join(cell.split())))):
        return None
    ends = []
    for end, other in (found.groups(), found.groups()[::-1]):
        named = _DURATION.fullmatch(other)
        if _BARE.fullmatch(end) and _BARE.fullmatch(other):
            ends.append(float(end.replace(",", ".")) * unit)
        elif (own := duration(end + named[2] if named and _BARE.fullmatch(end) else end, seconds_last)) is not None:
            ends.append(own)
    return (round(ends[0], 9), round(ends[1], 9)) if len(ends) == 2 and ends[0] <= ends[1] else None


def is_mm_ss(header: str) -> bool:
    return bool(re.search(r"(?i)(?<![a-z:])(?:mm?|mins?|minutes):(?:ss?|secs?|seconds)\b", header))


def longest_round_time(cells: Iterable[Cell]) -> float:
    """0 if any has seconds. A spreadsheet takes a typed 4:30 for hours and minutes, so then none has."""
    times = [cell for cell in cells if isinstance(cell, Minutes)]
    return max(times) if times and all(abs(time - round(time)) < 1e-3 for time in times) else 0


def is_clock(cell: Cell) -> bool:
    return isinstance(cell, Minutes) or (isinstance(cell, str) and bool(_CLOCK.fullmatch(cell)))


@cache
def time_words(name: str) -> dict[Cell, float | None]:
    """What else a column of this field may hold, in any capitals."""
    said, minute = (_NOW, 0.0) if name == "closes" else (INDEFINITE * (name == "reopens"), None)
    return {form: minute for word in said for form in (word, word.capitalize(), word.upper(), word.title())}


def is_time(cell: Cell, name: str = "") -> bool:
    """Whether `Cells.minutes` can make something of it, in a column of this field."""
    if name and cell in time_words(name):
        return True
    if not isinstance(cell, str):
        return isinstance(cell, int | float) and not isinstance(cell, bool) and cell >= -1
    if numerals.is_plain(cell):
        return cell == "-1" or not cell.startswith("-")
    if cell.casefold() in _NEVER or duration(cell) is not None or numerals.is_unlimited(cell):
        return True
    parts = numerals.take_apart(cell)
    return parts is not None and parts.shape == "{}" and not parts.unit and not cell.startswith("-")


class Cells:
    """`numeric` are the columns that hold numbers: together they show which decimal mark the table uses."""

    def __init__(self, table: Table, numeric: Iterable[int], decimal: str | None, notices: list[str]) -> None:
        self.table, self.numeric, self.decimal, self.notices = table, list(numeric), decimal, notices
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        self.units: dict[int, str] = {}  # that the cells themselves carry
        self._texts: dict[int, dict[Any, None] | None] = {}
        self._typed: dict[int, dict[str, Typed | None]] = {}

    def refuse(self, row: int, column: int | None, message: str) -> None:
        self.problems.append(Problem(self.table.locate(row, column), message, index=row))

    def notice(self, column: int, message: str) -> None:
        self.notices.append(f"{self.table.place}, column {self.table.column_name(column)}: {message}")

    def _distinct(self, column: int) -> dict[Any, None] | None:
        """Each text of a column that holds nothing but text."""
        if column not in self._texts:
            cells = self.table.columns[column]
            self._texts[column] = dict.fromkeys(cells) if set(map(type, cells)) <= {str} else None
        return self._texts[column]

    def _lines(self, column: int) -> str | None:
        """The same with one to a line, so that one search judges the whole column."""
        if (texts := self._distinct(column)) is None:
            return None
        lines = "\n".join(texts) + "\n"
        return lines if lines.count("\n") == len(texts) else None

    def each(self, column: int, convert: Callable[[Any], Any], stand_in: Any = None) -> list[Any]:
        """None for a blank. `convert` raises ValueError with what follows the cell in the message.

        A refused cell gives `stand_in`, so that it causes no second problem.
        """
        cells, texts = self.table.columns[column], self._distinct(column)
        keys: list[Any] = cells if texts is not None else list(zip(map(type, cells), cells, strict=True))  # True == 1
        known, faults = {}, {}
        for key in dict.fromkeys(keys) if texts is None else texts:
            cell = key[1] if texts is None else key
            try:
                if isinstance(cell, Unreadable):
                    raise ValueError(cell.advice)
                if isinstance(cell, str) and not self.table.exact and _ERROR.fullmatch(cell):
                    raise ValueError(ERROR_ADVICE)
                known[key] = None if cell == "" else convert(cell)
            except ValueError as error:
                known[key], faults[key] = stand_in, f"{quoted(text_of(cell))} {error}"
        for row in islice((row for row, key in enumerate(keys) if key in faults), MOST_PROBLEMS + 1) if faults else ():
            self.refuse(row, column, faults[keys[row]])
        return list(map(known.__getitem__, keys))

    def names(self, column: int) -> list[str | None]:
        doubted = self.table.typed and not self.table.as_saved
        lines = self._lines(column)
        if lines and not (_ODD_NAME.search(lines) or " \n" in lines or "\n " in f"\n{lines}"):
            return [cell or None for cell in self.table.columns[column]]  # type: ignore[misc]

        def convert(cell: Cell) -> str | None:
            if isinstance(cell, Minutes):
                raise ValueError("was typed as a time of day. Format the cell as text and type the name again.")
            if doubted and _LOST_LETTERS.search(text_of(cell)):
                raise ValueError("has lost its letters. Save the original file again as CSV UTF-8, or as Excel.")
            if doubted and text_of(cell).lower() in _DITTO:
                raise ValueError("is a ditto mark. Write the name in full.")
            return name_of(cell, self.table) or None

        return self.each(column, convert, "?")

    def choices(self, column: int, meanings: Mapping[str, Any], advice: str) -> list[Any]:
        def convert(cell: Cell) -> Any:
            if (word := spelled(cell)) not in meanings:
                raise ValueError(advice)
            return meanings[word]

        return self.each(column, convert)

    def flags(self, column: int) -> list[bool | None]:
        meanings = {word: answer == "yes" for word, answer in ANSWERS.items()}
        return self.choices(column, meanings, "is not yes or no. Write yes or no.")

    def minutes(self, column: int, unit: float, known: Mapping[Cell, Any] | None = None) -> list[Any]:
        """Times. A cell's own unit goes before the column's, which is this many minutes. `known` are read already."""
        mark, seconds_last = self._decimal_mark(column), is_mm_ss(self.table.headers[column])
        shifted = seconds_last and longest_round_time(self.table.columns[column]) >= 60
        ranges = any(isinstance(value, Range) for value in (known or {}).values())

        def convert(cell: Cell) -> Any:
            if known and cell in known:
                return known[cell]
            if (own := duration(cell, seconds_last)) is not None:
                return float(f"{own / 60 if shifted and isinstance(cell, Minutes) else own:.12g}")
            value: Any = cell
            if isinstance(cell, str):
                if cell.casefold() in _NEVER or numerals.is_unlimited(cell):
                    return None
                if (parts := numerals.take_apart(cell)) is None or parts.shape != "{}":
                    raise ValueError(f"is not a time. Write it like 12, 4.5{', 15-120' * ranges} or 1 h 30 min.")
                value = self._amount(parts, mark, "")
            if value == -1:
                return None
            return value if unit == 1 or isinstance(value, bool) else float(f"{value * unit:.12g}")

        if unit == 1 and self._is_clean(column) and "-" not in (self._lines(column) or ""):
            return self.amounts(column)
        return self.each(column, convert, 0.0)

    def _is_clean(self, column: int) -> bool:
        """Whether it holds only numbers as programs write them, with nothing to doubt about its decimal point."""
        if not (lines := self._lines(column)) or not _ALL_PLAIN.fullmatch(lines):
            return False
        if self.decimal == "point" or not re.search(r"\.\d{3}\n", lines):
            return True
        return not self.decimal and bool(re.search(r"\.(?:\d\d?|\d{4,})\n", lines))

    def amounts(self, column: int, optional: tuple[str, ...] = _NOT_APPLICABLE) -> list[Any]:
        """Numbers, and bounds as text. Other text is left as it is, for `solver.network.records` to refuse."""
        if self._is_clean(column):
            return [float(cell) if cell else None for cell in self.table.columns[column]]  # type: ignore[arg-type]
        if (lines := self._lines(column)) and _ALL_ESTIMATES.fullmatch(lines):
            known = {text: float(text) if text[-1:].isdigit() else text or None for text in lines.split("\n")}
            return list(map(known.__getitem__, self.table.columns[column]))  # type: ignore[arg-type]
        typed = self._taken_apart(column)
        mark = self._decimal_mark(column)
        unit = self._unit(column)
        cells = self.table.columns[column]
        timed = any(isinstance(cell, Minutes) for cell in cells)
        if timed and all(isinstance(cell, Minutes) or cell == "" for cell in cells):
            self.notice(column, "times were read as minutes.")
            timed = False

        def convert(cell: Cell) -> Any:
            if timed and isinstance(cell, Minutes):
                raise ValueError("minutes is a time among plain numbers. Type the whole column in one way.")
            if not isinstance(cell, str):
                return cell
            if cell not in typed:
                return float(cell)
            if (parts := typed[cell]) is not None:
                return self._amount(parts, mark, unit)
            if _DATE.fullmatch(cell):
                raise ValueError("looks like a date. A spreadsheet makes dates of entries such as 4-8: write L(4, 8).")
            if cell.casefold() not in optional:
                return cell
            if cell not in DASHES:
                self.notice(column, f"{quoted(cell)} was read as a blank cell.")
            return None

        return self.each(column, convert, 0.0)

    def _amount(self, parts: Typed, mark: str | None, unit: str) -> float | str:
        if parts.unit not in ("", unit):
            raise ValueError("has a unit that others in its column do not. Use one unit, and name it in the header.")
        if not parts.numerals:
            return parts.shape
        if parts.commas_divide:
            mark = self._mark_within(parts)
        digits = []
        for numeral in parts.numerals:
            if numerals.is_ambiguous(numeral) and not mark:
                mend = "Choose the decimal mark (--decimal point or --decimal comma)."
                raise ValueError(f"could be {_meant(numeral, ',')} or {_meant(numeral, '.')}. {mend}")
            readings = [numerals.with_point(numeral, each) for each in ((mark,) if mark else ()) + (".", ",")]
            if not any(readings):
                raise ValueError("is not a number. Write it like 12 or 4.5.")
            digits.append(next(filter(None, readings)))
        return float(digits[0]) if parts.shape == "{}" else parts.shape.format(*digits)

    def _mark_within(self, estimate: Typed) -> str | None:
        """Z(1.000, 2.000, 3.000) has decimal points, unless the rest of the table has decimal commas."""
        if self.table.exact or "." in numerals.decimal_marks(estimate.numerals):
            return "."
        return MARKS[self.decimal] if self.decimal else None if self._table_marks == {","} else "."

    def _taken_apart(self, column: int) -> dict[str, Typed | None]:
        """Each text in the column that is more than a plain number."""
        if column not in self._typed:
            texts = dict.fromkeys(cell for cell in self.table.columns[column] if isinstance(cell, str) and cell)
            self._typed[column] = {text: numerals.take_apart(text) for text in texts if not numerals.is_plain(text)}
        return self._typed[column]

    def _numerals(self, column: int) -> list[str]:
        typed = self._taken_apart(column).values()
        return [numeral for parts in typed if parts and not parts.commas_divide for numeral in parts.numerals]

    def _proven_marks(self, column: int) -> set[str]:
        typed = self._taken_apart(column)
        plain = any(isinstance(cell, str) and "." in cell and cell not in typed for cell in self.table.columns[column])
        return numerals.decimal_marks(self._numerals(column)) | ({"."} if plain else set())

    @cached_property
    def _table_marks(self) -> set[str]:
        return set().union(*map(self._proven_marks, self.numeric))

    def _decimal_mark(self, column: int) -> str | None:
        """For the numbers that could be read either way. None means that the user must say."""
        doubtful = list(filter(numerals.is_ambiguous, self._numerals(column)))
        if self.decimal or not doubtful:
            return MARKS.get(self.decimal or "")
        by_program = not self.table.typed or (self.table.exact and self.table.separator == ",")
        if by_program and all("." in numeral for numeral in doubtful):
            return "."
        own = self._proven_marks(column)
        if len(own) == 1:
            return min(own)
        mark = None if own else self._likely_mark(column, doubtful)
        if mark:
            meant = {name: _meant(doubtful[0], each) for name, each in MARKS.items()}
            answers = [Answer(f"It is {meant[name]}", {"decimal": name}) for name in MARKS if MARKS[name] != mark]
            place = f"{self.table.place}, column {self.table.column_name(column)}"
            fact = f"{place}: {quoted(doubtful[0])} was read as {_meant(doubtful[0], mark)}."
            option = "--decimal point or --decimal comma"
            if not self._table_marks and not _DEGREES.intersection(words(self.table.headers[column])):
                self.doubts.append(Doubt(f"{self.table.key}/mark", fact, "Is that right?", option, (*answers, GO_ON)))
            else:
                self.notices.append(f"{fact} If that is wrong, choose the decimal mark ({option}).")
        return mark

    def _likely_mark(self, column: int, doubtful: list[str]) -> str | None:
        used = {numeral[-4] for numeral in doubtful}
        if len(used) > 1:
            return None
        mark, other = (".", ",") if "." in used else (",", ".")
        if _DEGREES.intersection(words(self.table.headers[column])):
            return mark
        # Nobody who writes 950 without decimals writes 1.8 as 1,800.
        hundreds = any(re.fullmatch(r"\d{2,3}", text_of(cell)) for cell in self.table.columns[column])
        votes = {other} if hundreds and any(numeral.endswith("0") for numeral in doubtful) else set()
        usual = {",": ".", ";": ","}.get(self.table.separator)
        if len(self._table_marks) == 1:
            votes |= self._table_marks
        elif usual == mark or usual == ".":
            votes.add(usual)
        return votes.pop() if len(votes) == 1 else None

    def _unit(self, column: int) -> str:
        """The unit or currency sign that the column's cells carry, and that may be dropped from them."""
        typed = self._taken_apart(column)
        unit = next((parts.unit for parts in typed.values() if parts and parts.unit), "")
        header = self.table.headers[column]
        self.units[column] = unit
        if unit and not numerals.is_currency(unit) and unit != split_brackets(header)[1] and unit not in words(header):
            for cell in self.table.columns[column]:
                parts = typed.get(cell, Typed("{}", ("0",))) if isinstance(cell, str) else Typed("{}", ("0",))
                if cell != "" and parts and parts.numerals and not parts.unit:
                    return ""
            self.notice(column, f"the unit {quoted(unit)} was taken off the numbers.")
        return unit


def _meant(numeral: str, mark: str) -> float:
    return plain_number(float(numerals.with_point(numeral, mark) or "nan"))


def name_of(cell: Cell, table: Table) -> str:
    """As `solver.network.records` will spell it, so that names can be matched before that."""
    text = text_of(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text if table.exact else text.translate(_INVISIBLE))
    return " ".join(text.split())
