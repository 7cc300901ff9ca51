"""A workbook as a grid for each sheet."""

import struct
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

from solver.formats.limits import MOST_CELLS, check_shape, refusal, refusing
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.tables import Cell, Contents, Grid, Minutes, Unreadable, column_letter, numbered
from solver.formats.workbooks import long_texts, ods, xls, xlsb, xlsx
from solver.formats.workbooks.archive import Archive
from solver.formats.workbooks.marks import UNCALCULATED, Book, Marks, Position
from solver.formats.workbooks.worker import DAMAGED, read_sheets
from solver.readable import listing

_RECALCULATE = "Open the file in Excel and save it (in LibreOffice, press Ctrl+Shift+F9 first)."
_NO_RESULT = f"is a formula that was never calculated. {_RECALCULATE}"
_DATE = "is a date. A spreadsheet makes dates of entries such as 4-8: format the cell as text and type it again."
_FAULTS = zipfile.BadZipFile, zlib.error, struct.error, EOFError, LookupError, ValueError, OSError, RuntimeError
_MARKS = {"content.xml": ods.read_marks, "xl/workbook.xml": xlsx.read_marks, "xl/workbook.bin": xlsb.read_marks}


def read(data: bytes, file: str, wanted: Sequence[str], contents: Contents) -> list[Grid]:
    """The sheets that are `wanted`, or else all that are not hidden."""
    book, data = _unpacked(data, file) if data.startswith(b"PK") else (_old_marks(data, file), data)
    chosen = [name.strip().casefold() for name in wanted]
    spared = [name for name, marks in book.sheets.items() if marks.too_large]
    request = {"wanted": chosen, "always": long_texts.SHEET, "never": spared, "most_cells": MOST_CELLS}
    sheets = read_sheets(data, file, request)
    texts = long_texts.taken_from(sheets)
    contents.sheets += [sheet["name"] for sheet in sheets]
    grids = []
    for sheet in sheets:
        grid = Grid(file, [], sheet["name"])
        if sheet["wanted"]:
            marks = book.sheets.get(grid.sheet, Marks())
            _check_extent(sheet, marks, grid)
            grid.rows = _rows(sheet["rows"], marks, texts, grid.place)
            _judge_formulas(grid, marks, book, contents)
            _show_errors(grid, marks)
            _fill_merged(grid, [*sheet["merged"], *marks.merged], contents.notices)
            if marks.hidden_rows:
                fact = f"{grid.place}, {numbered('row', marks.hidden_rows)}: hidden, but read all the same."
                contents.doubts.append(Doubt(f"hidden rows/{grid.place}", fact, "Do hidden rows count?"))
            grids.append(grid)
        elif not chosen:
            contents.hidden_sheets[grid.place] = grid.sheet
    return grids


def doubt_hidden_sheets(contents: Contents) -> None:
    """Once all the files are open, since a choice of sheets holds for every workbook."""
    shown = [name for name in contents.sheets if name not in contents.hidden_sheets.values()]
    for place, name in contents.hidden_sheets.items():
        answers = Answer("Leave it out"), Answer("Read it too", {"sheets": (*shown, name)})
        fact = f"{place} is hidden, and was not read."
        contents.doubts.append(Doubt(f"hidden/{place}", fact, "Is it part of the network?", "--sheet NAME", answers))


def _unpacked(data: bytes, file: str) -> tuple[Book, bytes]:
    with refusing(refusal(file, DAMAGED), *_FAULTS, OverflowError):
        archive = Archive(data, file)
        book = next((read_marks(archive) for part, read_marks in _MARKS.items() if part in archive), Book())
        if "content.xml" in archive:  # calamine cannot open it without reading every sheet
            for name, marks in book.sheets.items():
                _check_marks(marks, Grid(file, [], name))
        return book, archive.with_parts(book.parts) if book.parts else data


def _old_marks(data: bytes, file: str) -> Book:
    if (book := xls.read_marks(data)) is None:
        return Book(unknown=True)
    for name, marks in book.sheets.items():  # as for OpenDocument
        _check_marks(marks, Grid(file, [], name))
    return book


def _cells_named(positions: Iterable[Position]) -> str:
    return numbered("cell", [f"{column_letter(column)}{row + 1}" for row, column in positions])


def _check_marks(marks: Marks, grid: Grid) -> None:
    if marks.strays:
        mend = "Delete it, or copy the tables into a new workbook."
        place = f"{grid.place}, {_cells_named(marks.strays)}"
        raise refusal(place, f"a value this far out makes the sheet too large to read. {mend}")
    if marks.too_large:
        check_shape(*marks.shape, grid.place)


def _check_extent(sheet: dict[str, Any], marks: Marks, grid: Grid) -> None:
    _check_marks(marks, grid)
    height, width = sheet["shape"]
    check_shape(height, width, grid.place)
    if sheet["rows"] is None:
        raise refusal(grid.file, f"The sheets hold more than the limit of {MOST_CELLS:,} cells. Delete some.")


def _rows(values: list[list[Any]], marks: Marks, texts: dict[str, str], place: str) -> list[list[Cell]]:
    def cell(value: Any) -> Cell:
        if isinstance(value, str):
            return (value if len(value) < long_texts.PIECE else long_texts.whole(value, texts, place)).strip()
        if not isinstance(value, dict):
            return value
        return Minutes(value["minutes"]) if "minutes" in value else Unreadable(value["date"], _DATE)

    rows = [list(map(cell, row)) for row in values]
    if not marks.rows:
        return rows
    check_shape(marks.rows[-1], 1, place)
    spread: list[list[Cell]] = [[]] * (marks.rows[-1] + 1)
    for at, row in zip(marks.rows, rows, strict=False):
        spread[at] = row
    return spread


def _judge_formulas(grid: Grid, marks: Marks, book: Book, contents: Contents) -> None:
    """A program that writes formulas without calculating them stores 0, and may ask for them to be calculated."""
    calculated = any(each.calculated for each in book.sheets.values())
    if book.stale and not calculated:
        marks.errors |= dict.fromkeys(marks.zeros, UNCALCULATED)
    elif marks.zeros and (book.stale or not calculated):
        place = f"{grid.place}, {_cells_named(marks.zeros)}"
        fact = f"{place}: a formula gives 0 or nothing, and may never have been calculated. {_RECALCULATE}"
        contents.doubts.append(Doubt(f"formulas/{grid.place}", fact, "Or is that its true result?"))
    elif book.unknown:
        fact = f"{grid.file} is in an old Excel format, where an error such as #N/A is read as a blank."
        doubt = Doubt(f"errors/{grid.file}", f"{fact} Save it as .xlsx to be sure.", "Is it free of errors?")
        contents.doubts += [doubt] * (doubt not in contents.doubts)


def _show_errors(grid: Grid, marks: Marks) -> None:
    for (row, column), shown in marks.errors.items():
        if min(row, column) < 0:
            raise refusal(grid.file, DAMAGED)
        check_shape(row + 1, 1, grid.place)
        check_shape(1, column + 1, grid.place)
        grid.rows += [[]] * (row + 1 - len(grid.rows))
        if column >= len(cells := grid.rows[row]):
            cells = grid.rows[row] = cells + [""] * (column + 1 - len(cells))
        cells[column] = Unreadable(shown, _NO_RESULT) if shown == UNCALCULATED else Unreadable(shown)


def _fill_merged(grid: Grid, ranges: Sequence[Any], notices: list[str]) -> None:
    """A cell that is merged downwards speaks for each of its rows."""
    filled = []
    for (top, left), (bottom, _) in ranges:
        rows = [row for row in grid.rows[top : bottom + 1] if left < len(row)]
        below = [row for row in rows[1:] if row[left] == "" and any(cell != "" for cell in row)]
        if below and rows[0][left] != "":
            for row in below:
                row[left] = rows[0][left]
            filled.append(f"{column_letter(left)}{top + 1}")
    if filled:
        notices.append(f"{grid.place}: a merged cell ({listing(filled)}) was read for each row that it covers.")
