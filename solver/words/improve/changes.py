"""A set of changes in words."""

from solver.improve.differences import Difference, differences
from solver.network import Network
from solver.network.changes import Changes
from solver.readable import number
from solver.words.improve.names import field_name, values_told
from solver.words.language.amounts import sentence


def described(changes: Changes, network: Network) -> list[str]:
    """A line for each thing that they do to this network, and then those that they cannot do."""
    scaled = [_scaled(network, name, factor) for name, factor in changes.scale.items()]
    lines = [f"Everywhere: {', '.join(scaled)}"] * bool(scaled)
    lines += [f"Area {row['name']}: {_of_area(**row)}" for row in changes.areas]
    # Those two reach many nodes and arcs, which need no line each.
    start, end = Changes(scale=changes.scale, areas=changes.areas).apply(network), changes.apply(network)
    return [*lines, *(f"{one.label}: {_told(network, one)}" for one in differences(start, end)), *end.doubts]


def summary(changes: Changes, network: Network, most: int = 4) -> str:
    """In a few sentences, its note last. A street whose pieces all change alike is named once."""
    scaled = Changes(scale=changes.scale, areas=changes.areas)
    lines, start, end = described(scaled, network), scaled.apply(network), changes.apply(network)
    alike: dict[tuple[str, str], list[str]] = {}
    for one in differences(start, end):
        at = one.positions[0] if one.table == "arcs" else None
        street = "" if at is None else start.arcs.name[at]
        told = "closed" if (one.field, one.after) in (("capacity", "0"), ("closes", "0 min")) else _told(network, one)
        if told == "closed" and _oncoming_is_open(end, one.positions[1] or 0):
            told = "closed one way"
        alike.setdefault((street or one.label, told), []).append(one.label)
    for (name, told), labels in alike.items():
        pieces = f" ({len(labels)} stretches)" * (len(labels) > 1)
        lines.append(sentence(told)[:-1] if name == "The network" else f"{name}{pieces}: {told}")
    lines[most:] = [f"And {len(lines) - most:,} more changes"] if len(lines) > most + 1 else lines[most:]
    return " ".join([*(f"{line}." for line in lines or ["No change"]), *end.doubts[:1], changes.note]).strip()


def _oncoming_is_open(network: Network, arc: int) -> bool:
    arcs = network.arcs
    oncoming = (arcs.tail == arcs.head[arc]) & (arcs.head == arcs.tail[arc])
    return bool((oncoming & ~arcs.capacity.always_zero & (arcs.closes > 0)).any())


def _scaled(network: Network, field: str, factor: float) -> str:
    """As the scaling form has it."""
    if field == "time":
        return f"speed {number(100 / factor)}%"
    called = "people" if field == "supply" and network.purpose == "evacuation" else _called(network, field)
    return f"{called} {number(100 * factor)}%"


def _called(network: Network, field: str) -> str:
    return field_name(network, field).replace("_", " ")


def _of_area(people: float | None = None, ready: float | None = None, **row: object) -> str:
    parts = ["removed"] * bool(row.get("remove")) + ["outlined"] * ("outline" in row)
    amounts = (("{} people", people), ("ready at minute {}", ready))
    return ", ".join(parts + [words.format(number(value)) for words, value in amounts if value is not None])


def _told(network: Network, one: Difference) -> str:
    marks = {"added": f"added ({one.after})", "removed": "removed", "direction": "reversed"}
    before, after = (value or "none" for value in values_told(one))
    return marks.get(one.field, f"{_called(network, one.field)} from {before} to {after}")
