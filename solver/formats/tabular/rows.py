"""The rows of arc and node tables as the records of a network file."""

from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

from solver.errors import Problem
from solver.formats.tabular import matrix, states
from solver.formats.tabular.arc_columns import is_gmns
from solver.formats.tabular.cells import DASHES, ROLE_WORDS, Cells, duration, is_clock
from solver.formats.tabular.ends import split_ends
from solver.formats.tabular.estimates import estimates
from solver.formats.tabular.fields import AMOUNTS, SIZES, Columns
from solver.formats.tabular.headers import LEVELS, meaning
from solver.formats.tabular.remarks import arc_rows, node_rows
from solver.formats.tabular.spelling import spelled, words
from solver.formats.tabular.tables import Table, text_of
from solver.formats.tabular.units import MEASURE, VEHICLES, Unit, cost_unit_of, minutes_in, unit_of
from solver.network.distributions import parse_bound, scaled
from solver.readable import counted, quoted

Record = dict[str, Any]
Values = dict[str, list[Any]]  # a list for each field, with an entry for each row

_ARC_NUMBERS = ("capacity", *LEVELS, "sigma", "cost", "minimum", "lanes")
_NODE_NUMBERS = (*AMOUNTS, "storage_cost", "priority", "x", "y")
_OPPOSITE = {"supply": "demand", "demand": "supply"}
_NOT_FOR_CARS = {"walk", "bike", "foot", "footway", "footpath", "sidewalk", "crosswalk", "path", "bikeway", "cycleway"}


class Origin(NamedTuple):
    """Where a record came from."""

    table: Table
    row: int
    columns: dict[str, int]

    def locate(self, name: str) -> str:
        stand_ins = {"from": ["ends"], "to": ["ends"], "supply": ["demand"], "demand": ["supply"]}.get(name, [])
        if name == "capacity" and name not in self.columns:
            return f"{self.table.locate(self.row)}, the capacity's columns"
        found = (self.columns[key] for key in (name, *stand_ins, "balance", "limit") if key in self.columns)
        return self.table.locate(self.row, next(found, None))


@dataclass
class Rows:
    """One table's records, with what was found on the way."""

    records: list[Record]
    origins: list[Origin]
    problems: list[Problem]
    units: dict[str, Unit] = field(default_factory=dict)  # of each field that is an amount, and of the cost
    signed: str = ""  # the field whose column holds both supplies and demands


def times(bound: Any, factor: float) -> Any:
    """A bound as a record holds it, multiplied. What is no bound stays, to be refused as it was typed."""
    with suppress(ValueError):
        if bound is not None and factor != 1:
            parsed = parse_bound(bound)
            return scaled(parsed, factor).written() if factor else 0
    return bound


def _records(values: Values) -> list[Record]:
    return list(map(dict, map(zip, repeat(list(values)), zip(*values.values(), strict=True))))


def _rows(cells: Cells, reading: Columns, values: Values, units: dict[str, Unit]) -> Rows:
    origins = list(map(Origin, repeat(cells.table), range(len(cells.table)), repeat(reading.of)))
    reading.doubts += cells.doubts
    problems = sorted(dict.fromkeys(cells.problems), key=lambda problem: problem.index or 0)
    return Rows(_records(values), origins, problems, units)


def read_arcs(reading: Columns, decimal: str | None) -> Rows:
    """A row gives one arc; two if it has a capacity for the way back; none if it is a footpath among roads."""
    table, of = matrix.arc_cells(reading) if reading.table.cell_columns else arc_rows(reading), reading.of
    if is_gmns(table) and "capacity" in of:
        table = _without_footpaths(table, reading)
    numeric = [column for name, column in of.items() if name.removesuffix("_back") in (*_ARC_NUMBERS, "time")]
    cells = Cells(table, numeric, decimal, reading.notices)
    back = {name.removesuffix("_back"): column for name, column in of.items() if name.endswith("_back")}
    values = _measures(cells, reading, of, sided=bool(back))
    values |= {name: cells.names(of[name]) for name in ("from", "to", "name") if name in of}
    if "shape" in of:
        values["shape"] = table.columns[of["shape"]]
    ways = states.ways(cells, reading) if "two_way" in of or "one_way" in of else []
    if ways:
        values["two_way"] = [way == "two" for way in ways]
    if "ends" in of:
        _split(cells, of["ends"], values)
    for row in (row for row, way in enumerate(ways) if way == "back" and not back):
        values["from"][row], values["to"][row] = values["to"][row], values["from"][row]
    if back:
        shared = {name: at for name, at in of.items() if name not in SIZES or SIZES.isdisjoint(back)}
        returns = _measures(cells, reading, back := shared | back, sided=True)
    closed = states.closed_rows(cells, reading)
    _doubt_blank_costs(table, reading, values, closed)
    rows = _rows(cells, reading, values, _arc_units(cells, reading))
    if back:
        _add_ways_back(rows, _records(returns), back)
    shut = set(closed)
    for record, origin in zip(rows.records, rows.origins, strict=True) if shut else ():
        if origin.row in shut:
            record |= {"capacity": 0, "minimum": None}
    return rows


def _measures(cells: Cells, reading: Columns, of: dict[str, int], sided: bool) -> Values:
    """The numbers of one direction."""
    values = {name: _minutes(cells, reading, name, of[name]) for name in ("time", "closes") if name in of}
    for name in _ARC_NUMBERS:
        if name == "cost" and "time" in of and of.get(name) == of["time"] and _has_own_units(reading, of[name]):
            values[name] = list(values["time"])
        elif name in of:
            values[name] = cells.amounts(of[name], () if name == "capacity" and not sided else DASHES)
    if "capacity" not in of and {"low", "middle"} & of.keys():
        values["capacity"] = estimates(cells, reading, of, values)
    if "minimum" in of and _only_negative_is_minus_one(values["minimum"]):
        values["minimum"] = [None if value == -1 else value for value in values["minimum"]]
        reading.say("a minimum of -1 was read as none.")
    if "capacity" in values:
        if sided and -1 in values["capacity"] and "reverse" in cells.table.headers[of.get("capacity", 0)].lower():
            values["capacity"] = [None if value == -1 else value for value in values["capacity"]]  # as in pgRouting
        values["capacity"] = _unlimited(reading, "capacity", values["capacity"])
        if shut := {value for value in set(values["capacity"]) if str(value).isalpha() and states.is_closed(value)}:
            values["capacity"] = [0 if value in shut else value for value in values["capacity"]]
        if "lanes" in of:
            values["capacity"] = _for_all_lanes(cells, reading, of["lanes"], values, sided)
    return {name: column for name, column in values.items() if name not in (*LEVELS, "sigma", "lanes")}


def _has_own_units(reading: Columns, column: int) -> bool:
    """Whether times are typed like 0:45, or in several units, so that only their minutes can be compared."""
    texts = [
        cell
        for cell in reading.distinct(column)
        if (isinstance(cell, str) and not cell[-1].isdigit()) or ":" in str(cell)
    ]
    units = {"".join(filter(str.isalpha, str(text))) for text in texts if duration(text) is not None}
    return bool(units) and (len(units) > 1 or minutes_in(min(units)) in (None, 1))


def _minutes(cells: Cells, reading: Columns, name: str, column: int) -> list[Any]:
    table = cells.table
    header = table.units.get(column) or table.headers[column]
    unit = minutes_in(header)
    if unit is None and header == "travel_time" and {"speed_kph", "osmid"}.intersection(table.headers):
        unit = 1 / 60  # as OSMnx writes it
    sample = reading.sample(column)
    if name != "time" and (clock := next(filter(is_clock, sample), None)) is not None:
        fact = f"the column {reading.named(column)} was read as time since the start, not as the time of day: "
        fact += f"its first entry is minute {duration(clock):g}."
        reading.doubt(name, fact, "Is that right? If not, give the minutes since the start.")
    elif unit is None and not table.exact and any(duration(cell) is None for cell in sample):
        reading.say(f"the column {reading.named(column)} names no unit of time, and was read as minutes.")
    return cells.minutes(column, unit or 1)


def _only_negative_is_minus_one(values: list[Any]) -> bool:
    return -1 in values and not any(isinstance(value, int | float) and 0 > value != -1 for value in values)


def _unlimited(reading: Columns, name: str, values: list[Any]) -> list[Any]:
    """Programs write -1 for no limit. In a table that people typed, it may as well mean unknown or closed."""
    if reading.table.exact or not _only_negative_is_minus_one(values):
        return values
    fact = f"a {name} of -1 was read as no limit, in {counted(values.count(-1), reading.table.noun)}."
    if reading.table.typed:
        reading.doubt(f"-1/{name}", fact, "Is that right? If it means closed or not known, write 0.")
    else:
        reading.say(fact)
    return ["unlimited" if value == -1 else value for value in values]


def _for_all_lanes(cells: Cells, reading: Columns, column: int, values: Values, sided: bool) -> list[Any]:
    capacities, unknown = [], 0
    for row, (capacity, lanes) in enumerate(zip(values["capacity"], values["lanes"], strict=True)):
        if lanes is not None and (not isinstance(lanes, int | float) or lanes < 0):
            cells.refuse(row, column, f"{quoted(lanes)} is not a number of lanes. Write it like 2.")
            lanes = 1
        unknown += not lanes and not sided and bool(capacity)
        capacities.append(times(capacity, (not sided) if lanes is None else lanes))
    if unknown:
        fact = f"the lanes are blank or 0 in {counted(unknown, 'row')}. A blank was read as one lane, and 0 as none."
        reading.doubt("no lanes", fact, "Is that right?")
    return capacities


def _without_footpaths(table: Table, reading: Columns) -> Table:
    """GMNS lists footpaths among the roads, with no capacity."""
    uses = [
        table.columns[i]
        for i, header in enumerate(table.headers)
        if header.lower() in ("allowed_uses", "facility_type")
    ]
    blank = [row for row, cell in enumerate(table.columns[reading.of["capacity"]]) if spelled(cell) in ("", "null")]
    if len(blank) == len(table):
        return table
    walked = {
        row for row in blank for cells in uses if (said := words(text_of(cells[row]))) and {*said} <= _NOT_FOR_CARS
    }
    if walked:
        reading.notices.append(f"{table.rows_named(sorted(walked))}: left out as footpaths, which have no capacity.")
    if others := [row for row in blank if row not in walked and not uses]:
        fact = f"{table.rows_named(others).removeprefix(f'{table.place}, ')} had no capacity, and were left out."
        reading.doubt("footpaths", fact, "Are they all footpaths? If not, give the roads among them a capacity.")
    return table.without(walked.union(others))


def _doubt_blank_costs(table: Table, reading: Columns, values: Values, closed: Iterable[int]) -> None:
    name = next((name for name in ("cost", "time") if None in values.get(name, ())), None)
    if name and not table.exact and (free := {r for r, cost in enumerate(values[name]) if cost is None} - {*closed}):
        rows = table.rows_named(sorted(free)).removeprefix(f"{table.place}, ")
        fact = f"a blank {name} was read as 0, in {rows}."
        if table.typed and len(free) < len(table):
            reading.doubt("free", fact, f"Is that right? The plan will favour those arcs over any that have a {name}.")
        else:
            reading.say(fact)


def _arc_units(cells: Cells, reading: Columns) -> dict[str, Unit]:
    of, units = reading.of, {}
    sizes = [unit_of(reading.header(name), cells.units.get(of[name], "")) for name in of if name in SIZES]
    if sizes:
        usual = Unit(VEHICLES, VEHICLES, minutes=60) if is_gmns(reading.table) else Unit()
        units["capacity"] = next(filter(str, sizes), usual)
        if len(different := dict.fromkeys(filter(None, map(str, sizes)))) > 1:
            reading.doubt(
                "units",
                f"the capacity's columns are in {' and '.join(different)}. All were read as the first.",
                "Is that right?",
            )
    if "minimum" in of:
        own = unit_of(reading.header("minimum"), cells.units.get(of["minimum"], ""))
        units["minimum"] = own if str(own) else units.get("capacity", own)
    if "cost" in of:
        units["cost"] = cost_unit_of(reading.header("cost"), cells.units.get(of["cost"], ""))
        if of["cost"] == of.get("time") and (
            _has_own_units(reading, of["cost"]) or is_clock((reading.sample(of["cost"]) or [""])[0])
        ):
            units["cost"] = Unit("minutes", MEASURE)
        elif units["cost"].kind != MEASURE:
            units["cost per"] = unit_of(reading.header("cost"))
    return units


def _add_ways_back(rows: Rows, returns: list[Record], columns: dict[str, int]) -> None:
    """A direction whose capacity is blank or 0 has no arc, unless neither has one."""
    records, origins = [], []
    for there, back, origin in zip(rows.records, returns, rows.origins, strict=True):
        if there["capacity"] or not back["capacity"]:
            records.append(there | ({"two_way": False} if back["capacity"] is not None else {}))
            origins.append(origin)
        if back["capacity"]:
            own = {name: value for name, value in back.items() if value is not None}
            records.append(there | own | {"from": there["to"], "to": there["from"], "two_way": False, "minimum": None})
            origins.append(origin._replace(columns=columns))
    rows.records, rows.origins = records, origins


def _split(cells: Cells, column: int, values: Values) -> None:
    pairs = []
    for row, text in enumerate(cells.names(column)):
        pairs.append(split_ends(text or "") or ("?", "?", False))
        if text != "?" and pairs[-1][0] == "?":
            cells.refuse(row, column, f"{quoted(text or '')} is not two nodes. Write it like (A, B) or A -> B.")
    values["from"], values["to"] = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    flags = values.get("two_way", [False] * len(pairs))
    values["two_way"] = [flag or pair[2] for flag, pair in zip(flags, pairs, strict=True)]


def read_nodes(reading: Columns, ids: Container[str], decimal: str | None) -> Rows:
    """In a signed column, the positive amounts are what its header calls them, or else supplies."""
    table, of = node_rows(reading, ids), reading.of
    cells = Cells(table, [of[name] for name in _NODE_NUMBERS if name in of], decimal, reading.notices)
    values = {name: cells.amounts(of[name]) for name in _NODE_NUMBERS if name in of} | {"id": cells.names(of["id"])}
    values |= {"role": _roles(cells, reading)} | ({"area": cells.names(of["area"])} if "area" in of else {})
    if "ready" in of:
        values["ready"] = _minutes(cells, reading, "ready", of["ready"])
    units = {name: unit_of(reading.header(name), cells.units.get(of[name], "")) for name in AMOUNTS if name in of}
    sides = [name for name in (*_OPPOSITE, "balance") if name in of]
    signed = sides[0] if len(sides) == 1 and not table.cell_columns else ""
    for name in units.keys() - {signed, "balance"}:
        values[name] = _unlimited(reading, name, values[name])
    if signed in _OPPOSITE and _only_negative_is_minus_one(values[signed]):
        own = {"supply": "source", "demand": "sink"}[signed]
        if all(role == own for role, value in zip(values["role"], values[signed], strict=True) if value == -1):
            values[signed] = _unlimited(reading, signed, values[signed])
    if signed or "balance" in of:
        signed = _part_by_sign(values, units, signed or "balance")
    for row in states.closed_rows(cells, reading):
        _close(values, row)
    rows = _rows(cells, reading, values, units)
    rows.signed = signed
    rows.records = [{name: value for name, value in record.items() if value is not None} for record in rows.records]
    return rows


def _roles(cells: Cells, reading: Columns) -> list[str | None]:
    of = reading.of
    roles: list[str | None] = [reading.subject if reading.subject in ("source", "sink") else None] * len(cells.table)
    if "role" in of:
        meanings: dict[str, str | None] = ROLE_WORDS | dict.fromkeys(("shelter", "refuge", "tank"))
        if of["role"] not in reading.chosen and meaning(reading.header("role"), "nodes")[1] >= 1:
            # Under a header such as Type, words that are no roles are to be expected.
            unknown = [cell for cell in reading.distinct(of["role"]) if spelled(cell) not in meanings]
            meanings |= dict.fromkeys(map(spelled, unknown))
            if unknown:
                fact = f"the column {reading.named(of['role'])} holds {states.some(unknown)}, which gave no role."
                reading.doubt("roles", fact, "Are the sources and sinks right?", "--source ID or --sink ID")
        advice = "is not a role. Write source, sink or junction, or leave the column out (--column unused=HEADER)."
        roles = cells.choices(of["role"], meanings, advice)
    for role in ("source", "sink"):
        for row, ticked in enumerate(cells.flags(of[f"is_{role}"]) if f"is_{role}" in of else []):
            if ticked and roles[row] not in (None, role):
                cells.refuse(row, of[f"is_{role}"], f"this node is already a {roles[row]}. Give it one role.")
            roles[row] = role if ticked else roles[row]
    return roles


def _part_by_sign(values: Values, units: dict[str, Unit], name: str) -> str:
    """Returns `name` if its column turns out to hold both supplies and demands."""
    negative = [isinstance(value, int | float) and value < 0 for value in values[name]]
    if name != "balance" and not any(negative):
        return ""
    own = "supply" if name == "balance" else name
    amounts, unit = values.pop(name), units.pop(name)
    for side, minus in ((own, False), (_OPPOSITE[own], True)):
        others = values.get(side) or [None] * len(amounts)
        values[side] = [
            (-amount if minus else amount) if sign == minus and amount is not None else other
            for amount, sign, other in zip(amounts, negative, others, strict=True)
        ]
        units.setdefault(side, unit)
    return name


def _close(values: Values, row: int) -> None:
    """A closed node gives, takes and keeps nothing. One that only joins arcs lets nothing through."""
    amounts = [name for name in AMOUNTS if name in values and values[name][row]]
    role = values["role"][row] or ("source" if "supply" in amounts else "sink" if "demand" in amounts else None)
    values["role"][row] = role
    for name in amounts or [{"source": "supply", "sink": "demand"}.get(role or "", "throughput")]:
        values.setdefault(name, [None] * len(values["id"]))[row] = 0
