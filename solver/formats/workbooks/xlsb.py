"""The marks of a binary workbook, whose records are as in Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from struct import pack, unpack_from

from solver.formats.workbooks.archive import Archive
from solver.formats.workbooks.marks import Book, Marks

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_ROW, _ERROR, _TEXT_FORMULA, _NUMBER_FORMULA, _ERROR_FORMULA = 0, 3, 8, 9, 11
_BLANK, _CELLS = 1, range(1, 12)
_SHORT_CELLS = range(12, 19)  # the first seven kinds again, without their column: it is the next one
_SHEET, _CALCULATION, _MERGED = 156, 157, 176


def read_marks(archive: Archive) -> Book:
    book, paths = Book(), archive.linked("workbook.bin")
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _CALCULATION and len(body) > 24:
            book.stale = bool(body[24] & 1)
        elif kind == _SHEET and body[8:12] != b"\xff" * 4:
            link, end = _text(body, 8)
            if paths[link] in archive:
                book.sheets[_text(body, end)[0]] = _marks(archive.read(paths[link]))
    return book


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(content):
        kind, at = _number(content, at)
        size, at = _number(content, at)
        yield kind, content[at : at + size]
        at += size


def _number(content: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, and the eighth says that another follows."""
    number = 0
    for i in range(4):
        number |= (content[at + i] & 0x7F) << 7 * i
        if content[at + i] < 0x80:
            break
    return number, at + i + 1


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _marks(content: bytes) -> Marks:
    marks, row, column, hidden = Marks(), 0, -1, False
    for kind, body in _records(content):
        if kind in _SHORT_CELLS:
            kind, body = kind - len(_CELLS), pack("<I", column + 1) + body
        if kind in _CELLS:
            column = unpack_from("<I", body)[0]
        if kind == _ROW:
            row, column, hidden = unpack_from("<I", body)[0], -1, bool(body[11] & 0x10)
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", body)
            marks.merged.append(((top, left), (bottom, right)))
        elif kind in _CELLS and kind != _BLANK:
            marks.value_at(row, column)
            marks.hidden_rows += [row + 1] * hidden
            hidden = False
            if kind in (_ERROR, _ERROR_FORMULA):
                marks.errors[row, column] = ERRORS.get(body[8], "#N/A")
            elif kind in (_TEXT_FORMULA, _NUMBER_FORMULA):
                marks.formula_at((row, column), any(body[8 : 12 if kind == _TEXT_FORMULA else 16]))
    return marks
