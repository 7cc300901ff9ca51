"""What differs between two versions of a network, in words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from solver.network import Network
from solver.network.distributions import UNLIMITED
from solver.network.fields import SETTINGS, TABLES, Field
from solver.network.kinds import COORDINATE, DEPARTURE, END, FLAG, LINE, MINUTES, PERIOD, ROLE
from solver.network.matching import Match, matches
from solver.network.named_changes import LISTS
from solver.network.records import Record
from solver.network.shapes import Area
from solver.readable import counted

# A node's role comes first, and then its limits.
_TOLD = {
    table: sorted(
        (field for name, field in fields.items() if name != "id" and field.kind is not COORDINATE),
        key=lambda field: field.kind is not ROLE and field.default != UNLIMITED,
    )
    for table, fields in TABLES.items()
}


class Difference(NamedTuple):
    """`field` is a field of the network file, "direction", "added" or "removed". `positions` are in each version."""

    table: str  # "nodes", "arcs", or empty for the network's own fields and its areas
    label: str
    field: str
    before: str
    after: str
    positions: tuple[int | None, int | None] = (None, None)


def differences(before: Network, after: Network) -> list[Difference]:
    """Nodes are matched by id, and arcs by id or else by their ends. Order, layout and scenarios do not count."""
    found = [*_own_fields(before, after), *_areas(before, after)]
    for table in TABLES:
        for match in matches(before, after, table):
            network, at = (before, match.before or 0) if match.after is None else (after, match.after)
            label = network.arc_label(at) if table == "arcs" else network.nodes.id[at]
            found += [Difference(table, label, *row, (match.before, match.after)) for row in _rows(match, table)]
    return found


def _own_fields(before: Network, after: Network) -> Iterator[Difference]:
    old, new = before.settings(), after.settings()
    for name, field in SETTINGS.items():
        if name not in ("areas", *LISTS) and old.get(name) != new.get(name):
            yield Difference("", "The network", name, _text(field, old.get(name)), _text(field, new.get(name)))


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


def _rows(match: Match, table: str) -> Iterator[tuple[str, str, str]]:
    _, _, old, new = match
    if not (old and new):
        yield ("added", "", _summary(new, table)) if new else ("removed", _summary(old, table), "")
        return
    row = match.row()
    for field in (field for field in _TOLD[table] if field.name in row):
        was, now = old.get(field.name), new.get(field.name)
        redrawn = field.kind is LINE and was and now
        if not (redrawn and was in (now, new[field.name][::-1])):  # the same bends, from either end
            yield field.name, _text(field, was), "redrawn, " * bool(redrawn) + _text(field, now)
    if "reverse" in row and not (old.get("two_way") or new.get("two_way")):
        yield "direction", f"to {old['to']}", f"to {new['to']}"


def _text(field: Field, value: Any) -> str:
    if field.kind is FLAG:
        return "yes" if value else "no"
    if field.kind is LINE and value:
        return counted(len(value), "bend")
    if field.kind is DEPARTURE and value:
        return ", ".join(f"{share:.0%} by minute {minute}" for minute, share in value if share)
    text = field.absent if value is None else str(value)
    return f"{text} min" if field.kind in (MINUTES, PERIOD) and text[0].isdigit() else text


def _summary(record: Record, table: str) -> str:
    said = [f for f in _TOLD[table] if f.name in record and f.name != "name" and f.kind not in (ROLE, END, FLAG, LINE)]
    role = [record.get("role", "junction")] if table == "nodes" else []
    return ", ".join([*role, *(f"{f.name.replace('_', ' ')} {_text(f, record[f.name])}" for f in said)])
