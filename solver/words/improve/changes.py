"""A set of changes in words."""

from solver.improve.differences import Difference, differences
from solver.network import Network
from solver.network.changes import Changes
from solver.readable import number
from solver.words.improve.names import field_name


def described(changes: Changes, network: Network) -> list[str]:
    """A line for each thing that they do to this network, and then those that they cannot do."""
    lines = [f"Everywhere: {_called(network, name)} × {number(factor)}" for name, factor in changes.scale.items()]
    lines += [f"Area {row['name']}: {_of_area(**row)}" for row in changes.areas]
    # Those two reach many nodes and arcs, which need no line each.
    start, end = Changes(scale=changes.scale, areas=changes.areas).apply(network), changes.apply(network)
    return [*lines, *(f"{one.label}: {_told(network, one)}" for one in differences(start, end)), *end.doubts]


def _called(network: Network, field: str) -> str:
    return field_name(network, field).replace("_", " ")


def _of_area(people: float | None = None, ready: float | None = None, **row: object) -> str:
    parts = ["removed"] * bool(row.get("remove")) + ["outlined"] * ("outline" in row)
    amounts = (("{} people", people), ("ready at minute {}", ready))
    return ", ".join(parts + [words.format(number(value)) for words, value in amounts if value is not None])


def _told(network: Network, one: Difference) -> str:
    marks = {"added": f"added ({one.after})", "removed": "removed", "direction": "reversed"}
    return marks.get(one.field, f"{_called(network, one.field)} from {one.before or 'none'} to {one.after or 'none'}")
