"""Layers whose columns are OpenStreetMap's tags, as Overpass, QGIS, Geofabrik and OSMnx write them."""

import re
from collections.abc import Mapping

from solver.formats.maps.layers import Layer
from solver.formats.maps.roads.tags import IN_TURNS, NODE_TAGS, TAGS, RoadClasses, shuts
from solver.formats.tabular.tables import Cell, text_of

_OTHER_TAG = re.compile(r'"([^"]+)"=>"((?:[^"\\]|\\.)*)"')
_OWN_IDS = {"osm_id", "osmid", "@id", "osm_way_id", "full_id", "other_tags"}
_NOT_FOR_CARS = {"footway", "path", "cycleway", "steps", "pedestrian", "bridleway", "corridor", "platform"}
_NO_ROADS = {*_NOT_FOR_CARS, "service", "track", "busway", "construction", "proposed", "raceway", "unknown"}
_GEOFABRIK_WAYS = {"F": "yes", "T": "-1", "B": "no"}
_WAYS = {"", "yes", "no", "true", "false", "1", "0", "-1", "reverse", *IN_TURNS}
# OpenStreetMap and its exporters mean something else by these than a table of arcs does.
_OTHER_KEYS = {"source", "destination", "from", "to", "u", "v", "key", "reversed", "length", "route", "line"}
# A shapefile cuts its headers to ten letters, and many programs write _ for a colon. The first tag takes a spelling.
_SPELLINGS = {
    spelt[:most]: tag
    for tag in reversed((*TAGS, *NODE_TAGS, "layer"))
    for spelt in (tag, tag.replace(":", "_"))
    for most in (10, None)
} | {"fclass": "highway"}


def is_from_osm(layer: Layer) -> bool:
    first = {key.lower(): cell for key, cell in (layer.records or [{}])[0].items()}
    return bool(_OWN_IDS & first.keys()) or str(first.get("id", "")).startswith(("way/", "node/"))


def is_tagged(layer: Layer, classes: RoadClasses) -> bool:
    """A column called Highway may hold road numbers instead."""
    kinds = [kind for record in layer.records[:2000] if (kind := tags_of(record).get("highway"))]
    return 2 * sum(bool(classes.of(kind)) or re.split("[_;]", kind)[0] in _NO_ROADS for kind in kinds) > len(kinds)


def is_tag(header: str, layer: Layer) -> bool:
    """Whether a tagged layer's column is OpenStreetMap's. A `oneway` in other words is a column like any other."""
    key = header.lower()
    if key == "oneway":
        return all(tags_of(record).get(key, "").lower() in _WAYS for record in layer.records)
    return key in (*_SPELLINGS, "other_tags") or (
        is_from_osm(layer) and (key in _OTHER_KEYS or bool(re.match(r"[a-z_]+:\S", header)))
    )


def tags_of(record: Mapping[str, Cell]) -> dict[str, str]:
    own = {key.lower(): cell for key, cell in record.items() if cell != ""}
    tags = dict(_OTHER_TAG.findall(str(own.get("other_tags", ""))))
    for key in own.keys() & _SPELLINGS.keys():
        text = ("yes" if own[key] else "no") if isinstance(own[key], bool) else text_of(own[key])
        tags[_SPELLINGS[key]] = _narrowest(_SPELLINGS[key], text) if text[0] + text[-1] == "[]" else text
    if "highway" in tags:
        tags["highway"] = tags["highway"].lower().replace(" ", "_")
    if "fclass" in own and "oneway" in tags:
        tags["oneway"] = _GEOFABRIK_WAYS.get(tags["oneway"], tags["oneway"])
    return tags


def _narrowest(tag: str, listed: str) -> str:
    """OSMnx lists the values of the ways that it has joined. Of those between semicolons, the least counts later."""
    values = [part.strip(" '\"") for part in listed[1:-1].split(",")]
    if worst := [each for each in values if each.lower() in (*_NOT_FOR_CARS, "true", "-1") or _shuts_out(tag, each)]:
        return worst[0]
    if tag.startswith(("highway", "lanes", "maxspeed")):
        return ";".join(values)
    return "yes" if tag == "oneway" and "yes" in values else values[0]


def _shuts_out(tag: str, value: str) -> bool:
    return tag in NODE_TAGS and shuts(value)
