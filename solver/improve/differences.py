"""What differs between two versions of a network."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from solver.network import Network
from solver.network.columns import TEXT_FIELDS
from solver.network.shapes import Area, Line
from solver.readable import counted

Record = dict[str, Any]
Pair = tuple[int | None, int | None]

_UNLIMITED = dict.fromkeys(("supply", "demand", "throughput"), "unlimited")
_DEFAULTS = {
    "nodes": {"role": "junction", **_UNLIMITED, "storage": 0, "storage_cost": 0, "priority": "none"}
    | {"ready": 0, "area": "none"},
    "arcs": {"capacity": 0, "cost": 0, "minimum": 0, "two_way": False, "name": ""}
    | {"time": 0, "closes": "never", "shape": ()},
}
_MINUTES = ("period", "ready", "time", "closes")


class Difference(NamedTuple):
    """`field` is a field of the network file, "direction", "added" or "removed". `positions` are in each version."""

    table: str  # "nodes", "arcs", or empty for the network's own fields and its areas
    label: str
    field: str
    before: str
    after: str
    positions: Pair = (None, None)


def differences(before: Network, after: Network) -> list[Difference]:
    """Nodes are matched by id, and arcs by their ends. Their order, and where nodes are drawn, do not count."""
    found = [*_own_fields(before, after), *_areas(before, after)]
    old, new = _records(before), _records(after)
    # Among parallel arcs, the unchanged ones pair off first, then those only reversed, then those with the same name.
    keys: dict[str, list[Callable[[Record], Hashable]]] = {
        "nodes": [lambda node: node["id"]],
        "arcs": [
            lambda arc: (_ends(arc), *_values(arc, "arcs")),
            lambda arc: (_ground(arc), *_values(arc, "arcs")),
            lambda arc: (_ends(arc), arc.get("name")),
            _ends,
            lambda arc: (arc["from"], arc["to"]),
            lambda arc: (_ground(arc), arc.get("name")),
        ],
    }
    for table, defaults in _DEFAULTS.items():
        for pair in _pairs(old[table], new[table], keys[table]):
            i, j = pair
            if i is not None and j is not None:
                values = zip(defaults, _values(old[table][i], table), _values(new[table][j], table), strict=True)
                rows = [_changed(field, was, now) for field, was, now in values if was != now]
                rows += _turn(old[table][i], new[table][j])
            elif i is not None:
                rows = [("removed", _summary(old[table][i], table), "")]
            else:
                rows = [("added", "", _summary(new[table][j or 0], table))]
            network, position = (before, i or 0) if j is None else (after, j)
            for row in rows:
                label = network.arc_label(position) if table == "arcs" else network.nodes.id[position]
                found.append(Difference(table, label, *row, pair))
    return found


def _own_fields(before: Network, after: Network) -> Iterator[Difference]:
    old, new = before.settings(), after.settings()
    for field, default in (dict.fromkeys(TEXT_FIELDS, "") | {"purpose": "general", "period": "none"}).items():
        if (was := old.get(field, default)) != (now := new.get(field, default)):
            yield Difference("", "The network", *_changed(field, was, now))


def _areas(before: Network, after: Network) -> Iterator[Difference]:
    old, new = ({area.name: area for area in network.areas} for network in (before, after))
    for name in new | old:
        if name not in old:
            yield Difference("", f"Area {name}", "added", "", _outline(new[name]))
        elif name not in new:
            yield Difference("", f"Area {name}", "removed", _outline(old[name]), "")
        elif old[name] != new[name]:
            yield Difference("", f"Area {name}", "outline", _outline(old[name]), f"redrawn, {_outline(new[name])}")


def _outline(area: Area) -> str:
    return counted(sum(len(set(ring)) for ring in area.outline), "corner")


def _records(network: Network) -> dict[str, list[Record]]:
    """A two-way arc is the same whichever end comes first, so its bends are put in one order."""
    arcs = [network.arc_record(i) for i in range(len(network.arcs))]
    for arc, shape in zip(arcs, network.arcs.shape, strict=True):
        arc["shape"] = min(shape, shape[::-1])
    return {"nodes": [network.nodes.record(i) for i in range(len(network.nodes))], "arcs": arcs}


def _ends(arc: Record) -> Hashable:
    ends = arc["from"], arc["to"]
    return frozenset(ends) if arc.get("two_way") else ends


def _ground(arc: Record) -> Hashable:
    """Its ends, whichever way it runs."""
    return frozenset((arc["from"], arc["to"]))


def _turn(old: Record, new: Record) -> list[tuple[str, str, str]]:
    turned = old.get("to") != new.get("to") and not (old.get("two_way") or new.get("two_way"))
    return [("direction", f"to {old['to']}", f"to {new['to']}")] if turned else []


def _values(record: Record, table: str) -> list[object]:
    return [record.get(field, default) for field, default in _DEFAULTS[table].items()]


def _changed(field: str, was: Any, now: Any) -> tuple[str, str, str]:
    if field == "shape":
        return field, _bends(was), ("redrawn, " if was and now else "") + _bends(now)
    return field, _text(field, was), _text(field, now)


def _bends(shape: Line) -> str:
    return counted(len(shape), "bend") if shape else "straight"


def _text(field: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value} min" if field in _MINUTES and not isinstance(value, str) else str(value)


def _summary(record: Record, table: str) -> str:
    unsaid = ("role", "name", "two_way", "shape")
    said = [field for field in _DEFAULTS[table] if field in record and field not in unsaid]
    role = [record.get("role", "junction")] if table == "nodes" else []
    return ", ".join([*role, *(f"{field.replace('_', ' ')} {_text(field, record[field])}" for field in said)])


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
