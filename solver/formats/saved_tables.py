"""Whether a workbook or a CSV file that Stowflow wrote is still whole, and still as it was saved."""

import codecs
import re
import zlib
from collections.abc import Iterable, Sequence

from solver.formats.limits import refusal
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.tables import Cell, Contents, Table, text_of
from solver.network.columns import FORMAT
from solver.network.fields import ARCS, NODES

# The settings come last, so a cut takes them first. These needless quotes, which no spreadsheet keeps, promise them.
PLAIN_START, MARKED_START = b"from,to,capacity,cost", b'from,to,capacity,"cost"'
_EARLIER_LAYOUT = re.compile(rb"\xef\xbb\xbffrom,to,capacity,cost.*?\r\n\r\nid,role,", re.DOTALL)


def checksum(columns: Iterable[tuple[str, Sequence[Cell]]]) -> str:
    """Of the headers and cells of the arcs and the nodes, as a spreadsheet shows them."""
    total = 0
    for header, cells in columns:
        if header or any(cells):
            text = "\n".join([header, *(cell if isinstance(cell, str) else text_of(cell) for cell in cells)])
            total = zlib.crc32(text.encode("utf-8", "replace"), total)
    return f"crc-{total:08x}"


def are_edited(tables: Sequence[Table], saved: str) -> bool:
    """Earlier releases saved no checksum. But they wrote only their own columns, and listed every node."""
    columns = [pair for table in tables for pair in zip(table.headers, table.columns, strict=True)]
    if saved:
        return checksum(columns) != saved
    ends, ids = (
        {text_of(cell) for header, cells in columns if header in names for cell in set(cells)}
        for names in (("from", "to"), ("id",))
    )
    return not ends <= ids or any(header and header not in ARCS and header not in NODES for header, _ in columns)


def check_whole(data: bytes, text: str, file: str, contents: Contents) -> None:
    marked = text.startswith(MARKED_START.decode()) and data.startswith(codecs.BOM_UTF8)
    if marked and not re.search(r"\nchecksum\W+crc-\w{8}", text):
        raise refusal(
            file,
            "Stowflow saved this file, and its end is missing: it was cut short. Save or download it again. If you "
            'deleted the last lines on purpose, take the quotes off "cost" in the first.',
        )
    if not marked and f"\nformat,{FORMAT}" not in text and _EARLIER_LAYOUT.match(data):
        fact = f"{file} is laid out as Stowflow saves it, but the settings at its end are missing."
        contents.doubts.append(Doubt(f"cut/{file}", f"{fact} It may have been cut short.", "Are all its rows there?"))
