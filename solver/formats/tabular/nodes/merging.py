"""Puts the node tables together, and asks about the names and lists that fit nowhere."""

from collections import defaultdict
from collections.abc import Sequence

from solver.errors import Problem
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.cells.units import PEOPLE
from solver.formats.tabular.cells.values import PRIORITIES
from solver.formats.tabular.detect.fields import AMOUNTS, UNUSED, Columns
from solver.formats.tabular.detect.headers import counts_heads
from solver.formats.tabular.doubts import GO_ON, Answer, Doubt
from solver.formats.tabular.nodes import signs
from solver.formats.tabular.nodes.columns import match_ids
from solver.formats.tabular.nodes.names import Names, ask_about_idle, nearest
from solver.formats.tabular.nodes.rows import read_nodes
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Origin, Record, Rows
from solver.formats.tabular.tables import text_of
from solver.phrase import Phrase
from solver.readable import number, quoted, quoted_list

_MOST_ASKED = 12  # names, each with its own question


class NodeTables:
    """`nodes` are the records by name, once `merge` has made them."""

    def __init__(self, readings: list[Columns], options: Options) -> None:
        self.readings, self.options = readings, options
        self.parts: list[tuple[Columns, Rows]] = []
        self.nodes: dict[str, Record] = {}
        self.origins: dict[str, dict[str, Origin]] = defaultdict(dict)  # by name, then by field
        self.spelt: set[str] = set()  # the names as the tables have them
        self.offered: set[str] = set()  # the arcs' names that a doubt says an idle node may be
        self.populated: list[str] = []  # whose supply is a population
        self.sheltering: set[str] = set()  # whose storage is room for people
        self.problems: list[Problem] = []
        self.notices: list[str] = []
        self.doubts: list[Doubt] = []

    def read(self, names: Names, arcs: Sequence[Record]) -> None:
        for reading in self.readings:
            match_ids(reading, names)
            self.problems += reading.problems
            if "id" not in reading.of:
                continue
            listed = reading.table.columns[reading.of["id"]]
            if reading.subject and len(listed) >= len(names) > 2 and set(listed) >= set(names):
                reading.subject = ""  # a list of every node, whatever it is called
            rows = read_nodes(reading, names, self.options.decimal)
            self.problems += rows.problems
            own = set(_listed(rows))
            for record in (record for record in rows.records if "id" in record):
                self.spelt.add(name := record["id"])
                kept = reading.table.as_saved or (reading.table.exact and names.node(name) in own)
                record["id"] = name if kept and name not in names.same else names.node(name)
                if record["id"] != names.same.get(name, name):
                    reading.say(f"{quoted(name)} was read as {quoted(record['id'])}, as the arcs spell it.")
            if rows.signed:
                signs.settle(reading, rows, arcs, self.options)
            if reading.subject:
                reading.say(f"its nodes were read as {reading.subject}s, by its title or its first header.")
            self.parts.append((reading, rows))

    def merge(self, joined: bool) -> None:
        """`joined` says that the user has made two names one, so a node may have two positions."""
        for reading, rows in self.parts:
            self._add(rows, ("x", "y") if joined else ())
            listed, of = _listed(rows), reading.of
            if "supply" in of and of["supply"] not in reading.chosen and counts_heads(reading.header("supply")):
                self.populated += listed
            if reading.subject == "store" or ("storage" in rows.units and rows.units["storage"].kind == PEOPLE):
                self.sheltering.update(listed)
            self._doubt_blanks(reading, rows)
        worded = (reading.distinct(reading.of["priority"]) for reading, _ in self.parts if "priority" in reading.of)
        if any(PRIORITIES.get(spelled(cell)) == 0 for cells in worded for cell in cells):
            for node in (node for node in self.nodes.values() if isinstance(node.get("priority"), int | float)):
                node["priority"] += 1

    def _add(self, rows: Rows, may_differ: Sequence[str]) -> None:
        seen = set()
        for record, origin in zip(rows.records, rows.origins, strict=True):
            if (name := record.get("id")) is None:
                self.problems.append(Problem(origin.locate("id"), "the name is blank. Give the node a name."))
                continue
            node, origins = self.nodes.setdefault(name, {}), self.origins[name]
            for field, value in record.items():
                repeated = name in seen and field in ("supply", "demand", "storage", "limit", "stock") and field in node
                if name != "?" and field not in may_differ and (node.setdefault(field, value) != value or repeated):
                    earlier = origins[field].table.locate(origins[field].row)
                    message = f"{quoted(name)} already has its {field} ({earlier}). Keep one."
                    self.problems.append(Problem(origin.locate(field), message))
                node.setdefault(field, value)
                origins.setdefault(field, origin)
            seen.add(name)

    def _doubt_blanks(self, reading: Columns, rows: Rows) -> None:
        """In a list where nearly every node has its amount, one without has probably been forgotten."""
        amounts = [name for name in AMOUNTS if name in reading.of and name != "throughput"]
        if reading.table.exact or not reading.table.typed or "role" in reading.of or len(amounts) > 1:
            return
        if rows.signed and "0" not in map(text_of, reading.distinct(reading.of[rows.signed])):
            return  # a blank is its way to write 0
        blank = [record["id"] for record in rows.records if "id" in record and not record.keys() & AMOUNTS]
        if blank and not amounts and reading.subject == "store":
            for name in blank:
                self.nodes[name].setdefault("storage", "unlimited")
            fact = f"it does not say how much {quoted_list(blank)} can keep, so there is no limit."
            reading.doubt("blank", fact, "Is that right? If not, add a column of capacities.")
        elif blank and amounts and (reading.subject or 2 * len(blank) <= len(rows.records)):
            meant = "no limit" if reading.subject in ("source", "sink") else "none"
            fact = f"the column {reading.named(reading.of[amounts[0]])} is blank for {quoted_list(blank)}, "
            reading.doubt("blank", f"{fact}which was read as {meant}.", "Is that right?")

    def doubt_idle(self, names: Names) -> None:
        """Of the listed nodes that no arc touches, those that have a part to play, or that an arc nearly names."""
        exact = {name for reading, rows in self.parts if reading.table.as_saved for name in _listed(rows)}
        idle = [name for name in self.nodes if name not in names.uses and name not in exact and name != "?"]
        parts = {name: part for name in idle if (part := _part(self.nodes[name]))}
        unlisted = [name for name in names if not _part(self.nodes.get(name, {}))] if parts else []
        for name in list(parts)[:_MOST_ASKED]:
            near = nearest(name, unlisted) or nearest(name, names)
            self.offered.update(near)
            self.doubts.append(ask_about_idle(name, parts[name], near, _is_short(self.nodes[name])))
        if more := list(parts)[_MOST_ASKED:]:
            fact = Phrase("No {arc} touches these either, so nothing reaches or leaves them: {}.", quoted_list(more))
            answers = Answer("Yes, go on without them", {"without_nodes": tuple(more)}), Answer("They are cut off")
            self.doubts.append(Doubt("idle", fact, "Is that right?", "--same NAME=OTHER", answers))
        if others := [name for name in idle if name not in parts]:
            self.notices.append(f"No arc touches these nodes, so check their spelling: {quoted_list(others)}.")

    def doubt_lists(self, names: Names) -> None:
        """A table that names some of the nodes and says nothing of them may be the list of sources or of sinks."""
        for reading, rows in self.parts:
            listed = [name for name in _listed(rows) if name in names.uses]
            if reading.of.keys() != {"id"} or reading.subject or reading.table.kind or len(listed) >= len(names):
                continue
            if any(self.nodes[name].get("role", "junction") == "junction" for name in listed):
                answers = [self._as(role, listed) for role in ("source", "sink")] + [Answer("Leave it out")]
                fact = f"it lists {quoted_list(listed)}, but does not say what they are, so it was not used."
                reading.doubt("list", fact, "What are they?", "--source ID or --sink ID", *answers)

    def _as(self, role: str, listed: Sequence[str]) -> Answer:
        having = [name for name, node in self.nodes.items() if node.get("role") == role]
        return Answer(Phrase("They are {}", Phrase.term(f"{role}s")), {f"{role}s": (*having, *listed)})

    def doubt_limits(self, stores: Sequence[str]) -> None:
        """`stores` are the junctions whose plain "capacity" became their storage."""
        made = set(stores)
        for reading, rows in self.parts:
            column = reading.of.get("limit")
            if column is None or column in reading.chosen or reading.subject:
                continue
            if own := [name for name in _listed(rows) if name in made]:
                fact = f"the column {reading.named(column)} was read as what can stay at {quoted_list(own)}."
                answers = reading.choices(column, {"throughput": "What can pass through", UNUSED: "Leave it out"})
                option = reading.option(column, "throughput", "limit")
                reading.doubt(column, fact, "Is that right?", option, *answers, GO_ON)


def _listed(rows: Rows) -> list[str]:
    return [record["id"] for record in rows.records if "id" in record]


def _is_short(node: Record) -> bool:
    amounts = (node.get("supply"), node.get("demand"), node.get("role") in ("source", "sink") and node.get("limit"))
    return any(amount and amount != "unlimited" for amount in amounts)


def _part(node: Record) -> str:
    """What the node is and what is at stake, such as "a store for 600". Empty for a plain junction."""
    for role, limit, link in (("source", "supply", "of"), ("sink", "demand", "for"), ("store", "storage", "for")):
        amount = node.get(limit) or node.get("limit")
        if node.get("role") == role or node.get(limit) or (role == "store" and amount):
            what = Phrase.term(f"a {role}")
            return Phrase("{} {} {}", what, link, number(amount)) if isinstance(amount, int | float) else what
    return Phrase("{a store} with stock") if node.get("stock") else ""
