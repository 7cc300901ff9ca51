"""The roads or pipes of all the map files as one network, on which nothing is marked yet."""

import numpy as np

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps.amounts import Amounts
from solver.formats.maps.layers import Atlas, plain, stem
from solver.formats.maps.roads import flaws, joining, junctions, levels, tagged
from solver.formats.maps.roads.line_columns import LineColumns
from solver.formats.maps.roads.lines import USUAL_SPEED, add_lines, repeats
from solver.formats.maps.roads.tags import RoadClasses
from solver.formats.maps.roads.ways import Ways
from solver.formats.tabular.assemble.conversion import fill_capacities
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents, text_of
from solver.network import Network, build_network
from solver.network.bulk import spread_arcs, with_spread
from solver.network.closures import count_roads
from solver.network.editing import edited
from solver.network.kinds import OSM_CREDIT
from solver.network.nearby import Nearby
from solver.network.streets import BARRIER
from solver.readable import counted, listing, quoted_list


def build(atlas: Atlas, lines: list[LineColumns], classes: RoadClasses, amounts: Amounts, options: Options) -> Network:
    ways, contents = Ways(), atlas.contents
    if clipped := ways.add_extracts(atlas.extracts, classes, amounts.factor):
        contents.notices.append(f"{counted(clipped, 'road')} ran off the edge of the map, and ended there.")
    _fill_capacities([each for each in lines if not each.tagged], options, contents)
    for each in lines:
        usual_speed = 0 if each.pipes or options.purpose == "water" else USUAL_SPEED
        add_lines(ways, each, classes, amounts.factor, usual_speed, snap_of(options))
    ways.barriers |= {ways.vertex_at(at) for layer in atlas.of_kind("barriers") for ((at, *_), *_) in layer.parts}
    if not ways.ways:
        raise _no_roads(atlas)
    if lines:
        if moved := joining.join(ways, snap_of(options)):
            reach = flaws.distance(snap_of(options))
            contents.notices.append(f"{counted(moved, 'gap')} of up to {reach} between lines, closed (--snap METRES).")
        if apart := levels.separate(ways):
            contents.notices.append(f"Lines on different levels cross at {counted(apart, 'place')}, and do not join.")
        repeats(ways, contents)
    file = atlas.extracts[0].file if atlas.extracts else lines[0].layer.file
    found = junctions.records(ways, file)
    texts = {"name": plain(stem(file))} | contents.texts | amounts.texts
    if any(way.road for way in ways.ways):
        contents.notices.append(
            "Capacities and speeds follow from each road's class, lanes and speed limit. They are assumptions, not "
            "counts: correct those that you know (--road-class CLASS=LANES,KMH,BOUND)."
        )
    if credits := {text_of(record.get("credit", "")) for each in lines for record in each.layer.records} - {""}:
        texts["credit"] = "; ".join(sorted(credits)[:3])
    if atlas.extracts or atlas.from_osm or any(tagged.is_from_osm(layer) for layer in atlas.layers):
        others = [each for each in str(texts.get("credit", "")).split("; ") if not OSM_CREDIT.startswith(each)]
        texts["credit"] = "; ".join([OSM_CREDIT, *others])
    network = build_network(found.nodes, found.arcs, texts)
    contents.notices += _barriers(network)
    nearby, drawn = Nearby(network), any(not each.tagged for each in lines)
    contents.doubts += flaws.gaps(nearby, snap_of(options), np.array(found.loose, dtype=np.int64), drawn)
    contents.doubts += flaws.islands(nearby, drawn)
    if drawn and not atlas.extracts and not ways.names:
        notices, doubts = flaws.crossings(nearby)
        contents.notices += notices
        contents.doubts += doubts
    return _changed(network, options)


def _barriers(network: Network) -> list[str]:
    arcs = network.arcs
    barred = [i for i, form in enumerate(arcs.road_form) if form == BARRIER]
    if not barred:
        return []
    roads = counted(count_roads(network, barred), "road")
    names = sorted({arcs.name[i] for i in barred} - {""})
    fact = f"A bollard, a block or a locked gate shuts {roads}{': ' * bool(names)}{quoted_list(names, 4)}."
    return [f"{fact} A crew can open such a road: then give it a capacity in place of its 0."]


def snap_of(options: Options) -> float:
    return 1.0 if options.snap is None else options.snap


def _no_roads(atlas: Atlas) -> NetworkError:
    if any(extract.ways for extract in atlas.extracts):
        fact = "Its roads come without their nodes, so nothing says where they are. From Overpass, use out geom."
    elif atlas.extracts or any(layer.kind == "lines" for layer in atlas.layers):
        fact = "There are no roads that cars may use in this map. Export a part that has streets in it."
    else:
        fact = "There are no roads or pipes here. Add a map of them, such as an export from openstreetmap.org."
    return refusal(listing(atlas.files), fact)


def _fill_capacities(lines: list[LineColumns], options: Options, contents: Contents) -> None:
    records = [record for each in lines for record in each.rows.records]
    contents.notices += fill_capacities(records, options)
    if blank := sum(record.get("capacity") is None for record in records):
        fact, question = f"There is no capacity for {counted(blank, 'line')}.", "How much can such a line carry?"
        contents.doubts.append(Doubt("capacity", fact, question, "--capacity BOUND", (), "capacity"))
    for each in lines if blank else ():
        if not each.reading.sized:
            mend = "Say which it is (--column capacity=HEADER), or give all lines one capacity (--capacity BOUND)."
            raise refusal(each.layer.place, f'There is no "capacity" column. {mend}')


def _changed(network: Network, options: Options) -> Network:
    if options.two_way:  # a street that has an arc each way is two-way already
        lone = np.flatnonzero(~network.arcs.opposed & ~network.arcs.two_way)
        network = edited(network, arcs={i: {"two_way": True} for i in lone.tolist()})
    return with_spread(network, spread_arcs(network), *options.spread) if options.spread else network
