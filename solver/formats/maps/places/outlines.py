"""Polygons as areas to clear, as districts of those, and as floods that close roads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from solver.errors import NetworkError
from solver.formats.limits import refusal
from solver.formats.maps.layers import Layer, Point
from solver.formats.maps.roads.flaws import doubt_points
from solver.formats.maps.vocabulary import column_for
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import meaning
from solver.formats.tabular.detect.unused_columns import ready_doubts
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import read_times
from solver.formats.tabular.tables import Contents, Range, Table, numbered, text_of
from solver.network.distributions import parse_number
from solver.network.records import parse_setting
from solver.network.streets import polygon
from solver.readable import counted, listing, number, quoted

_MOST_AREAS = 200
_MOST_UNCOUNTED = 20  # more polygons without a population are buildings or plots
_OUTAGE = ("closes", "reopens")


class Outline(NamedTuple):
    """NaN stands for what its columns do not say."""

    name: str
    rings: list[list[Point]]
    people: float
    ready: float | Range
    closes: float = math.nan
    reopens: float = math.nan
    number: int = 0  # of its feature

    @property
    def has_ready(self) -> bool:
        return isinstance(self.ready, Range) or not math.isnan(self.ready)


@dataclass
class Outlines:
    new: list[Outline] = field(default_factory=list)  # a district has NaN people
    known: list[Outline] = field(default_factory=list)  # which Stowflow wrote, with their people at the nodes
    floods: list[Outline] = field(default_factory=list)
    people: float | None = None  # of `--people`, if no polygon takes them


def table_of_polygons(layer: Layer) -> Table:
    table = layer.table("nodes")
    table.own_fields = _OUTAGE
    return table


def read(layers: list[tuple[Layer, Columns]], marked: set[object], options: Options, contents: Contents) -> Outlines:
    """`--people` is for the polygons that have no population, which make one area together.

    `marked` are the areas that the points belong to.
    """
    result, earlier = Outlines(), _areas_in(contents)
    listed = [(layer, _rows(layer, reading, options, contents)) for layer, reading in layers]
    uncounted: list[tuple[Layer, list[Outline]]] = []
    for layer, rows in listed:
        result.floods += [row for row in rows if row.closes >= 0]
        ours = (
            record.get("kind") == "area" and row.name in earlier
            for row, record in zip(rows, layer.records, strict=True)
        )
        result.known += [row for row, is_ours in zip(rows, ours, strict=True) if is_ours or row.name in marked]
    if outlined := {row.name: row.rings for row in result.known if row.name not in earlier}:
        contents.texts["areas"] = [{"name": name, "outline": rings} for name, rings in (earlier | outlined).items()]
    larger = [row for _, rows in listed for row in rows if row.people >= 1 or len(rows) <= _MOST_UNCOUNTED]
    larger = [row for row in larger if row.people >= 1 or (options.people and not row.closes >= 0)]
    timed = any(math.isnan(row.people) and row.has_ready for _, rows in listed for row in rows)
    around = list(map(polygon, [*(row.rings for row in larger), *(earlier | outlined).values()])) if timed else []
    for layer, rows in listed:
        rows = [row for row in rows if all(row is not each for each in result.known)]
        districts = [row for row in rows if math.isnan(row.people) and row.has_ready and _lies_in(row, around)]
        result.new += districts + [row for row in rows if row.people >= 1]
        rest = [row for row in rows if not row.people >= 1 and all(row is not each for each in districts)]
        if not any(row.people >= 1 for row in rows):
            uncounted += [(layer, rest)] * bool(rest)
        elif empty := [row for row in rest if not row.closes >= 0]:
            features = numbered("feature", [row.number for row in empty])
            fact = f"{layer.place}, {features}: left out, for want of a population."
            if any(math.isnan(row.people) for row in empty):
                contents.doubts.append(Doubt(f"uncounted/{layer.place}", fact, "Does nobody live there?"))
            else:
                contents.notices.append(fact)
    left = _give_people(result, uncounted, options, contents)
    for layer, rows in left:
        if any(row.has_ready for row in rows) and (result.new or earlier):
            fact = f"{layer.place} has a ready time but no population, and lies in no larger area. It was left out."
            contents.doubts.append(Doubt(f"uncounted/{layer.place}", fact, "Does nobody live there?"))
        else:
            contents.notices.append(f"{layer.place}: {counted(len(rows), 'polygon')} without a population, left out.")
    for layer, reading in layers:
        if all(layer is not each for each, _ in left) or "closes" in reading.of:
            contents.doubts += [*reading.doubts, *ready_doubts(reading).values()]
    if len(result.new) > _MOST_AREAS:
        raise refusal(
            "", f"There are {len(result.new):,} areas; the limit is {_MOST_AREAS}. Merge them into districts."
        )
    return result


def _areas_in(contents: Contents) -> dict[str, Sequence[Sequence[Point]]]:
    """Those of a network that was saved before. If they are faulty, the network says so."""
    try:
        return {area.name: area.outline for area in parse_setting("areas", contents.texts.get("areas"))}
    except ValueError:
        return {}


def _lies_in(row: Outline, others: list[Any]) -> bool:
    """For the most part, in polygons that are larger."""
    own = polygon(row.rings)
    return 2 * sum(own.intersection(each).area for each in others if each.area > own.area) > own.area


def _give_people(
    result: Outlines, uncounted: list[tuple[Layer, list[Outline]]], options: Options, contents: Contents
) -> list[tuple[Layer, list[Outline]]]:
    """Returns the polygons that are left out. A flood gets the people only if nothing else can."""
    plain = [(layer, own) for layer, rows in uncounted if (own := [row for row in rows if not row.closes >= 0])]
    likely, has_people = (
        [pair for pair in plain if len(pair[1]) <= _MOST_UNCOUNTED],
        any(row.people >= 1 for row in result.new),
    )
    if options.people is None:
        if likely and not has_people and not (contents.texts.get("areas") and likely[0][1][0].has_ready):
            contents.doubts.append(_how_many(*likely[0]))
            return [pair for pair in plain if pair is not likely[0]]
        return plain
    if chosen := likely or plain:
        result.new.append(_together(chosen, options.people))
    elif has_people:
        result.new = _recounted(result.new, options.people, contents)
    else:
        result.people = options.people
    return [pair for pair in plain if all(pair is not each for each in chosen)]


def flood_as_area(result: Outlines) -> None:
    """For the people of `--people` whom no other polygon and no points have taken."""
    if not result.floods:
        mend = "Add a file with its outline, as KML or GeoJSON, or with a point for each of them."
        raise refusal("", f"There is no area for the people to be in. {mend}")
    ready = _latest([row.ready for row in result.floods])
    result.new.append(Outline(result.floods[0].name, _union(result.floods), result.people or 0, ready))


def _rows(layer: Layer, reading: Columns, options: Options, contents: Contents) -> list[Outline]:
    table, chosen = reading.table, {name: column for column, name in reading.chosen.items()}
    at = {name: column_for(name, table, options) for name in ("supply", "id")} | {"ready": reading.of.get("ready")}
    suggested = [meaning(header, "arcs")[0] or header.lower() for header in table.headers]
    at |= {name: suggested.index(name) if name in suggested else None for name in _OUTAGE}
    reading.of = {name: own for name, own in at.items() if own is not None and own not in reading.chosen}
    reading.of |= {name: chosen[name] for name in at if name in chosen}
    reading.doubts, reading.asked = [], set()  # those so far took it for a table of nodes
    numeric = {name: column for name, column in reading.of.items() if name != "id"}
    cells = Cells(table, numeric.values(), options.decimal, contents.notices)
    times = read_times(cells, reading, "nodes", numeric) | read_times(cells, reading, "arcs", numeric)
    values: dict[str, list[Any]] = {name: [math.nan] * len(table) for name in ("supply", "ready", *_OUTAGE)}
    for name, column in numeric.items():
        for row, value in enumerate(times[name] if name in times else cells.amounts(column)):
            try:
                if value is not None:
                    values[name][row] = value if isinstance(value, Range) else _not_negative(value)
            except ValueError as error:
                cells.refuse(row, column, str(error))
    for row in (row for row, end in enumerate(values["reopens"]) if end < values["closes"][row]):
        cells.refuse(row, numeric["reopens"], "it reopens before it closes. Count both from the start, or clear one.")
    if cells.problems:
        raise NetworkError(cells.problems)
    given = map(text_of, table.columns[reading.of["id"]]) if "id" in reading.of else [""] * len(table)
    names = (name or layer.title or "Area" for name in given)
    return list(map(Outline, names, layer.parts, *values.values(), layer.numbers))


def _not_negative(value: object) -> float:
    if (parsed := parse_number(value)) < 0:
        raise ValueError(f"{quoted(number(parsed))} is negative. It must be 0 or more.")
    return parsed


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
    ends = [(each.first, each.last) if isinstance(each, Range) else (np.nan_to_num(each),) * 2 for each in times]
    first, last = map(max, zip(*ends, strict=True))
    found = (each._replace(first=first) for each in times if isinstance(each, Range) and each.last == last > first)
    return next(found, float(last))


def _union(rows: list[Outline]) -> list[list[Point]]:
    """Where two polygons overlap, their rings alone would make a hole."""
    import shapely

    whole = shapely.union_all([polygon(row.rings) for row in rows])
    return [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(whole))]


def _recounted(found: list[Outline], people: float, contents: Contents) -> list[Outline]:
    counted_ones = [area for area in found if area.people >= 1]
    total = sum(area.people for area in counted_ones)
    contents.notices.append(f"The {number(people)} people that you gave replace the {number(total)} in the files.")
    counts = np.diff(np.round(np.cumsum([0, *(area.people for area in counted_ones)]) * people / total)).tolist()
    scaled = [area._replace(people=count) for area, count in zip(counted_ones, counts, strict=True) if count]
    return scaled + [area for area in found if math.isnan(area.people)]
