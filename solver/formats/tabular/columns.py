"""Which field each column of each table holds."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from solver.errors import Problem
from solver.formats.limits import refusal
from solver.formats.tabular.cells import ROLE_WORDS, WAYS, is_answer, name_of, spelled
from solver.formats.tabular.headers import LEVELS, LOOSE, meaning, split_unit, words
from solver.formats.tabular.numerals import LETTER_OF, is_value
from solver.formats.tabular.options import Options
from solver.formats.tabular.tables import Cell, Table, text_of
from solver.network.columns import ARC_FIELDS, NODE_FIELDS
from solver.readable import listing, quoted

UNUSED = "unused"
FIELDS = {
    "arcs": (*ARC_FIELDS, "ends", *LEVELS, "sigma", "distribution", "one_way"),
    "nodes": (*NODE_FIELDS, "limit", "is_source", "is_sink"),
}
KINDS = LETTER_OF | {"fixed": ""}

_JOINS = (r"<->|<=>|↔", r"-{1,2}>|=>|→|⟶", r"[,;]", r" [-–—] | to ", r"[-–—>]")
_SIZES = {"capacity", *LEVELS}
_NOTICED_FROM = {"cost": 0.5, "capacity": 2, "supply": 1, "demand": 1, "storage": 1, "priority": 1}  # a header's rank
_SAMPLE = 200


def split_ends(text: str) -> tuple[str, str, bool] | None:
    """The two ends in one cell, and whether the arrow has two heads.

    >>> split_ends("(1, 2)"), split_ends("Mill-on-Sea <-> Camp")
    (('1', '2', False), ('Mill-on-Sea', 'Camp', True))
    """
    inside = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    for join in _JOINS:
        if len(parts := [part.strip(" '\"") for part in re.split(join, inside)]) > 1:
            return (parts[0], parts[1], join == _JOINS[0]) if len(parts) == 2 and all(parts) else None
    return None


@dataclass
class Columns:
    """How one table is read."""

    table: Table
    kind: str = ""  # "arcs", "nodes", or empty for a table that is left out
    of: dict[str, int] = field(default_factory=dict)  # each field's column
    chosen: dict[int, str] = field(default_factory=dict)  # by the user
    reserved: set[int] = field(default_factory=set)  # chosen in this very table, so never guessed to be another field
    direction: int | None = None  # a column that may say which arcs are two-way, but not how
    notices: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def field_at(self, column: int) -> str:
        return next((name for name, at in self.of.items() if at == column), UNUSED)

    def is_free(self, column: int) -> bool:
        taken = column in self.of.values() or column in self.reserved
        return not taken and UNUSED not in (self.chosen.get(column), self.table.fixed.get(column))

    def sample(self, column: int) -> list[Cell]:
        return [cell for cell in self.table.columns[column][:_SAMPLE] if cell != ""]

    def filled(self) -> list[int]:
        """The columns with any value, or all that have a header if there are no rows."""
        table = self.table
        return [
            i
            for i, cells in enumerate(table.columns)
            if cells.count("") < len(cells) or (table.headers[i] and not cells)
        ]

    def named(self, *columns: int) -> str:
        return listing([self.table.column_name(column) for column in columns], 12)

    def say(self, message: str) -> None:
        self.notices.append(f"{self.table.place}: {message}")

    def ask(self, message: str) -> None:
        self.problems.append(Problem(self.table.place, message))

    def take_best(self) -> None:
        """Give each open field to the column whose header suggests it most surely."""
        candidates: dict[str, list[tuple[float, int]]] = defaultdict(list)
        filled = set(self.filled())
        for column, header in enumerate(self.table.headers):
            name, rank = meaning(header, self.kind)
            if name and name not in self.of and self.is_free(column) and self._suits(name, rank, column):
                candidates[name].append((rank + 100 * (column not in filled), column))
        for name, ranked in candidates.items():
            rank, best = min(ranked)
            tied = [at for other, at in ranked if other == rank and self.table.columns[at] != self.table.columns[best]]
            self.of[name] = best
            if tied and name not in ("name", "id"):
                rivals = self.named(best, *tied)
                self.ask(f'The columns {rivals} could each be "{name}". Choose one (--column {name}=HEADER).')
            elif best in filled and rank >= _NOTICED_FROM.get(name, LOOSE):
                self.say(f'the column {self.named(best)} was read as "{name}".')

    def _suits(self, name: str, rank: float, column: int) -> bool:
        """A vague header, such as Type, needs the values to agree with it."""
        cells = self.sample(column)
        if name == "role" and rank > 0:
            return 2 * sum(spelled(cell) in ROLE_WORDS for cell in cells) > len(cells) or any(
                spelled(cell) in ("source", "sink") for cell in cells
            )
        if name in ("is_source", "is_sink"):
            return all(map(is_answer, cells))
        if name in ("from", "to", "id", "name", "role", "two_way", "one_way", "direction", "distribution"):
            return name != "id"
        ticks = self.kind == "nodes" and name not in ("x", "y", "priority") and all(map(is_answer, cells))
        return rank < 1 or (any(map(is_value, cells)) and not ticks)


def assign(tables: list[Table], options: Options) -> list[Columns]:
    """Everything but the node tables' id columns, which `match_ids` finds once the arcs are read."""
    readings = [Columns(table, chosen=chosen) for table, chosen in zip(tables, _chosen(tables, options), strict=True)]
    for reading in readings:
        corrected = {column: name for (key, column), name in options.corrections.items() if key == reading.table.key}
        reading.chosen |= corrected
        reading.reserved = set(corrected)
        if reading.table.kind != "nodes":
            _as_arcs(reading)
    if not any(reading.kind for reading in readings):
        for reading in readings:
            if not any(reading.table.headers):
                _as_arcs(reading, by_position=True)
    if not any(reading.kind for reading in readings) and (rest := [r for r in readings if r.table.kind != "nodes"]):
        likeliest = max(rest, key=lambda reading: (_arc_signs(reading), len(reading.table)))
        _as_arcs(likeliest, anyway=True)
    for reading in readings:
        if not reading.kind:
            _begin(reading, "nodes")
            reading.take_best()
    return readings


def _arc_signs(reading: Columns) -> int:
    suggested = {meaning(header, "arcs")[0] for header in reading.table.headers}
    return len((suggested | set(reading.chosen.values())) & set(FIELDS["arcs"]) - {"name"})


def _chosen(tables: list[Table], options: Options) -> list[dict[int, str]]:
    chosen: list[dict[int, str]] = [{} for _ in tables]
    for given, header in options.columns:
        name = "_".join(words(given))
        if name not in (known := (*FIELDS["arcs"], *FIELDS["nodes"], UNUSED)):
            raise refusal("", f"{quoted(given)} is not a field. The fields are {listing(known, len(known))}.")
        suited = [
            (t, own) for t, own in zip(tables, chosen, strict=True) if not t.kind or name in (*FIELDS[t.kind], UNUSED)
        ]
        places = _columns_called(header, [table for table, _ in suited])
        if not any(places):
            headers = list(dict.fromkeys(quoted(text) for table, _ in suited for text in table.headers if text))
            present = f"The columns are {listing(headers, 30)}." if headers else "Give a column's letter, such as C."
            raise refusal("", f"There is no column {quoted(header)}. {present}")
        for (table, own), columns in zip(suited, places, strict=True):
            if len(columns) > 1 and name != UNUSED:
                letters = listing([table.letter(column) for column in columns])
                raise refusal(table.place, f"The columns {letters} are all called {quoted(header)}. Give its letter.")
            own |= dict.fromkeys(columns, name)
    return chosen


def _columns_called(header: str, tables: list[Table]) -> list[list[int]]:
    """By the header as it is, then in any case and without its unit, and then by the column's letter."""
    for same in (
        lambda table, i: table.headers[i] == header,
        lambda table, i: (
            words(header) and words(header) in (words(table.headers[i]), words(split_unit(table.headers[i])[0]))
        ),
        lambda table, i: table.first_column is not None and header.upper() == table.letter(i),
    ):
        if any(places := [[i for i in range(len(table.headers)) if same(table, i)] for table in tables]):
            break
    return places


def _begin(reading: Columns, kind: str) -> None:
    reading.kind, reading.direction = kind, None
    reading.notices.clear()
    reading.problems.clear()
    given = {column: name for column, name in reading.table.fixed.items() if column not in reading.chosen}
    reading.of = {name: column for column, name in (*given.items(), *reading.chosen.items()) if name in FIELDS[kind]}


def _as_arcs(reading: Columns, by_position: bool = False, anyway: bool = False) -> None:
    """Leaves `kind` empty if the table has no two ends."""
    _begin(reading, "arcs")
    reading.take_best()
    of = reading.of
    if by_position:
        _guess_by_position(reading)
    elif "ends" not in of and not {"from", "to"} <= of.keys():
        _guess_ends(reading)
    if "ends" in reading.chosen.values():
        of.pop("from", None), of.pop("to", None)
    has_ends = "ends" in of or {"from", "to"} <= of.keys()
    certain = anyway or reading.table.kind == "arcs"
    if has_ends and not certain and not {"ends", *_SIZES} & of.keys():  # "Source" and "Sink" may be boxes to tick
        has_ends = not all(all(map(is_answer, reading.sample(of[end]))) for end in ("from", "to"))
    left_out = all(reading.chosen.get(column) == UNUSED for column in reading.filled()) and reading.chosen
    if (left_out or not has_ends) and not certain:
        reading.kind = ""
        return
    if not has_ends:
        missing = " or ".join(f'"{end}"' for end in ("from", "to") if end not in of)
        reading.ask(
            f"There is no {missing} column; the columns are {reading.named(*reading.filled())}. An arc table needs "
            "from, to and capacity: say which is which (--column from=HEADER --column to=HEADER)."
            + (' If this is a matrix, write "from/to" in its corner.' if _lacks_corner(reading.table) else "")
        )
    _settle_capacity(reading)
    _settle_direction(reading)


def _lacks_corner(table: Table) -> bool:
    return any(table.headers) and not all(table.headers)


def _guess_ends(reading: Columns) -> None:
    of, headers = reading.of, [words(header) for header in reading.table.headers]
    sized = bool(_SIZES & of.keys()) or any(meaning(header, "arcs")[0] == "cost" for header in reading.table.headers)
    free = [i for i in reading.filled() if reading.is_free(i) or of.get("name") == i]
    for first, second in (("a", "b"), ("1", "2")):
        for i in free:
            twins = [j for j in free if headers[i][-1:] == [first] and headers[j] == [*headers[i][:-1], second]]
            if twins and sized and not _holds_pairs(reading, free[0]):
                of |= {"from": i, "to": twins[0]}
                reading.say(f'the columns {reading.named(i, twins[0])} were read as "from" and "to".')
                return
    for i in free:
        called = {"arc", "edge", "link", "arcs", "edges", "pair", "route", "from"} & set(headers[i])
        if (called or (sized and meaning(reading.table.headers[i], "nodes")[0] != "id")) and _holds_pairs(reading, i):
            of["ends"] = i
            if of.get("name") == i:
                del of["name"]
            reading.say(f"the column {reading.named(i)} was read as both ends of each arc.")
            return


def _holds_pairs(reading: Columns, column: int) -> bool:
    """Codes such as R-1 and R-2 look like pairs, but no node in them is both reached and left."""
    cells = [text_of(cell) for cell in reading.sample(column)]
    pairs = list(filter(None, map(split_ends, cells)))
    chained = {pair[0] for pair in pairs} & {pair[1] for pair in pairs}
    return 2 * len(pairs) > len(cells) and bool(chained or re.search(r"^\(|[>→↔]", cells[0]))


def _guess_by_position(reading: Columns) -> None:
    of, filled = reading.of, reading.filled()
    paired = bool(filled) and _holds_pairs(reading, filled[0])
    ends = ["ends"] if paired else ["from", "to"]
    if len(filled) <= len(ends) or not any(map(is_value, reading.sample(filled[len(ends)]))):
        return
    rest = ["capacity", "cost"] if len(filled) <= len(ends) + 2 else []  # more columns have more than one usual order
    guessed = {
        name: at for name, at in zip(ends + rest, filled, strict=False) if name not in of and reading.is_free(at)
    }
    of |= guessed
    if guessed:
        reading.say(f"there is no header, so the columns were read in order as {listing(list(guessed))}.")


def _settle_capacity(reading: Columns) -> None:
    """One column, or two or three that make an estimate."""
    of, table, chosen = reading.of, reading.table, set(reading.chosen.values())
    called = {" ".join(words(header)): i for i, header in enumerate(table.headers) if reading.is_free(i)}
    if not _SIZES & of.keys() and {"a", "b"} <= called.keys():  # as in Z(a, b, c) and L(a, b)
        of |= {name: called[key] for name, key in zip(LEVELS if "c" in called else LEVELS[::2], "abc", strict=False)}
    for key in ("type", "kind", "shape", "dist"):
        if key in called and (cells := reading.sample(called[key])) and all(spelled(cell) in KINDS for cell in cells):
            of.setdefault("distribution", called[key])
    _settle_lower_bound(reading)
    levels = {name for name in (*LEVELS, "sigma") if name in of}
    if "capacity" in of:
        joins = ({"low", "high"} <= levels or "sigma" in levels) and ("capacity" not in chosen or levels & chosen)
        if levels & chosen or joins:
            column = of.pop("capacity")
            if joins:
                of.setdefault("middle", column)
        else:
            for name in levels:
                del of[name]
    elif len(levels) == 1 and not levels & {"low", "sigma"}:
        of["capacity"] = of.pop(levels.pop())
        reading.say(f'the column {reading.named(of["capacity"])} was read as "capacity".')
    if "capacity" not in of and not ({"low", "high"} <= of.keys() or {"middle", "sigma"} <= of.keys()):
        if _SIZES & of.keys():
            reading.ask("An estimate needs a low and a high column. Say which they are (--column FIELD=HEADER).")
        else:
            reading.ask(
                f'There is no "capacity" column; the columns are {reading.named(*reading.filled())}. '
                "Add one, or say which it is (--column capacity=HEADER)."
            )


def _settle_lower_bound(reading: Columns) -> None:
    """A lower bound is a flow that the arc must carry, unless it stands with a middle value."""
    of, headers, chosen = reading.of, reading.table.headers, set(reading.chosen.values())
    if "capacity" not in of or chosen & {"low", "minimum"}:
        return
    if "low" in of and not {"minimum", "middle", "high"} & of.keys():
        if {"min", "minimum", "lower"} & set(header := words(headers[of["low"]])):
            of["minimum"] = of.pop("low")
            if header != ["minimum"]:
                reading.say(f"the column {reading.named(of['minimum'])} was read as the least that an arc must carry.")
    elif {"middle", "minimum"} <= of.keys() and "low" not in of and "capacity" not in chosen:
        upper_bound = meaning(headers[of["capacity"]], "arcs")[1] == 1
        if upper_bound:
            of["low"], of["high"] = of.pop("minimum"), of.pop("capacity")


def _settle_direction(reading: Columns) -> None:
    of, chosen = reading.of, set(reading.chosen.values())
    if {"two_way", "one_way"} <= of.keys():
        del of["two_way" if "one_way" in chosen else "one_way"]
    column = of.pop("direction", None)
    if column is None:
        column = next(
            (at for at in reading.chosen if meaning(reading.table.headers[at], "arcs")[0] == "direction"), None
        )
        reading.direction = column
    elif not {"two_way", "one_way"} & of.keys() and (cells := reading.sample(column)):
        if all(spelled(cell) in WAYS for cell in cells):
            of["two_way"] = column
        else:
            reading.direction = column


def match_ids(reading: Columns, ids: set[str]) -> None:
    """The id column of a node table is the one that holds most of the arc table's names."""
    table = reading.table
    free = [i for i in reading.filled() if reading.is_free(i)]
    if "id" not in reading.of and free:
        shared = {i: len(ids.intersection(name_of(cell, table) for cell in table.columns[i])) for i in free}
        ranks = {i: rank if name == "id" else 9 for i in free for name, rank in [meaning(table.headers[i], "nodes")]}
        # Row numbers and counts match numbered nodes by chance, so they need twice the matches of a likely header.
        best = min(free, key=lambda i: (-shared[i] * (2 if ranks[i] < 9 else 1), ranks[i], i))
        rivalled = any(shared[i] >= shared[best] and table.columns[i] != table.columns[best] for i in free)
        exact = table.exact and ranks[free[0]] == 0
        if exact or (shared[best] and (reading.of or ranks[best] < 9 or 2 * shared[best] > len(table))):
            reading.of["id"] = free[0] if exact else best
            if not exact and (ranks[best] > 0 or rivalled):
                reading.say(f"its rows were matched to the arcs' nodes by the column {reading.named(best)}.")
    if "id" in reading.of:
        return
    if len(table) and reading.of.keys() & {"role", "supply", "demand", "storage", "throughput"}:
        reading.ask(
            "No column of this node table holds the names that the arcs use, such as "
            f"{listing([quoted(name) for name in sorted(ids)[:3]])}. Spell the names alike in both."
        )
    else:
        reading.kind, reading.of = "", {}
        reading.notices.clear()
        reading.problems.clear()
