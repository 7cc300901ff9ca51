"""Puts the tables of arcs together: those that list arcs, and those that only add their costs or times."""

from collections.abc import Sequence

from solver.errors import NetworkError, Problem
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.arcs.rows import read_arcs
from solver.formats.tabular.cells.units import Unit
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Origin, Record, Rows
from solver.formats.tabular.supplies import outages
from solver.phrase import Phrase
from solver.readable import counted, quoted

Pair = tuple[str, str]


def pair(arc: Record) -> Pair:
    return arc["from"], arc["to"]


class ArcTables:
    """`records` are the arcs. `parts` hold the same records table by table, with their units."""

    def __init__(self, readings: list[Columns], options: Options) -> None:
        self.options = options
        self.parts: list[Rows] = []
        self.records: list[Record] = []
        self.origins: list[Origin] = []
        self.elsewhere: dict[tuple[int, str], Origin] = {}  # of an arc's field that another table gave
        self.problems: list[Problem] = []
        self.notices: list[str] = []
        self.doubts: list[Doubt] = []
        self.spelt: set[str] = set()  # the ends as the tables have them, if any are to be joined
        priced = [reading for reading in readings if "cost" in reading.of]
        ended = [reading for reading in readings if not outages.is_list(reading) or "from" in reading.of]
        self.listing = [reading for reading in readings if reading.sized] or priced or ended
        self._others = [reading for reading in readings if all(reading is not each for each in self.listing)]

    def read(self, same: dict[str, str]) -> None:
        if problems := [problem for reading in self.listing for problem in reading.problems]:
            raise NetworkError(problems)
        first = self.listing[0].table
        check_arc_count(sum(len(reading.table) for reading in self.listing) - 1000, first.place)  # less its notes
        seen: dict[Pair, Columns] = {}
        for reading in self.listing:
            rows = self._rows(reading, same)
            if len(self.listing) > 1:
                self._check_overlap(reading, rows.records, seen)
            self.parts.append(rows)
            self.records += rows.records
            self.origins += rows.origins
        if not self.records and not first.exact:
            raise refusal(first.place, "The table has no arcs. Add a row for each arc below the header.")
        check_arc_count(len(self.records), first.place)
        if len(self.listing) > 1:
            self.notices.append(f"The arcs of {len(self.listing)} tables were put together.")
        given = {name for reading in self.listing for name in reading.of}
        for reading in sorted(self._others, key=lambda reading: reading.of.get("time") == reading.of.get("cost")):
            if outages.is_list(reading) and not reading.problems:
                origins, problems = outages.join(reading, self.records, same, self.options)
                self.elsewhere |= origins
                self.problems += problems
                continue
            if reading.table.cell_columns and "time" in reading.of and not any("cost" in r.of for r in self._others):
                reading.of["cost"] = reading.of["time"]
            names = [name for name in ("cost", "time") if name in reading.of.keys() - given]
            if names and not reading.problems:
                self._join(reading, names, same)
                given.update(names)
            else:
                reading.begin("")

    def _rows(self, reading: Columns, same: dict[str, str]) -> Rows:
        rows = read_arcs(reading, self.options.decimal)
        self.problems += rows.problems
        self.spelt.update(name for arc in rows.records if same or self.options.without_nodes for name in pair(arc))
        for arc in rows.records if same else ():
            arc["from"], arc["to"] = (same.get(name, name) for name in pair(arc))
        return rows

    def _check_overlap(self, reading: Columns, arcs: list[Record], seen: dict[Pair, Columns]) -> None:
        """Two sheets with the same arcs are more often two versions of a network than two parts of one."""
        if shared := [ends for ends in map(pair, arcs) if ends in seen]:
            first, second = seen[shared[0]].table, reading.table
            fact = Phrase("The {arc} from {} to {} is in two tables", *map(quoted, shared[0]))
            if shared[1:]:
                fact = (
                    Phrase("{}, and so are {:,} more", fact, len(shared) - 1)
                    if shared[2:]
                    else Phrase("{}, and so is 1 more", fact)
                )
            if first.place == second.place:
                raise refusal(first.place, f"{fact}. Keep one table, or put all the arcs under one header.")
            fact = Phrase("{}: {} and {}.", fact, first.place, second.place)
            if first.file == second.file and not self.options.sheets:
                raise refusal("", f"{fact} Choose the sheets to read, one or both (--sheet NAME).")
            fact = Phrase("{} Their capacities add up.", fact)
            files = [(second.file, first.file), (first.file, second.file)] * (first.file != second.file)
            answers = [
                Answer(f"No, use only {kept}", {"without_files": (gone,)}) for kept, gone in files if kept and gone
            ]
            question = "Do both count? If one replaces the other, use only that."
            self.doubts.append(Doubt(f"{second.key}/twice", fact, question, "", (*answers, Answer("Yes, add them up"))))
        seen |= dict.fromkeys(map(pair, arcs), reading)

    def _join(self, reading: Columns, names: Sequence[str], same: dict[str, str]) -> None:
        rows = self._rows(reading, same)
        at: dict[Pair, int] = {}
        for row, record in enumerate(rows.records):
            earlier = rows.records[at.setdefault(pair(record), row)]
            for name in (name for name in names if earlier[name] != record[name]):
                message = f"this arc already has another {name}. Put the {name}s in the table of capacities."
                self.problems.append(Problem(rows.origins[row].locate(name), message))
        in_any_case = {str(ends).casefold(): row for ends, row in at.items()}
        for i, arc in enumerate(self.records):
            for ends in [pair(arc), pair(arc)[::-1]][: 1 + bool(arc.get("two_way"))]:
                if (found := at.get(ends, in_any_case.get(str(ends).casefold()))) is not None:
                    arc |= {name: rows.records[found][name] for name in names}
                    self.elsewhere |= {(i, name): rows.origins[found] for name in names}
                    break
        if "cost" in names:
            for part in self.parts:
                part.units |= {name: rows.units.get(name, Unit()) for name in ("cost", "cost per")}
        reading.say(f"it gives the {' and '.join(f'{name}s' for name in names)}.")
        if free := [arc for arc in self.records if names[0] not in arc]:
            example, arcs = " to ".join(map(quoted, pair(free[0]))), Phrase("{arcs}" if free[1:] else "{arc}")
            fact = Phrase("it has no {} for {:,} {}, such as {}, so that is 0.", names[0], len(free), arcs, example)
            reading.doubt("free", fact, "Is that right?")

    def leave_out(self) -> None:
        """The arcs that the user does not want."""
        gone = set(self.options.without_nodes)
        unwanted = set(self.options.without).union(pair(arc) for arc in self.records if gone and gone & {*pair(arc)})
        if not unwanted:
            return
        for tail, head in sorted(unwanted.difference(map(pair, self.records))):
            self.problems.append(Problem("", f"There is no arc from {quoted(tail)} to {quoted(head)} to leave out."))
        kept = {i: new for new, i in enumerate(i for i, arc in enumerate(self.records) if pair(arc) not in unwanted)}
        self.notices.append(f"As you chose, this leaves out {counted(len(self.records) - len(kept), 'arc')}.")
        self.records, self.origins = [self.records[i] for i in kept], [self.origins[i] for i in kept]
        self.elsewhere = {(kept[i], name): origin for (i, name), origin in self.elsewhere.items() if i in kept}
