"""Changes a few nodes and arcs of a network without reading all the others again, so a city is edited at once."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import fields, replace
from itertools import compress
from typing import Any, TypeVar

import numpy as np

from solver.arrays import Mask
from solver.errors import NetworkError
from solver.network import Network, build_network
from solver.network.columns import Arcs, Nodes
from solver.network.named_changes import with_renames
from solver.network.records import Record, taken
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
    _check_ids("nodes", new_nodes, nodes)
    ends = [name for name in {arc.get(end) for arc in arc_records for end in ("from", "to")} if name in new_nodes.index]
    part = build_network([{"id": name} for name in ends], arc_records, locate=locate).arcs
    position = np.array([new_nodes.index[name] for name in ends], dtype=np.int64)
    part = replace(part, tail=position[part.tail], head=position[part.head])
    new_arcs = _spliced(old_arcs, part, list(arcs))
    _check_ids("arcs", new_arcs, arcs)
    names = {old_nodes.id[i]: new_nodes.id[i] for i in nodes if i < len(old_nodes)}
    return with_renames(replace(network, nodes=new_nodes, arcs=new_arcs, notices=(), doubts=()), names)


def unique(base: str, taken: set[str], counts: Counter[str]) -> str:
    """Adds the name to those that are `taken`. `counts` remembers how far each base has been numbered."""
    name = base
    while name in taken:
        counts[base] += 1
        name = f"{base} ({counts[base] + 1})"
    taken.add(name)
    return name


def turned(arc: Record) -> dict[str, Any]:
    """As an edit: the arc the other way round, along the same ground."""
    return {"from": arc["to"], "to": arc["from"], "shape": arc.get("shape", [])[::-1] or None}


def without_nodes(network: Network, nodes: Collection[int], arcs: Collection[int] = ()) -> Network:
    """Their arcs go with them, and so do `arcs`."""
    kept, old = ~np.isin(np.arange(len(network.nodes)), list(nodes)), network.arcs
    left = _picked(old, kept[old.tail] & kept[old.head] & ~np.isin(np.arange(len(old)), list(arcs)))
    position = np.cumsum(kept) - 1
    left = replace(left, tail=position[left.tail], head=position[left.head])
    return replace(network, nodes=_picked(network.nodes, kept), arcs=left, notices=(), doubts=())


def _check_ids(name: str, table: Table, edits: Mapping[int, Record]) -> None:
    if any("id" in edit for edit in edits.values()) and len(table.index) < len(table) - table.id.count(""):
        raise NetworkError(taken(name, next(key for i, key in enumerate(table.id) if key and table.index[key] != i)))


def _spliced(table: Table, part: Table, positions: list[int]) -> Table:
    """With the rows of `part` at these positions. A column that stays the same is shared, not built again."""
    added: int = sum(position >= len(table) for position in positions)
    columns: dict[str, Any] = {}
    for name in (field.name for field in fields(table) if positions):
        old: Any = getattr(table, name)
        new: Any = getattr(part, name)
        if isinstance(old, np.ndarray):
            columns[name] = np.concatenate([old, new[:added]])
            columns[name][positions] = new
        elif added or [old[i] for i in positions] != list(new):
            values = [*old, *[None] * added]
            for i, value in zip(positions, new, strict=True):
                values[i] = value
            columns[name] = type(old)(values)
    return replace(table, **columns) if columns else table


def _picked(table: Table, kept: Mask) -> Table:
    columns = {field.name: getattr(table, field.name) for field in fields(table)}
    for name, old in columns.items():
        columns[name] = old[kept] if isinstance(old, np.ndarray) else type(old)(list(compress(old, kept.tolist())))
    return replace(table, **columns)
