"""Tells a map from other files by its content."""

import bz2
import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath

ZIP = b"PK\x03\x04"
SHAPES = b"\0\0\x27\x0a"
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".shp.xml")
GEOPACKAGE_PARTS = (".gpkg-wal", ".gpkg-shm")
UNPACKING_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, OSError, RuntimeError)

_GZIP, _BZIP2 = b"\x1f\x8b", re.compile(rb"BZh[1-9]")
_MAP_NAME = re.compile(r"\.(osm|pbf|geojson[ls]?|gpkg|kml|kmz|shp)(\.gz|\.bz2|\.zip)?$", re.IGNORECASE)
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)[\s/>]")
_GEOJSON = re.compile(rb'"type"\s*:\s*"(?:Feature|GeometryCollection|Topology|(?:Multi)?(?:Point|LineString|Polygon))')
_PEEK = 4096


def is_map(name: str, data: bytes) -> bool:
    if data.startswith(ZIP):
        return _holds_map(name, data)
    if is_packed(data):
        try:
            return bool(_MAP_NAME.search(name) or format_of(name, unpacked(data, _PEEK)))
        except UNPACKING_FAULTS:
            return False
    return bool(format_of(name, data))


def _holds_map(name: str, data: bytes) -> bool:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except UNPACKING_FAULTS:  # its list is at the end, but each member's name also stands before it
        members = [name, data[30 : 30 + int.from_bytes(data[26:28], "little")].decode("latin-1")]
    return any(_MAP_NAME.search(member) or suffix(member) in SHAPEFILE_PARTS for member in members)


def suffix(name: str) -> str:
    return ".shp.xml" if name.lower().endswith(".shp.xml") else PurePosixPath(name).suffix.lower()


def format_of(name: str, data: bytes) -> str:
    """Of a file that is not packed. Empty if it is no map."""
    if data[4:15] == b"\n\tOSMHeader":
        return "pbf"
    if suffix(name) in SHAPEFILE_PARTS or data.startswith(SHAPES):
        return "shapefile"
    if data.startswith(b"SQLite format") and (data[68:70] == b"GP" or b"gpkg_contents" in data[: 2**20]):
        return "geopackage"
    if name.lower().endswith(GEOPACKAGE_PARTS):
        return "geopackage"
    start = data[:_PEEK].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff\x1e \t\r\n")
    if _is_reply(name, start):
        return "reply"
    if start.startswith(b"<") and (root := _ROOT.search(re.sub(rb"(?s)<!--.*?-->", b"", start))):
        return {b"osm": "osm", b"osmChange": "change", b"kml": "kml", b"OGRVRTDataSource": "link"}.get(root[1], "")
    if start.startswith((b"{", b"[")) and not re.search(rb'"(?:arcs|links|edges)"\s*:\s*\[\s*[{\]]', start):
        overpass = b'"elements"' in start and (b"openstreetmap" in start.lower() or b'"osm3s"' in start)
        named = suffix(name) == ".geojson" and b'"stowflow-network"' not in start
        if overpass or named or _GEOJSON.search(start) or re.search(rb'"features"\s*:\s*\[', start):
            return "json"
    if suffix(name) == ".geojson" and b'"Feature' in start:  # so that what stands before it is named as the fault
        return "json"
    return {".pbf": "pbf", ".gpkg": "geopackage"}.get(suffix(name), "")


def _is_reply(name: str, start: bytes) -> bool:
    """What OpenStreetMap and Overpass send in place of a map, and a browser saves under the map's name."""
    if re.match(rb"You requested too many nodes|The maximum bbox size is|You have downloaded too much", start):
        return True
    is_page = re.search(rb"(?i)<html", start) is not None
    return (is_page and b"OSM3S" in start) or (suffix(name) == ".osm" and (is_page or not start))


def is_packed(data: bytes) -> bool:
    return data.startswith(_GZIP) or bool(_BZIP2.match(data))


def unpacked(data: bytes, most: int) -> bytes:
    with (gzip.open if data.startswith(_GZIP) else bz2.open)(io.BytesIO(data)) as stream:
        return stream.read(most)


def companions(paths: list[Path]) -> list[Path]:
    """Whoever names a .shp means the files of the same name beside it too, and a GeoPackage goes with its log."""
    found = []
    for path in paths:
        if path.suffix.lower() == ".gpkg" and (log := Path(f"{path}-wal")) not in paths and log.is_file():
            found.append(log)
        for ending in (".dbf", ".prj", ".cpg") if path.suffix.lower() == ".shp" else ():
            spellings = [path.with_suffix(ending), path.with_suffix(ending.upper())]
            if not set(spellings) & set(paths):
                found += [other for other in spellings if other.is_file()][:1]
    return found
