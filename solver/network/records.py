"""The one gate into a Network: checks node and arc records, whatever file or form they came from."""

import difflib
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.network.columns import FORMAT, VERSION, Arcs, Nodes
from solver.network.distributions import LARGEST, UNLIMITED
from solver.network.fields import BY_ROLE, REQUIRED, SETTINGS, TABLES, Field
from solver.network.kinds import COORDINATE, END, MINUTES, NUMBER, Kind
from solver.readable import quoted

MOST_ARCS = 500_000
MOST_NODES = 1_000_000

Record = Mapping[str, Any]
Locate = Callable[[str, int, str], str]  # (table, index, field) to the place as the user would look for it


def parse_setting(field: str, value: object) -> Any:
    """One of the file's own fields, as a Network holds it. ValueError says what is wrong."""
    return SETTINGS[field].parse(value)


def settings_in(document: Record) -> dict[str, Any]:
    """What it says of its format and of the network as a whole, unchecked."""
    return {key: document[key] for key in ("format", "version", *SETTINGS) if key in document}


def _whole(values: list[Any], field: Field) -> list[Any]:
    """A column without mistakes, each distinct value parsed once."""
    kinds = set(map(type, values))
    if (bool in kinds and not kinds <= {bool, type(None)}) or not kinds <= {str, int, float, bool, type(None)}:
        raise TypeError("True would be taken for 1")
    if kinds == {float} and field.kind in (NUMBER, MINUTES, COORDINATE):
        numbers = np.array(values)
        if (np.abs(numbers) <= LARGEST).all() and (field.kind is COORDINATE or (numbers >= 0).all()):
            return (numbers + 0.0).tolist()
    distinct = dict.fromkeys(values)
    blanks = {blank: field.parse(blank) for blank in (None, "") if distinct.pop(blank, 0) is None}
    known = dict(zip(distinct, map(field.kind.parse, distinct), strict=True)) | blanks
    return list(map(known.__getitem__, values))


class _Table:
    """Reads records a column at a time, and gathers the problems instead of stopping at the first."""

    def __init__(self, name: str, records: Sequence[Record], locate: Locate) -> None:
        self.name, self.records, self.locate = name, records, locate
        self.problems: list[Problem] = []
        self.present: set[str] = set().union(*records)

    def refuse(self, index: int, field: str, message: str) -> None:
        self.problems.append(Problem(self.locate(self.name, index, field), message, self.name, index, field))

    def column(self, field: Field) -> list[Any]:
        """The parsed values; None stands where one was refused."""
        values = [None if field.default is REQUIRED else field.default] * len(self.records)
        if (name := field.name) not in self.present and field.default is not REQUIRED:
            return values
        given = [record.get(name) for record in self.records]
        with suppress(ValueError, TypeError):  # then each is read in turn, to place the problems
            return _whole(given, field)
        refused = 0
        for index, value in enumerate(given):
            try:
                values[index] = field.parse(value)
            except ValueError as error:
                values[index] = None
                self.refuse(index, name, str(error))
                if (refused := refused + 1) > MOST_PROBLEMS:
                    break
        return values


def taken(table: str, name: str) -> str:
    """The refusal of an id that is used twice."""
    word, noun = ("name", "node") if table == "nodes" else ("id", "arc")
    return f"{quoted(name)} is already the {word} of another {noun}. Give each {noun} its own {word}."


def _wrong_role(field: Field, role: str) -> str:
    what, mend = (field.noun, "it") if field.noun else (field.name, f"its {field.name}")
    return f"only a {field.owners} has {what}. Make this {role} a {field.owners}, or clear {mend}."


def _read_nodes(table: _Table) -> dict[str, list[Any]]:
    columns = {name: table.column(field) for name, field in TABLES["nodes"].items()}
    owned = [field for field in BY_ROLE if field.strict and field.name in table.present]
    seen: set[str] = set()
    for i, (name, role, x, y) in enumerate(zip(*(columns[key] for key in ("id", "role", "x", "y")), strict=True)):
        if name is not None and name in seen:
            table.refuse(i, "id", taken("nodes", name))
        seen.add(name)
        for field in owned:
            if role and role not in field.roles and columns[field.name][i] not in (field.default, None):
                table.refuse(i, field.name, _wrong_role(field, role))
        if columns["stock"][i] == UNLIMITED:
            table.refuse(i, "stock", "a stock is what is there, and cannot be unlimited. Give the amount.")
        if x is not None and y is not None and math.isnan(x) != math.isnan(y):
            table.refuse(i, "x" if math.isnan(x) else "y", "a position needs both x and y. Give both, or neither.")
        if len(table.problems) > MOST_PROBLEMS:
            break
    return columns


def _read_arcs(table: _Table, ids: list[str | None]) -> dict[str, list[Any]]:
    positions = {name: i for i, name in enumerate(ids) if name is not None}

    def end(value: object) -> int:
        name = value if isinstance(value, str) and value in positions else END.parse(value)
        if name in positions:
            return positions[name]
        close = difflib.get_close_matches(name, positions, 1) if len(positions) < 2000 and len(name) < 100 else []
        mend = f"Did you mean {quoted(close[0])}?" if close else "Add it to the nodes, or correct the name."
        raise ValueError(f"there is no node {quoted(name)}. {mend}")

    fields = {name: replace(f, kind=Kind(end)) if f.kind is END else f for name, f in TABLES["arcs"].items()}
    columns = {name: table.column(field) for name, field in fields.items()}
    first: dict[str, int] = {}
    named = enumerate(columns["id"] if "id" in table.present else ())
    for i in [i for i, name in named if name and first.setdefault(name, i) != i][: MOST_PROBLEMS + 1]:
        table.refuse(i, "id", taken("arcs", columns["id"][i]))
    clashes = [i for i, two_way in enumerate(columns["two_way"]) if two_way and columns["minimum"][i]]
    for i in clashes[: MOST_PROBLEMS + 1]:
        table.refuse(i, "minimum", "a two-way arc cannot have a minimum. Make it one-way, or clear the minimum.")
    outages = enumerate(zip(columns["closes"], columns["reopens"], strict=True) if "reopens" in table.present else ())
    backwards = [i for i, (start, end) in outages if None not in (start, end) and end < start < math.inf]
    for i in backwards[: MOST_PROBLEMS + 1]:
        table.refuse(i, "reopens", "it reopens before it closes. Count both from the start, or clear one.")
    ends = zip(columns["from"], columns["to"], columns["minimum"], strict=True)
    loops = [i for i, (tail, head, minimum) in enumerate(ends) if minimum and tail is not None and tail == head]
    for i in loops[: MOST_PROBLEMS + 1]:
        table.refuse(i, "minimum", "an arc from a node to itself carries nothing. Clear the minimum, or change an end.")
    return columns


def check_records(
    nodes: Sequence[Record], arcs: Sequence[Record], texts: Record, locate: Locate | None, origin: str
) -> dict[str, Any]:
    """The fields of a Network."""
    for kind, count, most in (("arcs", len(arcs), MOST_ARCS), ("nodes", len(nodes), MOST_NODES)):
        if count > most:
            raise NetworkError([Problem(origin, f"There are {count:,} {kind}; the limit is {most:,}. Use a part.")])

    def by_number(table: str, index: int, field: str) -> str:
        names = [nodes[index].get("id")] if table == "nodes" else [arcs[index].get(end) for end in ("from", "to")]
        known = f" ({' to '.join(map(quoted, names))})" if all(names) else ""
        return ", ".join(filter(None, [origin, f"{table[:-1]} {index + 1}{known}", field]))

    node_table, arc_table = _Table("nodes", nodes, locate or by_number), _Table("arcs", arcs, locate or by_number)
    node = _read_nodes(node_table)
    arc = _read_arcs(arc_table, node["id"])
    problems, words = [], {}
    for field in SETTINGS:
        try:
            words[field] = parse_setting(field, texts.get(field))
        except ValueError as error:
            problems.append(Problem(", ".join(filter(None, [origin, field])), str(error), field=field))
    for table in (node_table, arc_table):
        problems += sorted(table.problems, key=lambda problem: problem.index or 0)
    if problems:
        raise NetworkError(problems)
    return {"nodes": Nodes(**_columns("nodes", node)), "arcs": Arcs(**_columns("arcs", arc)), **words}


def _columns(table: str, values: dict[str, list[Any]]) -> dict[str, Any]:
    return {field.attribute: field.kind.column(values[name]) for name, field in TABLES[table].items()}


def check_document(document: object, origin: str) -> list[str]:
    """The outline of a parsed network file. Returns a notice for each field that is not known."""

    def refusal(message: str) -> NetworkError:
        return NetworkError([Problem(origin, message)])

    if not isinstance(document, Mapping) or document.get("format", FORMAT) != FORMAT:
        raise refusal(f'This is not a Stowflow network. It must be an object with "format": "{FORMAT}".')
    version = document.get("version", VERSION)
    if isinstance(version, int | float) and version > VERSION:
        raise refusal(
            f"This is a network file of version {quoted(version)}, from a later Stowflow; this one reads version "
            f"{VERSION}. Update Stowflow to open it."
        )
    if version != VERSION:
        raise refusal(f'{quoted(version)} is not a version of the network file. Write "version": {VERSION}.')
    notices = _unknown_fields([document], ("format", "version", "nodes", "arcs", *SETTINGS), "the file")
    for table, known in TABLES.items():
        records = document.get(table)
        if not isinstance(records, list | tuple):
            raise refusal(f'"{table}" is missing or is not a list. Write "{table}": [ … ].')
        for i, record in enumerate(records):
            if not isinstance(record, dict):
                raise refusal(f'Entry {i + 1} of "{table}" is {quoted(record)}. Write an object in braces: {{ … }}.')
        notices += _unknown_fields(records, known, table)
    return notices


def _unknown_fields(records: Sequence[Record], known: Collection[str], where: str) -> list[str]:
    notices = []
    for field in sorted(map(str, set().union(*records).difference(known)))[:MOST_PROBLEMS]:
        hint = f' Did you mean "{close}"?' if (close := nearest_field(field, known)) else ""
        notices.append(f"The field {quoted(field)} in {where} is not known, and was not used.{hint}")
    return notices


def nearest_field(name: str, known: Collection[str]) -> str:
    return "".join(difflib.get_close_matches(name.lower()[:40], known, 1))
