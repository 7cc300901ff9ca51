"""The marks of a workbook from Excel 97 to 2003: records as in Microsoft's [MS-XLS], in a file as in [MS-CFB]."""

import struct
from collections.abc import Iterator, Sequence
from struct import unpack_from

from solver.formats.workbooks.marks import Book, Marks
from solver.formats.workbooks.xlsb import ERRORS

_BEGIN, _END, _SHEET, _ROW, _FORMULA, _BOOLEAN_OR_ERROR = 0x809, 0x0A, 0x85, 0x208, 0x06, 0x205
_VALUES = (_FORMULA, _BOOLEAN_OR_ERROR, 0xBD, 0xFD, 0x203, 0x204, 0x27E)
_SMALL_STREAM = 4096  # a shorter one lies in pieces of 64 bytes, inside the root's stream


def read_marks(data: bytes) -> Book | None:
    """None for a workbook that is older, locked or damaged."""
    try:
        book, stream = Book(), _workbook_stream(data)
        for kind, body in _records(stream, 0):
            if kind == _SHEET:
                start, length, wide = unpack_from("<I2xBB", body)
                name = body[8:].decode("utf-16-le" if wide & 1 else "latin-1")[:length]
                book.sheets[name] = _marks(stream, start)
    except (struct.error, LookupError, ValueError):
        return None
    return book


def _numbers(content: bytes) -> tuple[int, ...]:
    return unpack_from(f"<{len(content) // 4}I", content)


def _chain(content: bytes, size: int, links: Sequence[int], sector: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while sector < len(links) and sector not in pieces:
        pieces[sector] = content[sector * size : (sector + 1) * size]
        sector = links[sector]
    return b"".join(pieces.values())


def _workbook_stream(data: bytes) -> bytes:
    size = {9: 512, 12: 4096}[data[30]]
    directory, small_links, more = unpack_from("<I8xI4xI", data, 48)
    sectors, listed = data[size:], list(_numbers(data[76:512]))
    while more * size < len(sectors) and len(listed) < len(sectors) // size:
        *further, more = _numbers(sectors[more * size : (more + 1) * size])
        listed += further
    links = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in dict.fromkeys(listed)))
    entries = _chain(sectors, size, links, directory)
    name = "workbook\0".encode("utf-16-le")
    found = [at for at in range(0, len(entries), 128) if entries[at : at + 18].lower() == name]
    first, length = unpack_from("<II", entries, found[0] + 116)
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, links, first)
    root = _chain(sectors, size, links, unpack_from("<I", entries, 116)[0])
    return _chain(root, 64, _numbers(_chain(sectors, size, links, small_links)), first)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Of the part that begins here, without those of the charts inside it."""
    if unpack_from("<H", stream, at)[0] != _BEGIN:
        raise ValueError
    depth = 0
    while True:
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if not depth:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _marks(stream: bytes, start: int) -> Marks:
    marks, hidden, filled = Marks(), set(), set()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & 0x20:
            hidden.add(unpack_from("<H", body)[0])
        elif kind in _VALUES:
            row, column = position = unpack_from("<HH", body)
            marks.value_at(row, column)
            filled.add(row)
            numeric = body[12:14] != b"\xff\xff"  # or else the result's first byte says what it is
            if kind == _BOOLEAN_OR_ERROR and body[7]:
                marks.errors[position] = ERRORS.get(body[6], "#N/A")
            elif kind == _FORMULA and not numeric and body[6] == 2:
                marks.errors[position] = ERRORS.get(body[8], "#N/A")
            elif kind == _FORMULA:
                marks.formula_at(position, any(body[6:14]) if numeric else body[6] != 3)
    marks.hidden_rows = sorted(row + 1 for row in hidden & filled)
    return marks
