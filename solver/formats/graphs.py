"""Graphs with attributes, from GraphML or NetworkX, and pandas DataFrames, as tables."""

import math
from collections import Counter
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from solver.formats.limits import check_arc_count, check_shape, refusal
from solver.formats.tabular.headers import meaning
from solver.formats.tabular.tables import Cell, Contents, Table, table_of, text_of
from solver.network.columns import TEXT_FIELDS
from solver.network.distributions import Distribution
from solver.readable import counted, quoted

Attributes = dict[str, Cell]

_ID, _FROM, _TO, _UNDIRECTED = "(node)", "(source)", "(target)", "(undirected)"  # no attribute has such a name


class Edge(NamedTuple):
    tail: str
    head: str
    undirected: bool
    attributes: Attributes


def add_graph(
    nodes: dict[str, Attributes], edges: list[Edge], about: Mapping[str, Any], place: str, contents: Contents
) -> None:
    contents.settle({key: about[key] for key in ("format", "version", *TEXT_FIELDS) if key in about}, place)
    names = _labels(nodes, place, contents.notices)
    rows = [{_FROM: names.get(tail, tail), _TO: names.get(head, head), **more} for tail, head, _, more in edges]
    numbers = [f"{i} ({quoted(row[_FROM])} to {quoted(row[_TO])})" for i, row in enumerate(rows, 1)]
    keys = {_FROM: "from", _TO: "to"} | ({} if edges else {"capacity": "capacity"})
    arcs = table_of(rows, place, "arcs", keys, noun="edge", numbers=numbers)
    if undirected := sum(edge.undirected for edge in edges):
        arcs.fixed[len(arcs.headers)] = "two_way"
        arcs.headers.append(_UNDIRECTED)
        arcs.columns.append([edge.undirected for edge in edges])
        contents.notices.append(f"{place}: {counted(undirected, 'edge')} without a direction became two-way.")
    else:  # a street map's directed graph already has an edge each way where "oneway" is false
        flags = [i for i, header in enumerate(arcs.headers) if meaning(header, "arcs")[0] == "one_way"]
        arcs.fixed |= dict.fromkeys(flags, "unused")
    records = [{_ID: names.get(node, node), **more} for node, more in nodes.items()]
    labels = [quoted(record[_ID]) for record in records]
    contents.tables += [arcs, table_of(records, place, "nodes", {_ID: "id"}, numbers=labels)]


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


def _attributes(values: Mapping[Any, Any]) -> Attributes:
    attributes = {str(key): _cell(value) for key, value in values.items()}
    position = values.get("pos")
    if isinstance(position, tuple | list | np.ndarray) and len(position) == 2:
        del attributes["pos"]
        attributes = {"x": _cell(position[0]), "y": _cell(position[1])} | attributes
    return attributes


def read_networkx(graph: Any, contents: Contents) -> None:
    place = "The graph"
    check_arc_count(graph.number_of_edges(), place)
    names = {node: text_of(_cell(node)) for node in graph}
    if twice := [name for name, count in Counter(names.values()).items() if count > 1]:
        raise refusal(place, f"two nodes are both written {quoted(twice[0])}. Relabel one.")
    nodes = {names[node]: _attributes(more) for node, more in graph.nodes(data=True)}
    undirected = not graph.is_directed()
    edges = [Edge(names[u], names[v], undirected, _attributes(more)) for u, v, more in graph.edges(data=True)]
    without = [edge for edge in edges if "capacity" not in edge.attributes]
    if 0 < len(without) < len(edges):
        for edge in without:
            edge.attributes["capacity"] = "unlimited"
        contents.notices.append(f"{place}: {counted(len(without), 'edge')} had no capacity: unlimited, as in NetworkX.")
    add_graph(nodes, edges, graph.graph, place, contents)


def read_frame(frame: Any, place: str, contents: Contents) -> None:
    """An index that is more than row numbers counts as the first columns."""
    check_shape(len(frame), len(frame.columns), place)
    index = frame.index
    headers = [text_of(_cell(name)) for name in frame.columns]
    plain = frame.astype(object).where(frame.notna(), None)
    columns = [[_cell(value) for value in plain.iloc[:, i].tolist()] for i in range(len(headers))]
    keyed = {meaning(header, "arcs")[0] for header in headers} >= {"from", "to"} or any(
        meaning(header, "nodes") == ("id", 0) for header in headers
    )
    if any(index.names) or not keyed:
        unnamed = ["from", "to"] if index.nlevels == 2 else [""] * index.nlevels
        headers[:0] = [str(name or default) for name, default in zip(index.names, unnamed, strict=True)]
        columns[:0] = [[_cell(value) for value in index.get_level_values(i).tolist()] for i in range(index.nlevels)]
    contents.tables.append(Table(place, headers, columns, [quoted(label) for label in index], noun="index"))
