"""The marks of an xlsx or xlsm workbook."""

import re
from itertools import product
from xml.etree.ElementTree import Element

from solver.formats.limits import MOST_ROWS
from solver.formats.text.markup import elements
from solver.formats.workbooks.archive import Archive
from solver.formats.workbooks.marks import UNCALCULATED, Book, Marks, Position

_NOTABLE = re.compile(rb"""t=["']e["']|hidden=["'][1t]|<(?:\w+:)?f[ >/]""")
_VALUE = re.compile(rb"""r=["']([A-Z]{1,7})([0-9]{1,10})["'][^<>]*+(?<!/)>(?!</)""")  # a cell that holds something
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?:/?>|\s(?![^<>]*\br=))")
_ZERO = re.compile(r"\s*[-+]?0*\.?0*\s*")
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_CHUNK = 2**22
_WORTH_CLOSING_UP = 200_000  # cells in empty rows


def read_marks(archive: Archive) -> Book:
    book, paths = Book(), archive.linked("workbook.xml")
    for element, _ in elements(archive.read("xl/workbook.xml"), ("sheet", "calcPr"), archive.file):
        if element.tag == "calcPr":
            never = element.get("calcMode") == "manual" and element.get("calcOnSave") in _FALSE
            book.stale |= never or element.get("fullCalcOnLoad") in _TRUE
        elif (path := paths[element.get("id")]) in archive:
            content, marks = archive.read(path), book.sheets.setdefault(element.get("name", ""), Marks())
            rows = _measure(content, marks)
            if (marks.shape[0] - len(rows)) * marks.shape[1] > _WORTH_CLOSING_UP and not _UNPLACED.search(content):
                marks.rows, book.parts[path] = rows, _closed_up(content, rows)
            if _NOTABLE.search(content):
                book.stale |= bool(re.search(rb"""fullCalcOnLoad=["'][1t]""", content))
                _mark(content, marks, archive.file)
    return book


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1


def _measure(content: bytes, marks: Marks) -> list[int]:
    """Returns the rows that hold a value. An XML parser would take ten times as long over a large sheet."""
    by_column: dict[bytes, bytes] = {}
    by_row: dict[bytes, bytes] = {}
    start = 0
    while start < len(content):
        stop = content.find(b"row ", start + _CHUNK) % (len(content) + 1)
        cells = _VALUE.findall(content, start, stop)
        by_column.update(cells)
        by_row.update((number, letters) for letters, number in cells)
        marks.filled, start = marks.filled + len(cells), stop
    if by_row:
        number, letters = max(by_row, key=int), max(by_column, key=lambda letters: (len(letters), letters))
        marks.lowest = int(number) - 1, _column(by_row[number].decode())
        marks.rightmost = int(by_column[letters]) - 1, _column(letters.decode())
    return sorted({int(number) - 1 for number in by_row})


def _closed_up(content: bytes, rows: list[int]) -> bytes:
    """Without its empty rows, so that a note in the sheet's last row costs no memory."""
    numbers = {row + 1: b"%d" % number for number, row in enumerate(rows, 1)}
    return _VALUE.sub(lambda cell: cell[0].replace(cell[2], numbers[int(cell[2])], 1), content)


def _mark(content: bytes, marks: Marks, file: str) -> None:
    number = 0
    for row, _ in elements(content, ("row",), file):
        number, column = int(row.get("r", number + 1)), -1
        if row.get("hidden") in _TRUE and any(map(len, row)):
            marks.hidden_rows.append(number)
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")[:3].upper()
            column = _column(letters) if letters else column + 1
            if cell.get("t") == "e":
                marks.errors[number - 1, column] = cell.findtext("v") or "#N/A"
            elif (formula := cell.find("f")) is not None:
                _mark_formula(cell, formula, (number - 1, column), marks)


def _mark_formula(cell: Element, formula: Element, position: Position, marks: Marks) -> None:
    result = cell.findtext("v") or cell.findtext("is/t") or ""
    covered = _covered(formula) or [position]
    if not result and cell.get("t") not in ("str", "inlineStr"):
        marks.errors |= dict.fromkeys(covered, UNCALCULATED)
    else:
        for each in covered:
            marks.formula_at(each, not _ZERO.fullmatch(result[:50]))


def _covered(formula: Element) -> list[Position]:
    """An array formula is written in its first cell alone."""
    corners = re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})", formula.get("ref", ""))
    if formula.get("t") != "array" or not corners:
        return []
    rows, columns = range(int(corners[2]) - 1, int(corners[4])), range(_column(corners[1]), _column(corners[3]) + 1)
    return list(product(rows, columns)) if len(rows) * len(columns) < MOST_ROWS else []
