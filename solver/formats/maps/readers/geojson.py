"""GeoJSON: a collection of features, one feature, a bare geometry, or a feature on each line."""

import json
from collections.abc import Iterator
from typing import Any

from solver.formats.limits import MOST_DEPTH, refusal
from solver.formats.maps.layers import Atlas, Feature


def parse(text: str, file: str) -> dict[str, Any]:
    decoder = json.JSONDecoder(parse_int=lambda digits: int(digits) if len(digits) < 90 else digits, strict=False)
    text, documents, at = text.replace("\x1e", " ").rstrip(), [], 0
    try:
        while at < len(text):
            if text[at].isspace():
                at += 1
                continue
            document, at = decoder.raw_decode(text, at)
            documents += document if isinstance(document, list) else [document]
    except json.JSONDecodeError as error:
        if not set(text[error.pos :]) & set("]}") or error.msg.startswith("Unterminated"):
            raise refusal(file, "The file ends too soon. It was cut short: save or download it again.") from None
        message = f"this is not valid JSON ({error.msg.lower()}). Look for a missing comma, quote or bracket."
        raise refusal(f"{file}, line {error.lineno}, column {error.colno}", message) from None
    except RecursionError:
        raise refusal(file, f"Brackets are nested deeper than the limit of {MOST_DEPTH}.") from None
    return documents[0] if len(documents) == 1 and isinstance(documents[0], dict) else {"features": documents}


def read(document: dict[str, Any], file: str, layer: str, atlas: Atlas) -> None:
    entries = document.get("features", [document])
    if not isinstance(entries, list) or document.get("type") == "Topology" or "geometryType" in document:
        raise refusal(file, "This is not GeoJSON. Save the layer as GeoJSON, a shapefile or a GeoPackage.")
    if "openstreetmap" in str(document.get("copyright", "")).lower():
        atlas.from_osm = True
    atlas.add(file, layer, _crs(document.get("crs")), _features(entries))


def _features(entries: list[Any]) -> Iterator[Feature]:
    for entry in entries:
        if isinstance(entry, dict) and (entry.get("type") == "Feature" or "geometry" in entry):
            properties = entry.get("properties")
            yield properties if isinstance(properties, dict) else {}, entry.get("geometry")
        else:
            yield {}, entry


def _crs(member: Any) -> str:
    """Files from before 2016, and many since, name one. A link to one is never followed."""
    properties = member.get("properties") if isinstance(member, dict) else None
    if not isinstance(properties, dict):
        return member if isinstance(member, str) else ""
    return str(properties.get("name") or properties.get("code") or properties.get("href") or "")
