"""The one gate into a Network: checks node and arc records, whatever file or form they came from."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from solver.errors import MOST_PROBLEMS, NetworkError, Problem
from solver.network.bounds import Bounds
from solver.network.columns import (
    ARC_FIELDS,
    FILE_FIELDS,
    FORMAT,
    NODE_BOUNDS,
    NODE_FIELDS,
    PURPOSES,
    ROLES,
    VERSION,
    Arcs,
    Nodes,
)
from solver.network.distributions import LARGEST, UNLIMITED, ZERO, parse_bound, parse_number, plain_number
from solver.network.shapes import Area, parse_line, parse_outline
from solver.readable import quoted

MOST_ARCS = 500_000
MOST_NODES = 1_000_000

Record = Mapping[str, Any]
Locate = Callable[[str, int, str], str]  # (table, index, field) to the place as the user would look for it

_REQUIRED: Any = object()
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean_text(value: object, lines: bool = False) -> str:
    """Names that look the same are the same: spaces are trimmed and collapsed, and accents composed."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value if isinstance(value, int) and value.bit_length() < 300 else plain_number(parse_number(value)))
    if not isinstance(value, str):
        raise ValueError(f"{quoted(value)} is not text. Write a name in quotes.")
    text = "\n".join(value.strip().splitlines()) if lines else " ".join(value.split())
    if _UNPRINTABLE.search(text):
        raise ValueError(f"{quoted(value)} holds a character that cannot be shown. Type it again.")
    return unicodedata.normalize("NFC", text)


def _node_id(value: object) -> str:
    if name := clean_text(value):
        return name
    raise ValueError("the name is blank. Give the node a name.")


def _role(value: object) -> str:
    if (role := str(value).strip().lower()) in ROLES:
        return role
    raise ValueError(f"{quoted(value)} is not a role. Write source, sink or junction.")


def _not_negative(value: object) -> float:
    if (result := parse_number(value)) < 0:
        raise ValueError(f"{quoted(plain_number(result))} is negative. It must be 0 or more.")
    return result


def _flag(value: object) -> bool:
    if isinstance(value, int | np.bool_) and value in (0, 1):
        return bool(value)
    raise ValueError(f"{quoted(value)} is not true or false. Write true or false, without quotes.")


def _purpose(value: object) -> str:
    if (purpose := str(value).strip().lower()) in PURPOSES:
        return purpose
    raise ValueError(f"{quoted(value)} is not a purpose. Write evacuation, water or supplies, or leave it out.")


def _period(value: object) -> float:
    if (minutes := parse_number(value)) > 0:
        return minutes
    raise ValueError(f"{quoted(value)} is not a period. Give the minutes that the capacities are for, such as 60.")


def _areas(value: object) -> tuple[Area, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(area, Mapping) for area in value):
        raise ValueError('this is not a list of areas. Write it like [{"name": "Centre", "outline": [ … ]}].')
    areas = tuple(Area(clean_text(area.get("name") or ""), parse_outline(area)) for area in value)
    if len({area.name for area in areas} - {""}) < len(areas):
        raise ValueError("an area has no name, or the name of another. Give each area its own name.")
    return areas


def parse_setting(field: str, value: object) -> Any:
    """One of FILE_FIELDS, as a Network holds it. ValueError says what is wrong."""
    absent = value is None or value == ""
    if field == "period":
        return None if absent else _period(value)
    if field == "areas":
        return () if absent else _areas(value)
    if absent:
        return ""
    return _purpose(value) if field == "purpose" else clean_text(value, lines=field == "description")


def _whole(values: list[Any], parse: Callable[[Any], Any], default: Any) -> list[Any]:
    """A column without mistakes, each distinct value parsed once."""
    kinds = set(map(type, values))
    if (bool in kinds and not kinds <= {bool, type(None)}) or not kinds <= {str, int, float, bool, type(None)}:
        raise TypeError("True would be taken for 1")
    if kinds == {float} and parse in (_not_negative, parse_number):
        numbers = np.array(values)
        if (np.abs(numbers) <= LARGEST).all() and (parse is parse_number or (numbers >= 0).all()):
            return (numbers + 0.0).tolist()
    distinct = dict.fromkeys(values)
    blanks = {blank: default for blank in (None, "") if distinct.pop(blank, 0) is None}
    if blanks and default is _REQUIRED:
        raise ValueError("a value is missing")
    known = dict(zip(distinct, map(parse, distinct), strict=True)) | blanks
    return list(map(known.__getitem__, values))


class _Table:
    """Reads records a column at a time, and gathers the problems instead of stopping at the first."""

    def __init__(self, name: str, records: Sequence[Record], locate: Locate) -> None:
        self.name, self.records, self.locate = name, records, locate
        self.problems: list[Problem] = []
        self._present: set[str] = set().union(*records)

    def refuse(self, index: int, field: str, message: str) -> None:
        self.problems.append(Problem(self.locate(self.name, index, field), message, self.name, index, field))

    def column(self, field: str, parse: Callable[[Any], Any], default: Any = _REQUIRED) -> list[Any]:
        """The parsed values; None stands where one was refused."""
        values = [None if default is _REQUIRED else default] * len(self.records)
        if field not in self._present and default is not _REQUIRED:
            return values
        given = [record.get(field) for record in self.records]
        with suppress(ValueError, TypeError):  # then each is read in turn, to place the problems
            return _whole(given, parse, default)
        refused = 0
        for index, value in enumerate(given):
            try:
                if value is not None and value != "":
                    values[index] = parse(value)
                elif default is _REQUIRED:
                    hint = ' Write a number, an estimate or "unlimited".' if field == "capacity" else " Fill it in."
                    raise ValueError(f'"{field}" is missing.{hint}')
            except ValueError as error:
                values[index] = None
                self.refuse(index, field, str(error))
                if (refused := refused + 1) > MOST_PROBLEMS:
                    break
        return values


def _read_nodes(table: _Table) -> dict[str, list[Any]]:
    columns = {
        "id": table.column("id", _node_id),
        "role": table.column("role", _role, "junction"),
        "supply": table.column("supply", parse_bound, UNLIMITED),
        "demand": table.column("demand", parse_bound, UNLIMITED),
        "storage": table.column("storage", parse_bound, ZERO),
        "storage_cost": table.column("storage_cost", _not_negative, 0.0),
        "throughput": table.column("throughput", parse_bound, UNLIMITED),
        "priority": table.column("priority", _not_negative, math.nan),
        "x": table.column("x", parse_number, math.nan),
        "y": table.column("y", parse_number, math.nan),
        "ready": table.column("ready", _not_negative, 0.0),
        "area": table.column("area", clean_text, ""),
    }
    owners = (("supply", "source", UNLIMITED), ("demand", "sink", UNLIMITED), ("storage", "junction", ZERO))
    seen: set[str] = set()
    for i, (name, role, x, y) in enumerate(zip(*(columns[key] for key in ("id", "role", "x", "y")), strict=True)):
        if name is not None and name in seen:
            table.refuse(i, "id", f"{quoted(name)} is already the name of another node. Give each node its own name.")
        seen.add(name)
        for field, owner, default in owners:
            if role not in (owner, None) and columns[field][i] not in (default, None):
                table.refuse(i, field, f"only a {owner} has {field}. Make this {role} a {owner}, or clear its {field}.")
        if role not in ("source", None) and columns["ready"][i]:
            table.refuse(i, "ready", f"only a source has a ready time. Make this {role} a source, or clear it.")
        if x is not None and y is not None and math.isnan(x) != math.isnan(y):
            table.refuse(i, "x" if math.isnan(x) else "y", "a position needs both x and y. Give both, or neither.")
        if len(table.problems) > MOST_PROBLEMS:
            break
    return columns


def _read_arcs(table: _Table, ids: list[str | None]) -> dict[str, list[Any]]:
    positions = {name: i for i, name in enumerate(ids) if name is not None}

    def end(value: object) -> int:
        name = value if isinstance(value, str) and value in positions else _node_id(value)
        if name in positions:
            return positions[name]
        close = difflib.get_close_matches(name, positions, 1) if len(positions) < 2000 and len(name) < 100 else []
        mend = f"Did you mean {quoted(close[0])}?" if close else "Add it to the nodes, or correct the name."
        raise ValueError(f"there is no node {quoted(name)}. {mend}")

    columns = {
        "from": table.column("from", end),
        "to": table.column("to", end),
        "capacity": table.column("capacity", parse_bound),
        "cost": table.column("cost", _not_negative, 0.0),
        "minimum": table.column("minimum", _not_negative, 0.0),
        "two_way": table.column("two_way", _flag, False),
        "name": table.column("name", clean_text, ""),
        "time": table.column("time", _not_negative, 0.0),
        "closes": table.column("closes", _not_negative, math.inf),
        "shape": table.column("shape", parse_line, ()),
    }
    clashes = [i for i, two_way in enumerate(columns["two_way"]) if two_way and columns["minimum"][i]]
    for i in clashes[: MOST_PROBLEMS + 1]:
        table.refuse(i, "minimum", "a two-way arc cannot have a minimum. Make it one-way, or clear the minimum.")
    ends = zip(columns["from"], columns["to"], columns["minimum"], strict=True)
    loops = [i for i, (tail, head, minimum) in enumerate(ends) if minimum and tail is not None and tail == head]
    for i in loops[: MOST_PROBLEMS + 1]:
        table.refuse(i, "minimum", "an arc from a node to itself carries nothing. Clear the minimum, or change an end.")
    return columns


def _locate_in(tables: Mapping[str, Sequence[Record]], origin: str) -> Locate:
    def locate(table: str, index: int, field: str) -> str:
        record = tables[table][index]
        names = [record.get(key) for key in (("id",) if table == "nodes" else ("from", "to"))]
        known = f" ({' to '.join(map(quoted, names))})" if all(names) else ""
        return ", ".join(filter(None, [origin, f"{table[:-1]} {index + 1}{known}", field]))

    return locate


def check_records(
    nodes: Sequence[Record], arcs: Sequence[Record], texts: Record, locate: Locate | None, origin: str
) -> dict[str, Any]:
    """The fields of a Network."""
    for kind, count, most in (("arcs", len(arcs), MOST_ARCS), ("nodes", len(nodes), MOST_NODES)):
        if count > most:
            raise NetworkError([Problem(origin, f"There are {count:,} {kind}; the limit is {most:,}. Use a part.")])
    locate = locate or _locate_in({"nodes": nodes, "arcs": arcs}, origin)
    node_table, arc_table = _Table("nodes", nodes, locate), _Table("arcs", arcs, locate)
    node = _read_nodes(node_table)
    arc = _read_arcs(arc_table, node["id"])
    problems, words = [], {}
    for field in FILE_FIELDS:
        try:
            words[field] = parse_setting(field, texts.get(field))
        except ValueError as error:
            problems.append(Problem(", ".join(filter(None, [origin, field])), str(error), field=field))
    for table in (node_table, arc_table):
        problems += sorted(table.problems, key=lambda problem: problem.index or 0)
    if problems:
        raise NetworkError(problems)
    return {"nodes": _node_columns(node), "arcs": _arc_columns(arc), **words}


def _node_columns(node: dict[str, list[Any]]) -> Nodes:
    roles = np.array(node["role"], dtype=object)
    columns: dict[str, Any] = {name: Bounds(node[name]) for name in NODE_BOUNDS}
    columns |= {name: np.array(node[name], dtype=float) for name in ("storage_cost", "priority", "x", "y", "ready")}
    columns["area"] = tuple(node["area"])
    return Nodes(id=tuple(node["id"]), is_source=roles == "source", is_sink=roles == "sink", **columns)


def _arc_columns(arc: dict[str, list[Any]]) -> Arcs:
    return Arcs(
        tail=np.array(arc["from"], dtype=np.int64),
        head=np.array(arc["to"], dtype=np.int64),
        capacity=Bounds(arc["capacity"]),
        cost=np.array(arc["cost"], dtype=float),
        minimum=np.array(arc["minimum"], dtype=float),
        two_way=np.array(arc["two_way"], dtype=bool),
        name=tuple(arc["name"]),
        time=np.array(arc["time"], dtype=float),
        closes=np.array(arc["closes"], dtype=float),
        shape=tuple(arc["shape"]),
    )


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
    notices = _unknown_fields([document], ("format", "version", "nodes", "arcs", *FILE_FIELDS), "the file")
    for table, known in (("nodes", NODE_FIELDS), ("arcs", ARC_FIELDS)):
        records = document.get(table)
        if not isinstance(records, list | tuple):
            raise refusal(f'"{table}" is missing or is not a list. Write "{table}": [ … ].')
        for i, record in enumerate(records):
            if not isinstance(record, dict):
                raise refusal(f'Entry {i + 1} of "{table}" is {quoted(record)}. Write an object in braces: {{ … }}.')
        notices += _unknown_fields(records, known, table)
    return notices


def _unknown_fields(records: Sequence[Record], known: Sequence[str], where: str) -> list[str]:
    notices = []
    for field in sorted(map(str, set().union(*records).difference(known)))[:MOST_PROBLEMS]:
        close = difflib.get_close_matches(field.lower()[:40], known, 1)
        hint = f' Did you mean "{close[0]}"?' if close else ""
        notices.append(f"The field {quoted(field)} in {where} is not known, and was not used.{hint}")
    return notices
