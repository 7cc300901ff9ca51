"""Points, and tables with latitude and longitude, as the records of nodes."""

import difflib
import re
from collections import Counter
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from solver.errors import NetworkError, Problem
from solver.formats.limits import refusal
from solver.formats.maps.layers import Layer
from solver.formats.maps.roads.junctions import Record
from solver.formats.maps.roads.tagged import is_from_osm
from solver.formats.maps.vocabulary import column_for
from solver.formats.tabular.assemble.roles import Roles
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.detect.fields import AMOUNTS, Columns
from solver.formats.tabular.detect.headers import counts_heads, meaning, names_ends
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.nodes import ranges
from solver.formats.tabular.nodes.columns import as_nodes
from solver.formats.tabular.nodes.rows import read_nodes
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Origin
from solver.formats.tabular.tables import Cell, Contents, Table, text_of
from solver.network import Network, build_network
from solver.network.distributions import parse_number
from solver.network.editing import unique
from solver.network.fields import cleared_for
from solver.network.globe import metres
from solver.readable import counted, listing, number, quoted, quoted_list

_MEANT = {"role", "supply", "demand", "storage", "limit", "throughput", "is_source", "is_sink"}
_SAME_PLACE = 100.0  # metres
_MOST_PLAIN = 200  # more points that say nothing are addresses, trees or lamp posts
_MOST_APART, _BLOCK_DECIMALS = 1000, 3  # more people's points are gathered by their rounded degrees
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([NSEW-]?) ?({_NUMBER}) ?(?:[°º] ?(?:({_NUMBER}) ?['′’] ?(?:({_NUMBER}) ?(?:[\"″”]|''))?)?)? ?([NSEW]?)"
)
_PAIR = re.compile(r"\(?(-?\d+\.\d+)[,; ]+(-?\d+\.\d+)\)?|(.+[NS])[,; ]+(.+[EW])")


def with_degrees(table: Table, options: Options) -> Table:
    """Positions as a web map shows them, in one cell or in minutes and seconds, become two columns of numbers."""
    headers, columns = list(table.headers), list(table.columns)
    axes = {meaning(header, "nodes")[0] for header in headers} & {"x", "y"}
    if not axes and (at := column_for("position", table, options)) is not None:
        pairs = [_PAIR.fullmatch(text_of(cell)) for cell in columns[at]]
        if any(pairs):
            found = zip(pairs, columns[at], strict=True)
            halves = [[*filter(None, pair.groups())] if pair else [cell] * 2 for pair, cell in found]
            headers[at], columns[at] = "Latitude", [half[0] for half in halves]
            headers.append("Longitude")
            columns.append([half[1] for half in halves])
    for i, header in enumerate(headers):
        if meaning(header, "nodes")[0] in ("x", "y"):
            columns[i] = list(map(_angle, columns[i]))
    return replace(table, headers=headers, columns=columns)


def table_of_points(layer: Layer) -> Table:
    """Its title may say what they are, as a sheet's does. But no column makes them arcs."""
    table = layer.table("nodes")
    return table if names_ends(table.headers) else replace(table, kind="")


def _angle(cell: Cell) -> Cell:
    """
    >>> _angle("48°24'36\\"N"), _angle("54,5 W"), _angle("48,412")
    (48.41, -54.5, '48,412')
    """
    found = _ANGLE.fullmatch(cell) if isinstance(cell, str) and re.search("[°ºNSEW]", cell) else None
    if not found:
        return cell
    degrees = sum(float((part or "0").replace(",", ".")) / 60**i for i, part in enumerate(found.groups()[1:4]))
    return round(-degrees if {found[1], found[5]} & set("SW-") else degrees, 7)


class Places:
    """One table's or one layer's. `layer` holds their positions, which are brought to degrees with all the others."""

    def __init__(self, reading: Columns, layer: Layer | None, options: Options) -> None:
        if reading.kind != "nodes":
            as_nodes(reading, supplied=False)
        self.reading, table, of = reading, reading.table, reading.of
        for axis in {"x", "y"} & of.keys() if layer else ():
            reading.asked.add(of.pop(axis))
        if {"kind", "area"} <= set(table.headers) and "node" in table.columns[table.headers.index("kind")]:
            of["area"] = table.headers.index("area")  # as Stowflow wrote them
        crowd = column_for("supply", table, options)  # by a header such as POP_2020, which only maps have
        if crowd is not None and not meaning(table.headers[crowd], "nodes")[0] and reading.is_free(crowd):
            of |= {} if of.keys() & AMOUNTS or reading.subject in ("sink", "store") else {"supply": crowd}
        self.named = self._find_names()
        if reading.problems:
            raise NetworkError(reading.problems)
        rows = read_nodes(reading, set(), options.decimal)
        if rows.problems:
            raise NetworkError(rows.problems)
        if not self.named and not any(table.columns[-1]):
            del table.headers[-1], table.columns[-1], of["id"]
        self.rows, self.records, self.origins = rows, rows.records, rows.origins
        self.typed = layer is None and {"x", "y"} <= of.keys()  # without positions, it can only name junctions
        self.layer = layer or self._as_layer()
        self.says = any(_MEANT & record.keys() for record in self.records)
        self.meant = self.says or (self.named and len(table) <= _MOST_PLAIN and not is_from_osm(self.layer))
        self._doubt_blanks()

    def _doubt_blanks(self) -> None:
        """Where the others have an amount, one without has probably been forgotten."""
        reading = self.reading
        blank = [record for record in self.records if not record.keys() & AMOUNTS]
        if blank and reading.of.keys() & AMOUNTS and "role" not in reading.of:
            named = quoted_list((record["id"] for record in blank if "id" in record), 3)
            meant = "no limit" if reading.subject in ("source", "sink") else "none"
            fact = f"there is no amount for {named or counted(len(blank), 'place')}, which was read as {meant}."
            reading.doubt("blank", fact, "Is that right?")

    def _find_names(self) -> bool:
        """A name is better than a code, and any text better than a number."""
        reading, table = self.reading, self.reading.table
        if "id" in reading.of:
            return True
        free = [i for i in reading.filled() if reading.is_free(i)]
        free = [i for i in free if meaning(table.headers[i], "nodes")[0] != "ready" or (table.typed and not i)]
        texts = [i for i in free if not all(map(is_value, reading.sample(i)))]
        keys = [i for i in free if meaning(table.headers[i], "nodes")[0] == "id"]
        names = [i for i in texts if "name" in words(table.headers[i])] or [i for i in keys if i in texts]
        if found := names or texts or keys:
            reading.of["id"] = found[0]
            return bool(names or texts)
        table.headers.append("")
        table.columns.append([""] * len(table))
        reading.of["id"] = len(table.headers) - 1
        return False

    def _as_layer(self) -> Layer:
        table = self.reading.table
        layer = Layer(table.file or table.place, table.titles[-1] if table.titles else "", "points", typed=True)
        if not self.typed:
            return replace(layer, parts=[[] for _ in self.records])
        problems = []
        for record, origin in zip(self.records, self.origins, strict=True):
            at = []
            for axis in ("x", "y"):
                try:
                    if axis not in record:
                        raise ValueError("the position is missing. Fill it in, or delete the row.")
                    at.append(parse_number(record[axis]))
                except ValueError as error:
                    problems.append(Problem(origin.locate(axis), str(error)))
            layer.parts.append([[(at[0], at[1])]] if len(at) == 2 else [])
        if problems := problems or self._strays(layer):
            raise NetworkError(problems)
        return layer

    def _strays(self, layer: Layer) -> list[Problem]:
        """Among degrees, a number out of range is a slip, and no sign of another coordinate system."""
        beyond = np.abs(np.reshape(layer.parts, (-1, 2))) > (180, 90)
        if 2 * beyond.any(axis=1).sum() > len(beyond):
            return []
        advice = ("a longitude, which lies between -180 and 180", "a latitude, which lies between -90 and 90")
        cells = np.argwhere(beyond).tolist()
        return [Problem(self.origins[i].locate("xy"[axis]), f"this is not {advice[axis]}.") for i, axis in cells]


def _figureless(found: list[Places], options: Options) -> list[Places]:
    """The layers of points that may stand for people. Those without names go before those that may be landmarks."""
    chosen = {*options.sources, *options.sinks}
    plain = [each for each in found if not each.says and each.records and all(each.layer.parts)]
    plain = [each for each in plain if chosen.isdisjoint(record.get("id") for record in each.records)]
    return [each for each in plain if not each.meant] or plain


def share_people(found: list[Places], people: float, options: Options, contents: Contents) -> bool:
    """Evenly, among the points that have no figures. Returns whether there are any."""
    layers = _figureless(found, options)
    points = [(places, i) for places in layers for i in range(len(places.records))]
    if not points:
        return False
    # Rounding the running total spreads the odd people over the whole layer.
    counts = np.diff(np.round(np.linspace(0, round(people), len(points) + 1))).astype(int).tolist()
    blocks: dict[object, Record] = {}
    for (places, i), count in zip(points, counts, strict=True):
        block = (
            tuple(np.round(places.layer.parts[i][0][0], _BLOCK_DECIMALS))
            if len(points) > _MOST_APART
            else (id(places), i)
        )
        if count:
            record = blocks.setdefault(block, places.records[i])
            record |= {"role": "source", "supply": record.get("supply", 0) + count}
    for places in layers:
        kept = ["supply" in record for record in places.records]
        columns: list[list[Any]] = [places.records, places.origins, places.layer.parts]
        for own in columns:
            own[:] = compress(own, kept)
        places.says = places.meant = True
    where = listing([places.layer.place for places in layers])
    gathered_ones = f", gathered into {counted(len(blocks), 'place')} about 100 m apart" * (len(points) > _MOST_APART)
    contents.notices.append(
        f"{where}: {number(people)} people were shared evenly among {counted(len(points), 'point')}{gathered_ones}."
    )
    return True


def who_lives_there(found: list[Places]) -> list[Doubt]:
    """For a map on which nobody starts yet."""
    layers = [each for each in _figureless(found, Options()) if not each.meant]
    if not (count := sum(len(each.records) for each in layers)):
        return []
    where = listing([each.layer.place for each in layers])
    fact = f"{where} has {counted(count, 'point')} with no figures, so nobody starts there."
    answers = Answer("One at each", {"people": count}), Answer("Nobody: leave them out")
    return [Doubt("people", fact, "How many people are at them, in all?", "--people N", answers, "people")]


def gathered(
    found: list[Places], network: Network, options: Options, contents: Contents
) -> tuple[list[Record], dict[int, Record]]:
    """The new places, and the changes to the nodes that the network has already."""
    nodes: dict[str, Record] = {}
    origins: dict[str, Origin] = {}
    unexplained, populated = [], list[str]()
    taken, counts = set(network.nodes.id), Counter[str]()
    for places in found:
        layer, own, repeated = places.layer, list[str](), list[str]()
        meant, of = places.meant, places.reading.of
        counts_people = "supply" in of and counts_heads(places.reading.header("supply"))
        for record, origin, parts in zip(places.records, places.origins, layer.parts, strict=True):
            given = record.get("id") or f"{layer.title} {origin.table.numbers[origin.row]}"
            at = dict(zip("xy", parts[0][0], strict=True)) if parts else {}
            record = record | at
            if given not in nodes and _is_node(given, at, network):
                name, old = given, network.nodes.record(network.nodes.index[given])
                kept = {key: old[key] for key in (("x", "y") if _MEANT & record.keys() else old) if key in old}
                nodes[name] = record | kept | {key: record[key] for key in record.keys() & {"ready"}} | {"id": name}
            elif meant and not at:
                raise refusal(origin.locate("id"), _unplaced(given, given in nodes, network))
            elif meant:
                name = unique(given, taken, counts)
                nodes[name] = record | {"id": name}
                own.append(name)
                repeated += [given] * (name != given)
            else:
                continue
            origins[name] = origin
            populated += [name] * (counts_people and "supply" in record)
        used = (each.table is places.reading.table for each in origins.values())
        if not meant and (idle := len(places.records) - sum(used)):
            why = "no column such as role, population, demand or beds says what they are"
            contents.notices.append(f"{layer.place}: {counted(idle, 'point')} left out, as {why}.")
        if repeated:
            contents.notices.append(f"{layer.place}: namesakes were numbered: {quoted_list(dict.fromkeys(repeated))}.")
        if meant and (several := sum(len(parts) > 1 for parts in layer.parts)):
            contents.notices.append(f"{layer.place}: {counted(several, 'place')} of several points, put at the first.")
        if own and not places.says and not set(own) & {*options.sources, *options.sinks}:
            unexplained.append((layer, own))
    _give_roles(nodes, origins, populated, options, contents)
    contents.doubts += [_what_for(layer, tuple(own), nodes) for layer, own in unexplained]
    index, blank = network.nodes.index, cleared_for("") | {"role": None}
    known = {index[name]: blank | record for name, record in nodes.items() if name in index}
    return [record for name, record in nodes.items() if name not in index], known


def _is_node(name: str, at: Record, network: Network) -> bool:
    """A namesake that lies elsewhere is another place."""
    if (i := network.nodes.index.get(name)) is None:
        return False
    here = np.array([network.nodes.x[i], network.nodes.y[i]])
    return not at or not metres(here, np.array([at["x"], at["y"]])) > _SAME_PLACE


def _unplaced(name: str, twice: bool, network: Network) -> str:
    if twice:
        return f"{quoted(name)} is listed twice. Keep one."
    close = difflib.get_close_matches(name[:100], network.nodes.id[:20_000], 1, 0.8)
    mend = f"Did you mean {quoted(close[0])}?" if close else "Addresses are not looked up."
    return f"{quoted(name)} is no junction of the map. Give the table the columns latitude and longitude. {mend}"


def _what_for(layer: Layer, names: tuple[str, ...], nodes: dict[str, Record]) -> Doubt:
    def also(role: str) -> tuple[str, ...]:
        """The option takes the place of all that the files say."""
        return (*(name for name, node in nodes.items() if node.get("role") == role), *names)

    fact = f"{layer.place} has no column such as role, population, demand or beds, so nothing starts, ends or stays at "
    fact += f"{quoted_list(names, 3)}."
    answers = (
        Answer("Destinations with room for all", {"sinks": also("sink")}),
        Answer("Starting points", {"sources": also("source")}),
        Answer("Only landmarks"),
    )
    points = tuple((nodes[name]["x"], nodes[name]["y"]) for name in names)
    return Doubt(f"places/{layer.place}", fact, "What are they?", "--source ID or --sink ID", answers, points=points)


def _give_roles(
    nodes: dict[str, Record], origins: dict[str, Origin], populated: list[str], options: Options, contents: Contents
) -> None:
    roles = Roles(nodes, [], contents.notices)
    for name in populated:
        if not nodes[name].keys() & {"demand", "storage", "limit"}:
            nodes[name].setdefault("role", "source")
    roles.from_populations(populated)
    roles.from_amounts()
    own = {role: tuple(name for name in getattr(options, role) if name in nodes) for role in ("sources", "sinks")}
    roles.sheltering = nodes
    roles.choose(Options(sources=own["sources"], sinks=own["sinks"]))
    roles.place_limits()
    roles.doubt_losses()
    contents.doubts += roles.doubts
    if roles.problems:
        raise NetworkError(roles.problems)
    ranges.take(nodes.values(), options, contents)
    names = list(nodes)
    checked = build_network(list(nodes.values()), [], locate=lambda _, i, field: origins[names[i]].locate(field)).nodes
    for i, record in enumerate(nodes.values()):
        record.clear()
        record |= checked.record(i)
