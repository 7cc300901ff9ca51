"""How one table is read: the field that each of its columns holds, and what is in doubt about that."""

import shlex
from collections import defaultdict
from dataclasses import dataclass, field

from solver.errors import Problem
from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.cells.units import minutes_in, unit_of
from solver.formats.tabular.cells.values import PRIORITIES, ROLE_WORDS, is_answer, is_time, range_of, time_words
from solver.formats.tabular.detect.headers import LEVELS, LOOSE, MOMENTS, SIDED, fields_in, meaning, subject_of
from solver.formats.tabular.doubts import GO_ON, Answer, Doubt
from solver.formats.tabular.tables import Cell, Table, is_failed_formula, nonblank
from solver.network.fields import ARCS, NODES, TABLES, of_kind
from solver.network.kinds import TEXT
from solver.phrase import Phrase
from solver.readable import listing, quoted

UNUSED = "unused"
FIELDS = {
    "arcs": (
        *(name for name in ARCS if name != "id"),  # other programs' ids need not be unique, so only our own are read
        *("ends", *LEVELS, "sigma", "distribution", "one_way", "closed", "open", "lanes", "payload"),
        *(f"{name}_back" for name in SIDED),
    ),
    "nodes": (*NODES, "limit", "balance", "is_source", "is_sink", "closed", "open", "served"),
}
SIZES = {"capacity", *LEVELS}
OPPOSITE = {"supply": "demand", "demand": "supply"}
AMOUNTS = ("supply", "demand", "balance", "storage", "limit", "throughput", "stock")

_WORDS = {"from", "to", "role", "two_way", "one_way", "direction", "distribution", "closed", "open", "status"}
_WORDS |= {*of_kind("arcs", TEXT), *of_kind("nodes", TEXT), "id"}
_TIMES = ("time", *MOMENTS)
_NOTICED_FROM = {
    "cost": 0.5,
    "capacity": 2,
    "supply": 1,
    "demand": 1,
    "storage": 1,
    "priority": 1,
    "stock": 1,
}  # a header's rank
_SAMPLE = 200


@dataclass
class Columns:
    table: Table
    kind: str = ""  # "arcs", "nodes", or empty for a table that is left out
    of: dict[str, int] = field(default_factory=dict)  # each field's column
    chosen: dict[int, str] = field(default_factory=dict)  # by the user
    reserved: set[int] = field(default_factory=set)  # chosen in this very table, so never guessed to be another field
    ties: dict[str, list[int]] = field(default_factory=dict)  # the columns with an equal claim to a field
    subject: str = ""  # "source", "sink" or "store", of a node table that lists only those
    asked: set[int] = field(default_factory=set)  # unused columns that already have a doubt of their own
    recurring: bool = False  # whether the files speak of stock, or of what is needed every day
    minutes: dict[Cell, float] = field(default_factory=dict)  # at which the numbered days of its closures begin
    doubts: list[Doubt] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def sized(self) -> bool:
        """Whether it has a column of capacities."""
        return not SIZES.isdisjoint(self.of)

    def begin(self, kind: str) -> None:
        """Start afresh, from what the format and the user have said."""
        self.kind, self.notices, self.problems, self.doubts, self.asked = kind, [], [], [], set()
        self.ties = {}
        given = {column: name for column, name in self.table.fixed.items() if column not in self.chosen}
        known = (*FIELDS.get(kind, ()), *self.table.own_fields)
        self.of = {name: at for at, name in (*given.items(), *self.chosen.items()) if name in known}
        if kind == "arcs" and self.table.exact and "id" in self.table.headers:
            column = self.table.headers.index("id")
            self.of |= {"id": column} if self.chosen.get(column, "id") == "id" else {}

    def field_at(self, column: int) -> str:
        """Of a travel time that is the cost as well, the time."""
        names = [name for name, at in self.of.items() if at == column]
        return next((name for name in names if name.startswith("time")), names[0] if names else UNUSED)

    def header(self, name: str) -> str:
        """Of the field's column, with any unit that stands elsewhere."""
        column = self.of[name]
        return self.table.units.get(column) or self.table.headers[column]

    def distinct(self, column: int) -> list[Cell]:
        return nonblank(dict.fromkeys(self.table.columns[column]))

    def is_free(self, column: int) -> bool:
        taken = column in self.of.values() or column in self.reserved
        return not taken and UNUSED not in (self.chosen.get(column), self.table.fixed.get(column))

    def sample(self, column: int) -> list[Cell]:
        return nonblank(self.table.columns[column][:_SAMPLE])

    def filled(self) -> list[int]:
        """The columns with any value, or all that have a header if there are no rows."""
        headers, columns = self.table.headers, enumerate(self.table.columns)
        return [i for i, cells in columns if any(cells) or cells.count("") < len(cells) or (headers[i] and not cells)]

    def named(self, *columns: int) -> str:
        return listing([self.table.column_name(column) for column in columns], 12)

    def say(self, message: str) -> None:
        self.notices.append(f"{self.table.place}: {message}")

    def ask(self, message: str) -> None:
        self.problems.append(Problem(self.table.place, message))

    def no_capacity(self) -> Problem:
        message = f'There is no "capacity" column; the columns are {self.named(*self.filled())}. Add one, or say '
        message += "which it is (--column capacity=HEADER), or give all arcs one capacity (--capacity BOUND)."
        if self.table.cell_columns:
            message = 'This matrix gives no "capacity". Add a matrix of capacities, or the supplies and demands.'
        return Problem(self.table.place, message)

    def doubt(self, topic: object, fact: str, question: str, option: str = "", *answers: Answer) -> None:
        key, fact = f"{self.table.key}/{topic}", Phrase("{}: {}", self.table.place, fact)
        self.doubts.append(Doubt(key, fact, question, option, answers or (GO_ON,)))

    def means(self, label: str, column: int, name: str) -> Answer:
        """The answer that gives a column a field."""
        return Answer(label, {"corrections": {(self.table.key, column): name}})

    def choices(self, column: int, labels: dict[str, str]) -> list[Answer]:
        """The same for several fields, each with its label."""
        return [self.means(label, column, name) for name, label in labels.items()]

    def option(self, column: int, *names: str) -> str:
        """The same on the command line."""
        header = self.table.headers[column]
        called = header if header and self.table.headers.count(header) == 1 else self.table.letter(column)
        called = called if called.isprintable() and len(called) < 60 else "HEADER"
        return " or ".join(f"--column {name}={shlex.quote(called)}" for name in names)

    def take_best(self) -> None:
        """Give each open field to the column whose header suggests it most surely."""
        candidates: dict[str, list[tuple[float, int]]] = defaultdict(list)
        filled = set(self.filled())
        for column, header in enumerate(self.table.headers):
            name, rank = meaning(header, self.kind)
            if self.table.exact and header in TABLES[self.kind]:
                name, rank = header, 0
            if name and name not in self.of and self.is_free(column) and self._suits(name, rank, column):
                candidates[name].append((rank + 100 * (column not in filled), column))
        for name, ranked in candidates.items():
            rank, best = min(ranked)
            tied = [at for other, at in ranked if other == rank and self.table.columns[at] != self.table.columns[best]]
            self.of[name] = best
            if tied and name not in ("name", "id", "status"):
                self.ties[name] = [best, *tied]

    def finish(self) -> None:
        """Say which columns were taken on a vague header, and ask about the ties that still matter."""
        for name, column in self.of.items():
            suggested, rank = meaning(self.table.headers[column], self.kind)
            if column in self.chosen or column in self.table.fixed:
                continue
            if rivals := self.ties.get(suggested):
                if name == suggested and name in _TIMES and self.of.get("cost") != column:
                    fact = f'the columns {self.named(*rivals)} could each be "{name}", and the first was used.'
                    answers = [self.means(quoted(self.table.headers[at]), at, name) for at in rivals[::-1]]
                    self.doubt(name, fact, "Which is it?", self.option(rivals[1], name), *answers)
                elif self.field_at(column) == name:
                    mend = f"Choose one (--column {name}=HEADER)."
                    if name == "capacity" and len(rivals) == 2:
                        mend += " If the other is for the way back, say so too (--column capacity_back=HEADER)."
                    self.ask(f'The columns {self.named(*rivals)} could each be "{name}". {mend}')
                self.asked |= set(rivals)
            elif name == suggested and rank >= _NOTICED_FROM.get(name, LOOSE) and self.sample(column):
                self.say(f'the column {self.named(column)} was read as "{name}".')

    def _suits(self, name: str, rank: float, column: int) -> bool:
        """A vague header, such as Type, needs the values to agree with it."""
        cells = self.sample(column)
        if name == "role" and rank > 0:
            said = list(map(spelled, cells))
            return 2 * sum(word in ROLE_WORDS for word in said) > len(said) or bool(
                {"source", "sink", "exit"} & {*said}
            )
        if name in ("is_source", "is_sink"):
            return all(map(is_answer, cells)) and (column > 0 or not rank)  # else it is a list of numbered exits
        if name in AMOUNTS and subject_of(self.table.headers[column]) and cells and not any(map(is_value, cells)):
            return column > 0  # else "Supply point" heads the names
        if name in _WORDS:
            return name != "id"
        if cells and all(map(is_failed_formula, cells)):
            return True
        if name == "ready" and any(map(range_of, self.distinct(column))):
            return True
        if name == "ready" and rank == 2 and not column and self.table.typed and len(set(cells)) == len(cells):
            return "id" in fields_in(list(self.table.headers), "nodes")  # else "Departure" heads the names
        if name in _TIMES and not self.table.exact:
            flags = name != "time" and all(map(is_answer, cells)) and not minutes_in(self.table.headers[column])
            told = ((is_time(cell) and any(map(str.isdigit, str(cell)))) or cell in time_words(name) for cell in cells)
            return any(told) and not flags
        if name == "priority" and rank:
            return all(is_value(cell) or spelled(cell) in PRIORITIES for cell in cells) and bool(cells)
        vague = self.kind == "nodes" or rank > LOOSE
        counted = name in ("x", "y", "priority") or str(unit_of(self.table.headers[column]))
        ticks = vague and not counted and all(map(is_answer, cells))
        return rank < 1 or (any(map(is_value, cells)) and not ticks)
