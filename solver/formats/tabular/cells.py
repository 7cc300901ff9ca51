"""The cells of one table as the values of a network file. What cannot be read is a problem, never a blank."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

from solver.errors import MOST_PROBLEMS, Problem
from solver.formats.tabular import numerals
from solver.formats.tabular.headers import split_unit, words
from solver.formats.tabular.numerals import Typed
from solver.formats.tabular.tables import ERROR_ADVICE, Cell, Minutes, Table, Unreadable, text_of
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


def _vocabulary(**meanings: str) -> dict[str, str]:
    return {word.strip(): meaning for meaning, listed in meanings.items() for word in listed.split(",")}


_ANSWERS = _vocabulary(
    yes="yes, y, true, t, 1, 1.0, x, ✓, ✔, ja, oui, si, sí, sim, tak, да, wahr, vrai, 是",
    no="no, n, false, f, 0, 0.0, -, nein, non, não, nie, нет, falsch, faux, 否",
)
WAYS = _vocabulary(
    two="two way, twoway, 2 way, both, both ways, bidirectional, undirected, <->, <=>, ↔, ⇄",
    one="one way, oneway, 1 way, single, forward, forwards, directed, unidirectional, ->, =>, →",
)
ROLE_WORDS = _vocabulary(
    source="source, sources, origin, start, supply, supplier, s, src, quelle",
    sink="sink, sinks, destination, target, end, demand, exit, t, senke, ziel",
    junction="junction, intermediate, transit, transshipment, transhipment, intersection, node, storage, store, -",
)


def spelled(cell: Cell) -> str:
    """As the word lists have it."""
    plain = unicodedata.normalize("NFKC", text_of(cell)).casefold().removesuffix(".")
    return re.sub(r"(?<=\w)[-_\s]+(?=\w)", " ", plain)


def is_answer(cell: Cell) -> bool:
    return spelled(cell) in _ANSWERS


class Cells:
    """`numeric` are the columns that hold numbers: together they show which decimal mark the table uses."""

    def __init__(self, table: Table, numeric: Iterable[int], decimal: str | None, notices: list[str]) -> None:
        self.table, self.numeric, self.decimal, self.notices = table, list(numeric), decimal, notices
        self.problems: list[Problem] = []
        self.units: dict[int, str] = {}
        self._typed: dict[int, dict[str, Typed | None]] = {}

    def refuse(self, row: int, column: int | None, message: str) -> None:
        self.problems.append(Problem(self.table.locate(row, column), message, index=row))

    def notice(self, column: int, message: str) -> None:
        self.notices.append(f"{self.table.place}, column {self.table.column_name(column)}: {message}")

    def _read(self, column: int, convert: Callable[[Any], Any], stand_in: Any) -> list[Any]:
        """None for a blank. A refused cell gives `stand_in`, so that it causes no second problem."""
        known: dict[Cell, Any] = {"": None}
        values, refused = [], 0
        for row, cell in enumerate(self.table.columns[column]):
            text = isinstance(cell, str)  # True, 1 and 1.0 would share a key
            if text and cell in known:
                values.append(known[cell])
                continue
            try:
                if isinstance(cell, Unreadable):
                    raise ValueError(cell.advice)
                if text and not self.table.exact and _ERROR.fullmatch(str(cell)):
                    raise ValueError(ERROR_ADVICE)
                values.append(convert(cell))
                known[cell if text else ""] = values[-1] if text else None
            except ValueError as error:
                values.append(stand_in)
                if (refused := refused + 1) <= MOST_PROBLEMS + 1:
                    self.refuse(row, column, f"{quoted(text_of(cell))} {error}")
        return values

    def names(self, column: int) -> list[str | None]:
        doubted = self.table.typed and not self.table.exact

        def convert(cell: Cell) -> str | None:
            if isinstance(cell, Minutes):
                raise ValueError("was typed as a time of day. Format the cell as text and type the name again.")
            if doubted and _LOST_LETTERS.search(text_of(cell)):
                raise ValueError("has lost its letters. Save the original file again as CSV UTF-8, or as Excel.")
            if doubted and text_of(cell).lower() in _DITTO:
                raise ValueError("is a ditto mark. Write the name in full.")
            return name_of(cell, self.table) or None

        return self._read(column, convert, "?")

    def choices(self, column: int, meanings: Mapping[str, Any], advice: str) -> list[Any]:
        def convert(cell: Cell) -> Any:
            if (word := spelled(cell)) not in meanings:
                raise ValueError(advice)
            return meanings[word]

        return self._read(column, convert, None)

    def flags(self, column: int, yes: bool = True, ways: bool = False) -> list[bool | None]:
        """`yes` is what a yes means. With `ways`, "two-way" is True and "one-way" is False."""
        meanings = {word: (answer == "yes") == yes for word, answer in _ANSWERS.items()}
        meanings |= {word: way == "two" for word, way in WAYS.items() if ways}
        return self.choices(column, meanings, "is not yes or no. Write yes or no.")

    def amounts(self, column: int, optional: tuple[str, ...] = _NOT_APPLICABLE) -> list[Any]:
        """Numbers, and bounds as text. Other text is left as it is, for `solver.network.records` to refuse."""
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

        return self._read(column, convert, 0.0)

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
                raise ValueError(
                    f"could be {_meant(numeral, ',')} or {_meant(numeral, '.')}. "
                    "Choose the decimal mark (--decimal point or --decimal comma)."
                )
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
            self.notice(
                column,
                f"{quoted(doubtful[0])} was read as {_meant(doubtful[0], mark)}. "
                "If that is wrong, choose the decimal mark (--decimal point or --decimal comma).",
            )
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
        self.units[column] = split_unit(header)[1] or unit
        if unit and not numerals.is_currency(unit) and unit != split_unit(header)[1] and unit not in words(header):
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
