"""Graphs with attributes, from NetworkX or from a file, and pandas DataFrames, as tables."""

import math
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import meaning, names_ends
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Cell, Contents, Table, table_of, text_of
from solver.network.columns import FORMAT
from solver.network.distributions import Distribution, parse_number
from solver.network.fields import SETTINGS
from solver.network.kinds import OSM_CREDIT
from solver.network.records import parse_setting, settings_in
from solver.network.shapes import parse_line
from solver.readable import counted, quoted

Attributes = dict[str, Cell]

_EDGE = "edge"
_ID, _FROM, _TO = "(node)", "(source)", "(target)"  # no attribute has such a name


class Edge(NamedTuple):
    tail: str
    head: str
    undirected: bool
    attributes: Attributes


def add_graph(
    nodes: dict[str, Attributes], edges: list[Edge], about: Mapping[str, Any], place: str, contents: Contents
) -> Table:
    """Returns the table of arcs."""
    contents.settle(_settings(about), place)
    if str(about.get("created_with")).startswith("OSMnx"):
        _from_osmnx(nodes, edges, contents)
    names = _labels(nodes, place, contents.notices)
    rows = [{_FROM: names.get(tail, tail), _TO: names.get(head, head), **more} for tail, head, _, more in edges]
    numbers = [f"{i} ({quoted(row[_FROM])} to {quoted(row[_TO])})" for i, row in enumerate(rows, 1)]
    keys = {_FROM: "from", _TO: "to"} | ({} if edges else {"capacity": "capacity"})
    arcs = table_of(rows, place, "arcs", keys, noun=_EDGE, numbers=numbers)
    if undirected := sum(edge.undirected for edge in edges):
        add_column(arcs, "(undirected)", "two_way", [edge.undirected for edge in edges])
        contents.notices.append(f"{place}: {counted(undirected, 'edge')} with no one direction became two-way.")
    else:
        flags = [i for i, header in enumerate(arcs.headers) if meaning(header, "arcs")[0] == "one_way"]
        arcs.fixed |= {i: "unused" for i in flags if _has_both_ways(edges, arcs.columns[i])}
    records = [{_ID: names.get(node, node), **more} for node, more in nodes.items()]
    labels = [quoted(record[_ID]) for record in records]
    contents.tables += [arcs, table_of(records, place, "nodes", {_ID: "id"}, numbers=labels)]
    return arcs


def add_column(table: Table, header: str, field: str, cells: list[Cell]) -> None:
    table.fixed[len(table.headers)] = field
    table.headers.append(header)
    table.columns.append(cells)


def _has_both_ways(edges: list[Edge], one_way: list[Cell]) -> bool:
    """A street map's directed graph already has an edge each way where "oneway" is false."""
    pairs = {(edge.tail, edge.head) for edge in edges}
    streets = [edge for edge, flag in zip(edges, one_way, strict=True) if spelled(flag) in ("false", "0", "no")]
    return not streets or 2 * sum((edge.head, edge.tail) in pairs for edge in streets) > len(streets)


def doubt_direction(edges: list[Edge], place: str, options: Options, contents: Contents) -> None:
    """For a file that may hold a directed graph or an undirected one. Only the first can list an edge each way."""
    pairs = {(edge.tail, edge.head) for edge in edges}
    fields = {meaning(name, "arcs")[0] for name in {name for edge in edges for name in edge.attributes}}
    settled = options.two_way or fields & {"one_way", "two_way"} or any(edge.undirected for edge in edges)
    if edges and not settled and not any(tail != head and (head, tail) in pairs for tail, head in pairs):
        fact = f"{place} does not say whether its graph is directed. Each edge was read as one-way, from its first end."
        answers = Answer("One way"), Answer("Both ways", {"two_way": True})
        contents.doubts.append(Doubt(f"directed/{place}", fact, "Do they run one way or both?", "--two-way", answers))


def _settings(about: Mapping[str, Any]) -> dict[str, Any]:
    """Another program's graph may mean something else by "period" or "purpose"."""
    settings = settings_in(about)
    if settings.get("format") != FORMAT:
        for key in settings.keys() & SETTINGS:
            try:
                parse_setting(key, settings[key])
            except ValueError:
                del settings[key]
    return settings


def _from_osmnx(nodes: dict[str, Attributes], edges: list[Edge], contents: Contents) -> None:
    """OSMnx gives times in seconds, and a street's line with its two ends, which may run either way."""
    contents.texts.setdefault("credit", OSM_CREDIT)
    for tail, _, _, attributes in edges:
        if "travel_time" in attributes:
            attributes["travel_time (s)"] = attributes.pop("travel_time")
        with suppress(ValueError, KeyError):  # then it is drawn straight
            line = parse_line(str(attributes.pop("geometry")).removeprefix("LINESTRING").strip(" ()"))
            start = parse_number(nodes[tail]["x"]), parse_number(nodes[tail]["y"])
            bends = line[1:-1] if math.dist(start, line[0]) <= math.dist(start, line[-1]) else line[-2:0:-1]
            attributes["shape"] = ", ".join(f"{x} {y}" for x, y in bends)


def open_capacities(readings: list[Columns], options: Options, contents: Contents) -> None:
    """To NetworkX, an edge without a capacity has no limit. It may as well have been forgotten, so that is a doubt."""
    for reading in readings:
        table, column = reading.table, reading.of.get("capacity")
        if table.noun != _EDGE or table.exact or column is None or options.capacity is not None:
            continue
        cells = table.columns[column]
        if 0 < len(blank := [row for row, cell in enumerate(cells) if cell == ""]) < len(cells):
            table.columns[column] = ["unlimited" if cell == "" else cell for cell in cells]
            fact = f"{table.rows_named(blank)}: no capacity is given, which was read as unlimited, as in NetworkX."
            key, answers = f"edges without capacity/{table.place}", (Answer("No limit"),)
            contents.doubts.append(Doubt(key, fact, "Is there a limit?", "--capacity BOUND", answers, "capacity"))


def _labels(nodes: dict[str, Attributes], place: str, notices: list[str]) -> dict[str, str]:
    """The nodes' labels, taken out of their attributes, if every node has its own."""
    for key in ("label", "name", "Label", "Name"):
        labels = {node: " ".join(text_of(more.get(key, "")).split()) for node, more in nodes.items()}
        if nodes and len(set(labels.values()) - {""}) == len(nodes):
            notices.append(f'{place}: the nodes are named by their "{key}".')
            for more in nodes.values():
                del more[key]
            return labels
    return {}


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral) and abs(int(value)) < 1e100:
        return int(value)
    if isinstance(value, Real) and not isinstance(value, Integral):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, Distribution):
        return value.written()
    return "" if value is None else str(value)


def name_of(node: Any) -> str:
    """JSON has only lists for the tuples that name the nodes of a grid."""
    return text_of(_cell(tuple(node) if isinstance(node, list) else node))


def attributes_of(values: Mapping[Any, Any]) -> Attributes:
    attributes = {str(key): _cell(value) for key, value in values.items()}
    position = values.get("pos")
    if isinstance(position, tuple | list | np.ndarray) and len(position) == 2:
        del attributes["pos"]
        attributes = {"x": _cell(position[0]), "y": _cell(position[1])} | attributes
    return attributes


def read_networkx(graph: Any, contents: Contents) -> None:
    place = "The graph"
    check_arc_count(graph.number_of_edges(), place)
    names = {node: name_of(node) for node in graph}
    if twice := [name for name, count in Counter(names.values()).items() if count > 1]:
        raise refusal(place, f"two nodes are both written {quoted(twice[0])}. Relabel one.")
    nodes = {names[node]: attributes_of(more) for node, more in graph.nodes(data=True)}
    undirected = not graph.is_directed()
    edges = [Edge(names[u], names[v], undirected, attributes_of(more)) for u, v, more in graph.edges(data=True)]
    add_graph(nodes, edges, graph.graph, place, contents)


def read_frame(frame: Any, place: str, contents: Contents) -> None:
    """An index that is more than row numbers counts as the first columns."""
    check_shape(len(frame), len(frame.columns), place)
    index = frame.index
    headers = [text_of(_cell(name)) for name in frame.columns]
    plain = frame.astype(object).where(frame.notna(), None)
    columns = [[_cell(value) for value in plain.iloc[:, i].tolist()] for i in range(len(headers))]
    keyed = names_ends(headers) or any(meaning(header, "nodes") == ("id", 0) for header in headers)
    if any(index.names) or not keyed:
        unnamed = ["from", "to"] if index.nlevels == 2 else [""] * index.nlevels
        headers[:0] = [str(name or default) for name, default in zip(index.names, unnamed, strict=True)]
        columns[:0] = [[_cell(value) for value in index.get_level_values(i).tolist()] for i in range(index.nlevels)]
    contents.tables.append(Table(place, headers, columns, [quoted(label) for label in index], noun="index"))
