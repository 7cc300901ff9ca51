"""Joins roads, places and areas into one network."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

import numpy as np

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps import attaching, outlines, places, roadbed, sorting
from solver.formats.maps.coordinates import to_degrees
from solver.formats.maps.layers import Atlas, Layer
from solver.formats.maps.lines import Lines
from solver.formats.maps.nearby import Nearby
from solver.formats.maps.opening import Named, open_all
from solver.formats.maps.roads import RoadClasses
from solver.formats.maps.survey import Survey
from solver.formats.tabular.assembly import Assembly
from solver.formats.tabular.columns import assign
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.fields import Columns
from solver.formats.tabular.options import Options
from solver.formats.tabular.roles import Roles
from solver.formats.tabular.tables import Contents
from solver.network import Network
from solver.network.editing import edited
from solver.network.globe import is_geographic
from solver.readable import listing

_WIDEST_SNAP = 500.0


class MapAssembly:
    """`readings`, `draft` and `notices` hold what was understood so far, also when `build` fails."""

    def __init__(self, contents: Contents, options: Options) -> None:
        self.contents, self.options = contents, options
        self.atlas = Atlas(contents, options.sheets, options.encoding)
        self.classes = RoadClasses({})
        self.readings: list[Columns] = []
        self.draft: Network | None = None
        self.survey = Survey()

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
        self.atlas.files = [name for name, _ in files]
        open_all(files, self.atlas, self.classes.keeps)
        return self.atlas.networks

    def build(self) -> Network:
        contents, options, layers = self.contents, self.options, self.atlas.layers
        lines = [Lines(layer, self.classes, options) for layer in layers if layer.kind == "lines"]
        self.survey.classes |= bool(self.atlas.extracts) or any(each.tagged for each in lines)
        self.survey.lines = bool(lines)
        listed, drawn, found = self._read_columns(lines, [layer for layer in layers if layer.kind == "points"])
        to_degrees([*layers, *(each.layer for each in found if each.typed)], options.crs, contents)
        areas = outlines.read([layer for layer in layers if layer.kind == "polygons"], options, contents)
        if listed:
            network, fenced = self._listed(listed)
        else:
            peopled = bool(areas) or any(each.says for each in found)
            network, fenced = roadbed.lay(self.atlas, drawn, self.classes, options, peopled)
        self.draft = network
        new, known = places.gathered(found, network, options, contents)
        network = edited(network, known)
        if listed and (new or areas) and not (is_geographic(network) and len(Nearby(network).steps)):
            mend = "Give each node its longitude as x and its latitude as y."
            raise refusal(listed[0].table.place, f"Places and areas need a network that lies on the map. {mend}")
        if new:
            network, misplaced = attaching.attach(Nearby(network), new, fenced, roadbed.snap_of(options))
            contents.doubts += misplaced
        self.draft = network = self._chosen(network)
        if areas:
            network = outlines.mark(network, areas, contents)
        doubts = tuple(map(str, self.doubts))
        self.draft = replace(self._with_storage(network), doubts=doubts, notices=(*doubts, *self.notices))
        return self.draft

    def _read_columns(
        self, lines: list[Lines], points: list[Layer]
    ) -> tuple[list[Columns], list[tuple[Lines, Columns]], list[places.Places]]:
        """The tables that make a network by themselves, the layers of lines, and the places."""
        options = self.options
        tables = [table if table.exact else places.with_degrees(table, options) for table in self.contents.tables]
        listed = []
        if arcs := [table for table in tables if sorting.holds_arcs(table, options)]:
            if lines or self.atlas.extracts:
                fact = f"This has arcs, and so has the map in {listing(self.atlas.files)}."
                raise refusal(arcs[0].file or arcs[0].place, f"{fact} Take the roads from one of them.")
            strange = set(map(id, sorting.strangers(tables, options)))
            listed = [table for table in tables if id(table) not in strange]
            tables = [table for table in tables if id(table) in strange]
        tables = [replace(table, kind="nodes") for table in tables] + [layer.table("nodes") for layer in points]
        self.readings = assign([*listed, *(each.table for each in lines), *tables], options)
        first = len(listed) + len(lines)
        layers = [*[None] * (len(tables) - len(points)), *points]
        found = [places.Places(each, layer, options) for each, layer in zip(self.readings[first:], layers, strict=True)]
        return self.readings[: len(listed)], list(zip(lines, self.readings[len(listed) : first], strict=True)), found

    def _listed(self, readings: list[Columns]) -> roadbed.Roadbed:
        """A network file, or tables of arcs and nodes. Their sources and sinks may come from the other files."""
        exact = all(reading.table.exact for reading in readings)
        options = replace(self.options, sources=(), sinks=(), storage=None if exact else 0)
        assembly = Assembly(self.contents, readings, options)
        try:
            assembly.build()
        except NetworkError:
            if assembly.draft is None:
                raise
        assert assembly.draft
        self.contents.notices[:] = assembly.notices
        self.contents.doubts[:] = assembly.doubts
        return roadbed.Roadbed(assembly.draft, np.zeros(len(assembly.draft.arcs), dtype=bool))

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
