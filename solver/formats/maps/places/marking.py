"""The polygons of the files, marked on the network as the map's tools mark them."""

import math
from collections import Counter

import numpy as np

from solver.formats.maps.places.outlines import Outline, Outlines
from solver.formats.maps.roads.flaws import doubt_points
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.nodes import ranges
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Contents, Range
from solver.network import Network, areas
from solver.network.closures import Closure, count_roads, with_closures
from solver.network.editing import unique
from solver.network.globe import places
from solver.network.nearby import Nearby
from solver.network.shapes import Line
from solver.network.streets import Streets, inside
from solver.readable import counted, number, quoted, quoted_list


def mark(network: Network, outlines: Outlines, options: Options, contents: Contents) -> Network:
    for row in outlines.known:
        network = _revised(network, row, options, contents)
    taken, counts = {area.name for area in network.areas}, Counter[str]()
    rows = [row._replace(name=unique(row.name, taken, counts)) for row in outlines.new]
    if peopled := [row for row in rows if row.people >= 1]:
        network = _with_areas(network, peopled, options, contents)
    if districts := [row for row in rows if not row.people >= 1]:
        network = _with_districts(network, districts, options, contents)
    return _flooded(network, outlines.floods, contents) if outlines.floods else network


def _rings(row: Outline) -> list[Line]:
    return [tuple(ring) for ring in row.rings]


def _middles(rows: list[Outline]) -> tuple[tuple[float, float], ...]:
    return doubt_points(np.array([np.mean(row.rings[0], axis=0) for row in rows]))


def _minute(row: Outline, options: Options) -> float:
    return ranges.minute(row.ready, options) if row.has_ready else 0


def _count_range(network: Network, row: Outline, contents: Contents) -> None:
    if isinstance(row.ready, Range):
        contents.ranges[row.ready] += len(areas.sources_of(network, row.name))


def _revised(network: Network, row: Outline, options: Options, contents: Contents) -> Network:
    """An area of Stowflow's own GeoJSON, to which a GIS may have given another outline, people or a ready time."""
    changed = []
    if areas.is_redrawn(network, row.name, _rings(row)):
        network = areas.reshape_area(network, row.name, row.rings)
        changed.append("outline")
    if row.has_ready or row.people >= 1:
        people = row.people if row.people >= 1 else areas.population(network, row.name)
        ready = _minute(row, options) if row.has_ready else areas.ready_minute(network, row.name)
        network = areas.change_area(network, row.name, row.name, people, ready)
        changed += ["population"] * (row.people >= 1) + ["ready time"] * row.has_ready
        _count_range(network, row, contents)
    if changed:
        contents.notices.append(f"{quoted(row.name)}: its polygon's {' and '.join(changed)} was taken over.")
    return network


def _marked(network: Network, rows: list[Outline], options: Options, contents: Contents) -> Network:
    people = (row.people if row.people >= 1 else None for row in rows)
    given = [
        areas.NewArea(row.name, row.rings, own, _minute(row, options)) for row, own in zip(rows, people, strict=True)
    ]
    marked = areas.mark_areas(network, given, options.keep_cut_off)
    for row in rows:
        _count_range(marked, row, contents)
    contents.notices += [_told(marked, network, row) for row in rows[:10]]
    return marked


def _with_districts(network: Network, rows: list[Outline], options: Options, contents: Contents) -> Network:
    if empty := [row for row in rows if not areas.living_in(network, _rings(row)).size]:
        names = quoted_list((row.name for row in empty), 4)
        fact = f"Nobody starts at a junction in {names}, so its ready time was not used."
        contents.doubts.append(
            Doubt("empty districts", fact, "Go on? If not, give it a population.", points=_middles(empty))
        )
    rows = [row for row in rows if row not in empty]
    return _marked(network, rows, options, contents) if rows else network


def _with_areas(network: Network, rows: list[Outline], options: Options, contents: Contents) -> Network:
    nearby = Nearby(network)
    empty = [row for row in rows if not areas.has_streets(nearby, _rings(row))]
    if empty and len(empty) < len(rows):
        names, people = quoted_list((row.name for row in empty), 4), sum(row.people for row in empty)
        fact = f"No street lies in or near {names}, so {number(people)} people were left out."
        contents.doubts.append(Doubt("empty areas", fact, "Go on without them?", points=_middles(empty)))
        rows = [row for row in rows if row not in empty]
    network = _marked(network, rows, options, contents)
    at = places(network)
    within = {row.name: inside(at, _rings(row)) for row in rows}
    shared = np.sum(list(within.values()), axis=0) > 1
    overlapping = (row for row in rows if (within[row.name] & shared).any())
    twice = [row for row in overlapping if any(area.name in within for area in areas.around(network, _rings(row)))]
    if twice:
        fact = (
            f"The {number(sum(row.people for row in twice))} people of {quoted_list((row.name for row in twice), 3)} "
        )
        fact += "were counted on top of those of the larger area round them."
        question = "Is that right? If they are among those, leave their population blank or take it off the larger one."
        contents.doubts.append(Doubt("nested", fact, question, points=_middles(twice)))
    return network


def _told(network: Network, before: Network, row: Outline) -> str:
    own, name = areas.members(network, row.name), quoted(row.name)
    people, exits = number(round(areas.population(network, row.name))), int(network.nodes.is_sink[own].sum())
    if math.isnan(row.people):
        return f"{name} has no population, so it took over the {people} people of the area round it who live there."
    told = f"{name}: {people} people were spread over {counted(len(own) - exits, 'junction')}, by length of street."
    if replaced := areas.people_at(before, areas.living_in(before, _rings(row))):
        return f"{told} They replace the {number(replaced)} of the area round it who were counted there."
    return f"{told} It has {counted(exits, 'exit')}."


def _flooded(network: Network, floods: list[Outline], contents: Contents) -> Network:
    streets = Streets(network)
    touched = [tuple(np.flatnonzero(streets.touching(_rings(row))).tolist()) for row in floods]
    if closed := {arc for arcs in touched for arc in arcs}:
        minutes = sorted({row.closes for row, arcs in zip(floods, touched, strict=True) if arcs})
        when = f"at minute {number(minutes[0])}" + f" or up to minute {number(minutes[-1])}" * (len(minutes) > 1)
        names = quoted_list(dict.fromkeys(row.name for row, arcs in zip(floods, touched, strict=True) if arcs), 3)
        contents.notices.append(f"{names}: {counted(count_roads(network, closed), 'road')} closed, {when}.")
    else:
        fact = f"{quoted_list(dict.fromkeys(row.name for row in floods), 3)} touches no road, so it closes none."
        contents.doubts.append(Doubt("dry", fact, "Is it in the right place?", points=_middles(floods)))
    ends = (math.inf if math.isnan(row.reopens) else row.reopens for row in floods)
    return with_closures(network, map(Closure, (row.closes for row in floods), ends, touched))
