"""Joins roads, places and areas into one network."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice
from numbers import Real

import numpy as np

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps import amounts, sorting
from solver.formats.maps.choosing import choose_layers
from solver.formats.maps.layers import Atlas, MapTraits
from solver.formats.maps.places import marking, outlines
from solver.formats.maps.places import points as places
from solver.formats.maps.places.doubts import keep_cut_off, marking_doubts, no_exit_doubts
from solver.formats.maps.readers.coordinates import to_degrees
from solver.formats.maps.readers.opening import Named, open_all
from solver.formats.maps.roads import base_network
from solver.formats.maps.roads.line_columns import LineColumns
from solver.formats.maps.roads.tags import RoadClasses
from solver.formats.tabular.assemble.assembly import Assembly
from solver.formats.tabular.assemble.roles import Roles
from solver.formats.tabular.cells.units import Unit
from solver.formats.tabular.detect import unused_columns
from solver.formats.tabular.detect.columns import assign
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.nodes import ranges
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Rows
from solver.formats.tabular.tables import Contents, table_of
from solver.network import Network
from solver.network.areas import with_safe_distance
from solver.network.attaching import attach
from solver.network.editing import edited
from solver.network.fields import cleared_for
from solver.network.globe import is_geographic
from solver.network.streets import Streets
from solver.readable import listing

_WIDEST_SNAP = 500.0


class MapAssembly:
    """`readings`, `draft` and `notices` hold what was understood so far, also when `build` fails."""

    def __init__(self, contents: Contents, options: Options) -> None:
        self.contents, self.options = contents, options
        self.atlas = Atlas(contents, options.sheets, options.encoding)
        self.classes = RoadClasses({})
        self.readings: list[Columns] = []
        self._described: list[Columns] = []  # those of them that are read here, as lines or places
        self.draft: Network | None = None
        self.traits = MapTraits()

    @property
    def notices(self) -> list[str]:
        own = (text for each in self._described for text in (*each.notices, *unused_columns.notices(each)))
        return list(dict.fromkeys([*self.contents.notices, *own]))

    @property
    def doubts(self) -> list[Doubt]:
        """Those about columns come first, since their answers may settle the others."""
        own = (doubt for each in self._described for doubt in (*each.doubts, *unused_columns.doubts(each)))
        return list({doubt.key: doubt for doubt in (*own, *self.contents.doubts)}.values())

    def open(self, files: Sequence[Named]) -> list[Network]:
        """Returns those that are whole networks, which Stowflow wrote."""
        _check(self.options)
        self.traits.classes = bool(self.options.road_classes)  # so that a row that is refused can be mended
        self.classes = RoadClasses(self.options.road_classes)
        self.atlas.files = [name for name, _ in files]
        open_all(files, self.atlas, self.classes.keeps)
        return self.atlas.networks

    def build(self) -> Network:
        contents, options, atlas = self.contents, self.options, self.atlas
        choose_layers(atlas, self.classes)
        lines = [LineColumns(layer, self.classes, options) for layer in atlas.of_kind("lines")]
        classed = bool(atlas.extracts) or any(each.tagged for each in lines)
        self.traits = MapTraits(self.traits.classes or classed, bool(lines))
        listed, found, polygons = self._read_columns(lines)
        to_degrees([*atlas.layers, *(each.layer for each in found if each.typed)], options.crs, contents)
        marked = {record.get("area") for each in found for record in each.records}
        drawn = outlines.read(list(zip(atlas.of_kind("polygons"), polygons, strict=True)), marked, options, contents)
        if drawn.people and not places.share_people(found, drawn.people, options, contents):
            outlines.flood_as_area(drawn)
        peopled = bool(drawn.new or drawn.people)
        if listed:
            network = self._listed(listed, [each.rows for each in found], peopled)
        else:
            parts = [*(each.rows for each in lines), *(each.rows for each in found)]
            settled = amounts.settle(parts, classed, peopled, contents.texts, options, contents)
            network = base_network.build(atlas, lines, self.classes, settled, options)
        self.draft = network
        new, known = places.gathered(found, network, options, contents)
        network = edited(network, known)
        on_map = not listed or (is_geographic(network) and len(Streets(network).arc) > 0)
        if not on_map and (
            new or drawn.new or drawn.floods or options.keep_cut_off or options.safe_distance is not None
        ):
            mend = "Give each node its longitude as x and its latitude as y."
            raise refusal(listed[0].table.place, f"Places and areas need a network that lies on the map. {mend}")
        if new:
            network = attach(network, new, base_network.snap_of(options))
        self.draft = network = self._chosen(network)
        if options.safe_distance is not None:
            network = with_safe_distance(network, options.safe_distance)
        try:
            network = marking.mark(network, drawn, options, contents)
        except NetworkError:
            contents.doubts += no_exit_doubts(network)
            raise
        network = keep_cut_off(network) if options.keep_cut_off else network
        contents.doubts += marking_doubts(network) if on_map else []
        if not (network.nodes.is_source.any() or any(doubt.entry == "people" for doubt in contents.doubts)):
            contents.doubts += places.who_lives_there(found)
        self.traits.areas = bool(network.areas)
        network = ranges.settle(network, options, contents)
        doubts = tuple(map(str, self.doubts))
        self.draft = replace(self._with_storage(network), doubts=doubts, notices=(*doubts, *self.notices))
        return self.draft

    def _read_columns(self, lines: list[LineColumns]) -> tuple[list[Columns], list[places.Places], list[Columns]]:
        """The tables that make a network by themselves, the places, and the polygons' columns."""
        options, points = self.options, self.atlas.of_kind("points")
        groups = (
            [table if table.exact else places.with_degrees(table, options) for table in self.contents.tables],
            [each.table for each in lines],
            [places.table_of_points(layer) for layer in points],
            [outlines.table_of_polygons(layer) for layer in self.atlas.of_kind("polygons")],
        )
        # Without any arcs, the reader would take the likeliest table for them. Lines settle their own directions.
        stand_in = table_of([], "", "arcs", {"from": "from", "to": "to"})
        assigned = iter(assign([*chain(*groups), stand_in], replace(options, two_way=options.two_way or bool(lines))))
        tables, drawn, pointed, polygons = (list(islice(assigned, len(group))) for group in groups)
        listed = []
        if arcs := [each.table for each in tables if each.kind == "arcs"]:
            if self.atlas.has_roads:
                fact = f"This has arcs, and so has the map in {listing(self.atlas.files)}."
                raise refusal(arcs[0].file or arcs[0].place, f"{fact} Take the roads from one of them.")
            strange = set(map(id, sorting.strangers([each.table for each in tables], arcs, options)))
            listed = [each for each in tables if id(each.table) not in strange]
            tables = [each for each in tables if id(each.table) in strange]
        self.readings = [*listed, *tables, *pointed, *polygons]
        for each, reading in zip(lines, drawn, strict=True):
            self.readings += [reading] * (len(reading.table.headers) > 2)
            each.read(reading, options)
        found = [places.Places(reading, None, options) for reading in tables]
        found += [places.Places(reading, layer, options) for reading, layer in zip(pointed, points, strict=True)]
        self._described = [*drawn, *(each.reading for each in found if each.meant)]
        return listed, found, polygons

    def _listed(self, readings: list[Columns], parts: list[Rows], peopled: bool) -> Network:
        """A network file, or tables of arcs and nodes. Their sources and sinks may come from the other files."""
        exact, contents = all(reading.table.exact for reading in readings), self.contents
        options = replace(self.options, sources=(), sinks=(), storage=None if exact else 0)
        assembly = Assembly(contents, readings, options, whole=False)
        try:
            assembly.build()
        except NetworkError:
            if assembly.draft is None:
                raise
        finally:
            contents.notices[:], contents.doubts[:] = assembly.notices, assembly.doubts
        network = assembly.draft
        assert network
        arcs = Rows([], [], [], {"capacity": Unit()})  # in the network's own unit, which the others are brought to
        about = amounts.settle([arcs, *parts], False, peopled, network.settings(), Options(), contents).texts
        return replace(network, **about)

    def _chosen(self, network: Network) -> Network:
        """With the sources and sinks that the options name."""
        if not (self.options.sources or self.options.sinks):
            return network
        nodes = {name: network.nodes.record(i) for i, name in enumerate(network.nodes.id)}
        roles = Roles(nodes, [], self.contents.notices)
        roles.choose(self.options)
        if roles.problems:
            raise NetworkError(roles.problems)
        changed = {i: record for i, record in enumerate(nodes.values()) if record != network.nodes.record(i)}
        return edited(network, {i: record | cleared_for(record["role"]) for i, record in changed.items()})

    def _with_storage(self, network: Network) -> Network:
        """On a map a junction stores nothing, unless the user says so."""
        if self.options.storage is None:
            return network
        plain_ones = np.flatnonzero(network.nodes.is_junction & ~network.nodes.is_store).tolist()
        return edited(network, {i: {"storage": self.options.storage} for i in plain_ones})


def _check(options: Options) -> None:
    for value, least, most, advice in (
        (options.snap, 0, _WIDEST_SNAP, f"The snap is a distance from 0 to {_WIDEST_SNAP:g} metres, such as 5."),
        (options.safe_distance, 0, 1e5, "The safe distance is a number of metres from 0 to 100,000, such as 200."),
        (options.people, 1, 1e9, "The people in the area are a number, 1 or more."),
    ):
        if value is not None and not (isinstance(value, Real) and least <= float(value) <= most):
            raise refusal("", advice)
