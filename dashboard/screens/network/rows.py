"""The rows of a table as text."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from dashboard.screens.network import times
from solver import Network
from solver.network.fields import ARCS, NODES, TABLES
from solver.network.kinds import clean_text
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import GENERAL, Terms, terms_of

# The fields that are not typed, such as a shape, stay with their rows.
FIELDS = {table: {name: field for name, field in fields.items() if field.typed} for table, fields in TABLES.items()}
NAMING = {"nodes": ("id",), "arcs": ("from", "to")}
_OF_SUPPLIES = ("stock", "pattern", "reopens")
_LATER = ("storage_cost", "throughput", "x", "y", "ready")  # than those, for water and supplies


def fields_of(network: Network, table: str) -> list[str]:
    """In the order of the columns. What is about lasting supplies shows only where it applies, or is given."""
    fields, columns = FIELDS[table], getattr(network, table)
    if is_consumed(network):
        return sorted(fields, key=lambda name: name in _LATER)
    unused = (name for name in _OF_SUPPLIES if name in fields)
    hidden = [name for name in unused if all(value == fields[name].default for value in getattr(columns, name))]
    return [name for name in fields if name not in hidden]


def heading(name: str, terms: Terms = GENERAL) -> str:
    return (NODES.get(name) or ARCS[name]).heading.replace("Storage", terms.room.capitalize())


class Row(NamedTuple):
    origin: int | None  # its place in the network's list; None for a row that the user added
    cells: dict[str, str]

    @property
    def names(self) -> tuple[str, ...]:
        """A node's name, or an arc's ends, as the network will spell them."""
        names = [self.cells[name] for name in NAMING["nodes" if "id" in self.cells else "arcs"]]
        with suppress(ValueError):  # refused later, with its row
            names = list(map(clean_text, names))
        return tuple(names)


def cells_of(network: Network, table: str, i: int) -> dict[str, str]:
    record = times.shown(network, network.arc_record(i) if table == "arcs" else network.nodes.record(i))
    role = getattr(terms_of(network), record.get("role", "junction"))
    record |= {"two_way": "yes" if record.get("two_way") else "no", "role": role}
    return {name: str(record.get(name, "")) for name in FIELDS[table]}


def edited_rows(rows: Sequence[Row], table: str, changes: Mapping[str, Any]) -> list[Row]:
    """`changes` is the state of Streamlit's data editor: all that differs from the rows that it was given."""

    def merged(cells: Mapping[str, str], typed: Mapping[str, Any]) -> dict[str, str]:
        return {name: str(typed.get(name, cells.get(name)) or "").strip() for name in FIELDS[table]}

    typed = {int(position): cells for position, cells in changes.get("edited_rows", {}).items()}
    deleted = set(changes.get("deleted_rows", ()))
    kept = [Row(row.origin, merged(row.cells, typed.get(i, {}))) for i, row in enumerate(rows) if i not in deleted]
    return kept + [Row(None, merged({}, cells)) for cells in changes.get("added_rows", ())]
