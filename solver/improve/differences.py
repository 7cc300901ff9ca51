"""What differs between two versions of a network."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from solver.network import Network
from solver.network.columns import TEXT_FIELDS

Record = dict[str, Any]
Pair = tuple[int | None, int | None]

_UNLIMITED = dict.fromkeys(("supply", "demand", "throughput"), "unlimited")
_DEFAULTS = {
    "nodes": {"role": "junction", **_UNLIMITED, "storage": 0, "storage_cost": 0, "priority": "none"},
    "arcs": {"capacity": 0, "cost": 0, "minimum": 0, "two_way": False, "name": ""},
}


class Difference(NamedTuple):
    """`field` is a field of the network file, or "added" or "removed". `positions` are those in each version."""

    table: str  # "nodes", "arcs", or empty for the network's own name, description and units
    label: str
    field: str
    before: str
    after: str
    positions: Pair = (None, None)


def differences(before: Network, after: Network) -> list[Difference]:
    """Nodes are matched by id, and arcs by their ends. Their order, and where nodes are drawn, do not count."""
    found = [
        Difference("", "The network", field, getattr(before, field), getattr(after, field))
        for field in TEXT_FIELDS
        if getattr(before, field) != getattr(after, field)
    ]
    old, new = before.to_dict(), after.to_dict()
    # Among parallel arcs, the unchanged ones pair off first, and then those with the same name.
    arc_keys = [lambda arc: (_ends(arc), *_values(arc, "arcs")), lambda arc: (_ends(arc), arc.get("name")), _ends]
    keys: dict[str, list[Callable[[Record], Hashable]]] = {
        "nodes": [lambda node: node["id"]],
        "arcs": [*arc_keys, lambda arc: (arc["from"], arc["to"])],
    }
    for table, defaults in _DEFAULTS.items():
        for pair in _pairs(old[table], new[table], keys[table]):
            i, j = pair
            if i is not None and j is not None:
                values = zip(defaults, _values(old[table][i], table), _values(new[table][j], table), strict=True)
                rows = [(field, _text(was), _text(now)) for field, was, now in values if was != now]
            elif i is not None:
                rows = [("removed", _summary(old[table][i], table), "")]
            else:
                rows = [("added", "", _summary(new[table][j], table))]
            network, position = (before, i or 0) if j is None else (after, j)
            for row in rows:
                label = network.arc_label(position) if table == "arcs" else network.nodes.id[position]
                found.append(Difference(table, label, *row, pair))
    return found


def _ends(arc: Record) -> Hashable:
    ends = arc["from"], arc["to"]
    return frozenset(ends) if arc.get("two_way") else ends


def _values(record: Record, table: str) -> list[object]:
    return [record.get(field, default) for field, default in _DEFAULTS[table].items()]


def _text(value: object) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _summary(record: Record, table: str) -> str:
    said = [field for field in _DEFAULTS[table] if field in record and field not in ("role", "name", "two_way")]
    role = [record.get("role", "junction")] if table == "nodes" else []
    return ", ".join([*role, *(f"{field.replace('_', ' ')} {record[field]}" for field in said)])


def _pairs(old: list[Record], new: list[Record], keys: list[Callable[[Record], Hashable]]) -> Iterator[Pair]:
    """Pair the records by one key after another. Those left over stand alone."""
    partner: dict[int, int] = {}
    unpaired = set(range(len(old)))
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for i in sorted(unpaired):
            waiting[key(old[i])].append(i)
        for j, record in enumerate(new):
            if j not in partner and (queue := waiting.get(key(record))):
                partner[j] = queue.popleft()
        unpaired.difference_update(partner.values())
    yield from ((partner.get(j), j) for j in range(len(new)))
    yield from ((i, None) for i in sorted(unpaired))
