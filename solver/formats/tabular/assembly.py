"""Joins arc and node tables into one network."""

import re
import unicodedata
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import PurePath

from solver.errors import NetworkError, Problem
from solver.formats.limits import check_arc_count, refusal
from solver.formats.tabular.columns import UNUSED, Columns, match_ids
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.roles import Roles
from solver.formats.tabular.rows import Origin, Record, Rows, read_arcs, read_nodes
from solver.formats.tabular.tables import Contents
from solver.network import Network, build_network
from solver.network.distributions import parse_bound, spread_around
from solver.readable import counted, listing, quoted

_DECORATION = re.compile(r"[\u0300-\u036f'‘’`\"“”]|(?<!\d)[-–—_. ]|[-–—_. ](?!\d)")


def _pair(arc: Record) -> tuple[str, str]:
    return arc["from"], arc["to"]


class Assembly:
    """`nodes`, `draft` and `notices` hold what was understood so far, also when `build` fails."""

    def __init__(self, contents: Contents, readings: list[Columns], options: Options) -> None:
        self.contents, self.readings, self.options = contents, readings, options
        self.arcs: list[Record] = []
        self.nodes: dict[str, Record] = {}
        self.problems: list[Problem] = []
        self.draft: Network | None = None
        self._arc_origins: list[Origin] = []
        self._cost_origins: dict[int, Origin] = {}  # of arcs whose cost is in another table
        self._node_origins: dict[str, dict[str, Origin]] = defaultdict(dict)  # by id, then by field
        self._units: dict[str, str] = {}
        self._notices: list[str] = []
        self._exact = all(reading.table.exact for reading in readings if reading.kind == "arcs")

    @property
    def notices(self) -> list[str]:
        tables = [notice for reading in self.readings for notice in (*reading.notices, *_leftovers(reading))]
        return list(dict.fromkeys([*self.contents.notices, *tables, *self._notices]))

    @property
    def doubts(self) -> list[Doubt]:
        found = list(self.contents.doubts)
        for reading in self.readings:
            if (column := reading.direction) is not None and column not in reading.chosen:
                labels = {"one_way": "1 or yes is one-way", "two_way": "1 or yes is two-way", UNUSED: "Leave it out"}
                at = reading.table.key, column
                answers = tuple(Answer(label, {"corrections": {at: name}}) for name, label in labels.items())
                fact = f"{reading.table.place}: the column {reading.named(column)} was not used."
                found.append(Doubt(str(at), fact, "What does it mean?", "--column one_way=HEADER", answers))
        return found

    def build(self) -> Network:
        self._join_arcs()
        self._join_nodes()
        self._change_arcs()
        self._give_roles()
        self._compare_units()
        names = list(self.nodes)

        def locate(table: str, index: int, field: str) -> str:
            if table == "arcs":
                elsewhere = self._cost_origins.get(index) if field == "cost" else None
                return (elsewhere or self._arc_origins[index]).locate(field)
            origins = self._node_origins[names[index]]
            origin = origins.get(field) or origins.get("limit") or origins.get("id")
            return origin.locate(field) if origin else f"The node {quoted(names[index])}"

        try:
            doubts = [str(doubt) for doubt in self.doubts]
            nodes, notices = list(self.nodes.values()), [*doubts, *self.notices]
            network = build_network(nodes, self.arcs, self._texts(), notices, locate, doubts=doubts)
        except NetworkError as error:
            cut_short = [error.problems[-1]] if len(str(error).splitlines()) > len(error.problems) else []
            placed = [problem for problem in self.problems if problem.place]
            general = [problem for problem in self.problems if not problem.place]
            raise NetworkError([*placed, *error.problems, *cut_short, *general]) from None
        if not any(problem.place for problem in self.problems):
            self.draft = network
        if self.problems:
            raise NetworkError(self.problems)
        return network

    def _take(self, rows: Rows) -> Rows:
        self.problems += rows.problems
        self._units = rows.units | self._units
        return rows

    def _join_arcs(self) -> None:
        readings = [reading for reading in self.readings if reading.kind == "arcs"]
        sized = [
            reading for reading in readings if reading.of.keys() & {"capacity", "low", "middle", "high"}
        ] or readings
        others = [reading for reading in readings if all(reading is not each for each in sized)]
        for reading in others:  # a further table of the same arcs may give their costs
            reading.problems.clear()
            if "cost" not in reading.of or any("cost" in each.of for each in sized):
                reading.kind, reading.of, reading.notices = "", {}, []
        if problems := [problem for reading in sized for problem in reading.problems]:
            raise NetworkError(problems)
        check_arc_count(sum(len(reading.table) for reading in sized) - 1000, sized[0].table.place)  # less its notes
        seen: dict[tuple[str, str], Columns] = {}
        for reading in sized:
            rows = self._take(read_arcs(reading, self.options.decimal))
            if len(sized) > 1:
                self._check_overlap(reading, rows.records, seen)
            self.arcs += rows.records
            self._arc_origins += rows.origins
        if not self.arcs and not self._exact:
            raise refusal(sized[0].table.place, "The table has no arcs. Add a row for each arc below the header.")
        check_arc_count(len(self.arcs), sized[0].table.place)
        if len(sized) > 1:
            self._notices.append(f"The arcs of {len(sized)} tables were put together.")
        for reading in others:
            if reading.kind:
                self._join_costs(reading)

    def _check_overlap(self, reading: Columns, arcs: list[Record], seen: dict[tuple[str, str], Columns]) -> None:
        """Two sheets with the same arcs are more often two versions of a network than two parts of one."""
        if shared := next((pair for pair in map(_pair, arcs) if pair in seen), None):
            first, second = seen[shared].table, reading.table
            fact = f"The arc from {quoted(shared[0])} to {quoted(shared[1])} is in two tables"
            if first.place == second.place:
                raise refusal(first.place, f"{fact}. Keep one table, or put all the arcs under one header.")
            fact += f": {first.place} and {second.place}."
            if first.file == second.file and not self.options.sheets:
                raise refusal("", f"{fact} Choose the sheets to read, one or both (--sheet NAME).")
            self._notices.append(f"{fact} Both count, so their capacities add up.")
        seen |= dict.fromkeys(map(_pair, arcs), reading)

    def _join_costs(self, reading: Columns) -> None:
        rows = self._take(read_arcs(reading, self.options.decimal))
        costs: dict[tuple[str, str], int] = {}
        for row, record in enumerate(rows.records):
            if rows.records[costs.setdefault(_pair(record), row)]["cost"] != record["cost"]:
                message = "this arc already has another cost. Put the costs in the table of capacities."
                self.problems.append(Problem(rows.origins[row].locate("cost"), message))
        for i, arc in enumerate(self.arcs):
            if (at := costs.get(_pair(arc))) is not None:
                arc["cost"] = rows.records[at]["cost"]
                self._cost_origins[i] = rows.origins[at]
        free = sum("cost" not in arc for arc in self.arcs)
        reading.say("it gives the costs." + (f" It has none for {counted(free, 'arc')}, so that is 0." if free else ""))

    def _join_nodes(self) -> None:
        used = dict.fromkeys(name for arc in self.arcs for name in _pair(arc) if name is not None)
        ids = set(used)
        for reading in self.readings:
            if reading.kind == "nodes":
                match_ids(reading, ids)
                self.problems += reading.problems
                if "id" in reading.of:
                    self._add_nodes(self._take(read_nodes(reading, ids, self.options.decimal)))
        if self._exact:
            unlisted = [quoted(name) for name in used if name not in self.nodes]
        else:
            self._notice_names(ids)
            unlisted = (
                [quoted(name) for name in used if name not in self.nodes] if 2 * len(self.nodes) > len(ids) else []
            )
        if unlisted:
            self._notices.append(f"These nodes are in no node table: {listing(unlisted)}.")
        self.nodes |= {name: {"id": name} for name in used if name not in self.nodes}

    def _add_nodes(self, rows: Rows) -> None:
        seen = set()
        for record, origin in zip(rows.records, rows.origins, strict=True):
            if (name := record.get("id")) is None:
                self.problems.append(Problem(origin.locate("id"), "the name is blank. Give the node a name."))
                continue
            node, origins = self.nodes.setdefault(name, {}), self._node_origins[name]
            for field, value in record.items():
                repeated = name in seen and field in ("supply", "demand", "storage", "limit") and field in node
                if name != "?" and (node.setdefault(field, value) != value or repeated):
                    earlier = origins[field].table.locate(origins[field].row)
                    message = f"{quoted(name)} already has its {field} ({earlier}). Keep one."
                    self.problems.append(Problem(origin.locate(field), message))
                node.setdefault(field, value)
                origins.setdefault(field, origin)
            seen.add(name)

    def _notice_names(self, ids: set[str]) -> None:
        if idle := [quoted(name) for name in self.nodes if name not in ids]:
            self._notices.append(f"No arc touches these nodes, so check their spelling: {listing(idle)}.")
        alike = defaultdict(list)
        for name in sorted(ids | self.nodes.keys()):
            alike[_loosely(name)].append(quoted(name))
        if groups := [" / ".join(names[:3]) for names in alike.values() if len(names) > 1]:
            self._notices.append(f"These names look alike, but are separate nodes: {listing(groups)}.")

    def _change_arcs(self) -> None:
        if self.options.two_way:
            for arc in self.arcs:
                arc["two_way"] = True
        if self.options.spread:
            self._spread(*self.options.spread)
        if self.options.two_way or not self._exact:
            self._notice_arcs()

    def _notice_arcs(self) -> None:
        seen: set[tuple[str, str]] = set()
        found: dict[str, list[str]] = defaultdict(list)
        two_way = {_pair(arc) for arc in self.arcs if arc.get("two_way")}
        uses = Counter(name for arc in self.arcs for name in _pair(arc))
        for tail, head in map(_pair, self.arcs):
            if tail in (None, "?") or head in (None, "?"):
                continue
            if len(self.arcs) > 1 and uses[tail] == uses[head] == 1:
                found["These arcs meet no other arc"].append(f"{quoted(tail)} to {quoted(head)}")
            elif tail == head:
                found["These arcs end where they begin, and carry nothing"].append(f"{quoted(tail)} to {quoted(head)}")
            elif (tail, head) in seen or (
                (head, tail) in seen and not two_way.isdisjoint([(tail, head), (head, tail)])
            ):
                found["These arcs are listed more than once, and their capacities add up"].append(
                    f"{quoted(tail)} to {quoted(head)}"
                )
            seen.add((tail, head))
        self._notices += [f"{fact}: {listing(list(dict.fromkeys(arcs)), 3)}." for fact, arcs in found.items()]

    def _spread(self, below: float, above: float) -> None:
        count = 0
        for arc in self.arcs:
            with suppress(ValueError):  # `build_network` says what is wrong with it
                bound = parse_bound(arc["capacity"])
                if bound.kind == "fixed" and (middle := bound.parameters[0]) and below + above:
                    arc["capacity"] = spread_around(middle, below, above).written()
                    count += 1
        self._notices.append(f"The spread made the capacity of {counted(count, 'arc')} uncertain.")

    def _give_roles(self) -> None:
        roles = Roles(self.nodes, self.arcs, self._notices)
        roles.from_amounts()
        roles.choose(self.options)
        named = all(None not in _pair(arc) and "?" not in _pair(arc) for arc in self.arcs)
        if named and not self._exact and not roles.problems and not any(r.problems for r in self.readings):
            roles.guess()
        roles.place_limits()
        stated = any(node.get("storage") for node in self.nodes.values()) or any(
            "storage" in reading.of and not reading.table.exact for reading in self.readings
        )
        stated = stated or any(node.get("storage") == 0 and not self._exact for node in self.nodes.values())
        roles.give_storage(self.options.storage, stated, self._exact)
        roles.close_zones(self.contents.zones)
        self.problems += roles.problems

    def _compare_units(self) -> None:
        units = list(dict.fromkeys(quoted(unit) for name, unit in self._units.items() if name != "cost"))
        if len(units) > 1:
            self._notices.append(f"Amounts are in {listing(units)}, and were not converted. They need one unit.")

    def _texts(self) -> dict[str, str]:
        if self._exact:
            return self.contents.texts
        file = next(reading.table.file for reading in self.readings if reading.kind == "arcs")
        unit = next((self._units[name] for name in ("capacity", "middle", "high") if name in self._units), "")
        found = {"name": PurePath(file).stem, "unit": unit, "cost_unit": self._units.get("cost", "")}
        printable = {name: "".join(filter(str.isprintable, text)) for name, text in found.items()}
        return printable | {name: text for name, text in self.contents.texts.items() if text}


def _loosely(name: str) -> str:
    """The same for School and school, for St. Anne's and St Anne’s, for Café and Cafe, and for 7, 007 and 7.0."""
    plain = unicodedata.normalize("NFKD", name).casefold().removesuffix(".0").lstrip("0")
    return _DECORATION.sub("", plain) or name


def _leftovers(reading: Columns) -> list[str]:
    table = reading.table
    if not reading.kind:
        rows = f", from {table.noun} {table.numbers[0]}" if len(table) else ""
        return [f"{table.place}{rows}: not used, as it is neither a table of arcs nor one of their nodes."]
    notices = []
    unused = [column for column in reading.filled() if reading.field_at(column) == UNUSED and len(table)]
    if reading.direction in unused and reading.direction not in reading.chosen:
        unused.remove(reading.direction)
        notices.append(
            f"{table.place}: what does the column {reading.named(reading.direction)} mean? It was not used, so it "
            "makes no arc two-way. Say whether 1 means one-way or two-way "
            "(--column one_way=HEADER or --column two_way=HEADER)."
        )
    if unused:
        subject = "the column {} was" if len(unused) == 1 else "the columns {} were"
        notices.append(f"{table.place}: {subject.format(reading.named(*unused))} not used.")
    return notices
