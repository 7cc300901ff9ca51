"""Tables out: as CSV and as an Excel workbook. A user's text never becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from solver.formats.workbooks import long_texts
from solver.network.distributions import plain_number
from solver.table import Table

# At the start of a cell, or wherever a spreadsheet that splits at semicolons or tabs would start one.
_CELL_START = r"""(^|[;\t\r\n][ "]*+)"""
_FORMULA, _GUARDED = (re.compile(rf"{_CELL_START}{guard}(?='*[=+\-@])") for guard in ("", "'"))
_SIGN = re.compile(r"[=+\-@]")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def written_cell(value: Any) -> str | int | float:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if math.isnan(value) else "unlimited" if math.isinf(value) else plain_number(value)


def _guarded(cell: str | int | float) -> str | int | float:
    return _FORMULA.sub(r"\1'", cell) if isinstance(cell, str) and _SIGN.search(cell) else cell


def unguarded(text: str) -> str:
    """Take off the apostrophe that keeps a spreadsheet from running a CSV cell, or the ="…" that keeps 007 text."""
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        return kept[1]
    return _GUARDED.sub(r"\1", text) if "'" in text else text


def csv_bytes(tables: Iterable[Table]) -> bytes:
    """The tables one below the other. Excel needs the byte-order mark to see that this is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    for position, table in enumerate(tables):
        if position:
            writer.writerow([])
        writer.writerows([_guarded(written_cell(value)) for value in row] for row in (table.headers, *table.rows))
    return text.getvalue().encode("utf-8-sig")


def credited_csv(table: Table, credit: str) -> bytes:
    """For a table that goes out alone. A column leaves it one table, which a line at its foot would not."""
    if credit:
        table = Table([*table.headers, "credit"], [[*row, credit] for row in table.rows])
    return csv_bytes([table])


def workbook_bytes(sheets: Mapping[str, Table], rules: Mapping[str, Mapping[str, Any]] | None = None) -> bytes:
    """A sheet for each table. `rules` gives the columns with these headers XlsxWriter's data validation."""
    import xlsxwriter

    file = io.BytesIO()
    pieces: list[tuple[int, str]] = []
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1, "bg_color": "#e8eef4"})
        as_text = book.add_format({"num_format": "@"})  # or Excel makes 7 of 007, and a date of 4-8
        for title, table in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for column, header in enumerate(table.headers):
                width = max(len(str(written_cell(row[column]))) for row in (table.headers, *table.rows[:199]))
                style = as_text if header in ("id", "from", "to", "name") else None
                sheet.set_column(column, column, min(max(width + 2, 12), 110), style)
                sheet.write_string(0, column, header, bold)
                if rules and header in rules:
                    sheet.data_validation(1, column, len(table.rows) + 5001, column, dict(rules[header]))
            for number, row in enumerate(table.rows, 1):
                for column, cell in enumerate(map(written_cell, row)):
                    _write(sheet, number, column, long_texts.fitted(cell, pieces) if isinstance(cell, str) else cell)
        if pieces:
            sheet = book.add_worksheet(long_texts.SHEET)
            sheet.write_row(0, 0, long_texts.HEADER, bold)
            for number, piece in enumerate(pieces, 1):
                sheet.write_row(number, 0, piece)
    return file.getvalue()


def _write(sheet: Any, row: int, column: int, cell: str | int | float) -> None:
    if not isinstance(cell, str):
        sheet.write_number(row, column, _AllDigits(cell))
    elif cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and copy it into the file unescaped.
        sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:])
    elif cell:
        sheet.write_string(row, column, cell)


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and some need 17 to read back the same."""

    def __format__(self, _: str) -> str:
        return repr(plain_number(float(self)))
