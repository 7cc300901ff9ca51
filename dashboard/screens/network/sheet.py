"""Rows of a table as text, and the network that they describe once the user has edited them."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, zip_longest
from typing import Any, NamedTuple

from dashboard.screens.network import times
from solver import Network, NetworkError
from solver.network import build_network
from solver.network.fields import ARCS, NODES, REQUIRED, TABLES
from solver.network.kinds import ROLES, clean_text
from solver.network.named_changes import with_renames
from solver.readable import listing, quoted
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import GENERAL, Terms, phrased, terms_of

# The fields that are not typed, such as a shape, stay with their rows.
FIELDS = {table: {name: field for name, field in fields.items() if field.typed} for table, fields in TABLES.items()}
_REQUIRED = {table: [name for name in fields if fields[name].default is REQUIRED] for table, fields in TABLES.items()}
_OF_SUPPLIES = ("stock", "pattern", "reopens")
_LATER = ("storage_cost", "throughput", "x", "y", "ready")  # than those, for water and supplies
_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0", ""), False)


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


def _with_pasted(rows: Sequence[Row], table: str, text: str, network: Network) -> list[Row]:
    """Add lines copied from a spreadsheet. A first line of headings may give the columns in any order.

    A line that names a node which is there changes that node.
    """
    try:
        lines = [[cell.strip() for cell in line] for line in csv.reader(io.StringIO(text, newline=""), delimiter="\t")]
    except csv.Error:
        raise NetworkError("This is not a block of spreadsheet cells. Copy the cells again.") from None
    lines, terms = [line for line in lines if any(line)], terms_of(network)
    known = {word.lower(): name for name in FIELDS[table] for word in (name, heading(name), heading(name, terms))}
    columns = fields_of(network, table)
    if lines and sum(cell.lower() in known for cell in lines[0]) >= min(2, len(lines[0])):
        headings = lines.pop(0)
        if strange := [quoted(cell) for cell in headings if cell and cell.lower() not in known]:
            raise NetworkError(
                f"There is no column {listing(strange)}. Use {listing([heading(name, terms) for name in columns], 12)}."
            )
        columns = [known.get(cell.lower(), "") for cell in headings]
        if twice := [heading(name, terms) for name in FIELDS[table] if columns.count(name) > 1]:
            raise NetworkError(f"The column {twice[0]} is there twice. Keep one.")
    if not lines or (table == "arcs" and max(map(len, lines)) == 1):
        raise NetworkError("No rows of cells were found. Copy them from a spreadsheet, or use the Upload screen.")
    result = list(rows)
    present = {row.cells["id"]: i for i, row in enumerate(rows)} if table == "nodes" else {}
    for number, line in enumerate(lines, 1):
        if any(cell and not name for name, cell in zip_longest(columns, line)):
            raise NetworkError(f"Row {number} of what you pasted has a cell with no column. Copy fewer columns.")
        cells = {name: cell for name, cell in zip(columns, line, strict=False) if name}
        if (i := present.pop(cells.get("id", ""), None)) is None:
            result.append(Row(None, dict.fromkeys(FIELDS[table], "") | cells))
        else:
            result[i] = Row(result[i].origin, result[i].cells | cells)
    return result


def _row_names(rows: Sequence[Row]) -> list[str]:
    new = count(1)
    return [f"New row {next(new)}" if row.origin is None else f"Row {row.origin + 1}" for row in rows]


@dataclass
class Sheet:
    """The rows of `base` that are `shown`. Every edit is worked out from `base`, so a mended typo leaves no trace."""

    base: Network
    table: str
    shown: Sequence[int]
    notes: list[str] = field(default_factory=list)  # about the rows that were last read

    def rows(self) -> list[Row]:
        return [Row(i, cells_of(self.base, self.table, i)) for i in self.shown]

    def with_pasted(self, rows: Sequence[Row], text: str) -> list[Row]:
        """A node that the paste changes is shown from now on, whatever the search or the page."""
        shown = set(self.shown)
        others = [i for i in range(len(self.base.nodes)) if i not in shown] if self.table == "nodes" else []
        hidden = {i: Row(i, cells_of(self.base, self.table, i)) for i in others}
        pasted = _with_pasted([*rows, *hidden.values()], self.table, text, self.base)
        result = [row for row in pasted if row.origin is None or row != hidden.get(row.origin)]
        self.shown = sorted(shown.union(row.origin for row in result if row.origin is not None))
        return result

    def network(self, rows: Sequence[Row]) -> Network:
        """NetworkError places each problem by its row and column on the screen."""
        self.notes = []
        document = self.base.to_dict()
        records, shown = document[self.table], set(self.shown)
        named = [(place, row) for place, row in zip(_row_names(rows), rows, strict=True) if self._counts(place, row)]
        if self.table == "nodes":
            named = self._follow_names(named)
        entries = {i: (f"Row {i + 1}", record) for i, record in enumerate(records) if i not in shown}
        for i, (place, row) in enumerate(named, len(records)):
            entries[i if row.origin is None else row.origin] = place, self._record(records, row)
        places, changed = [entries[i][0] for i in sorted(entries)], [entries[i][1] for i in sorted(entries)]
        if self.table == "nodes":
            now = {record["id"]: entries[i][1]["id"] for i, record in enumerate(records) if i in entries}
            kept = (arc for arc in document["arcs"] if arc["from"] in now and arc["to"] in now)
            document["arcs"] = [arc | {"from": now[arc["from"]], "to": now[arc["to"]]} for arc in kept]
        document[self.table] = changed
        if self.table == "arcs":
            self._add_named_nodes(document)

        def locate(table: str, index: int, name: str) -> str:
            if table != self.table:
                return f"One of the {table}"
            names = [quoted(changed[index][key]) for key in _REQUIRED[table][:2] if changed[index].get(key)]
            column = heading(name, terms_of(self.base))
            return f"{places[index]}{' (' + ' to '.join(names) + ')' if names else ''}, {column}"

        network = build_network(document["nodes"], document["arcs"], document, locate=locate)
        return with_renames(network, now) if self.table == "nodes" else network

    def _counts(self, place: str, row: Row) -> bool:
        """A new row that is blank, half typed or a pasted header is passed over."""
        if row.origin is not None:
            return True
        required = _REQUIRED[self.table]
        if all(row.cells[name].lower() in (name, heading(name).lower()) for name in required):
            self.notes.append(f"{place} holds the column headings, and is passed over.")
            return False
        blank = [heading(name) for name in required if not row.cells[name]]
        if blank and any(row.cells.values()):
            self.notes.append(f"{place} is not in the network yet: fill in {listing(blank)}.")
        return not blank

    def _follow_names(self, named: list[tuple[str, Row]]) -> list[tuple[str, Row]]:
        """A list pasted over the same nodes in another order renames nothing: each keeps its arcs."""
        origins = {self.base.nodes.id[i]: i for i in self.shown}
        names = [row.cells["id"] for _, row in named]
        if len(set(names)) < len(names) or not set(origins) <= set(names):
            return named
        followed = []
        for place, row in named:
            origin = origins.get(row.cells["id"])
            before = {} if row.origin is None else cells_of(self.base, "nodes", row.origin)
            own = {} if origin is None else cells_of(self.base, "nodes", origin)
            # A position that the paste did not reach belongs to the node that was in this row before.
            position = {name: own.get(name, "") for name in "xy" if row.cells[name] == before.get(name, "")}
            followed.append((place, Row(origin, row.cells | position)))
        return followed

    def _record(self, records: list[dict[str, Any]], row: Row) -> dict[str, Any]:
        before = {} if row.origin is None else cells_of(self.base, self.table, row.origin)
        record = {} if row.origin is None else dict(records[row.origin])
        typed: dict[str, Any] = {name: text for name, text in row.cells.items() if text != before.get(name)}
        if "two_way" in typed:
            typed["two_way"] = _FLAGS.get(typed["two_way"].lower(), typed["two_way"])
        if "role" in typed:
            roles = {getattr(terms_of(self.base), role): role for role in ROLES}
            typed["role"] = roles.get(typed["role"].lower(), typed["role"])
        if typed.keys() & {"from", "to"}:
            record.pop("shape", None)
        for name in times.TIMES & typed.keys() if is_consumed(self.base) else ():
            if typed[name].strip("0.").replace(".", "").isdigit():
                self.notes.append(f"{typed[name]} was read as minutes. For hours or days, write 6 h or 2 days.")
        return record | times.taken(record, typed)

    def _add_named_nodes(self, document: dict[str, Any]) -> None:
        ends = dict.fromkeys(arc[end] for arc in document["arcs"] for end in ("from", "to"))
        new = {}
        for end in ends:
            try:
                if (name := clean_text(end)) and name not in self.base.nodes.index:
                    new[name] = {"id": name}
            except ValueError:
                continue  # refused later, with its row
        document["nodes"] += new.values()
        if new:
            names = listing([quoted(name) for name in new])
            self.notes.append(phrased(self.base, "New junctions: {}. Set their roles under {Nodes}.", names))
