"""Stowflow's own GeoJSON read back, also after a GIS has saved it again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.formats.limits import refusal
from solver.network import Network, from_document
from solver.network.areas import is_redrawn
from solver.network.fields import TABLES
from solver.network.records import settings_in

_MARKS = {"arc": ("from", "to"), "node": ("id",), "area": ("name",)}


def recognises(document: Mapping[str, Any]) -> bool:
    """A feature that was drawn in a GIS has no marks. Then the file is read as any other layer is."""
    features = document.get("features")
    if not isinstance(features, list) or (document.get("crs") and "CRS84" not in str(document["crs"])):
        return False
    kinds = set(map(_kind, features))
    return "" not in kinds and ("node" in kinds or (not kinds and "stowflow" in document))


def _kind(feature: Any) -> str:
    own = feature.get("properties") if isinstance(feature, dict) else None
    kind = str(own.get("kind")) if isinstance(own, dict) else ""
    return kind if own and kind in _MARKS and all(own.get(mark) is not None for mark in _MARKS[kind]) else ""


def is_own_arc(properties: Mapping[str, Any]) -> bool:
    return _kind({"properties": properties}) == "arc"


def settings(document: Mapping[str, Any]) -> dict[str, Any]:
    own = document.get("stowflow")
    return settings_in(own) if isinstance(own, dict) else {}


def read(document: Mapping[str, Any], file: str) -> Network:
    """A plan's results are left behind."""
    found: dict[str, list[dict[str, Any]]] = {kind: [] for kind in _MARKS}
    for number, feature in enumerate(document["features"], 1):
        kind = _kind(feature)
        try:
            found[kind].append(_record(kind, feature["properties"], feature.get("geometry")))
        except (TypeError, ValueError, LookupError):
            message = f'its geometry is not that of {"a" if kind == "node" else "an"} "{kind}". Mend or delete it.'
            raise refusal(f"{file}, feature {number}", message) from None
    about = settings(document)
    if not about:
        credit = document["features"][0]["properties"].get("credit")
        about = {"name": document.get("name"), "credit": credit, "areas": found["area"]}
    network = from_document(about | {"nodes": found["node"], "arcs": found["arc"]}, file)
    lost = f"{file} was saved by another program, which dropped its unit, its purpose and its period."
    return network if "stowflow" in document else replace(network, notices=(*network.notices, lost))


def revised_areas(document: Mapping[str, Any], network: Network) -> list[Any]:
    """The areas' features to which a GIS has given a value or another outline. They are read as any polygon is."""
    found, names = [], {area.name for area in network.areas}
    for feature in (feature for feature in document["features"] if _kind(feature) == "area"):
        own, area = feature["properties"], _record("area", feature["properties"], feature.get("geometry"))
        added = any(own[key] not in (None, "") for key in own.keys() - {"kind", "name", "credit", "fid"})
        outline = [tuple(map(tuple, ring)) for ring in area["outline"] if ring]
        if outline and (added or area["name"] not in names or is_redrawn(network, area["name"], outline)):
            found.append(feature)
    return found


def _record(kind: str, own: Mapping[str, Any], geometry: Any) -> dict[str, Any]:
    given = geometry["coordinates"] if geometry else []
    parts = given if not geometry or geometry["type"].startswith("Multi") else [given]
    if kind == "area":
        return {
            "name": own["name"],
            "outline": [[(float(x), float(y)) for x, y, *_ in ring] for part in parts for ring in part],
        }
    record = {name: own[name] for name in TABLES[f"{kind}s"] if own.get(name) is not None}
    if parts and kind == "node":
        record["x"], record["y"] = parts[0][:2]
    elif parts:
        record["shape"] = [at[:2] for part in parts for at in part][1:-1]
    return record
