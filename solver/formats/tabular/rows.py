"""The rows of arc and node tables as the records of a network file."""

import re
from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from solver.errors import Problem
from solver.formats.tabular.cells import DASHES, ROLE_WORDS, Cells, name_of
from solver.formats.tabular.columns import KINDS, Columns, split_ends
from solver.formats.tabular.headers import LEVELS, is_total, level_of, words
from solver.formats.tabular.numerals import is_currency, is_value
from solver.formats.tabular.tables import ALIGNED, COMMENT_MARKS, SPACES, Cell, Table, is_comment, text_of
from solver.network.distributions import plain_number
from solver.readable import quoted

Record = dict[str, Any]

_ARC_NUMBERS = ("capacity", *LEVELS, "sigma", "cost", "minimum")
_NODE_NUMBERS = ("supply", "demand", "storage", "limit", "storage_cost", "throughput", "priority", "x", "y")
_OPPOSITE = {"supply": "demand", "demand": "supply"}


class Origin(NamedTuple):
    """Where a record came from."""

    table: Table
    row: int
    columns: dict[str, int]

    def locate(self, name: str) -> str:
        stand_ins = {"from": ["ends"], "to": ["ends"], "supply": ["demand"], "demand": ["supply"]}.get(name, [])
        if name == "capacity" and name not in self.columns:
            return f"{self.table.locate(self.row)}, the capacity's columns"
        found = (self.columns[key] for key in (name, *stand_ins, "limit") if key in self.columns)
        return self.table.locate(self.row, next(found, None))


@dataclass
class Rows:
    """One table's records, with what was found on the way."""

    records: list[Record]
    origins: list[Origin]
    problems: list[Problem]
    units: dict[str, str] = field(default_factory=dict)


def _without(reading: Columns, skipped: dict[str, list[int]]) -> Table:
    table = reading.table
    for why, rows in skipped.items():
        if rows:
            first = next(text_of(cells[rows[0]]) for cells in table.columns if cells[rows[0]] != "")
            reading.notices.append(f"{table.rows_named(rows)}: skipped as {why} ({quoted(first)}).")
    if not (gone := {row for rows in skipped.values() for row in rows}):
        return table
    kept = [row for row in range(len(table)) if row not in gone]
    columns = [[cells[row] for row in kept] for cells in table.columns]
    return replace(table, columns=columns, numbers=[table.numbers[row] for row in kept])


def _filled(table: Table, row: int) -> list[Cell]:
    return [cells[row] for cells in table.columns if cells[row] != ""]


def _arc_rows(reading: Columns) -> Table:
    """Without totals and notes. A row that shares a node with another is an arc, whatever its ends are called."""
    table, of = reading.table, reading.of
    if not table.typed or table.cell_columns:
        return table
    if "ends" in of:
        ends = [(split_ends(text_of(cell)) or ("", ""))[:2] for cell in table.columns[of["ends"]]]
    else:
        ends = list(zip(*([text_of(cell) for cell in table.columns[of[end]]] for end in ("from", "to")), strict=True))
    uses = Counter(name for pair in ends if all(pair) for name in pair)
    heads = {head for _, head in ends}
    skipped: dict[str, list[int]] = defaultdict(list)
    for row, (tail, head) in enumerate(ends):
        if table.exact and tail and head:
            continue
        if tail.startswith(COMMENT_MARKS) and tail not in heads and tail.lstrip("#%/ ") in uses:
            why = "a comment"
        elif tail in ("", *DASHES) or head in ("", *DASHES) or is_comment(tail):
            why = _why_no_arc(table, row, tail, head, uses)
        elif len(ends) > 1 and uses[tail] == uses[head] == 1 + (tail == head):
            why = _why_apart(table, row, tail)
        else:
            continue
        if why:
            skipped[why].append(row)
    return _without(reading, skipped)


def _why_no_arc(table: Table, row: int, tail: str, head: str, names: Container[str]) -> str:
    """Of a row without two ends. Empty if it looks like an arc with a mistake, which must be reported."""
    cells, last = _filled(table, row), row == len(table) - 1
    first = text_of(cells[0])
    if (is_total(first) and (first not in names or last)) or (last and not tail + head and all(map(is_value, cells))):
        return "totals"
    commented = is_comment(tail)
    if commented and table.separator in (ALIGNED, SPACES):
        return "a note"
    pieces = re.split(r"[,;|\s]+", first)
    mistyped = pieces[0] in names and (len(pieces) == 1 or (len(pieces) > 2 and is_value(pieces[2])))
    wordy = not mistyped and not any(map(is_value, cells))
    return "a note" if wordy and (len(cells) == 1 or commented or not tail + head) else ""


def _why_apart(table: Table, row: int, tail: str) -> str:
    """Of a row whose two ends no other row has: "Total, all roads, 900", or "Source: survey, 2021" below a gap."""
    if is_total(tail):
        return "totals"
    below_gap = row > 0 and int(str(table.numbers[row])) > int(str(table.numbers[row - 1])) + 1
    return "a note" if below_gap and len(_filled(table, row)) == 2 else ""


def read_arcs(reading: Columns, decimal: str | None) -> Rows:
    table, of = _arc_rows(reading), reading.of
    cells = Cells(table, [of[name] for name in _ARC_NUMBERS if name in of], decimal, reading.notices)
    values = {
        name: cells.amounts(of[name], () if name == "capacity" else DASHES) for name in _ARC_NUMBERS if name in of
    }
    values |= {name: cells.names(of[name]) for name in ("from", "to", "name") if name in of}
    if "two_way" in of or "one_way" in of:
        values["two_way"] = cells.flags(of.get("two_way", of.get("one_way", 0)), "two_way" in of, ways=True)
        if "one_way" in of and (blank := [row for row, cell in enumerate(table.columns[of["one_way"]]) if cell == ""]):
            reading.notices.append(f"{table.rows_named(blank)}: it is not said whether the arc is one-way, so it is.")
    if "ends" in of:
        _split(cells, of["ends"], values)
    if "capacity" not in of and "capacity" not in values and {"low", "middle"} & of.keys():
        values["capacity"] = _estimates(cells, reading, values)
    if (
        "cost" in of
        and (table.typed or not table.exact)
        and (free := [row for row, cost in enumerate(values["cost"]) if cost is None])
    ):
        reading.notices.append(f"{table.rows_named(free)}: a blank cost was read as 0.")
    units = {name: cells.units[of[name]] for name in _ARC_NUMBERS if name in of and not level_of(cells.units[of[name]])}
    if not is_currency(currency := units.pop("cost", "").split("/")[0].strip()):
        currency = ""  # minutes times people are not minutes
    return _rows(cells, of, values, units | {"cost": currency})


def _rows(cells: Cells, of: dict[str, int], values: dict[str, list[Any]], units: dict[str, str]) -> Rows:
    records = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    origins = [Origin(cells.table, row, of) for row in range(len(records))]
    problems = sorted(cells.problems, key=lambda problem: problem.index or 0)
    return Rows(records, origins, problems, {name: unit for name, unit in units.items() if unit})


def _split(cells: Cells, column: int, values: dict[str, list[Any]]) -> None:
    pairs = []
    for row, text in enumerate(cells.names(column)):
        pairs.append(split_ends(text or "") or ("?", "?", False))
        if text != "?" and pairs[-1][0] == "?":
            cells.refuse(row, column, f"{quoted(text or '')} is not two nodes. Write it like (A, B) or A -> B.")
    values["from"], values["to"] = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    flags = values.get("two_way", [False] * len(pairs))
    values["two_way"] = [flag or pair[2] for flag, pair in zip(flags, pairs, strict=True)]


def _estimates(cells: Cells, reading: Columns, values: dict[str, list[Any]]) -> list[Any]:
    """Each row's low, middle and high as one bound."""
    of, count = reading.of, len(cells.table)
    present = [name for name in (*LEVELS, "sigma") if name in of]
    kinds = [None] * count
    if "distribution" in of:
        kinds = cells.choices(of["distribution"], KINDS, "is not linear, zigzag, normal, lognormal or fixed.")
    shapes = {("low", "middle", "high"): "Z", ("low", "high"): "L", ("middle", "sigma"): "N"}
    bounds: list[Any] = []
    alone: list[int] = []
    for row, kind in enumerate(kinds):
        given = {name: values[name][row] for name in present if values[name][row] is not None}
        parts = [plain_number(value) if isinstance(value, float) else value for value in given.values()]
        letter = kind or shapes.get(tuple(given))
        if len(parts) > 1 and not letter and len(set(parts)) > 1:
            missing = next((name for name in present if name not in given), "sigma")
            cells.refuse(row, of[missing], "the capacity needs a low and a high value, or one value alone.")
            bounds.append(0)
        elif parts and letter and (len(set(parts)) > 1 or letter in ("N", "LOGN")):
            bounds.append(f"{letter}({', '.join(map(str, parts))})")
        else:
            bounds.append(parts[0] if parts else None)
            alone += [row] if len(parts) == 1 else []
    form = {"Z": "a zigzag, whose middle is the median", "L": "linear", "N": "normal"}.get(
        shapes.get(tuple(present), "")
    )
    detail = f": {form}" if form and "distribution" not in of else ""
    reading.say(f"the columns {reading.named(*(of[name] for name in present))} were read as one capacity{detail}.")
    if present == ["low", "high"] and {"min", "minimum", "lower"} & set(words(cells.table.headers[of["low"]])):
        reading.say("if the low value is a flow that an arc must carry, say so (--column minimum=HEADER).")
    if alone:
        reading.notices.append(f"{cells.table.rows_named(alone)}: one value alone was read as a fixed capacity.")
    return bounds


def _node_rows(reading: Columns, ids: set[str]) -> Table:
    """A row whose name the arcs use is a node, whatever it is called."""
    table = reading.table
    if not table.typed or table.exact:
        return table
    totals, notes = [], []
    for row, cell in enumerate(table.columns[reading.of["id"]]):
        if name_of(cell, table) not in ids:
            cells = _filled(table, row)
            if is_total(cells[0]) or (cell == "" and row == len(table) - 1 and all(map(is_value, cells))):
                totals.append(row)
            elif len(cells) == 1 and (cell != "" or not is_value(cells[0])):
                notes.append(row)
    return _without(reading, {"totals": totals, "a note, or a name that no arc uses": notes})


def read_nodes(reading: Columns, ids: set[str], decimal: str | None) -> Rows:
    table, of = _node_rows(reading, ids), reading.of
    cells = Cells(table, [of[name] for name in _NODE_NUMBERS if name in of], decimal, reading.notices)
    values = {name: cells.amounts(of[name]) for name in _NODE_NUMBERS if name in of} | {"id": cells.names(of["id"])}
    advice = "is not a role. Write source, sink or junction, or leave the column out (--column unused=HEADER)."
    roles = cells.choices(of["role"], ROLE_WORDS, advice) if "role" in of else [_titled_role(reading)] * len(table)
    for role in ("source", "sink"):
        for row, ticked in enumerate(cells.flags(of[f"is_{role}"]) if f"is_{role}" in of else []):
            if ticked and roles[row] not in (None, role):
                cells.refuse(row, of[f"is_{role}"], f"this node is already a {roles[row]}. Give it one role.")
            roles[row] = role if ticked else roles[row]
    amounts = [name for name in ("supply", "demand", "storage", "limit", "throughput") if name in of]
    rows = _rows(cells, of, values | {"role": roles}, {name: cells.units[of[name]] for name in amounts})
    signed = [name for name in _OPPOSITE if name in of and _OPPOSITE[name] not in of]
    for name in signed:
        negative = [record for record in rows.records if isinstance(record[name], int | float) and record[name] < 0]
        for record in negative:
            record[_OPPOSITE[name]] = -record.pop(name)
        if negative:
            reading.say(f"a negative {name} was read as {_OPPOSITE[name]}.")
    rows.records = [{name: value for name, value in record.items() if value is not None} for record in rows.records]
    return rows


def _titled_role(reading: Columns) -> str | None:
    """A list called Sources needs no column to say so."""
    if reading.of.keys() & {"supply", "demand", "storage", "is_source", "is_sink"}:
        return None
    roles = {"sources": "source", "origins": "source", "sinks": "sink", "destinations": "sink"}
    for title in reading.table.titles:
        if role := roles.get(" ".join(words(title))):
            reading.say(f"its nodes were read as {role}s, because it is called {quoted(title)}.")
            return role
    return None
