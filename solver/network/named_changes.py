"""Scenarios and projects as a network keeps them: unchecked but for their names, so that a faulty one spoils no other.

`solver.network.scenarios` checks and applies them.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from solver.network.distributions import parse_bound, scaled
from solver.network.kinds import Kind, clean_text

T = TypeVar("T")

LISTS = ("scenarios", "projects")
MOST = 500  # of each


class Named(NamedTuple):
    name: str
    text: str  # all else that the file says of it, as JSON

    @staticmethod
    def of(record: Mapping[str, Any], unnamed: str = "") -> "Named":
        rest = {key: record[key] for key in sorted(record, key=lambda key: key != "cost") if key != "name"}
        name = "" if record.get("name") is None else clean_text(record["name"])
        return Named(name or unnamed, json.dumps(rest, ensure_ascii=False, allow_nan=False))

    def record(self) -> dict[str, Any]:
        return {"name": self.name, **json.loads(self.text)}


def _parse(noun: str, value: object) -> tuple[Named, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(entry, Mapping) for entry in value):
        raise ValueError(f'this is not a list of {noun}s. Write it like [{{"name": "Bridge", "arcs": [ … ]}}].')
    if len(value) > MOST:
        raise ValueError(f"there are {len(value):,} {noun}s, and the limit is {MOST}. Keep fewer in one file.")
    entries = []
    for number, entry in enumerate(value, 1):
        try:
            entries.append(Named.of(entry, f"{noun.capitalize()} {number}"))
            entries[-1].text.encode()
        except (ValueError, TypeError, RecursionError):
            mend = "Give it a name in quotes, and only text and finite numbers."
            raise ValueError(f"{noun} {number} holds a value that cannot be kept. {mend}") from None
    return tuple(entries)


def list_of(noun: str) -> Kind:
    return Kind(partial(_parse, noun), lambda entries: [entry.record() for entry in entries], nested=True)


def rows_of(record: Mapping[str, Any], table: str) -> Iterator[dict[str, Any]]:
    rows = record.get(table)
    return (row for row in (rows if isinstance(rows, list) else ()) if isinstance(row, dict))


def rewritten(network: T, rewrite: Callable[[dict[str, Any]], object]) -> T:
    """`rewrite` changes the record of each scenario and project in place."""

    def one(entry: Named) -> Named:
        rewrite(record := entry.record())
        return Named.of(record)

    lists: dict[str, Any] = {name: tuple(map(one, entries)) for name in LISTS if (entries := getattr(network, name))}
    return replace(network, **lists) if lists else network  # type: ignore[type-var]


def with_renames(network: T, nodes: Mapping[str, str], areas: Mapping[str, str] | None = None) -> T:
    """Its scenarios and projects follow the nodes and areas that have new names."""
    areas = areas or {}
    places = {"nodes": {"id": nodes, "area": areas}, "arcs": {"from": nodes, "to": nodes}, "areas": {"name": areas}}

    def rename(record: dict[str, Any]) -> None:
        for table, fields in places.items():
            for row in rows_of(record, table):
                for field, names in fields.items():
                    with suppress(KeyError, ValueError):
                        row[field] = names[clean_text(row[field])]

    changes = any(old != new for names in (nodes, areas) for old, new in names.items())
    return rewritten(network, rename) if changes else network


def scale_rows(record: dict[str, Any], factors: Mapping[str, float]) -> None:
    """Multiplies the values that its rows give for these fields."""
    for row in (*rows_of(record, "nodes"), *rows_of(record, "arcs")):
        for field in factors.keys() & row.keys():
            with suppress(ValueError):  # it is refused when it is applied
                row[field] = scaled(parse_bound(row[field]), factors[field]).written()
