"""The rows of a node table as records."""

import re
from collections.abc import Container
from typing import Any

from solver.formats.tabular.arcs import states
from solver.formats.tabular.cells.numerals import is_plain
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.cells.units import Unit, unit_of
from solver.formats.tabular.cells.values import DASHES, PRIORITIES, ROLE_WORDS, Cells
from solver.formats.tabular.detect.fields import AMOUNTS, OPPOSITE, Columns
from solver.formats.tabular.detect.headers import counts_heads, meaning
from solver.formats.tabular.detect.remarks import only_nodes
from solver.formats.tabular.rows import Rows, Values, has_minus_one, minus_one_as_unlimited, read_times, rows_of
from solver.formats.tabular.supplies import stocks
from solver.formats.tabular.tables import Cell, text_of
from solver.network.fields import of_kind
from solver.network.kinds import BOUND, COORDINATE, NUMBER, TEXT
from solver.phrase import Phrase
from solver.readable import quoted_list

_NODE_NUMBERS = dict.fromkeys([*AMOUNTS, *of_kind("nodes", BOUND, NUMBER, COORDINATE)])
_STORES = ("shelter", "refuge", "tank")  # as roles, these leave it to the amounts
STORE_WORDS = (*_STORES, "warehouse", "depot", "hub")
_RANKED = re.compile(r"(?:priority |p)?(\d+)(?:st|nd|rd|th)?(?:[ (=:–-]+[^\W\d][^\d]*)?")  # "2 (high)"


def read_nodes(reading: Columns, ids: Container[str], decimal: str | None) -> Rows:
    """In a signed column, the positive amounts are what its header calls them, or else supplies."""
    table, of = only_nodes(reading, ids), reading.of
    cells = Cells(table, [of[name] for name in _NODE_NUMBERS if name in of], decimal, reading.notices)
    values = {name: cells.amounts(of[name]) for name in _NODE_NUMBERS if name in of and name != "priority"}
    values |= {"id": cells.names(of["id"])} | ({"priority": _priorities(cells, reading)} if "priority" in of else {})
    values |= {"role": _roles(cells, reading)}
    values |= {name: cells.names(of[name]) for name in of_kind("nodes", TEXT) if name in of}
    values |= read_times(cells, reading, "nodes", of)
    units = {name: unit_of(reading.header(name), cells.units.get(of[name], "")) for name in AMOUNTS if name in of}
    if not table.exact:
        stocks.settle_rows(cells, reading, values, units)
    lacks_room = {"role", "supply"} <= of.keys() and not of.keys() & {"storage", "limit"}
    if lacks_room and counts_heads(reading.header("supply")):
        kept = [spelled(cell) in _STORES for cell in table.columns[of["role"]]]  # a shelter's people are its room
        values["storage"] = [amount if own else None for amount, own in zip(values["supply"], kept, strict=True)]
        values["supply"] = [None if own else amount for amount, own in zip(values["supply"], kept, strict=True)]
        units["storage"] = units["supply"]
    sides = [name for name in (*OPPOSITE, "balance") if name in of]
    signed = sides[0] if len(sides) == 1 and not table.cell_columns else ""
    for name in units.keys() - {signed, "balance", "stock"}:
        values[name] = minus_one_as_unlimited(reading, name, values[name])
    if signed in OPPOSITE and has_minus_one(values[signed]):
        own = {"supply": "source", "demand": "sink"}[signed]
        if all(role == own for role, value in zip(values["role"], values[signed], strict=True) if value == -1):
            values[signed] = minus_one_as_unlimited(reading, signed, values[signed])
    if signed or "balance" in of:
        signed = _part_by_sign(values, units, signed or "balance")
    for row in states.closed_rows(cells, reading):
        _close(values, row)
    rows = rows_of(cells, reading, values, units)
    rows.signed = signed
    rows.records = [{name: value for name, value in record.items() if value is not None} for record in rows.records]
    return rows


def _priorities(cells: Cells, reading: Columns) -> list[Any]:
    column = reading.of["priority"]
    texts = {cell: spelled(cell) for cell in reading.distinct(column) if not is_plain(text_of(cell))}
    ranks = {cell: int(found[1]) for cell, word in texts.items() if (found := _RANKED.fullmatch(word))}
    ranks |= {cell: PRIORITIES[word] for cell, word in texts.items() if word in PRIORITIES}
    if not ranks:
        return cells.amounts(column)
    order = sorted(ranks, key=ranks.__getitem__)
    reading.say(f"the priorities were read in the order {quoted_list(order)}, and the first is served first.")

    def convert(cell: Cell) -> Any:
        if cell in texts and cell not in ranks and cell not in DASHES:
            raise ValueError("is not a priority. Write a number, with 1 first, or critical, high, medium or low.")
        return ranks.get(cell) if cell in texts else float(text_of(cell))

    return cells.each(column, convert)


def _roles(cells: Cells, reading: Columns) -> list[str | None]:
    of = reading.of
    roles: list[str | None] = [reading.subject if reading.subject in ("source", "sink") else None] * len(cells.table)
    if "role" in of:
        meanings: dict[str, str | None] = ROLE_WORDS | dict.fromkeys(STORE_WORDS)
        if of["role"] not in reading.chosen and meaning(reading.header("role"), "nodes")[1] >= 1:
            # Under a header such as Type, words that are no roles are to be expected.
            unknown = [cell for cell in reading.distinct(of["role"]) if spelled(cell) not in meanings]
            meanings |= dict.fromkeys(map(spelled, unknown))
            amounts = [cells.table.columns[of[name]] for name in AMOUNTS if name in of]
            bare = {row[0] for row in zip(cells.table.columns[of["role"]], *amounts, strict=True) if not any(row[1:])}
            if unknown := [cell for cell in unknown if cell in bare]:
                fact = f"the column {reading.named(of['role'])} holds {states.some(unknown)}, which gave no role."
                reading.doubt("roles", fact, Phrase("Are the {sources} and {sinks} right?"), "--source ID or --sink ID")
        advice = "is not a role. Write source, sink or junction, or leave the column out (--column unused=HEADER)."
        roles = cells.choices(of["role"], meanings, advice)
    for role in ("source", "sink"):
        for row, ticked in enumerate(cells.flags(of[f"is_{role}"]) if f"is_{role}" in of else []):
            if ticked and roles[row] not in (None, role):
                cells.refuse(row, of[f"is_{role}"], f"this node is already a {roles[row]}. Give it one role.")
            roles[row] = role if ticked else roles[row]
    return roles


def _part_by_sign(values: Values, units: dict[str, Unit], name: str) -> str:
    """Returns `name` if its column turns out to hold both supplies and demands."""
    negative = [isinstance(value, int | float) and value < 0 for value in values[name]]
    if name != "balance" and not any(negative):
        return ""
    own = "supply" if name == "balance" else name
    amounts, unit = values.pop(name), units.pop(name)
    for side, minus in ((own, False), (OPPOSITE[own], True)):
        others = values.get(side) or [None] * len(amounts)
        values[side] = [
            (-amount if minus else amount) if sign == minus and amount is not None else other
            for amount, sign, other in zip(amounts, negative, others, strict=True)
        ]
        units.setdefault(side, unit)
    return name


def _close(values: Values, row: int) -> None:
    """A closed node gives, takes and keeps nothing. One that only joins arcs lets nothing through."""
    amounts = [name for name in AMOUNTS if name in values and values[name][row]]
    role = values["role"][row] or ("source" if "supply" in amounts else "sink" if "demand" in amounts else None)
    values["role"][row] = role
    for name in amounts or [{"source": "supply", "sink": "demand"}.get(role or "", "throughput")]:
        values.setdefault(name, [None] * len(values["id"]))[row] = 0
