"""Joins roads, places and areas into one network."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from solver.arrays import Mask
from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps import attaching, flaws, junctions, outlines, places
from solver.formats.maps.coordinates import to_degrees
from solver.formats.maps.layers import Atlas, plain, stem
from solver.formats.maps.nearby import Nearby
from solver.formats.maps.opening import Named, open_all
from solver.formats.maps.roads import CREDIT, RoadClasses
from solver.formats.maps.survey import Survey
from solver.formats.maps.ways import Ways
from solver.formats.tabular.columns import Columns, assign
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.roles import Roles
from solver.formats.tabular.tables import Contents
from solver.network import Network, build_network
from solver.network.editing import edited
from solver.readable import counted, listing

_HOUR = 60.0
_USUAL_SNAP, _WIDEST_SNAP = 1.0, 500.0


class MapAssembly:
    """`readings`, `draft` and `notices` hold what was understood so far, also when `build` fails."""

    def __init__(self, contents: Contents, options: Options) -> None:
        self.contents, self.options = contents, options
        self.atlas = Atlas(contents, options.sheets, options.encoding)
        self.classes = RoadClasses({})
        self.snap = _USUAL_SNAP if options.snap is None else options.snap
        self.readings: list[Columns] = []
        self.draft: Network | None = None
        self.survey = Survey()
        self._files: list[str] = []

    @property
    def notices(self) -> list[str]:
        return list(dict.fromkeys([*self.contents.notices, *(text for each in self.readings for text in each.notices)]))

    @property
    def doubts(self) -> list[Doubt]:
        return self.contents.doubts

    def open(self, files: Sequence[Named]) -> list[Network]:
        """Returns those that are whole networks, which Stowflow wrote."""
        _check(self.options)
        self.survey.classes = bool(self.options.road_classes)  # so that a row that is refused can be mended
        self.classes = RoadClasses(self.options.road_classes)
        self._files = [name for name, _ in files]
        open_all(files, self.atlas, self.classes.keeps)
        return self.atlas.networks

    def build(self) -> Network:
        contents, options, layers = self.contents, self.options, self.atlas.layers
        found = self._places()
        to_degrees([*layers, *(each.layer for each in found if each.layer.typed)], options.crs, contents)
        areas = outlines.read([layer for layer in layers if layer.kind == "polygons"], options, contents)
        nearby, fenced = self._roads(bool(areas) or any(each.says for each in found))
        self.draft = network = nearby.network
        new, known = places.gathered(found, set(network.nodes.id), options, contents)
        if new:
            network, misplaced = attaching.attach(nearby, new, fenced, self.snap)
            contents.doubts += misplaced
        self.draft = network = self._chosen(edited(network, {network.nodes.index[each["id"]]: each for each in known}))
        if areas:
            network = outlines.mark(network, areas, contents)
        doubts = tuple(map(str, contents.doubts))
        self.draft = replace(self._with_storage(network), doubts=doubts, notices=(*doubts, *self.notices))
        return self.draft

    def _places(self) -> list[places.Places]:
        points = [layer for layer in self.atlas.layers if layer.kind == "points"]
        tables = [replace(places.with_degrees(table, self.options), kind="nodes") for table in self.contents.tables]
        self.readings = assign([*tables, *(layer.table("nodes") for layer in points)], self.options)
        layers = [*[None] * len(tables), *points]
        return [places.Places(each, layer, self.options) for each, layer in zip(self.readings, layers, strict=True)]

    def _roads(self, peopled: bool) -> tuple[Nearby, Mask]:
        """With the arcs to which no place may be attached."""
        ways, options, extracts = Ways(), self.options, self.atlas.extracts
        factor = (options.per_vehicle or 1) * (options.period or _HOUR) / _HOUR
        if clipped := ways.add_extracts(extracts, self.classes, factor):
            self.contents.notices.append(f"{counted(clipped, 'road')} ran off the edge of the map, and ended there.")
        self.survey.classes = bool(extracts)
        if not ways.ways:
            raise self._no_roads()
        found = junctions.records(ways, extracts[0].file, None)
        nearby = Nearby(build_network(found.nodes, found.arcs, self._texts(extracts[0].file, peopled)))
        self.contents.doubts += flaws.islands(nearby, False)
        return nearby, np.array(found.fenced)

    def _no_roads(self) -> NetworkError:
        if any(extract.ways for extract in self.atlas.extracts):
            fact = "Its roads come without their nodes, so nothing says where they are. From Overpass, use out geom."
        elif self.atlas.extracts:
            fact = "There are no roads that cars may use in this map. Export a part that has streets in it."
        else:
            fact = "There are no roads or pipes here. Add a map of them, such as an export from openstreetmap.org."
        return refusal(listing(self._files), fact)

    def _texts(self, file: str, peopled: bool) -> dict[str, Any]:
        options = self.options
        unit = "people" if peopled or options.per_vehicle else "vehicles"
        if not options.per_vehicle:
            self.contents.doubts.append(_per_vehicle_doubt(peopled))
        self.contents.notices.append(
            "Capacities and speeds follow from each road's class, lanes and speed limit. They are assumptions, not "
            "counts: correct those that you know (--road-class CLASS=LANES,KMH,BOUND)."
        )
        about = {"name": plain(stem(file)), "credit": CREDIT, "period": options.period or _HOUR, "unit": unit}
        minutes = "person-minutes" if unit == "people" else "vehicle-minutes"
        return about | {"cost_unit": minutes, "purpose": options.purpose or "evacuation"}

    def _chosen(self, network: Network) -> Network:
        """With the sources and sinks that the options name."""
        if not (self.options.sources or self.options.sinks):
            return network
        nodes = {name: network.nodes.record(i) for i, name in enumerate(network.nodes.id)}
        roles = Roles(nodes, [], self.contents.notices)
        roles.choose(self.options)
        if roles.problems:
            raise NetworkError(roles.problems)
        blank = dict.fromkeys(("supply", "demand", "storage"))
        changed = {i: record for i, record in enumerate(nodes.values()) if record != network.nodes.record(i)}
        return edited(network, {i: blank | record | {"ready": None} for i, record in changed.items()})

    def _with_storage(self, network: Network) -> Network:
        """On a map a junction stores nothing, unless the user says so."""
        if self.options.storage is None:
            return network
        plain_ones = np.flatnonzero(network.nodes.is_junction & ~network.nodes.is_store).tolist()
        return edited(network, {i: {"storage": self.options.storage} for i in plain_ones})


def _check(options: Options) -> None:
    for value, least, most, advice in (
        (options.snap, 0, _WIDEST_SNAP, f"The snap is a distance from 0 to {_WIDEST_SNAP:g} metres, such as 5."),
        (options.people, 1, 1e9, "The people in the area are a number, 1 or more."),
        (options.per_vehicle, 1e-3, 1e4, "The people in a vehicle are a number above 0, such as 2."),
        (options.period, 1e-6, 1e9, "The period is a number of minutes above 0, such as 60."),
    ):
        if value is not None and not (isinstance(value, Real) and least <= float(value) <= most):
            raise refusal("", advice)


def _per_vehicle_doubt(peopled: bool) -> Doubt:
    meanwhile = "so each person counts as one vehicle" if peopled else "and so are all amounts for now"
    answers = tuple(Answer(f"{count:g}", {"per_vehicle": count}) for count in (1, 1.5, 2, 2.5, 3))
    fact = f"The roads' capacities are in vehicles, {meanwhile}."
    return Doubt("per_vehicle", fact, "How many people travel in a vehicle?", "--per-vehicle N", answers, "per_vehicle")
