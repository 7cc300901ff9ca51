"""Changes a few nodes and arcs of a network without reading all the others again, so a city is edited at once."""

from collections.abc import Collection, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from solver.arrays import Ints
from solver.errors import NetworkError
from solver.network import Network, build_network
from solver.network.bounds import Bounds
from solver.network.columns import Arcs, Nodes
from solver.network.records import Record
from solver.readable import quoted

Table = TypeVar("Table", Nodes, Arcs)


def edited(
    network: Network, nodes: Mapping[int, Record] | None = None, arcs: Mapping[int, Record] | None = None
) -> Network:
    """With these fields set at these positions, and checked. None clears a field; the next free position adds a record.

    >>> from solver import load
    >>> edited(load("sample_networks/paper-example.json"), arcs={3: {"capacity": 9, "cost": None}}).arc_record(3)
    {'from': '2', 'to': '4', 'capacity': 9}
    """
    old_nodes, old_arcs = network.nodes, network.arcs
    nodes, arcs = dict(sorted((nodes or {}).items())), dict(sorted((arcs or {}).items()))
    node_records = [(old_nodes.record(i) if i < len(old_nodes) else {}) | dict(new) for i, new in nodes.items()]
    arc_records = [(network.arc_record(i) if i < len(old_arcs) else {}) | dict(new) for i, new in arcs.items()]

    def locate(table: str, index: int, field: str) -> str:
        record = (node_records if table == "nodes" else arc_records)[index]
        names = [record.get(key) for key in (("id",) if table == "nodes" else ("from", "to"))]
        return f"{' to '.join(map(quoted, names))}, {field}"

    new_nodes = _spliced(old_nodes, build_network(node_records, [], locate=locate).nodes, list(nodes))
    if len(new_nodes.index) < len(new_nodes):
        name = next(name for i, name in enumerate(new_nodes.id) if new_nodes.index[name] != i)
        raise NetworkError(f"{quoted(name)} is already the name of another node. Give each node its own name.")
    ends = [name for name in {arc.get(end) for arc in arc_records for end in ("from", "to")} if name in new_nodes.index]
    part = build_network([{"id": name} for name in ends], arc_records, locate=locate).arcs
    position = np.array([new_nodes.index[name] for name in ends], dtype=np.int64)
    part = replace(part, tail=position[part.tail], head=position[part.head])
    return replace(network, nodes=new_nodes, arcs=_spliced(old_arcs, part, list(arcs)), notices=(), doubts=())


def without_nodes(network: Network, gone: Collection[int]) -> Network:
    """Their arcs go with them."""
    kept = ~np.isin(np.arange(len(network.nodes)), list(gone))
    arcs, position = network.arcs, np.cumsum(kept) - 1
    arcs = _picked([arcs], np.flatnonzero(kept[arcs.tail] & kept[arcs.head]))
    arcs = replace(arcs, tail=position[arcs.tail], head=position[arcs.head])
    return replace(network, nodes=_picked([network.nodes], np.flatnonzero(kept)), arcs=arcs, notices=(), doubts=())


def _spliced(table: Table, part: Table, positions: list[int]) -> Table:
    if not positions:
        return table
    rows = np.arange(len(table) + sum(position >= len(table) for position in positions))
    rows[positions] = len(table) + np.arange(len(part))
    return _picked([table, part], rows)


def _picked(tables: list[Table], rows: Ints) -> Table:
    """These rows, counted through the tables one after the other."""
    columns: dict[str, Any] = {}
    for field in fields(tables[0]):
        parts = [getattr(table, field.name) for table in tables]
        if isinstance(parts[0], np.ndarray):
            columns[field.name] = np.concatenate(parts)[rows]
        else:
            values = [value for part in parts for value in part]
            chosen = tuple(map(values.__getitem__, rows.tolist()))
            columns[field.name] = Bounds(chosen) if isinstance(parts[0], Bounds) else chosen
    return replace(tables[0], **columns)
