"""A GeoPackage: an SQLite database, opened in memory, whose geometries are well-known binary (WKB)."""

import sqlite3
import struct
import tempfile
from collections.abc import Iterator
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from solver.formats.limits import MOST_BYTES, refusal, refusing
from solver.formats.maps.layers import Atlas, Feature, cut_short, too_large
from solver.formats.tabular.doubts import Answer, Doubt

_LAYERS = """
    SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 1000
"""
_FAULTS = (sqlite3.Error, struct.error, ValueError, LookupError, TypeError, MemoryError)
_MOST_STEPS = 1000  # of 100,000 instructions each: a view can be written never to end
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_POINT, _POLYGON, _COMPOUND_CURVE, _CURVE_POLYGON = 1, 3, 9, 10
_LINES = (2, 8)  # an arc of a circle is taken as straight between the points that define it
_COLLECTIONS = (4, 5, 6, 7, 11, 12)


def read(data: bytes, log: bytes | None, file: str, atlas: Atlas) -> None:
    """`log` is its -wal file, in which a GIS keeps the latest edits for as long as it has the GeoPackage open."""
    if log is None and data[18:19] == b"\2":
        fact = f"{file} keeps its latest edits in a -wal file while a GIS has it open, and none came with it."
        question = "Was the GIS closed before it was copied? If not, close it and take the file again, or add the -wal."
        atlas.contents.doubts.append(Doubt(f"wal/{file}", fact, question, answers=(Answer("Yes, it was closed"),)))
    with refusing(cut_short(file, "GeoPackage"), *_FAULTS), closing(_database(_with_log(data, log))) as database:
        layers = {str(row[0]): row[1:] for row in database.execute(_LAYERS)}
        for name in atlas.chooses(list(layers)):
            column, authority, code, definition = layers[name]
            crs = f"EPSG:{code}" if str(authority).upper() == "EPSG" else str(definition or "")
            known = "[" in crs or crs.startswith("EPSG")
            atlas.add(file, name, crs if known else "", _features(database, name, str(column), file), needs_crs=True)
    if not layers:
        raise refusal(file, "This GeoPackage has no layer of lines, points or polygons.")


def _with_log(data: bytes, log: bytes | None) -> bytes:
    """SQLite applies a log only to a file, so it gets a copy of each."""
    if not log:
        return data
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "copy")).write_bytes(data)
        Path(folder, "copy-wal").write_bytes(log)
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA trusted_schema = OFF")
            if database.execute("PRAGMA page_count").fetchone()[0] * int.from_bytes(log[8:12]) > len(data) + len(log):
                raise ValueError
            return database.serialize()


def _database(data: bytes) -> sqlite3.Connection:
    """It may only be read: nothing in it can attach a file or call a function."""
    page, pages = int.from_bytes(data[16:18]), int.from_bytes(data[28:32])
    if pages * (2**16 if page == 1 else page) > len(data):  # SQLite would read the missing part as empty
        raise ValueError
    database = sqlite3.connect(":memory:")
    database.deserialize(data[:18] + b"\1\1" + data[20:])  # a write-ahead log cannot be kept in memory
    database.text_factory = lambda text: text.decode("utf-8", "replace")
    database.execute("PRAGMA trusted_schema = OFF")
    database.execute("PRAGMA temp_store = MEMORY")
    database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(data))
    allowed = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ)
    database.set_authorizer(lambda action, *_: sqlite3.SQLITE_OK if action in allowed else sqlite3.SQLITE_DENY)
    steps = count()
    database.set_progress_handler(lambda: next(steps) > _MOST_STEPS, 100_000)
    return database


def _features(database: sqlite3.Connection, table: str, column: str, file: str) -> Iterator[Feature]:
    rows = database.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
    headers = [entry[0] for entry in rows.description]
    at, size = [header.casefold() for header in headers].index(column.casefold()), 0
    for row in rows:
        if (size := size + sum(len(cell) if isinstance(cell, str | bytes) else 1 for cell in row)) > MOST_BYTES:
            raise too_large(file)
        properties = {key: cell for key, cell in zip(headers, row, strict=True) if key not in (headers[at], "fid")}
        yield properties, _geometry(row[at]) if row[at] else None


def _geometry(blob: bytes) -> dict[str, Any] | None:
    if not blob.startswith(b"GP"):
        raise ValueError
    flags = blob[3]
    if flags & 16:  # marked as empty
        return None
    return _Binary(blob, 8 + _ENVELOPE_BYTES[flags >> 1 & 7]).geometry(depth=4)


class _Binary:
    """Read here because national surveys use the curved types, which shapely refuses."""

    def __init__(self, data: bytes, at: int) -> None:
        self.data, self.at = data, at

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(layout, self.data, self.at)
        self.at += struct.calcsize(layout)
        return values

    def geometry(self, depth: int) -> dict[str, Any]:
        order = "<" if self._take("B")[0] else ">"
        (code,) = self._take(f"{order}I")
        extras, kind = divmod(code & 0xFFFF, 1000)
        width = 2 + (0, 1, 1, 2)[extras] + (code >> 30).bit_count()  # heights and measures, in either notation

        def positions(number: int) -> list[tuple[float, float]]:
            values = self._take(f"{order}{number * width}d")
            return [(x, y) for x, y in zip(values[::width], values[1::width], strict=True) if x == x]

        if kind == _POINT:
            return {"type": "MultiPoint", "coordinates": positions(1)}
        (number,) = self._take(f"{order}I")
        if kind in _LINES:
            return {"type": "LineString", "coordinates": positions(number)}
        if kind == _POLYGON:
            return {"type": "Polygon", "coordinates": [positions(*self._take(f"{order}I")) for _ in range(number)]}
        if not depth or kind not in (*_COLLECTIONS, _COMPOUND_CURVE, _CURVE_POLYGON):
            raise ValueError
        members = [self.geometry(depth - 1) for _ in range(number)]
        if kind == _COMPOUND_CURVE:
            return {"type": "LineString", "coordinates": [at for member in members for at in member["coordinates"]]}
        if kind == _CURVE_POLYGON:
            return {"type": "Polygon", "coordinates": [member["coordinates"] for member in members]}
        return {"type": "GeometryCollection", "geometries": members}
