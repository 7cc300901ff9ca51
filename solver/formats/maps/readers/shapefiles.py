"""A shapefile: its shapes (.shp), its columns (.dbf), its coordinate system (.prj) and its encoding (.cpg)."""

import codecs
import io
import struct
import warnings
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from solver.formats.limits import refusal, refusing
from solver.formats.maps.layers import MOST_VERTICES, Atlas, cut_short, too_large
from solver.formats.maps.readers.recognition import SHAPES
from solver.formats.tabular.doubts import Doubt
from solver.formats.text.decoding import decode
from solver.network.records import MOST_ARCS

_TYPES = {1: "MultiPoint", 3: "MultiLineString", 5: "Polygon", 8: "MultiPoint"}  # 10 or 20 more: with heights


def read(parts: Mapping[str, bytes], file: str, layer: str, atlas: Atlas) -> None:
    if ".shp" not in parts:
        raise refusal(file, "This is one part of a shapefile. Add the .shp file of the same name, or zip them all.")
    # pyshp raises whatever a damaged file runs into.
    with refusing(cut_short(file, "shapefile"), Exception), warnings.catch_warnings(action="ignore"):
        shapes = _shapes(parts[".shp"], file)
        records = _records(parts, file, atlas) if ".dbf" in parts else [{}] * len(shapes)
    if len(records) != len(shapes):
        message = f"The .shp file has {len(shapes):,} shapes, but the .dbf has {len(records):,} rows. Save it again."
        raise refusal(file, message)
    if ".dbf" not in parts:
        fact = f"{file} came without its .dbf file, which holds its columns, such as names and one-way streets."
        atlas.contents.doubts.append(Doubt(f"dbf/{file}/{layer}", fact, "Go on without them?"))
    features = ((record, shape) for record, shape in zip(records, shapes, strict=True) if record is not None)
    atlas.add(file, layer, parts.get(".prj", b"").decode("utf-8-sig", "replace").strip(), features, needs_crs=True)


def _shapes(data: bytes, file: str) -> list[dict[str, Any] | None]:
    import shapefile

    _check_records(data, file)
    geometries: list[dict[str, Any] | None] = []
    for shape in shapefile.Reader(shp=io.BytesIO(data)).iterShapes():
        kind = _TYPES[shape.shapeType % 10] if shape.points else ""
        runs = [shape.points[i:j] for i, j in pairwise([*shape.parts, None])] if kind != "MultiPoint" else shape.points
        geometries.append({"type": kind, "coordinates": runs} if kind else None)
    return geometries


def _check_records(data: bytes, file: str) -> None:
    """pyshp believes the lengths that a file states, and stops quietly where one is cut short."""
    at, count = 100, 0
    if not data.startswith(SHAPES) or 2 * int.from_bytes(data[24:28]) > len(data):
        raise ValueError
    while at < 2 * int.from_bytes(data[24:28]):
        (words,) = struct.unpack_from(">i", data, at + 4)
        at, count = at + 8 + 2 * words, count + 1
        if words < 2 or at > len(data):
            raise ValueError
        if count > MOST_ARCS or at > 32 * MOST_VERTICES:
            raise too_large(file)


def _records(parts: Mapping[str, bytes], file: str, atlas: Atlas) -> list[dict[str, Any] | None]:
    """None stands for a deleted row. Read as Latin-1 first, which loses no byte, to see what the encoding is."""
    import shapefile

    def rows(encoding: str) -> list[dict[str, Any] | None]:
        reader = shapefile.Reader(dbf=io.BytesIO(parts[".dbf"]), encoding=encoding, encodingErrors="ignore")
        if reader.numRecords > MOST_ARCS:
            raise too_large(file)
        return [None if (row := reader.record(i)) is None else row.as_dict() for i in range(reader.numRecords)]

    records = rows("latin-1")
    cells = (cell for record in records if record for pair in record.items() for cell in pair)
    texts = list(dict.fromkeys(cell for cell in cells if isinstance(cell, str) and not cell.isascii()))
    if not texts:
        return records
    if stated := atlas.encoding or _code_page(parts.get(".cpg", b"")):
        decode(b"text", file, stated)  # refuses an encoding that is not known
        return rows(stated)
    raw = [text.replace("\n", " ").encode("latin-1") for text in texts]
    spelt = dict(zip(texts, decode(b"\n".join(raw), file, None, atlas.contents.notices).split("\n"), strict=True))
    return [row and {spelt.get(key, key): spelt.get(cell, cell) for key, cell in row.items()} for row in records]


def _code_page(stated: bytes) -> str | None:
    """
    >>> _code_page(b"UTF-8"), _code_page(b"ANSI 1251"), _code_page(b"88591"), _code_page(b"System")
    ('utf-8', 'cp1251', 'iso8859-1', None)
    """
    name = stated[:40].decode("ascii", "ignore").strip().upper().removeprefix("ANSI ").removeprefix("OEM ")
    try:
        return codecs.lookup(f"iso8859-{name[4:].lstrip('-')}" if name.startswith("8859") else name).name
    except (LookupError, ValueError):
        return None
