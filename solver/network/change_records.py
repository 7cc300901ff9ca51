"""Checks a stored set of changes. `solver.network.changes` describes its form."""

from collections.abc import Mapping
from typing import Any

from solver.errors import NetworkError, Problem
from solver.network.distributions import parse_number, plain_number
from solver.network.fields import ARCS, NODES, REQUIRED, SETTINGS, TABLES, Field, of_kind
from solver.network.kinds import BOUND, FLAG, MINUTES, NUMBER, TEXT, Kind
from solver.network.named_changes import LISTS
from solver.network.records import nearest_field
from solver.network.shapes import parse_outline, written_line
from solver.readable import listing, quoted

ROWS = {"areas": "name", "nodes": "id", "arcs": "id"}  # the field by which each kind of row names its subject


def _factor(value: object) -> float:
    if (factor := parse_number(value)) > 0:
        return factor
    raise ValueError(f"{quoted(value)} is not a factor. Write a number above 0, such as 0.8 for a fifth less.")


def _required(**kinds: Kind) -> dict[str, Field]:
    return {name: Field(kind, REQUIRED, name) for name, kind in kinds.items()}


_OUTLINE = Kind(lambda rings: parse_outline({"outline": rings}), lambda rings: list(map(written_line, rings)))
_MARKS = _required(new=FLAG, remove=FLAG)
ROW_FIELDS = {
    "areas": _required(name=TEXT, outline=_OUTLINE, people=NUMBER, ready=MINUTES, marks=FLAG) | _MARKS,
    "nodes": NODES | _MARKS,
    "arcs": ARCS | _MARKS | _required(reverse=FLAG),
}
_SCALED = [name for table in TABLES for name in of_kind(table, BOUND, NUMBER, MINUTES)]
FACTORS = _required(**dict.fromkeys(_SCALED, Kind(_factor, plain_number)))
OWN_FIELDS = {name: field for name, field in SETTINGS.items() if name not in (*ROWS, *LISTS)}
OWN_FIELDS |= {"network_name": SETTINGS["name"], "note": Field(TEXT, "", "note")}


def check_changes(document: object, origin: str) -> dict[str, Any]:
    """The fields of a Changes. An unknown field is refused, since to pass over it would change the answer."""
    problems: list[Problem] = []

    def refuse(message: str, *place: str) -> None:
        problems.append(Problem(", ".join(filter(None, [origin, *place])), message))

    def read(record: object, fields: Mapping[str, Field], place: str, *others: str) -> dict[str, Any]:
        if not isinstance(record, Mapping):
            refuse(f"{quoted(record)} is not an object. Write one in braces: {{ … }}.", place)
            return {}
        values = {}
        for name, value in record.items():
            if name in fields:
                try:
                    parsed = fields[name].parse(value)
                    values[name] = None if value in (None, "") else fields[name].kind.written(parsed)
                except ValueError as error:
                    refuse(str(error), place, name)
            elif name not in others:
                close = nearest_field(str(name), known := [*others, *fields])
                mend = f'Did you mean "{close}"?' if close else f"Use {listing(known, len(known))}."
                refuse(f"{quoted(name)} is not known here. {mend}", place)
        return values

    settings = read(document, OWN_FIELDS, "", "scale", *ROWS)
    given = document if isinstance(document, Mapping) else {}
    checked: dict[str, Any] = {name: settings.pop(name, None) or "" for name in ("name", "note")}
    checked["scale"] = read(given.get("scale", {}), FACTORS, "scale")
    checked["settings"] = {name.removeprefix("network_"): value for name, value in settings.items()}
    for table, key in ROWS.items():
        if not isinstance(records := given.get(table, []), list | tuple):
            refuse(f'this is not a list. Write "{table}": [ … ].', table)
            continue
        rows: dict[str, Any] = {}
        for number, record in enumerate(records, 1):
            known, place = len(problems), f"{table[:-1]} {number}"
            row = read(record, ROW_FIELDS[table], place)
            if len(problems) == known and (fault := _fault(row, key, rows)):
                refuse(fault, place)
            rows[row.get(key, "")] = row
        checked[table] = tuple(rows.values())
    if problems:
        raise NetworkError(problems)
    return checked


def _fault(row: Mapping[str, Any], key: str, earlier: Mapping[str, Any]) -> str:
    if not row.get(key):
        return f'"{key}" is missing. Say by it which one is meant.'
    if row[key] in earlier:
        return f"{quoted(row[key])} has a row already. Put all its changes in one."
    if row.get("remove") and any(row[name] is not False for name in row.keys() - {key, "remove"}):
        return "what is removed cannot be changed too. Keep one or the other."
    if row.get("new") and key == "name" and "outline" not in row:
        return 'a new area needs an "outline". Give it one.'
    return ""
