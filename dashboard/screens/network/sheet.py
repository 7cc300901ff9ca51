"""The network that a table's rows describe once the user has edited them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from dashboard.parts import typed_values
from dashboard.screens.network import matching, pasting, times
from dashboard.screens.network.rows import FIELDS, NAMING, Row, cells_of, heading
from solver import Network, NetworkError
from solver.errors import Problem
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.nodes.names import nearest
from solver.formats.tabular.nodes.rows import STORE_WORDS
from solver.network import build_network
from solver.network.fields import REQUIRED, TABLES
from solver.network.kinds import clean_text
from solver.network.named_changes import with_renames
from solver.readable import listing, quoted
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import phrased, terms_of

_REQUIRED = {table: [name for name in fields if fields[name].default is REQUIRED] for table, fields in TABLES.items()}
_MOST_LOOKED_UP = 20  # new names, among those that are there


def _places(rows: Sequence[Row]) -> list[str]:
    new = count(1)
    numbers = [f"New row {next(new)}" if row.origin is None else f"Row {row.origin + 1}" for row in rows]
    names = (" to ".join(map(quoted, filter(None, row.names))) for row in rows)
    return [f"{number} ({name})" if name else number for number, name in zip(numbers, names, strict=True)]


@dataclass
class Sheet:
    """The rows of `base` that are `shown`. Every edit is worked out from `base`, so a mended typo leaves no trace."""

    base: Network
    table: str
    shown: Sequence[int]
    taken: list[Row] = field(init=False)  # the rows that last gave a network
    separate: Counter[tuple[str, ...]] = field(default_factory=Counter)  # repeats that the user has said are meant
    # About the rows that were last read:
    notes: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # all of them, where an error holds the first few
    repeats: list[tuple[Row, Row]] = field(default_factory=list)  # a new arc, and the one that it repeats
    resorted: bool = False

    def __post_init__(self) -> None:
        self.taken = self.rows()

    def rows(self) -> list[Row]:
        return [self._row(i) for i in self.shown]

    def _row(self, i: int) -> Row:
        return Row(i, cells_of(self.base, self.table, i))

    def changed(self, rows: Sequence[Row], change: Callable[[list[Row]], list[Row]]) -> list[Row]:
        """`change` gets the hidden rows too. One that it changes is shown from now on, whatever the search."""
        shown = set(self.shown)
        hidden = {i: self._row(i) for i in range(len(getattr(self.base, self.table))) if i not in shown}
        result = change([*rows, *hidden.values()])
        left = {row.origin for row in result if row.origin is not None and row == hidden.get(row.origin)}
        self.taken = [*self.taken, *(row for i, row in hidden.items() if i not in left)]
        self.shown = sorted(shown | hidden.keys() - left)
        return [row for row in result if row.origin not in left]

    def with_pasted(self, rows: Sequence[Row], text: str) -> list[Row]:
        if self.table == "arcs":  # only added to, so a city's other rows need not be made
            return pasting.with_pasted(rows, self.table, text, self.base)
        return self.changed(rows, lambda every: pasting.with_pasted(every, self.table, text, self.base))

    def with_repeats_merged(self, rows: Sequence[Row]) -> list[Row]:
        """What each repeat says goes into the arc that it repeats."""

        def merge(every: list[Row]) -> list[Row]:
            for repeat, first in self.repeats:
                typed = {name: text for name, text in repeat.cells.items() if text and name not in NAMING["arcs"]}
                every.pop(len(every) - 1 - every[::-1].index(repeat))
                i = next(i for i, row in enumerate(every) if (row.origin, row.names) == (first.origin, first.names))
                every[i] = Row(first.origin, every[i].cells | typed)
            return every

        return self.changed(rows, merge)

    def network(self, rows: Sequence[Row]) -> Network:
        """NetworkError places each problem by its row and column on the screen."""
        self.notes, self.unfinished, self.problems, self.repeats = [], [], [], []
        try:
            network, self.taken = self._read(rows)
        except NetworkError as error:
            own = [problem for problem in error.problems if problem.table == self.table]
            found = {problem.place: problem for problem in (*(own or error.problems), *self.problems)}
            self.problems = sorted(found.values(), key=lambda problem: problem.index or 0)
            raise NetworkError(self.problems) from None
        return network

    def _read(self, rows: Sequence[Row]) -> tuple[Network, list[Row]]:
        document = self.base.to_dict()
        records, shown = document[self.table], set(self.shown)
        named = [(place, row) for place, row in zip(_places(rows), rows, strict=True) if self._counts(place, row)]
        typed = [row for _, row in named]
        deleted = [self._row(i) for i in sorted(shown.difference(row.origin for row in self.taken))]
        meant = matching.followed(typed, self.taken, deleted, self.notes)
        self.resorted = meant != typed

        edits = [self._edits(row) for row in meant]
        marks = {name: typed_values.decimal_mark(edit.get(name, "") for edit in edits) for name in FIELDS[self.table]}
        entries = {i: (f"Row {i + 1}", record) for i, record in enumerate(records) if i not in shown}
        positions = [i if row.origin is None else row.origin for i, row in enumerate(meant, len(records))]
        for i, (place, _), edit in zip(positions, named, edits, strict=True):
            entries[i] = place, self._record(records[i] if i < len(records) else {}, edit, marks, place, i)
        order = sorted(entries)
        if self.table == "nodes":
            now = {record["id"]: entries[i][1]["id"] for i, record in enumerate(records) if i in entries}
            kept = (arc for arc in document["arcs"] if arc["from"] in now and arc["to"] in now)
            document["arcs"] = [arc | {"from": now[arc["from"]], "to": now[arc["to"]]} for arc in kept]
            self._note_near_names([row.names[0] for row in meant if row.origin is None])
        document[self.table] = [entries[i][1] for i in order]
        if self.table == "arcs":
            self._add_named_nodes(document)
            new = {i for i, edit in zip(positions, edits, strict=True) if edit.keys() & NAMING["arcs"]}
            self._find_repeats(entries, dict(zip(positions, typed, strict=True)), new)

        def locate(table: str, index: int, name: str) -> str:
            return self._cell(entries[order[index]][0], name) if table == self.table else f"One of the {table}"

        network = build_network(document["nodes"], document["arcs"], document, locate=locate)
        if self.problems:
            raise NetworkError(self.problems)
        return with_renames(network, now) if self.table == "nodes" else network, typed

    def _cell(self, place: str, name: str) -> str:
        return f"{place}, {heading(name, terms_of(self.base))}"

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
            self.unfinished.append(f"{place} is not in the network yet: fill in {listing(blank)}.")
        return not blank

    def _edits(self, row: Row) -> dict[str, str]:
        before = {} if row.origin is None else self._row(row.origin).cells
        return {name: text for name, text in row.cells.items() if text != before.get(name, "")}

    def _record(
        self, record: dict[str, Any], edits: dict[str, str], marks: dict[str, str], place: str, position: int
    ) -> dict[str, Any]:
        values = {}
        for name, text in edits.items():
            declared = FIELDS[self.table][name]
            values[name], doubt = typed_values.read(self.base, declared, text, marks[name])
            if name in times.TIMES and is_consumed(self.base) and text.strip("0.").replace(".", "").isdigit():
                doubt = f"{text} was read as minutes. For hours or days, write 6 h or 2 days."
            self.notes += [f"{self._cell(place, name)}: {doubt}"] * bool(doubt)
            try:
                declared.parse(values[name])
            except ValueError as error:
                self.problems.append(Problem(self._cell(place, name), str(error), self.table, position, name))
        changed = record | times.taken(record, values, edits)
        if edits.keys() & {"from", "to"}:
            changed.pop("shape", None)
        if spelled(edits.get("role", "")) in STORE_WORDS and not (changed.get("storage") or changed.get("stock")):
            room = heading("storage", terms_of(self.base))
            self.notes.append(f"{place} is a plain junction until you fill in {room}.")
        return changed

    def _find_repeats(self, entries: dict[int, Any], rows: dict[int, Row], new: set[int]) -> None:
        """As on Upload, someone who lists an arc twice, under no other name, may not mean two."""
        between: dict[frozenset[str], list[tuple[int, str, dict[str, Any]]]] = defaultdict(list)
        allowed = self.separate.copy()
        for i in sorted(entries, key=lambda i: (i in new, i)) if new else ():
            place, arc = entries[i]
            ends = rows[i].names if i in new else (arc["from"], arc["to"])
            for j, tail, other in between[frozenset(ends)] if i in new else ():
                same_way = tail == ends[0] or True in (arc.get("two_way"), other.get("two_way"))
                if same_way and len({arc.get("name"), other.get("name")} - {None, ""}) < 2:
                    allowed[ends] -= 1
                    if allowed[ends] >= 0:
                        break
                    self.repeats.append((rows[i], rows.get(j) or self._row(j)))
                    told = phrased(
                        self.base, "this {arc} is already there, in {}.", entries[j][0].split(" (")[0].lower()
                    )
                    self.problems.append(Problem(place, told, self.table, i))
                    break
            between[frozenset(ends)].append((i, ends[0], arc))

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
            self._note_near_names(list(new))

    def _note_near_names(self, new: list[str]) -> None:
        for name in new[:_MOST_LOOKED_UP]:
            if near := nearest(name, self.base.nodes.id):
                self.notes.append(f"{quoted(name)} is new. Did you mean {quoted(near[0])}?")
