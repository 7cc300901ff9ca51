"""Excel and OpenDocument workbooks, as a grid for each sheet."""

import io
import json
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solver.errors import NetworkError
from solver.formats.limits import MOST_CELLS, check_shape, check_size, refusal
from solver.formats.tabular.tables import (
    ERROR_ADVICE,
    Cell,
    Contents,
    Grid,
    Minutes,
    Unreadable,
    column_letter,
    numbered,
)
from solver.formats.workbook_marks import UNCALCULATED, Marks, read_marks
from solver.readable import listing

_MOST_SECONDS = 120
_DAMAGED = (
    "The workbook cannot be opened: it is damaged, or has a stray value very far from its tables. "
    "Copy the tables into a new workbook, or save them as CSV."
)
_NO_RESULT = "is a formula that was never calculated. Open the file in a spreadsheet and save it."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, OSError, RuntimeError, OverflowError)


def read(data: bytes, file: str, wanted: Sequence[str], contents: Contents) -> list[Grid]:
    """The sheets that are `wanted`, or else all that are not hidden."""
    marks = _unpacked_marks(data, file) if data.startswith(b"PK") else {}
    sheets = _sheets(data, file)
    contents.sheets += [sheet["name"] for sheet in sheets]
    chosen = {name.strip().casefold() for name in wanted}
    grids = []
    for sheet in sheets:
        grid = Grid(file, [], sheet["name"])
        if chosen and grid.sheet.strip().casefold() not in chosen:
            continue
        if sheet["hidden"] and not chosen:
            contents.notices.append(f"{grid.place} is hidden, and was not read. To use it, choose it (--sheet NAME).")
            continue
        height, width = sheet["shape"]
        check_shape(height, width, grid.place)
        if sheet["rows"] is None:
            raise refusal(
                file, f"The sheets hold more than the limit of {MOST_CELLS:,} cells. Delete those not needed."
            )
        grid.rows = [[_cell(value) for value in row] for row in sheet["rows"]]
        own = marks.get(grid.sheet, Marks())
        _show_errors(grid, own)
        _fill_merged(grid, [*sheet["merged"], *own.merged], contents.notices)
        if own.hidden_rows:
            contents.notices.append(f"{grid.place}, {numbered('row', own.hidden_rows)}: hidden, but read all the same.")
        grids.append(grid)
    if not data.startswith(b"PK"):
        contents.notices.append(
            f"{file} is in the old Excel format, where an error such as #N/A is read as a blank cell. "
            "If it has formulas, save it as .xlsx."
        )
    return grids


def _unpacked_marks(data: bytes, file: str) -> dict[str, Marks]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(sum(part.file_size for part in archive.infolist()), file, unpacked=True)
            if not any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in archive.namelist()):
                raise refusal(file, "This is not a workbook. If it is a zip archive, unpack it and open its files.")
            if archive.testzip():  # which also finds a part that is larger than it claims
                raise refusal(file, _DAMAGED)
            return read_marks(archive, file)
    except NetworkError:
        raise
    except _ZIP_FAULTS:
        raise refusal(file, _DAMAGED) from None


def _sheets(data: bytes, file: str) -> list[dict[str, Any]]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("calamine_worker.py")), str(MOST_CELLS)]
    try:
        answer = json.loads(subprocess.run(command, input=data, capture_output=True, timeout=_MOST_SECONDS).stdout)
    except (subprocess.TimeoutExpired, ValueError):
        raise refusal(file, _DAMAGED) from None
    if answer == "locked":
        raise refusal(file, "The workbook has a password. Save a copy without one.")
    return answer


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if not isinstance(value, dict):
        return value
    if "minutes" in value:
        return Minutes(value["minutes"])
    return Unreadable(
        value["date"],
        "is a date. A spreadsheet makes dates of entries such as 4-8: format the cell as text and type it again.",
    )


def _show_errors(grid: Grid, marks: Marks) -> None:
    for (row, column), shown in marks.errors.items():
        if min(row, column) < 0:
            raise refusal(grid.file, _DAMAGED)
        check_shape(row + 1, column + 1, grid.place)
        grid.rows += [[] for _ in range(row + 1 - len(grid.rows))]
        grid.rows[row] += [""] * (column + 1 - len(grid.rows[row]))
        grid.rows[row][column] = Unreadable(shown, _NO_RESULT if shown == UNCALCULATED else ERROR_ADVICE)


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
