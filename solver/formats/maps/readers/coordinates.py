"""Brings a layer's coordinates to longitude and latitude."""

import re
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.formats.limits import refusal, refusing
from solver.formats.maps.layers import Layer
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.tables import Contents
from solver.readable import number, quoted

_CODE = re.compile(r"(?:(?:.*[:/])?(EPSG|ESRI)(?:[:/ ][0-9.]*)?[:/ ]+)?([0-9]{4,6})", re.IGNORECASE)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(EPSG|ESRI)", ?"?([0-9]{4,6})"?\]\s*\]$')
_WKT = re.compile(r"(?:PROJ|GEOG|GEOD|COMPD_|COMPOUND)CR?S\s*\[")
# The parts of a definition by which PROJ can be sent to a file or an address.
_OUTSIDE = re.compile(r"FILE|EXTENSION|GRIDS|GEOIDMODEL|PROJ[ -]|(?:proj|init)\s*=", re.IGNORECASE)
_DEGREES = re.compile(r"(?:.*[:/])?(?:CRS:?84|4326|WGS ?84)", re.IGNORECASE)
_ASK = "Give its code, such as EPSG:27700 (--crs CODE)."
_WIDEST_TOWN = 5.0  # degrees; a drawing in metres from its own corner is wider


def to_degrees(layers: list[Layer], given: str | None, contents: Contents) -> None:
    """`given` is for the layers that name no system, or one that is not known. It overrules none but a lone layer's."""
    if given is not None and not (_DEGREES.fullmatch(given.strip()) or _system(given)):
        raise refusal("", f"{quoted(given)} is not a known coordinate system. {_ASK}")
    points = [np.array([at for parts in layer.parts for part in parts for at in part]) for layer in layers]
    stated = [layer.crs if _DEGREES.fullmatch(layer.crs[:200]) or _system(layer.crs) else "" for layer in layers]
    unplaced = [not own and not _in_degrees(each) for own, each in zip(stated, points, strict=True)]
    if given is not None and not any(unplaced):  # then it is meant for the roads
        unplaced = [layer.kind == "lines" for layer in layers]
        if not any(unplaced):
            contents.notices.append(f"The files say where they are, so the system {quoted(given)} was not used.")
    for layer, own, each, needs in zip(layers, stated, points, unplaced, strict=True):
        system = given if needs and given else own
        if not system:
            _assume_degrees(layer, each, contents)
        degrees = _transformed(each, system, layer, contents) if system and not _DEGREES.fullmatch(system) else each
        if not _in_range(degrees):
            raise refusal(layer.place, f"Its coordinates, such as {_sample(each)}, are not in {_title(system)}. {_ASK}")
        positions = iter(map(tuple, degrees.round(7).tolist()))
        layer.parts = [[list(islice(positions, len(part))) for part in parts] for parts in layer.parts]


def _in_range(points: Floats) -> bool:
    return bool((np.abs(points) <= (180, 90)).all())


def _in_degrees(points: Floats) -> bool:
    return _in_range(points) and bool(np.ptp(points, axis=0)[1] < _WIDEST_TOWN)


def _sample(points: Floats) -> str:
    x, y = points[np.abs(points).max(axis=1).argmax()]
    return f"{number(x)} and {number(y)}"


def _title(system: str) -> str:
    return "longitude and latitude" if not system or _DEGREES.fullmatch(system) else quoted(_system(system).name)


def _assume_degrees(layer: Layer, points: Floats, contents: Contents) -> None:
    why = f"{layer.place} names {'a coordinate system that is not known' if layer.crs else 'no coordinate system'}"
    why += " (a shapefile's is in its .prj file)" if layer.needs_crs and not layer.crs else ""
    if not _in_range(points) or (layer.needs_crs and not _in_degrees(points)):
        fact = f"{why}, and its coordinates, such as {_sample(points)}, are not longitude and latitude."
        unplaced, question = f"{layer.place} cannot be placed.", "Which system is it in?"
        contents.doubts.append(Doubt(f"crs/{layer.place}", unplaced, question, "--crs CODE", (), "crs"))
        raise refusal("", f"{fact} {_ASK}")
    if layer.needs_crs or layer.crs:
        fact = f"{why}. Its coordinates look like longitude and latitude, and were read so."
        contents.doubts.append(_doubt(layer, fact, points))


def _doubt(layer: Layer, fact: str, points: Floats) -> Doubt:
    x, y = np.median(points, axis=0).round(7).tolist()
    where = f"{abs(y):.2f}° {'NS'[y < 0]}, {abs(x):.2f}° {'EW'[x < 0]}"
    return Doubt(f"crs/{layer.place}", fact, f"Does it lie at {where}?", "--crs CODE", entry="crs", points=((x, y),))


def _system(text: str) -> Any:
    """None for what is not known. Only a code, or a definition that is complete in itself, ever reaches PROJ."""
    text = text.strip()
    code = _CODE.fullmatch(text[:200]) or _OWN_CODE.search(text[-200:])
    definitions = [f"{code[1] or 'EPSG'}:{code[2]}".upper()] if code else []
    if _WKT.match(text) and len(text) < 20_000 and not _OUTSIDE.search(text):
        definitions.append(text)
    for definition in definitions:
        import pyproj

        pyproj.network.set_network_enabled(False)
        try:
            system = pyproj.CRS.from_wkt(definition) if "[" in definition else pyproj.CRS(definition)
        except pyproj.exceptions.CRSError:
            continue
        if system.is_projected or system.is_geographic:
            return system
    return None


def _lacks_shift(system: Any, transformer: Any, points: Floats) -> bool:
    """Without a grid or parameters, PROJ takes one datum for the other. That is harmless only for a modern one."""
    import pyproj

    transformer.transform(*np.median(points, axis=0))
    with suppress(pyproj.exceptions.ProjError):  # there is but one way
        transformer = transformer.get_last_used_operation()
    modern = abs(system.ellipsoid.semi_major_metre - 6_378_137) < 1
    return "ballpark" in transformer.description.lower() and not modern


def _transformed(points: Floats, text: str, layer: Layer, contents: Contents) -> Floats:
    import pyproj

    system = _system(text)
    foreign = refusal(layer.place, f"{quoted(system.name)} cannot be turned into longitude and latitude. {_ASK}")
    with refusing(foreign, pyproj.exceptions.ProjError):
        transformer = pyproj.Transformer.from_crs(system, 4326, always_xy=True)
        degrees = np.column_stack(transformer.transform(*points.T.tolist()))
    if not _in_range(degrees):
        return degrees
    x, y = np.median(degrees, axis=0)
    if _lacks_shift(system, transformer, points):
        fact = f"{layer.place} is in {quoted(system.name)}, whose datum cannot be converted here. It may lie some "
        fact += "hundred metres off, so that places and areas meet the wrong roads."
        question = "Is it in the right place? If not, save it as EPSG:4326 in a GIS, or give its system's code."
        contents.doubts.append(Doubt(f"datum/{layer.place}", fact, question, "--crs CODE", points=((x, y),)))
    west, south, east, north = system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
    abroad = not south - 3 <= y <= north + 3 or (west < east and not west - 5 <= x <= east + 5)
    if abroad or (system.is_projected and _in_degrees(points)):
        why = "lies outside the region that this is for" if abroad else "is only a few metres across"
        contents.doubts.append(_doubt(layer, f"Read in {quoted(system.name)}, {layer.place} {why}.", degrees))
    return degrees
