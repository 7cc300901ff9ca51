"""Unpacks a map within the limits, and hands it to its reader."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from solver.errors import NetworkError, Problem
from solver.formats.limits import MOST_BYTES, refusal, refusing
from solver.formats.maps.layers import Atlas, cut_short, too_large
from solver.formats.maps.readers import geojson, geopackage, kml, osm, own_geojson, pbf, recognition, shapefiles
from solver.formats.maps.readers.recognition import (
    GEOPACKAGE_PARTS,
    SHAPEFILE_PARTS,
    UNPACKING_FAULTS,
    ZIP,
    format_of,
    suffix,
)
from solver.formats.tabular.doubts import Doubt
from solver.formats.text.decoding import decode
from solver.readable import listing

Named = tuple[str, bytes]

_MOST_MEMBERS = 1000
_WANTED = (*SHAPEFILE_PARTS, *GEOPACKAGE_PARTS, ".osm", ".pbf", ".geojson", ".json", ".gpkg", ".kml")
_REPLY = (
    "This file holds no map: the server did not send one, as a rule because the area has too many nodes. "
    'On openstreetmap.org/export, choose a smaller area, or press "Overpass API" below the Export button.'
)
_UNPACK = "Unpack it, and open its files."


def open_all(files: Sequence[Named], atlas: Atlas, keeps: osm.Keeps) -> None:
    problems: list[Problem] = []
    for given in _gathered(files):
        try:
            _open(given, atlas, keeps)
        except NetworkError as error:
            problems += error.problems
    if problems:
        raise NetworkError(problems)


def _gathered(files: Sequence[Named]) -> list[list[Named]]:
    """A shapefile's parts belong together, and so do a GeoPackage's. Any other file stands alone."""
    groups = defaultdict(list)
    for name, data in files:
        is_part = suffix(name) in SHAPEFILE_PARTS
        whole = name[: -len("-wal")] if suffix(name) in GEOPACKAGE_PARTS else name
        groups[is_part, name[: -len(suffix(name))].casefold() if is_part else whole].append((name, data))
    return [sorted(group, key=lambda part: suffix(part[0]) in GEOPACKAGE_PARTS) for group in groups.values()]


def _open(given: list[Named], atlas: Atlas, keeps: osm.Keeps) -> None:
    name, data = given[0]
    if len(data) > MOST_BYTES:
        raise too_large(name)
    if data.startswith(ZIP):
        _open_archive(name, data, atlas, keeps)
        return
    if recognition.is_packed(data):
        with refusing(cut_short(name, "compressed file"), *UNPACKING_FAULTS):
            data = recognition.unpacked(data, MOST_BYTES + 1)
        if len(data) > MOST_BYTES:
            raise too_large(name)
    _read([(name, data), *given[1:]], name, "", atlas, keeps)


def _open_archive(file: str, data: bytes, atlas: Atlas, keeps: osm.Keeps) -> None:
    with refusing(cut_short(file, "archive"), *UNPACKING_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [each for each in archive.infolist() if not re.search(r"(^|/)\._|/$", each.filename)]
        wanted = [each for each in members if suffix(each.filename) in _WANTED]
        if sum(each.file_size for each in wanted) > MOST_BYTES or len(wanted) > _MOST_MEMBERS:
            raise too_large(file)
        if any(each.flag_bits & 1 for each in wanted):
            raise refusal(file, f"The archive has a password. {_UNPACK}")
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in wanted):
            raise refusal(file, f"The archive is packed in an unusual way. {_UNPACK}")
        files = [(each.filename, archive.open(each).read(each.file_size + 1)) for each in wanted]
    if tables := [each.filename for each in members if suffix(each.filename) in (".csv", ".xlsx", ".xls", ".ods")]:
        fact, question = f"{file}: {listing(tables)} was not read.", "Can it be left out? If not, unpack it and add it."
        atlas.contents.doubts.append(Doubt(f"packed/{file}", fact, question))
    groups = {group[0][0]: group for group in _gathered(files) if format_of(*group[0])}
    if not groups:
        raise refusal(file, f"The map in this archive is itself packed, or is unreadable. {_UNPACK}")
    titles = {name: "" if suffix(name) == ".kml" else PurePosixPath(name).stem for name in groups}
    chosen = atlas.chooses([title for title in titles.values() if title])
    for name, group in groups.items():
        if not titles[name] or titles[name] in chosen:
            _read(group, file, titles[name], atlas, keeps)


def _read(given: list[Named], file: str, layer: str, atlas: Atlas, keeps: osm.Keeps) -> None:
    """`file` is what the user gave, which may be an archive."""
    name, data = given[0]
    kind = format_of(name, data)
    if kind == "pbf":
        atlas.extracts.append(pbf.read(data, file, keeps))
    elif kind == "shapefile":
        parts = {suffix(part) if suffix(part) in SHAPEFILE_PARTS else ".shp": content for part, content in given}
        main = next((part for part, _ in given if suffix(part) == ".shp"), name)
        shapefiles.read(parts, file if layer else main, layer, atlas)
    elif kind == "geopackage":
        if suffix(name) in GEOPACKAGE_PARTS:
            raise refusal(file, "This is only a part of a GeoPackage. Add the .gpkg file of the same name.")
        geopackage.read(data, next((log for part, log in given if suffix(part) == ".gpkg-wal"), None), file, atlas)
    elif kind in ("osm", "kml", "json"):
        text = decode(data, file, atlas.encoding, atlas.contents.notices).lstrip()
        if kind == "osm":
            atlas.extracts.append(osm.read_xml(text, file, keeps))
        elif kind == "kml":
            kml.read(text, file, atlas)
        elif "elements" in (document := geojson.parse(text, file)):
            atlas.extracts.append(osm.read_json(document, file, keeps))
        elif own_geojson.recognises(document):
            atlas.networks.append(network := own_geojson.read(document, file))
            geojson.read({"features": own_geojson.revised_areas(document, network)}, file, layer, atlas)
        else:
            about = own_geojson.settings(document)
            atlas.contents.texts |= {key: about[key] for key in about.keys() - {"format", "version", "areas"}}
            geojson.read(document, file, layer, atlas)
    elif kind == "link":
        raise refusal(file, "This file only points to other files, which are not opened. Give those files themselves.")
    elif kind == "reply":
        raise refusal(file, _REPLY)
    elif kind == "change":
        raise refusal(file, "This is a list of changes to OpenStreetMap, not a map. Export the map itself.")
    else:
        raise refusal(file, "What is packed in this file is not a map. Unpack it, and open that.")
