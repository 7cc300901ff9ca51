"""The rows of a table of arcs as records."""

from collections.abc import Iterable
from typing import Any

from solver.formats.tabular import rows as common
from solver.formats.tabular.arcs import states
from solver.formats.tabular.arcs.columns import is_gmns
from solver.formats.tabular.arcs.ends import split_ends
from solver.formats.tabular.arcs.estimates import estimates
from solver.formats.tabular.cells.spelling import spelled, words
from solver.formats.tabular.cells.units import MEASURE, VEHICLES, Unit, cost_unit_of, minutes_in, unit_of
from solver.formats.tabular.cells.values import DASHES, Cells, duration, is_clock, is_mm_ss
from solver.formats.tabular.detect.fields import SIZES, UNUSED, Columns
from solver.formats.tabular.detect.headers import LEVELS
from solver.formats.tabular.detect.remarks import only_arcs
from solver.formats.tabular.doubts import GO_ON
from solver.formats.tabular.matrix import reading as matrix
from solver.formats.tabular.rows import Record, Rows, Values
from solver.formats.tabular.supplies import outages, payloads
from solver.formats.tabular.tables import Table, text_of
from solver.network.fields import of_kind
from solver.network.kinds import BOUND, END, NUMBER, TEXT
from solver.phrase import Phrase
from solver.readable import counted, quoted

_ARC_NUMBERS = dict.fromkeys(["capacity", *LEVELS, "sigma", *of_kind("arcs", BOUND, NUMBER), "lanes"])
_NOT_FOR_CARS = {"walk", "bike", "foot", "footway", "footpath", "sidewalk", "crosswalk", "path", "bikeway", "cycleway"}


def read_arcs(reading: Columns, decimal: str | None) -> Rows:
    """A row gives one arc; two if it has a capacity for the way back; none if it is a footpath among roads."""
    table, of = matrix.arc_cells(reading) if reading.table.cell_columns else only_arcs(reading), reading.of
    if is_gmns(table) and "capacity" in of:
        table = _without_footpaths(table, reading)
    numeric = [
        column for name, column in of.items() if name.removesuffix("_back") in (*_ARC_NUMBERS, "time", "payload")
    ]
    cells = Cells(table, numeric, decimal, reading.notices)
    back = {name.removesuffix("_back"): column for name, column in of.items() if name.endswith("_back")}
    values = _measures(cells, reading, of, sided=bool(back))
    values |= {name: cells.names(of[name]) for name in of_kind("arcs", END, TEXT) if name in of}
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
        _keep_directions(table, reading, ways, values, returns)
    closed = states.closed_rows(cells, reading)
    _doubt_blank_costs(table, reading, values, closed)
    rows = common.rows_of(cells, reading, values, _arc_units(cells, reading))
    if back:
        _add_ways_back(rows, common.records_of(returns), back)
    shut = set(closed)
    for record, origin in zip(rows.records, rows.origins, strict=True) if shut else ():
        if origin.row in shut and record.get("reopens") is None:  # else it is closed only until then
            record.update(capacity=0, minimum=None)
    return rows


def _measures(cells: Cells, reading: Columns, of: dict[str, int], sided: bool) -> Values:
    """The numbers of one direction."""
    values = common.read_times(cells, reading, "arcs", of)
    outages.from_the_start(cells, reading, values)
    refused = bool(cells.problems)  # so that one cell is not refused both as a time and as a cost
    for name in _ARC_NUMBERS:
        timed = name == "cost" and "time" in of and of.get(name) == of["time"]
        if timed and (refused or _has_own_units(reading, of[name])):
            values[name] = list(values["time"])
        elif name in of:
            values[name] = cells.amounts(of[name], () if name == "capacity" and not sided else DASHES)
    if "capacity" not in of and {"low", "middle"} & of.keys():
        values["capacity"] = estimates(cells, reading, of, values)
    if "minimum" in of and common.has_minus_one(values["minimum"]):
        values["minimum"] = [None if value == -1 else value for value in values["minimum"]]
        reading.say("a minimum of -1 was read as none.")
    if "capacity" in values:
        if sided and -1 in values["capacity"] and "reverse" in cells.table.headers[of.get("capacity", 0)].lower():
            values["capacity"] = [None if value == -1 else value for value in values["capacity"]]  # as in pgRouting
        values["capacity"] = common.minus_one_as_unlimited(reading, "capacity", values["capacity"])
        if shut := {value for value in set(values["capacity"]) if str(value).isalpha() and states.is_closed(value)}:
            values["capacity"] = [0 if value in shut else value for value in values["capacity"]]
        if "lanes" in of:
            values["capacity"] = _for_all_lanes(cells, reading, of["lanes"], values, sided)
        values["capacity"] = payloads.carried(cells, reading, values["capacity"])
    return {name: column for name, column in values.items() if name not in (*LEVELS, "sigma", "lanes")}


def _has_own_units(reading: Columns, column: int) -> bool:
    """Whether times are typed like 0:45, or in several units, so that only their minutes can be compared."""
    cells = reading.distinct(column)
    if is_mm_ss(reading.table.headers[column]):
        return True
    texts = [cell for cell in cells if (isinstance(cell, str) and not cell[-1].isdigit()) or ":" in str(cell)]
    units = {"".join(filter(str.isalpha, str(text))) for text in texts if duration(text) is not None}
    return bool(units) and (len(units) > 1 or minutes_in(min(units)) in (None, 1))


def _for_all_lanes(cells: Cells, reading: Columns, column: int, values: Values, sided: bool) -> list[Any]:
    capacities, unknown = [], 0
    for row, (capacity, lanes) in enumerate(zip(values["capacity"], values["lanes"], strict=True)):
        if lanes is not None and (not isinstance(lanes, int | float) or lanes < 0):
            cells.refuse(row, column, f"{quoted(lanes)} is not a number of lanes. Write it like 2.")
            lanes = 1
        unknown += not lanes and not sided and bool(capacity)
        capacities.append(common.times(capacity, (not sided) if lanes is None else lanes))
    if unknown:
        fact = f"the lanes are blank or 0 in {counted(unknown, 'row')}. A blank was read as one lane, and 0 as none."
        reading.doubt("no lanes", fact, "Is that right?")
    return capacities


def _without_footpaths(table: Table, reading: Columns) -> Table:
    """GMNS lists footpaths among the roads, with no capacity."""
    headers = map(words, table.headers)
    uses = [table.columns[i] for i, said in enumerate(headers) if said in (["allowed", "uses"], ["facility", "type"])]
    blank = [row for row, cell in enumerate(table.columns[reading.of["capacity"]]) if spelled(cell) in ("", "null")]
    if len(blank) == len(table):
        return table
    walked = {row for row in blank for cells in uses if set() < set(words(text_of(cells[row]))) <= _NOT_FOR_CARS}
    if walked:
        reading.notices.append(f"{table.rows_named(sorted(walked))}: left out as footpaths, which have no capacity.")
    if others := [row for row in blank if row not in walked and not uses]:
        fact = f"{table.rows_numbered(others)} had no capacity, and were left out."
        reading.doubt("footpaths", fact, "Are they all footpaths? If not, give the roads among them a capacity.")
    return table.without(walked.union(others))


def _doubt_blank_costs(table: Table, reading: Columns, values: Values, closed: Iterable[int]) -> None:
    name = next((name for name in ("cost", "time") if None in values.get(name, ())), None)
    if name and not table.exact and (free := {r for r, cost in enumerate(values[name]) if cost is None} - {*closed}):
        fact = f"a blank {name} was read as 0, in {table.rows_numbered(sorted(free))}."
        if table.typed and len(free) < len(table):
            question = Phrase("Is that right? The plan will favour those {arcs} over any that have a {}.", name)
            reading.doubt("free", fact, question)
        else:
            reading.say(fact)


def _arc_units(cells: Cells, reading: Columns) -> dict[str, Unit]:
    of, units = reading.of, {}
    sizes = [unit_of(reading.header(name), cells.units.get(of[name], "")) for name in of if name in SIZES]
    if sizes:
        usual = Unit(VEHICLES, VEHICLES, minutes=60) if is_gmns(reading.table) else Unit()
        units["capacity"] = payloads.unit_carried(cells, reading, next(filter(str, sizes), usual))
        if len(different := dict.fromkeys(filter(None, map(str, sizes)))) > 1:
            fact = f"the capacity's columns are in {' and '.join(different)}. All were read as the first."
            reading.doubt("units", fact, "Is that right?")
    if "minimum" in of:
        own = unit_of(reading.header("minimum"), cells.units.get(of["minimum"], ""))
        units["minimum"] = own if str(own) else units.get("capacity", own)
    if "cost" in of:
        cost = of["cost"]
        units["cost"] = cost_unit_of(reading.header("cost"), cells.units.get(cost, ""))
        if cost == of.get("time") and (_has_own_units(reading, cost) or any(map(is_clock, reading.sample(cost)[:1]))):
            units["cost"] = Unit("minutes", MEASURE)
        elif units["cost"].kind != MEASURE:
            units["cost per"] = unit_of(reading.header("cost"))
    return units


def _keep_directions(table: Table, reading: Columns, ways: list[str | None], there: Values, back: Values) -> None:
    """A road that is said to be one-way has no way back, whatever capacity is given for that."""
    against = {"one": back, "back": there}
    rows = [row for row, way in enumerate(ways) if way in against and against[way]["capacity"][row]]
    for row in rows:
        against[ways[row] or ""]["capacity"][row] = None
    if rows:
        column = reading.of.get("one_way", reading.of.get("two_way", 0))
        fact = f"the column {reading.named(column)} says one-way in {table.rows_numbered(rows)}, so the capacity for "
        answers = reading.means("No, go by the capacities", column, UNUSED), GO_ON
        option = reading.option(column, UNUSED)
        reading.doubt("way back", f"{fact}the other way was not used.", "Is that right?", option, *answers)


def _add_ways_back(rows: Rows, returns: list[Record], columns: dict[str, int]) -> None:
    """A direction whose capacity is blank or 0 has no arc, unless neither has one."""
    records, origins = [], []
    for there, back, origin in zip(rows.records, returns, rows.origins, strict=True):
        if there["capacity"] or not back["capacity"]:
            records.append(there | ({"two_way": False} if back["capacity"] is not None else {}))
            origins.append(origin)
        if back["capacity"]:
            own = {name: value for name, value in back.items() if value is not None}
            turned: Record = {"from": there["to"], "to": there["from"], "two_way": False, "minimum": None, "id": None}
            records.append(there | own | turned)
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
