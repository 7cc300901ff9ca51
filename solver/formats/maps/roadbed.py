"""The roads or pipes of all the map files as one network, on which nothing is marked yet."""

from typing import Any, NamedTuple

import numpy as np

from solver.arrays import Mask
from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps import flaws, joining, junctions, tagged
from solver.formats.maps.layers import Atlas, plain, stem
from solver.formats.maps.lines import Lines, repeats
from solver.formats.maps.nearby import Nearby
from solver.formats.maps.roads import CREDIT, RoadClasses
from solver.formats.maps.ways import Ways
from solver.formats.tabular.arc_rows import read_arcs
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.fields import Columns
from solver.formats.tabular.options import Options
from solver.network import Network, build_network
from solver.network.bulk import spread_arcs, with_spread
from solver.network.editing import edited
from solver.readable import counted, listing

_HOUR = 60.0


class Roadbed(NamedTuple):
    network: Network
    fenced: Mask  # the arcs to which no place may be attached


def lay(
    atlas: Atlas, lines: list[tuple[Lines, Columns]], classes: RoadClasses, options: Options, peopled: bool
) -> Roadbed:
    """`peopled` says that other files count people."""
    ways, contents = Ways(), atlas.contents
    factor = (options.per_vehicle or 1) * (options.period or _HOUR) / _HOUR
    if clipped := ways.add_extracts(atlas.extracts, classes, factor):
        contents.notices.append(f"{counted(clipped, 'road')} ran off the edge of the map, and ended there.")
    for each, reading in lines:
        if (reading.problems or not reading.sized) and not each.tagged and options.capacity is None:
            raise NetworkError(reading.problems or [reading.no_capacity()])
        rows = read_arcs(reading, options.decimal)
        for record in [] if each.tagged else rows.records:
            record["capacity"] = options.capacity if record.get("capacity") is None else record["capacity"]
        each.add_to(ways, rows, factor, contents)
    if not ways.ways:
        raise no_roads(atlas)
    if lines:
        if moved := joining.join(ways, snap_of(options)):
            reach = flaws.distance(snap_of(options))
            contents.notices.append(f"{counted(moved, 'gap')} of up to {reach} between lines, closed (--snap METRES).")
        repeats(ways, contents)
    file = atlas.extracts[0].file if atlas.extracts else lines[0][0].layer.file
    found = junctions.records(ways, file)
    texts: dict[str, Any] = {"name": plain(stem(file)), "period": options.period, "purpose": options.purpose}
    if any(way.road for way in ways.ways):
        texts |= _of_roads(atlas, options, peopled)
    if atlas.extracts or atlas.from_osm or any(tagged.is_from_osm(layer) for layer in atlas.layers):
        texts["credit"] = CREDIT
    network = build_network(found.nodes, found.arcs, texts | contents.texts)
    nearby, drawn = Nearby(network), any(not each.tagged for each, _ in lines)
    contents.doubts += flaws.gaps(nearby, snap_of(options), np.array(found.loose, dtype=np.int64))
    contents.doubts += flaws.islands(nearby, bool(lines))
    if drawn and not atlas.extracts and not ways.names:
        notices, doubts = flaws.crossings(nearby)
        contents.notices += notices
        contents.doubts += doubts
    return Roadbed(_changed(network, options), np.array(found.fenced))


def snap_of(options: Options) -> float:
    return 1.0 if options.snap is None else options.snap


def no_roads(atlas: Atlas) -> NetworkError:
    if any(extract.ways for extract in atlas.extracts):
        fact = "Its roads come without their nodes, so nothing says where they are. From Overpass, use out geom."
    elif atlas.extracts or any(layer.kind == "lines" for layer in atlas.layers):
        fact = "There are no roads that cars may use in this map. Export a part that has streets in it."
    else:
        fact = "There are no roads or pipes here. Add a map of them, such as an export from openstreetmap.org."
    return refusal(listing(atlas.files), fact)


def _of_roads(atlas: Atlas, options: Options, peopled: bool) -> dict[str, Any]:
    if not options.per_vehicle:
        atlas.contents.doubts.insert(0, _per_vehicle_doubt(peopled))
    atlas.contents.notices.append(
        "Capacities and speeds follow from each road's class, lanes and speed limit. They are assumptions, not "
        "counts: correct those that you know (--road-class CLASS=LANES,KMH,BOUND)."
    )
    unit, each = ("people", "person") if peopled or options.per_vehicle else ("vehicles", "vehicle")
    about = {"unit": unit, "cost_unit": f"{each}-minutes", "period": options.period or _HOUR}
    return about | {"purpose": options.purpose or "evacuation"}


def _per_vehicle_doubt(peopled: bool) -> Doubt:
    meanwhile = "so each person counts as one vehicle" if peopled else "and so are all amounts for now"
    answers = tuple(Answer(f"{count:g}", {"per_vehicle": count}) for count in (1, 1.5, 2, 2.5, 3))
    fact = f"The roads' capacities are in vehicles, {meanwhile}."
    return Doubt("per_vehicle", fact, "How many people travel in a vehicle?", "--per-vehicle N", answers, "per_vehicle")


def _changed(network: Network, options: Options) -> Network:
    if options.two_way:  # a street that has an arc each way is two-way already
        tail, head, count = network.arcs.tail, network.arcs.head, len(network.nodes)
        lone = np.flatnonzero(~np.isin(tail * count + head, head * count + tail) & ~network.arcs.two_way)
        network = edited(network, arcs={i: {"two_way": True} for i in lone.tolist()})
    return with_spread(network, spread_arcs(network), *options.spread) if options.spread else network
