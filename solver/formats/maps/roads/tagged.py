"""Layers whose columns are OpenStreetMap's tags, as Overpass, QGIS, Geofabrik and OSMnx write them."""

import re
from collections.abc import Mapping

from solver.formats.maps.layers import Layer
from solver.formats.maps.roads.tags import TAGS, RoadClasses
from solver.formats.tabular.tables import Cell, text_of

_OTHER_TAG = re.compile(r'"([^"]+)"=>"((?:[^"\\]|\\.)*)"')
_FIRST_LISTED = re.compile(r"""\[\s*['"]?([^'",\]]*)""")
_OWN_IDS = {"osm_id", "osmid", "@id", "osm_way_id", "full_id", "other_tags"}
_NO_ROADS = {"footway", "path", "cycleway", "service", "track", "steps", "pedestrian"}
_GEOFABRIK_WAYS = {"F": "yes", "T": "-1", "B": "no"}
# A shapefile cuts its headers to ten letters, and many programs write _ for a colon.
_SPELLINGS = {spelt[:most]: tag for tag in TAGS for spelt in (tag, tag.replace(":", "_")) for most in (10, None)}
_SPELLINGS |= {"fclass": "highway"}


def is_from_osm(layer: Layer) -> bool:
    first = {key.lower(): cell for key, cell in (layer.records or [{}])[0].items()}
    return bool(_OWN_IDS & first.keys()) or str(first.get("id", "")).startswith(("way/", "node/"))


def is_tagged(layer: Layer, classes: RoadClasses) -> bool:
    """A column called Highway may hold road numbers instead."""
    kinds = [kind for record in layer.records[:2000] if (kind := tags_of(record).get("highway"))]
    return 2 * sum(bool(classes.of(kind)) or kind in _NO_ROADS for kind in kinds) > len(kinds)


def tags_of(record: Mapping[str, Cell]) -> dict[str, str]:
    own = {key.lower(): cell for key, cell in record.items() if cell != ""}
    tags = dict(_OTHER_TAG.findall(str(own.get("other_tags", ""))))
    for key in own.keys() & _SPELLINGS.keys():
        text = ("yes" if own[key] else "no") if isinstance(own[key], bool) else text_of(own[key])
        listed = _FIRST_LISTED.match(text)
        tags[_SPELLINGS[key]] = listed[1] if listed else text
    if "highway" in tags:
        tags["highway"] = tags["highway"].lower().replace(" ", "_")
    if "fclass" in own:
        tags["oneway"] = _GEOFABRIK_WAYS.get(tags.get("oneway", ""), "")
        tags["tunnel"] = "yes" if tags.get("tunnel") == "T" else ""
    return tags
