"""KML, as Google Earth, My Maps and GIS programs write it. Each folder is a layer."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from solver.formats.maps.layers import Atlas, Feature, plain
from solver.formats.text.markup import elements

_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]{1,60})</t[dh]>\s*<td[^<>]*>([^<>]{0,200})</td>", re.IGNORECASE)
_STATEMENT = re.compile(r"\s*([^\W\d][\w ()/]{0,40})[:=]\s*(\S.{0,200})")


def read(text: str, file: str, atlas: Atlas) -> None:
    folders: dict[Element, list[Feature]] = defaultdict(list)
    for element, parent in elements(_declared(text), ("Placemark", "NetworkLink"), file):
        if element.tag == "Placemark":
            geometry = {"type": "GeometryCollection", "geometries": list(_geometries(element))}
            folders[parent].append((_properties(element), geometry))
        else:
            atlas.contents.notices.append(f"{file} links to another file, which was not opened. Add that one too.")
    named: dict[str, list[Feature]] = defaultdict(list)
    for folder, features in folders.items():
        named[plain(folder.findtext("name") or "") if folder.tag == "Folder" else ""] += features
    chosen = atlas.chooses([name for name in named if name])
    for name, features in named.items():
        if not name or name in chosen:
            atlas.add(file, name, "EPSG:4326", features)


def _declared(text: str) -> str:
    """Google Earth opens a file that uses xsi: or gx: without declaring it, so programs go on writing them."""
    if not (root := re.search(r"<(?:\w+:)?kml\b([^>]*)", text)):
        return text
    used = set(re.findall(r"<([A-Za-z]\w{0,20}):\w", text)) | set(re.findall(r"\s([A-Za-z]\w{0,20}):\w{1,40}=", text))
    missing = sorted(used - {"xml", "xmlns", *re.findall(r"xmlns:(\w+)", root[1])})[:100]
    return text[: root.start(1)] + "".join(f' xmlns:{prefix}="{prefix}"' for prefix in missing) + text[root.start(1) :]


def _properties(placemark: Element) -> dict[str, Any]:
    """Google Earth has no columns, so people write "Beds: 300" in the description. Some programs put a table there."""
    description = (placemark.findtext("description") or "")[:20_000]
    lines = re.sub(r"<[^<>]*>", "\n", description).splitlines()
    stated = _TABLE_ROW.findall(description) or [said.groups() for said in map(_STATEMENT.fullmatch, lines) if said]
    properties: dict[str, Any] = {html.unescape(key).strip(): html.unescape(value) for key, value in stated}
    properties |= {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
    properties |= {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}
    return properties | ({"name": name} if (name := placemark.findtext("name")) else {})


def _geometries(placemark: Element) -> Iterator[dict[str, Any]]:
    for point in placemark.iter("Point"):
        yield {"type": "MultiPoint", "coordinates": _positions(point)}
    for line in placemark.iter("LineString"):
        yield {"type": "LineString", "coordinates": _positions(line)}
    polygons = [list(polygon.iter("LinearRing")) for polygon in placemark.iter("Polygon")]
    for rings in polygons or [[ring] for ring in placemark.iter("LinearRing")]:
        yield {"type": "Polygon", "coordinates": list(map(_positions, rings))}


def _positions(element: Element) -> list[list[str]]:
    text = " ".join((element.findtext("coordinates") or "").split()).replace(", ", ",").replace(" ,", ",")
    positions = [position.rstrip(",").split(",") for position in text.split()]
    return [position if len(position) <= 3 else ["unreadable"] for position in positions]  # as with decimal commas
