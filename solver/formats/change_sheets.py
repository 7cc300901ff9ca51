"""Reads sheets of scenarios and of projects. A row says whose it is, what it changes, and how:

    Project   | Cost | Road      | From | To   | Capacity | Field | Value
    Widening  | 900  | Mill Road |      |      | × 1.5    |       |
    Bypass    | 2000 |           | Town | Camp | 1200     | time  | 4

A field has a column of its own, or is named under Field. With no subject, it is a setting or a factor for everywhere.
"""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from solver.errors import NetworkError, Problem
from solver.formats.tabular.cells.spelling import is_comment, phrase, split_brackets, vocabulary
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.tables import Cell, Grid, Table, Unreadable, nonblank, text_of
from solver.network import Network
from solver.network.change_records import FACTORS, OWN_FIELDS, ROW_FIELDS, ROWS
from solver.network.changes import Changes, Edit, with_ids
from solver.network.distributions import parse_bound, plain_number, scaled
from solver.network.editing import unique
from solver.network.fields import Field
from solver.network.kinds import BOUND, COORDINATE, FLAG, HORIZON, MINUTES, NUMBER, PERIOD, clean_text
from solver.network.named_changes import LISTS
from solver.network.records import nearest_field
from solver.network.scenarios import adopted, bare, with_entry
from solver.readable import quoted

CLEARED = "(none)"
Sheet = tuple[Grid, bool]  # and whether Stowflow wrote its file

_COLUMNS = vocabulary(
    scenarios="scenario, scenario name",
    projects="project, project name",
    cost="building cost, cost, price, project cost",
    arcs="arc, road, street, pipe, link",
    nodes="node, place, site, junction",
    areas="area",
    field="field",
    value="value",
    note="note, notes, comment, comments, remarks",
) | {"from": "from", "to": "to"}
_FACTOR = re.compile(r"[×xX*]\s*(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)|(\d+(?:[.,]\d+)?)\s*%")
_COST = Field(NUMBER, 0, "cost")


def _header(grid: Grid) -> tuple[str, int, list[str | None]]:
    """Which list the sheet may hold, if any; the number of its header's row; and what the headers mean."""
    for number, cells in enumerate(grid.rows[:10], 1):
        names = [_COLUMNS.get(phrase(split_brackets(text_of(cell))[0])) for cell in nonblank(cells)]
        if len(names) > 1 and (which := next((name for name in names if name in LISTS), None)):
            return which, number, names
    return "", 0, []


def recognises(grid: Grid, beside_arcs: bool) -> bool:
    """A table of arcs or nodes may have a column "Project" too, so that alone is not enough."""
    which, _, names = _header(grid)
    if not which or which in phrase(grid.sheet or PurePath(grid.file).stem) or {"field", "value"} <= {*names}:
        return bool(which)
    return names[0] == which and (beside_arcs if "to" in names else "arcs" in names)


def with_sheets(network: Network, sheets: Iterable[Sheet], decimal: str | None = None) -> Network:
    """With their scenarios and projects, each in place of any that has its name. Its notices and doubts grow."""
    notices, doubts = list(network.notices), list(network.doubts)
    for grid, exact in sheets:
        reader = _Reader(grid, exact, decimal)
        for name, entry in reader.entries().items():
            network, record = _resolved(network, name, entry)
            new = [row["id"] for row in record.get("arcs", ()) if "from" in row and "time" not in row]
            if new and not exact and network.arcs.time.any():
                reader.doubts.append(f"{grid.place}: in {quoted(name)}, the new arc {quoted(new[0])} takes no time.")
            names = [one.name for one in getattr(network, reader.which)]
            if name in names:
                notices.append(f"{grid.place}: {quoted(name)} takes the place of the one of that name.")
            network = with_entry(network, reader.which, names.index(name) if name in names else None, record)
        doubts += reader.doubts
        notices += reader.doubts + reader.notices
    return replace(network, notices=tuple(notices), doubts=tuple(doubts))


@dataclass
class _Entry:
    """`parts` are keyed by a setting's name, or by a table and a subject: a name, and for an arc any ends."""

    cost: float | None = None
    parts: dict[tuple[str, ...], Any] = field(default_factory=dict)


def _counts(cells: Sequence[Cell], exact: bool) -> bool:
    first = "".join(map(text_of, nonblank(cells)[:1]))
    return bool(first) and (exact or not (is_comment(first) or first.startswith("```")))


class _Factor(float):
    """Of what is there."""


class _Reader:
    def __init__(self, grid: Grid, exact: bool, decimal: str | None) -> None:
        self.which, first, _ = _header(grid)
        headers = list(map(text_of, grid.rows[first - 1]))
        rows = [(number, cells) for number, cells in enumerate(grid.rows[first:], first + 1) if _counts(cells, exact)]
        headers += [""] * (max((len(cells) for _, cells in rows), default=0) - len(headers))
        columns = [[cells[i] if i < len(cells) else "" for _, cells in rows] for i in range(len(headers))]
        style: dict[str, Any] = {"separator": grid.separator, "first_column": 0, "typed": True, "exact": exact}
        self.table, self.decimal = Table(grid.place, headers, columns, [number for number, _ in rows], **style), decimal
        self.problems: list[Problem] = []
        self.notices: list[str] = []
        self.doubts: list[str] = []
        self.at: dict[str, int] = {}
        self.others: list[int] = []
        for i, header in enumerate(headers):
            role = _COLUMNS.get(phrase(split_brackets(header)[0]))
            if role and role not in self.at and (role != "cost" or self.which == "projects"):
                self.at[role] = i
            elif role != "note":
                self.others.append(i)

    def _text(self, row: int, role: str) -> str:
        try:
            return clean_text(text_of(self.table.columns[self.at[role]][row])) if role in self.at else ""
        except ValueError as error:
            raise NetworkError([Problem(self.table.locate(row, self.at[role]), str(error))]) from None

    def _refuse(self, row: int, column: int | None, message: str) -> None:
        self.problems.append(Problem(self.table.locate(row, column), message))

    def entries(self) -> dict[str, _Entry]:
        entries: dict[str, _Entry] = {}
        name, noun = "", self.which[:-1]
        for row in range(len(self.table)):
            if not (name := self._text(row, self.which) or name):  # a blank goes on with the one above
                self._refuse(row, self.at[self.which], f"the {noun} has no name. Give it one.")
                continue
            entry = entries.setdefault(name, _Entry())
            if self._text(row, "cost"):
                cost = self._value(row, self.at["cost"], _COST)
                if entry.cost not in (None, cost):
                    self._refuse(row, self.at["cost"], f"{quoted(name)} has a cost already. Give the whole cost once.")
                entry.cost = cost
            self._add(entry, row)
        if self.problems:
            raise NetworkError(self.problems)
        return entries

    def _add(self, entry: _Entry, row: int) -> None:
        ends = self._text(row, "from"), self._text(row, "to")
        tables = [table for table in ROWS if self._text(row, table) or (table == "arcs" and any(ends))]
        if len(tables) > 1 or any(ends) != all(ends):
            self._refuse(row, None, "a row changes one arc, node or area, and From needs To. Put each in its own row.")
            return
        subject = (tables[0], self._text(row, tables[0]), *filter(None, ends)) if tables else ()
        values = entry.parts.setdefault(subject, {}) if subject else {}
        given = list(self._given(row))
        if subject and not given and not self.table.exact:
            self.doubts.append(f"{self.table.locate(row)}: it gives no value, so it changes nothing.")
        for column, title in given:
            fields = ROW_FIELDS[subject[0]] if subject else {**FACTORS, **OWN_FIELDS}
            if (name := _field_named(title, fields)) is None:
                close = nearest_field(title, fields)
                mend = f'Did you mean "{close}"?' if close else 'Use a field of the network file, or call it "Note".'
                whose = subject[0] if subject else "the file"
                self._refuse(row, column, f"{quoted(title)} is not a field of {whose}. {mend}")
            elif subject:
                values[name] = self._value(row, column, fields[name], name in FACTORS)
            elif name in OWN_FIELDS:
                entry.parts[(name,)] = self._value(row, column, fields[name])
            elif factor := _factor(self.table.columns[column][row]):
                entry.parts.setdefault(("scale",), {})[name] = plain_number(float(factor))
            else:
                self._refuse(row, column, "the row names no arc or node. Name one, or for all write a factor: × 0.8.")

    def _given(self, row: int) -> Iterator[tuple[int, str]]:
        """The column of each value, and what its field is called."""
        yield from ((i, self.table.headers[i]) for i in self.others if self.table.columns[i][row] != "")
        if self._text(row, "field") and self._text(row, "value"):
            yield self.at["value"], self._text(row, "field")
        elif self._text(row, "field") or self._text(row, "value"):
            self._refuse(row, None, f'a Field needs a Value, and a Value a Field. To clear one, write "{CLEARED}".')

    def _value(self, row: int, column: int, declared: Field, may_scale: bool = False) -> Any:
        cell, kind = self.table.columns[column][row], declared.kind
        if cell == CLEARED:
            return None
        if may_scale and (factor := _factor(cell)):
            return factor
        # Its column may hold other kinds of value, so only the numbers in it say which decimal mark is meant.
        cells = Cells(_beside_numbers(self.table, row, column), [column], self.decimal, [])
        value: Any = text_of(cell)
        if kind is FLAG:
            value = cells.flags(column)[row]
        elif self.table.exact and kind is BOUND and _is_bound(cell):
            value = cell
        elif kind in (MINUTES, PERIOD, HORIZON):
            value = cells.minutes(column, 1)[row]
        elif kind in (BOUND, NUMBER, COORDINATE):
            value = cells.amounts(column)[row]
        elif value.startswith(("[", "{")) and (kind.nested or declared.name in ("shape", "outline")):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        elif not isinstance(cell, str | Unreadable) and kind.written is not str:
            value = cell
        self.doubts += [doubt.fact for doubt in cells.doubts if doubt.fact not in self.doubts]
        if own := [problem for problem in cells.problems if problem.index == row]:
            self.problems += own
            return None
        try:
            declared.parse(value)
        except ValueError as error:
            self._refuse(row, column, str(error))
        return plain_number(value) if isinstance(value, float) else value


def _beside_numbers(table: Table, row: int, column: int) -> Table:
    cells = table.columns[column]
    near: list[Cell] = [""] * len(cells)
    for i in range(max(0, row - 20), min(len(cells), row + 20)):
        if i == row or re.fullmatch(r"[\d.,]+", text_of(cells[i])):
            near[i] = cells[i]
    return replace(table, columns=[near if i == column else own for i, own in enumerate(table.columns)])


def _is_bound(cell: Cell) -> bool:
    with suppress(ValueError):
        return bool(parse_bound(cell))
    return False


def _factor(cell: Cell) -> _Factor | None:
    found = _FACTOR.fullmatch(text_of(cell))
    return _Factor((found[1] or f"{found[2]}e-2").replace(",", ".")) if found else None


def _field_named(title: str, fields: Mapping[str, Field]) -> str | None:
    """A unit in brackets would not be converted, so only minutes may stand there."""
    name, unit = split_brackets(title)
    names = {phrase(text): key for key, one in fields.items() for text in (one.label, one.heading, key) if text}
    found = names.get(phrase(name)) or names.get(phrase(name).removeprefix("new "))
    return found if not unit or (unit.startswith("min") and found and fields[found].kind is MINUTES) else None


def _arcs_meant(network: Network, name: str, ends: Sequence[str]) -> list[int]:
    """By an id, a name, its ends, or both of the last two."""
    arcs, ids = network.arcs, network.nodes.id
    if name in arcs.index and not ends:
        return [arcs.index[name]]
    found = [i for i, own in enumerate(arcs.name) if not name or name.casefold() in (own.casefold(), arcs.id[i])]
    pairs = ((i, (ids[arcs.tail[i]], ids[arcs.head[i]])) for i in found)
    return [i for i, pair in pairs if not ends or (*ends,) in (pair, pair[:: -1 if arcs.two_way[i] else 1])]


def _resolved(network: Network, name: str, entry: _Entry) -> tuple[Network, dict[str, Any]]:
    """The entry as the network file holds it, and the network with an id for each arc that it names."""
    record: dict[str, Any] = {"name": name} | ({} if entry.cost is None else {"cost": entry.cost})
    rows: dict[str, dict[str, dict[str, Any]]] = {table: {} for table in ROWS}
    given, made_up, taken = dict[int, str](), set[str](), {*network.arcs.index}

    def id_for(ends: Sequence[str]) -> str:
        made_up.add(made := unique(" to ".join(ends), taken, Counter()))
        return made

    def add(table: str, key: str, values: Mapping[str, Any], old: Mapping[str, Any]) -> None:
        row = rows[table].setdefault(key, {ROWS[table]: key})
        for title, value in values.items():
            if isinstance(value, _Factor):
                factor = value * entry.parts.get(("scale",), {}).get(title, 1)
                if title in old:  # any other is 0 or unlimited, and stays so
                    row[title] = scaled(parse_bound(old[title]), factor).written()
            else:
                row[title] = value

    for (part, *subject), values in entry.parts.items():
        record.setdefault(part, values)
        if not subject:
            continue
        key, *ends = subject
        if part != "arcs":
            at = network.nodes.index.get(key) if part == "nodes" else None
            add(part, key, values, {} if at is None else network.nodes.record(at))
            continue
        meant = _arcs_meant(network, key, ends) if key in network.arcs.index or "from" not in values else []
        for i in meant:
            arc = network.arc_record(i)
            if "id" not in arc and i not in given:
                given[i] = id_for([arc["from"], arc["to"]])
            add(part, arc.get("id") or given[i], values, arc)
        if not meant:
            own = dict(zip(("from", "to", "name"), filter(None, (*ends, key)), strict=False)) if ends else {}
            add(part, id_for(ends) if ends else key, own | values, {})
    edit = Edit(with_ids(bare(network), given), Changes(arcs=tuple(rows["arcs"].values())), frozenset(made_up))
    network, changes = adopted(network, edit)
    tables = {table: list(changes.arcs if table == "arcs" else own.values()) for table, own in rows.items() if own}
    return network, record | tables
