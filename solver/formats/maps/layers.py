"""What every reader of a map hands on: layers of lines, points or polygons, and OpenStreetMap's roads."""

import json
import math
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.tabular.tables import Cell, Contents, Table, numbered, table_of
from solver.network import Network
from solver.network.records import MOST_ARCS
from solver.readable import quoted

MOST_ROADS = MOST_ARCS // 2  # most of them become two arcs or more
MOST_VERTICES = 3_000_000
SMALLER_PART = "Use a town or a district: export or cut out a smaller part of the map."

Point = tuple[float, float]
Tags = Mapping[str, str]
Feature = tuple[Mapping[str, Any], Any]  # its properties, and its geometry as GeoJSON has it

_KINDS = {"Point": "points", "LineString": "lines", "Polygon": "polygons"}
_MOST_NESTED = 5


@dataclass
class Layer:
    """Features of one kind. The `parts` of each are its lines, its rings, or its points as lists of one."""

    file: str
    name: str
    kind: str
    crs: str = ""  # as the file names it
    needs_crs: bool = False  # its format has no usual one, as GeoJSON has longitude and latitude
    typed: bool = False  # it is a table of places
    numbers: list[int] = field(default_factory=list)
    records: list[dict[str, Cell]] = field(default_factory=list)
    parts: list[list[list[Point]]] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.name or stem(self.file)

    @property
    def place(self) -> str:
        return self.file if self.title == stem(self.file) else f"{self.file}, layer {quoted(self.name)}"

    def table(self, kind: str) -> Table:
        """Its columns, a row for each feature."""
        about = {"numbers": self.numbers, "noun": "feature", "file": self.file, "titles": (self.title,)}
        return table_of(self.records, self.place, kind, {}, **about)


@dataclass
class MapTraits:
    classes: bool = False  # whether the table of road classes applies
    lines: bool = False  # whether lines were joined by where they lie
    areas: bool = False  # whether it has areas to clear


@dataclass
class Extract:
    """OpenStreetMap's nodes, and its ways that are roads. Extracts that overlap share their ids."""

    file: str
    nodes: dict[int, Point] = field(default_factory=dict)
    ways: dict[int, tuple[list[int], Tags]] = field(default_factory=dict)
    barriers: set[int] = field(default_factory=set)  # the nodes that stop cars


@dataclass
class Atlas:
    """All that the map files hold. Each reader adds to it, and tells `contents` what it left out."""

    contents: Contents
    wanted: tuple[str, ...] = ()  # the layers to read; all, if none is named
    encoding: str | None = None
    files: list[str] = field(default_factory=list)
    extracts: list[Extract] = field(default_factory=list)
    layers: list[Layer] = field(default_factory=list)
    networks: list[Network] = field(default_factory=list)  # whole ones, which Stowflow wrote
    from_osm: bool = False  # whether a layer shows that its data is OpenStreetMap's
    _vertices: int = 0

    @property
    def has_roads(self) -> bool:
        return bool(self.extracts or self.of_kind("lines"))

    def of_kind(self, kind: str) -> list[Layer]:
        return [layer for layer in self.layers if layer.kind == kind]

    def chooses(self, names: list[str]) -> list[str]:
        """Of one file's layers. A choice among another file's layers leaves these alone."""
        self.contents.sheets += names
        wanted = {name.strip().casefold() for name in self.wanted}
        return [name for name in names if name.strip().casefold() in wanted] or names

    def add(self, file: str, name: str, crs: str, features: Iterable[Feature], needs_crs: bool = False) -> None:
        layers = {kind: Layer(file, name, kind, crs, needs_crs) for kind in _KINDS.values()}
        place, blank = layers["lines"].place, []
        for number, (properties, geometry) in enumerate(features, 1):
            found: dict[str, list[list[Point]]] = {}
            try:
                for kind, part in _parts(geometry, _MOST_NESTED):
                    found.setdefault(kind, []).append(part)
                    self._vertices += len(part)
            except (TypeError, ValueError, LookupError, OverflowError):
                message = "its geometry is not a point, a line or a polygon with numbers as coordinates."
                raise refusal(f"{place}, feature {number}", f"{message} Mend or delete it.") from None
            if number > MOST_ARCS or self._vertices > MOST_VERTICES:
                raise too_large(place)
            if len(found) > 1:  # then a point is only where the label stands
                found.pop("points", None)
            record = {plain(key): _cell(value) for key, value in properties.items()}
            for kind, parts in found.items():
                layers[kind].numbers.append(number)
                layers[kind].records.append(record)
                layers[kind].parts.append(parts)
            if not found:
                blank.append(number)
        if blank:
            self.contents.notices.append(f"{place}, {numbered('feature', blank)}: left out, for want of a geometry.")
        self.layers += [layer for layer in layers.values() if layer.parts]


def too_large(place: str) -> NetworkError:
    limits = f"{MOST_ARCS:,} arcs, {MOST_VERTICES:,} points along them, and 100 MB once unpacked"
    return refusal(place, f"The map is too large: the limits are {limits}. {SMALLER_PART}")


def cut_short(place: str, kind: str) -> NetworkError:
    return refusal(place, f"This {kind} is damaged or was cut short. Save or download it again.")


def stem(file: str) -> str:
    """
    >>> stem("maps/st. anne.osm.gz")
    'st. anne'
    """
    path = PurePosixPath(file.replace("\\", "/"))
    return PurePosixPath(path.stem).stem if path.suffix.lower() in (".gz", ".bz2", ".pbf") else path.stem


def plain(text: object) -> str:
    """As a network spells it. Nobody can type a map's name again, so what cannot be shown is dropped."""
    text = " ".join(str(text).split())
    if not text.isprintable():
        text = " ".join("".join(letter for letter in text if letter.isprintable() or letter in "\u200c\u200d").split())
    return unicodedata.normalize("NFC", text)


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, bytes) or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float) and math.isinf(value):
        return "unlimited" if value > 0 else str(value)
    if isinstance(value, int | float):
        return value
    return plain(json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value)


def _parts(geometry: Any, depth: int) -> Iterator[tuple[str, list[Point]]]:
    if not geometry:
        return
    if geometry["type"] == "GeometryCollection" and depth:
        for member in geometry["geometries"]:
            yield from _parts(member, depth - 1)
        return
    single = str(geometry["type"]).removeprefix("Multi")
    kind, given = _KINDS[single], geometry["coordinates"] or []
    for member in filter(None, [given] if single == geometry["type"] else given):
        for part in [[member]] if kind == "points" else [member] if kind == "lines" else filter(None, member):
            yield kind, list(map(_point, part))


def _point(position: Any) -> Point:
    x, y = float(position[0]), float(position[1])
    if isinstance(position, str) or not abs(x) + abs(y) < 1e12:
        raise ValueError
    return x, y
