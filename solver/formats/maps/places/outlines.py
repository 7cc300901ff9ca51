"""Polygons as areas to clear."""

from collections import Counter
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps.layers import Layer, Point
from solver.formats.maps.roads.flaws import doubt_points
from solver.formats.maps.vocabulary import column_for
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.unused_columns import ready_doubts
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.nodes import ranges
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import read_times
from solver.formats.tabular.tables import Contents, Range, numbered, text_of
from solver.network import Network
from solver.network.areas import mark_areas, members
from solver.network.distributions import parse_number
from solver.network.editing import unique
from solver.network.globe import places
from solver.network.streets import inside
from solver.reach import hops
from solver.readable import counted, listing, number, quoted, quoted_list

_MOST_AREAS = 200
_MOST_UNCOUNTED = 20  # more polygons without a population are buildings or plots


class Outline(NamedTuple):
    name: str
    rings: list[list[Point]]
    people: float
    ready: float | Range


def read(
    layers: list[tuple[Layer, Columns]], marked: Container[object], options: Options, contents: Contents
) -> list[Outline]:
    """`--people` is for the polygons that have no population, which make one area together.

    The `marked` areas, which Stowflow wrote, have their people at the nodes already. Only their outlines are kept.
    """
    found: list[Outline] = []
    uncounted: list[tuple[Layer, list[Outline]]] = []
    for layer, reading in layers:
        rows = _rows(layer, reading, options, contents)
        if all(row.name in marked for row in rows):
            contents.texts["areas"] = [{"name": row.name, "outline": row.rings} for row in rows]
        elif any(row.people >= 1 for row in rows):
            found += [row for row in rows if row.people >= 1]
            if empty := [layer.numbers[i] for i, row in enumerate(rows) if not row.people >= 1]:
                fact = f"{layer.place}, {numbered('feature', empty)}: left out, for want of a population."
                if any(np.isnan(row.people) for row in rows):
                    contents.doubts.append(Doubt(f"uncounted/{layer.place}", fact, "Does nobody live there?"))
                else:
                    contents.notices.append(fact)
        else:
            uncounted.append((layer, rows))
    likely = [pair for pair in uncounted if len(pair[1]) <= _MOST_UNCOUNTED]
    if options.people is not None:
        chosen = likely or uncounted
        found = [*found, _together(chosen, options.people)] if chosen else _recounted(found, options.people, contents)
        uncounted = [pair for pair in uncounted if all(pair is not each for each in chosen)]
    elif likely and not found:
        uncounted = [pair for pair in uncounted if pair[0] is not likely[0][0]]
        contents.doubts.append(_how_many(*likely[0]))
    for layer, rows in uncounted:
        contents.notices.append(f"{layer.place}: {counted(len(rows), 'polygon')} without a population, left out.")
    for layer, reading in layers:
        if all(layer is not each for each, _ in uncounted):
            contents.doubts += [*reading.doubts, *ready_doubts(reading).values()]
    if len(found) > _MOST_AREAS:
        raise refusal("", f"There are {len(found):,} areas; the limit is {_MOST_AREAS}. Merge them into districts.")
    return found


def _rows(layer: Layer, reading: Columns, options: Options, contents: Contents) -> list[Outline]:
    """NaN people where none are given."""
    table, chosen = reading.table, {name: column for column, name in reading.chosen.items()}
    at = {field: column_for(field, table, options) for field in ("supply", "id")} | {"ready": reading.of.get("ready")}
    reading.of = {field: own for field, own in at.items() if own is not None and own not in reading.chosen}
    reading.of |= {field: chosen[field] for field in at if field in chosen}
    reading.doubts, reading.asked = [], set()  # those so far took it for a table of nodes
    numeric = {field: reading.of[field] for field in ("supply", "ready") if field in reading.of}
    cells = Cells(table, numeric.values(), options.decimal, contents.notices)
    values = {field: np.full(len(table), np.nan) for field in ("supply", "ready")}
    spans: dict[int, Range] = {}
    for field, column in numeric.items():
        given = read_times(cells, reading, "nodes", reading.of)[field] if field == "ready" else cells.amounts(column)
        for row, value in enumerate(given):
            if isinstance(value, Range):
                spans[row] = value
                continue
            try:
                values[field][row] = np.nan if value is None else parse_number(value)
                if values[field][row] < 0:
                    raise ValueError(f"{quoted(number(value))} is negative. It must be 0 or more.")
            except ValueError as error:
                cells.refuse(row, column, str(error))
    if cells.problems:
        raise NetworkError(cells.problems)
    names = map(text_of, table.columns[reading.of["id"]]) if "id" in reading.of else [""] * len(table)
    times = [spans.get(row, minute) for row, minute in enumerate(np.nan_to_num(values["ready"]).tolist())]
    rows = zip(names, layer.parts, values["supply"].tolist(), times, strict=True)
    return [Outline(name or layer.title or "Area", rings, people, ready) for name, rings, people, ready in rows]


def _how_many(layer: Layer, rows: list[Outline]) -> Doubt:
    what = quoted(rows[0].name) if len(rows) == 1 else f"its {len(rows)} polygons"
    fact = f"{layer.place} gives no population for {what}, so that is no area to clear yet."
    corners = doubt_points(np.array([at for row in rows for ring in row.rings for at in ring]))
    answers = (Answer("Leave it out"),)
    return Doubt("people", fact, "How many people are in it?", "--people N", answers, "people", corners)


def _together(layers: list[tuple[Layer, list[Outline]]], people: float) -> Outline:
    if len(layers) > 1:
        places = listing([layer.place for layer, _ in layers])
        mend = "Give each a population, or choose the roads and one of these (--sheet NAME)."
        raise refusal("", f"It is not clear which polygons the people are in: there are some in {places}. {mend}")
    ((layer, rows),) = layers
    if len(rows) == 1:
        return rows[0]._replace(people=people)
    return Outline(layer.title, _union(rows), people, _latest([row.ready for row in rows]))


def _latest(times: list[float | Range]) -> float | Range:
    """Of polygons that make one area: the latest start and the latest end."""
    ends = [(each.first, each.last) if isinstance(each, Range) else (each, each) for each in times]
    first, last = map(max, zip(*ends, strict=True))
    found = (each._replace(first=first) for each in times if isinstance(each, Range) and each.last == last > first)
    return next(found, last)


def _union(rows: list[Outline]) -> list[list[Point]]:
    """Where two polygons overlap, their rings alone would make a hole."""
    import shapely

    shapes = [[shapely.make_valid(shapely.Polygon(ring)).buffer(0) for ring in row.rings if ring[2:]] for row in rows]
    filled = []
    for first, *others in filter(None, shapes):
        for other in others:
            first = first.symmetric_difference(other)
        filled.append(first)
    return [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shapely.union_all(filled)))]


def _recounted(found: list[Outline], people: float, contents: Contents) -> list[Outline]:
    if not found:
        raise refusal("", "There is no area for the people to be in. Add a file with its outline, as KML or GeoJSON.")
    total = sum(area.people for area in found)
    contents.notices.append(f"The {number(people)} people that you gave replace the {number(total)} in the files.")
    counts = np.diff(np.round(np.cumsum([0, *(area.people for area in found)]) * people / total))
    return [area._replace(people=count) for area, count in zip(found, counts.tolist(), strict=True) if count]


def mark(network: Network, outlines: list[Outline], options: Options, contents: Contents) -> Network:
    taken, counts = {area.name for area in network.areas}, Counter[str]()
    outlines = [area._replace(name=unique(area.name, taken, counts)) for area in outlines]
    at = places(network)
    empty = [area for area in outlines if not inside(at, [tuple(ring) for ring in area.rings]).any()]
    if empty and len(empty) < len(outlines):
        names, people = quoted_list((area.name for area in empty), 4), sum(area.people for area in empty)
        fact = f"No junction lies inside {names}, so {number(people)} people were left out."
        points = doubt_points(np.array([np.mean(area.rings[0], axis=0) for area in empty]))
        contents.doubts.append(Doubt("empty areas", fact, "Go on without them?", points=points))
        outlines = [area for area in outlines if area not in empty]
    network = mark_areas(network, [(*area[:3], ranges.minute(area.ready, options)) for area in outlines])
    for area in outlines:
        if isinstance(area.ready, Range):
            contents.ranges[area.ready] += int(network.nodes.is_source[members(network, area.name)].sum())
    contents.doubts += _trapped(network, outlines)
    for area in outlines[:10]:
        own = members(network, area.name)
        homes, exits = int(network.nodes.is_source[own].sum()), int(network.nodes.is_sink[own].sum())
        spread = f"{number(round(area.people))} people were spread over {counted(homes, 'junction')}"
        contents.notices.append(f"{quoted(area.name)}: {spread}, by length of street. It has {counted(exits, 'exit')}.")
    return network


def _trapped(network: Network, outlines: list[Outline]) -> list[Doubt]:
    nodes, (tail, head), at = network.nodes, network.arcs.directions, places(network)
    within = np.any([inside(at, [tuple(ring) for ring in area.rings]) for area in outlines], axis=0)
    stuck = np.flatnonzero(within & ~nodes.is_store & (hops(len(nodes), head, tail, np.flatnonzero(nodes.is_sink)) < 0))
    if not stuck.size:
        return []
    where = f"{counted(len(stuck), 'junction')} in the area, such as {quoted(nodes.id[stuck[0]])}"
    fact = f"No road leads to an exit from {where}. Its people were placed at the others."
    return [Doubt("trapped", fact, "Go on all the same?", points=doubt_points(at[stuck]))]
