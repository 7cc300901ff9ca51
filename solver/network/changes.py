"""An edit as data: a named set of changes, which can be stored, and applied to a network that has since been mended.

    {"name": "Bridge lost", "scale": {"time": 1.25}, "period": 30, "areas": [{"name": "Centre", "people": 900}],
     "nodes": [{"id": "Town", "supply": 3000}], "arcs": [{"id": "a7", "remove": true}, {"id": "a8", "reverse": true}]}

They apply in this order: the scale, the file's settings, areas, nodes and arcs. In a row, null clears a field.

A row whose id is not there is a doubt, unless it adds. `"new"` says whether it does. Without that, it adds only if it
is whole: an arc with its ends and capacity, a node at which such an arc ends, an area with its outline.
"""

from collections import Counter
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from solver.network import Network
from solver.network.areas import change_area, mark_area, members, population, remove_area
from solver.network.bulk import with_factors
from solver.network.change_records import ROWS, check_changes
from solver.network.editing import edited, turned, unique, without_nodes
from solver.network.fields import SETTINGS, TABLES, cleared_for
from solver.network.matching import matches
from solver.network.named_changes import LISTS
from solver.network.records import Record, parse_setting
from solver.readable import quoted

Rows = Mapping[int, Record]  # by position, as `edited` takes them


@dataclass(frozen=True)
class Changes:
    """
    >>> from solver import load
    >>> changes = Changes.from_dict({"scale": {"capacity": 2}, "nodes": [{"id": "9", "storage": 5}]})
    >>> network = changes.apply(load("sample_networks/paper-example.json"))
    >>> network.arc_record(4)["capacity"], network.doubts
    ('Z(2, 4, 6)', ('There is no node "9", so the change to it was not made. Remove it, or correct its id.',))
    """

    name: str = ""
    scale: Mapping[str, float] = field(default_factory=dict)
    settings: Record = field(default_factory=dict)
    areas: tuple[Record, ...] = ()
    nodes: tuple[Record, ...] = ()
    arcs: tuple[Record, ...] = ()
    note: str = ""  # to the reader, such as where its figures come from

    @staticmethod
    def from_dict(document: object, origin: str = "") -> "Changes":
        """All that can be checked without a network is checked. `origin` says where they stand, for messages."""
        return Changes(**check_changes(document, origin))

    def to_dict(self) -> dict[str, Any]:
        own = {"name": self.name, "note": self.note, "scale": dict(self.scale)}
        own |= {table: list(getattr(self, table)) for table in ROWS}
        settings = {"network_name" if name == "name" else name: value for name, value in self.settings.items()}
        return deepcopy({key: value for key, value in own.items() if value} | settings)

    def apply(self, network: Network) -> Network:
        """A new network, whose `doubts` name the rows that could not be applied."""
        doubts: list[str] = []
        settings = {SETTINGS[name].attribute: parse_setting(name, value) for name, value in self.settings.items()}
        network = replace(with_factors(network, self.scale), **settings)
        for row in self.areas:
            there = any(area.name == row["name"] for area in network.areas)
            if self._fits("areas", row, there, doubts):
                network = _with_area(network, row, there)
        nodes, lost_nodes = self._placed("nodes", network, doubts, {})
        present = {row["id"]: True for row in nodes.values() if "id" in row}
        present |= {network.nodes.id[i]: False for i in lost_nodes}
        arcs, lost_arcs = self._placed("arcs", network, doubts, present)
        network = edited(network, nodes, arcs)
        if lost_nodes or lost_arcs:
            network = without_nodes(network, lost_nodes, lost_arcs)
        return replace(network, notices=tuple(doubts), doubts=tuple(doubts))

    def _placed(
        self, table: str, network: Network, doubts: list[str], present: Mapping[str, bool]
    ) -> tuple[Rows, list[int]]:
        """The rows by position, and the positions to remove. `present` tells of the nodes that come or go."""
        rows, removed, columns = {}, [], getattr(network, table)
        free = count(len(columns))
        for row in getattr(self, table):
            at, ends = columns.index.get(row["id"]), [row[end] for end in ("from", "to") if end in row]
            if not self._fits(table, row, at is not None, doubts):
                continue
            values = {name: value for name, value in row.items() if name in TABLES[table]}
            if gone := [end for end in ends if not present.get(end, end in network.nodes.index)]:
                fact = f"There is no node {quoted(gone[0])}, so the change to the arc {quoted(row['id'])} was not made."
                doubts.append(f"{fact} Remove it, or correct the arc's end.")
            elif at is None:
                rows[next(free)] = values
            elif row.get("remove"):
                removed.append(at)
            else:
                del values["id"]
                implied = cleared_for(row["role"] or "junction") if "role" in row else {}
                rows[at] = (turned(network.arc_record(at)) if row.get("reverse") else implied) | values
        return rows, removed

    def _fits(self, table: str, row: Record, there: bool, doubts: list[str]) -> bool:
        """Whether the row adds what is not there, or changes what is."""
        noun, key = table[:-1], ROWS[table]
        adds = row.get("new", not there and self.is_whole(table, row))
        if adds == there:
            named = f"{noun} {quoted(row[key])}"
            already = f"The {named} is there already, so it was not added."
            gone = f"There is no {named}, so the change to it was not made."
            doubts.append(f"{already if there else gone} Remove it, or correct its {key}.")
        return adds != there

    def is_whole(self, table: str, row: Record) -> bool:
        if row.get("remove") or row.get("reverse"):
            return False
        if table == "nodes":
            return row["id"] in self._new_ends
        return row.keys() >= ({"from", "to", "capacity"} if table == "arcs" else {"outline"})

    @cached_property
    def _new_ends(self) -> set[str]:
        added = (arc for arc in self.arcs if arc.get("new", True) and self.is_whole("arcs", arc))
        return {arc[end] for arc in added for end in ("from", "to")}


def _with_area(network: Network, row: Record, there: bool) -> Network:
    name = row["name"]
    if row.get("remove") and row.get("marks") is False:  # its sources and exits stay
        return replace(network, areas=tuple(area for area in network.areas if area.name != name))
    if row.get("remove"):
        return remove_area(network, name)
    if "people" in row and not there:
        return mark_area(network, name, row["outline"], row["people"], row.get("ready", 0))
    if "outline" in row:
        areas = {area.name: area for area in (*network.areas, *parse_setting("areas", [row]))}
        network = replace(network, areas=tuple(areas.values()))
    if row.keys() & {"people", "ready"}:
        ready = row.get("ready", network.nodes.ready[members(network, name)].max(initial=0))
        network = change_area(network, name, name, row.get("people", population(network, name)), ready)
    return network


class Edit(NamedTuple):
    """Changes, and the network that they are for: keep it with them, as it has an id for every arc that they name."""

    network: Network
    changes: Changes
    made_up: frozenset[str]  # the ids that were given for this

    def apply(self) -> Network:
        """For good, so without the ids that were made up."""
        network = self.changes.apply(self.network)
        return with_ids(network, {network.arcs.index[name]: "" for name in self.made_up & network.arcs.index.keys()})


def with_ids(network: Network, ids: Mapping[int, str]) -> Network:
    column = list(network.arcs.id)
    for i, name in ids.items():
        column[i] = name
    return replace(network, arcs=replace(network.arcs, id=tuple(column))) if ids else network


def as_edit(network: Network, nodes: Rows | None = None, arcs: Rows | None = None, **more: Any) -> Edit:
    """From rows by position. An id is made from the arc's ends, so that it never comes to mean an arc elsewhere."""
    arcs, size, counts = arcs or {}, len(network.arcs), Counter[str]()
    given = {*network.arcs.index, *(row["id"] for row in arcs.values() if row.get("id"))}
    taken, ids = set(given), {}
    for i, row in arcs.items():
        arc = {**row, **network.arc_record(i)} if i < size else row
        ids[i] = arc.get("id") or unique(f"{arc['from']} to {arc['to']}", taken, counts)
    node_ids = {i: row.get("id") or network.nodes.id[i] for i, row in (nodes or {}).items()}
    changes = Changes(
        nodes=tuple({"id": node_ids[i], **row} for i, row in (nodes or {}).items()),
        arcs=tuple({"id": ids[i], **row} for i, row in arcs.items() if row.keys() - {"id"}),
        **more,
    )
    # A row that only changes, but could be taken for a whole one, must say so.
    marked: dict[str, Any] = {
        table: tuple({"new": False, **row} if changes.is_whole(table, row) else row for row in getattr(changes, table))
        for table in ROWS
    }
    named = with_ids(network, {i: name for i, name in ids.items() if i < size})
    return Edit(named, replace(changes, **marked), frozenset(taken - given))


def difference(before: Network, after: Network) -> Edit:
    """The edit that gives `after`, but for the order of its nodes, arcs and areas."""
    old, new = ({key: value for key, value in one.settings().items() if key not in LISTS} for one in (before, after))
    was, now = ({area["name"]: area for area in each.pop("areas", ())} for each in (old, new))
    areas = [{"name": name, "remove": True} for name in was if name not in now]
    areas += [area | {"new": name not in was} for name, area in now.items() if area != was.get(name)]
    settings = {name: new.get(name) for name in old | new if old.get(name) != new.get(name)}
    start = Changes(areas=tuple(areas)).apply(before)  # a removed area takes its sources and exits with it
    if start.nodes.id != before.nodes.id:  # and places that were made for it, so that positions would shift
        areas = [row | {"marks": False} if row.get("remove") else row for row in areas]
        start = Changes(areas=tuple(areas)).apply(before)
    rows: dict[str, dict[int, Record]] = {table: {} for table in TABLES}
    for table in TABLES:
        free = count(len(getattr(before, table)))
        for match in matches(start, after, table):
            # An id is for life, so an arc that has lost its own is another arc.
            same = match.old and match.new and match.old.get("id") in (None, match.new.get("id"))
            if match.before is not None:
                rows[table][match.before] = match.row() if same else {"remove": True}
            if match.new and not same:
                rows[table][next(free)] = {"new": True, **match.new}
    return as_edit(before, rows["nodes"], rows["arcs"], settings=settings, areas=tuple(areas))
