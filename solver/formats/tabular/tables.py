"""What every reader hands on: tables of cells that remember where they came from."""

import datetime
import json
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from solver.formats.limits import check_shape, refusal
from solver.formats.tabular.doubts import Doubt
from solver.network import from_document
from solver.network.columns import FORMAT, VERSION
from solver.network.distributions import plain_number
from solver.network.fields import SETTINGS
from solver.readable import listing, quoted, quoted_list

ERROR_ADVICE = "is a spreadsheet error. Mend its formula, or type the value."
ALIGNED, SPACES = "  ", " "  # the separators of a text table whose columns are set apart by gaps


class Unreadable(NamedTuple):
    """A cell that is an error or a date. It is a problem only in a column that is used."""

    shown: str
    advice: str = ERROR_ADVICE


class Minutes(float):
    """A cell that was formatted as a time."""


class Range(NamedTuple):
    """A ready time with a first and a last minute, and where it was typed."""

    first: float
    last: float
    shown: str
    place: str
    column: tuple[str, int]  # as a correction names it
    without: str  # the option that leaves the column out

    @property
    def length(self) -> float:
        return round(self.last - self.first, 9)


Cell = str | int | float | bool | Unreadable  # "" is blank, and text has no spaces round it


def text_of(cell: Cell) -> str:
    """Excel's 1 and "1" are the same name."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Unreadable):
        return cell.shown
    return str(plain_number(cell) if isinstance(cell, float) else cell)


def nonblank(cells: Iterable[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def is_failed_formula(cell: Cell) -> bool:
    """It stands for a number, which is missing."""
    return isinstance(cell, Unreadable) and cell.shown.startswith(("=", "#"))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def numbered(noun: str, numbers: Sequence[object]) -> str:
    """
    >>> numbered("row", [3]), numbered("row", [3, 5])
    ('row 3', 'rows 3 and 5')
    """
    return f"{noun}{'s' * (len(numbers) > 1)} {listing([str(number) for number in numbers])}"


@dataclass
class Grid:
    """A sheet or a text file, before its tables are found. Rows may differ in length."""

    file: str
    rows: list[list[Cell]]
    sheet: str = ""
    separator: str = ""
    spans_lines: bool = True  # whether a cell of text may hold a line break

    @property
    def place(self) -> str:
        return f"{self.file}, sheet {quoted(self.sheet)}" if self.sheet else self.file


@dataclass
class Table:
    place: str
    headers: list[str]
    columns: list[list[Cell]]
    numbers: Sequence[object]  # of the rows, as the user would look for them
    noun: str = "row"
    kind: str = ""  # "arcs" or "nodes", where the format says so
    fixed: dict[int, str] = field(default_factory=dict)  # the fields that the format gives to columns
    own_fields: tuple[str, ...] = ()  # further ones, which its format reads itself
    file: str = ""
    titles: tuple[str, ...] = ()  # its sheet's name, and what stands above it
    separator: str = ""
    first_column: int | None = None  # in the sheet; None where columns have no letters
    typed: bool = False  # by people, so it may hold totals, notes and local ways to write numbers
    exact: bool = False  # Stowflow wrote it, so its own columns mean what they say
    edited: bool = False  # since then, so it may hold slips like any other
    cell_columns: Sequence[str] = ()  # of a matrix: where in its row each arc was
    units: dict[int, str] = field(default_factory=dict)  # of columns whose header does not hold theirs
    notices: list[str] = field(default_factory=list)  # that hold only if this table is read
    unnamed: bool = False  # a matrix that does not say what its cells are
    instead: Sequence["Table"] = ()  # the same cells as a matrix, which the other tables may show them to be
    likely_matrix: bool = False  # so it is one, unless another table gives the arcs

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def as_saved(self) -> bool:
        return self.exact and not self.edited

    @property
    def key(self) -> str:
        return f"{self.place}/{self.kind}/{self.first_column}/{self.numbers[0] if len(self) else ''}"

    def without(self, gone: Collection[int]) -> "Table":
        if not gone:
            return self
        kept = [row for row in range(len(self)) if row not in gone]
        return replace(
            self,
            columns=[[cells[row] for row in kept] for cells in self.columns],
            numbers=[self.numbers[row] for row in kept],
            cell_columns=[self.cell_columns[row] for row in kept] if self.cell_columns else (),
        )

    def letter(self, column: int) -> str:
        return column_letter((self.first_column or 0) + column)

    def column_name(self, column: int) -> str:
        header = self.headers[column]
        if header and self.headers.count(header) == 1:
            return quoted(header)
        return f"{self.letter(column)} ({quoted(header)})" if header else self.letter(column)

    def locate(self, row: int, column: int | None = None) -> str:
        place = f"{self.place}, {self.noun} {self.numbers[row]}"
        if column is None:
            return place
        return f"{place}, column {self.cell_columns[row] if self.cell_columns else self.column_name(column)}"

    def rows_numbered(self, rows: Iterable[int]) -> str:
        return numbered(self.noun, [self.numbers[row] for row in rows])

    def rows_named(self, rows: Iterable[int]) -> str:
        return f"{self.place}, {self.rows_numbered(rows)}"


def table_of(
    records: Sequence[Mapping[str, Cell]], place: str, kind: str, keys: Mapping[str, str], **more: Any
) -> Table:
    """A table from records. `keys` gives the first columns' headers and their fields."""
    headers = list(dict.fromkeys([*keys, *(name for record in records for name in record)]))
    check_shape(len(records), len(headers), place)
    columns = [[record.get(name, "") for record in records] for name in headers]
    more = {"numbers": range(1, len(records) + 1), "noun": kind[:-1]} | more
    return Table(place, headers, columns, kind=kind, fixed=dict(enumerate(keys.values())), **more)


@dataclass
class Contents:
    """All that the files hold. Each reader adds to it."""

    tables: list[Table] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    texts: dict[str, Any] = field(default_factory=dict)  # the fields of the network as a whole
    sheets: list[str] = field(default_factory=list)  # read or not
    hidden_sheets: dict[str, str] = field(default_factory=dict)  # left out unasked: each one's place and name
    zones: set[str] = field(default_factory=set)  # nodes that carry no through traffic
    ranges: Counter[Range] = field(default_factory=Counter)  # how many sources are ready in each
    patterns: dict[str, Any] = field(default_factory=dict)  # of tables, as the network file holds them
    payload: tuple[str, Cell] | None = None  # of every vehicle, with its label
    start: datetime.date | None = None  # of minute 0
    commodity: str = ""  # the one that is planned
    commodities: list[str] = field(default_factory=list)  # if there is a choice
    checksum: str = ""  # that the file which is being read was saved with
    piped: bool = False  # whether an EPANET file was met
    change_sheets: list[tuple[Grid, bool]] = field(default_factory=list)  # of scenarios or projects, and if `exact`
    exact: bool = False  # whether the file that is being read says that Stowflow wrote it

    def settle(self, settings: Mapping[str, Any], place: str) -> None:
        """Take what a file says about the network as a whole."""
        if settings.get("format") == FORMAT:
            version = str(settings.get("version", VERSION))
            number = int(float(version)) if re.fullmatch(r"[0-9]{1,9}(\.0)?", version) else version
            from_document({"version": number, "nodes": [], "arcs": []}, place)  # refuses a later version
            self.exact, self.checksum = True, str(settings.get("checksum", ""))
        self.texts |= {name: settings[name] for name in SETTINGS if name in settings}
        for name, text in self.texts.items():
            if name in SETTINGS and SETTINGS[name].kind.nested and isinstance(text, str):
                with suppress(ValueError, RecursionError):  # as text, it is refused with the other settings
                    self.texts[name] = json.loads(text)
        for name in (name for name in ("departure", "posts") if name in settings):
            try:
                SETTINGS[name].parse(self.texts[name])
            except ValueError as error:
                raise refusal(f"{place}, setting {quoted(name)}", str(error)) from None
        if unused := [name for name in settings if name not in ("format", "version", "checksum", *SETTINGS)]:
            self.notices.append(f"{place}: these settings were not used: {quoted_list(unused)}.")
