"""A stock is not a supply, and a warehouse's size is neither. Supplies and needs come again in every period."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import PEOPLE, VEHICLES, Unit, minutes_in, span, take_unit, unit_of
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.detect.fields import Columns
from solver.formats.tabular.detect.headers import PER_PERSON, counts_heads, meaning
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.nodes.names import nearest
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record, Values, times
from solver.phrase import Phrase
from solver.readable import quoted, quoted_list

_NOT_SUPPLIES = (PEOPLE, VEHICLES, "households", "power", "energy", "data", "barrels", "TEU")
_RECEIVERS = {"camp", "camps", "village", "villages", "clinic", "clinics", "communities", "settlements"}
_LIQUID = ("volume", "gallons")
_SPANS = {"days": 1440, "hours": 60, "minutes": 1}
_HORIZONS = {"water": (3, 1, 7, 14), "supplies": (14, 3, 7, 30)}  # in days, the usual one first


def are_recurring(readings: Iterable[Columns]) -> bool:
    """Whether some table gives a stock, or a need for so much a day."""
    for reading in (each for each in readings if each.table.kind != "arcs"):
        table = reading.table
        for column, header in enumerate(table.headers):
            name = reading.chosen.get(column) or table.fixed.get(column) or meaning(header, "nodes")[0]
            cells = table.columns[column][:200]
            if name in ("stock", "demand") and any(map(is_value, cells)):
                unit = unit_of(table.units.get(column) or header, "/day" * any("/d" in str(cell) for cell in cells))
                if name == "stock" or (unit.minutes and unit.kind not in _NOT_SUPPLIES):
                    return True
    return False


def _is_bare_rate(header: str) -> bool:
    unit, rest = take_unit(header)
    return bool(unit.minutes) and not rest


def settle_columns(reading: Columns) -> None:
    of, table = reading.of, reading.table
    said, titles = {*reading.chosen, *table.fixed}, set(words(" ".join([*table.titles, *table.headers[:1]])))
    for column, header in enumerate(table.headers):  # those who are to be supplied
        if counts_heads(header) and column not in said:
            reading.asked.add(column)
            if of.get("supply") == column:
                del of["supply"]
            if "demand" in of and PER_PERSON.search(reading.header("demand")) and reading.sample(column):
                of.setdefault("served", column)
    rates = [i for i in reading.filled() if reading.is_free(i) and _is_bare_rate(table.headers[i])]
    role = {"source": "supply", "sink": "demand"}.get(reading.subject or "sink" * bool(_RECEIVERS & titles), "")
    if role and role not in of and len(rates) == 1:
        of[role] = rates[0]
        reading.say(f'the column {reading.named(rates[0])} was read as "{role}".')
    for name in ("supply", "limit"):
        if name not in of or of[name] in said or "stock" in of:
            continue
        column, unit, spoken = of[name], unit_of(reading.header(name)), set(words(reading.header(name)))
        vague = bool(spoken & {"available", "amount", "quantity", "qty"})
        rated = unit.minutes or any("/" in str(cell) for cell in reading.sample(column))
        if (
            rated
            or not (vague or (unit.name and name == "supply"))
            or (reading.subject == "sink" and "demand" not in of)
        ):
            continue
        of["stock"] = of.pop(name)
        fact = f"the column {reading.named(column)} names no time, so it was read as a stock, which is there only once."
        answers = reading.choices(column, {"stock": "A stock", "supply": "It comes again in every period"})
        reading.doubt(column, fact, "Which is it?", reading.option(column, "stock", "supply"), *answers)


def settle_rows(cells: Cells, reading: Columns, values: Values, units: dict[str, Unit]) -> None:
    """Works out needs that are per person and stocks that are in days, and reads a size as storage."""
    table, of = cells.table, reading.of
    if "demand" in of and PER_PERSON.search(reading.header("demand")):
        column = of.get("served")
        people = [None] * len(table) if column is None else cells.amounts(column)
        size = 1 if column is None else unit_of(table.headers[column]).size
        for row, (need, count) in enumerate(zip(values["demand"], people, strict=True)):
            if isinstance(count, int | float) and count >= 0:
                values["demand"][row] = times(need, count * size)
            elif need:
                cells.refuse(row, of["demand"], 'this need is per person. Give their number under "Population".')
        if column is not None:
            reading.say(f"each need is per person, and was multiplied by the column {reading.named(column)}.")
    if "stock" in of and not units["stock"].name and (days := minutes_in(reading.header("stock"))):
        rate, needs = units.get("demand", Unit()), values.get("demand") or [None] * len(table)
        for row, (count, need) in enumerate(zip(values["stock"], needs, strict=True)):
            if count and not (isinstance(count, int | float) and need and rate.minutes):
                cells.refuse(row, of["stock"], "a stock in days needs a number, and a need per day in the same row.")
            elif count:
                values["stock"][row] = times(need, count * days / (rate.minutes or 1))
        units["stock"] = rate._replace(minutes=None)
        reading.say(f"each stock is the time under {reading.named(of['stock'])}, multiplied by the need.")
    if reading.recurring and "limit" in of and not units["limit"].minutes and "storage" not in of:
        stocked = values.get("stock") or [None] * len(table)
        sized = [bool(units["limit"].name) or stock is not None for stock in stocked]
        values["storage"] = [size if own else None for size, own in zip(values["limit"], sized, strict=True)]
        values["limit"] = [None if own else size for size, own in zip(values["limit"], sized, strict=True)]
        units["storage"] = units["limit"]
        if any(values["storage"]):
            reading.say(f"the column {reading.named(of['limit'])} was read as how much each place can hold.")


def settle_roles(nodes: dict[str, Record], arcs: list[Record]) -> list[str]:
    """Once supplies and demands have made their sources and sinks. Returns the notices."""
    emptied, split, unsized = [], [], []
    for name, node in list(nodes.items()):
        role, holds = node.get("role"), "stock" in node or node.get("storage")
        if role == "source" and holds and node.get("supply", node.get("limit")) is None:
            node["role"] = "junction"  # or its supply would have no limit
            emptied.append(name)
        elif (
            role == "source"
            and (node.get("storage") or node.get("demand"))
            and (inflow := f"{name} (inflow)") not in nodes
        ):
            moved: Record = {
                key: node.pop(key) for key in ("role", "supply", "limit", "pattern", "ready") if key in node
            }
            nodes[inflow] = {"id": inflow, **moved}
            arcs.append({"from": inflow, "to": name, "capacity": "unlimited"})
            node |= {"role": "sink", "pattern": nodes[inflow].pop("pattern", "")} if node.get("demand") else {}
            split.append(name)
        if node.get("role") == "sink" and node.pop("storage", None):
            unsized.append(name)
    notices = [f"These have a stock or a size but no inflow, so they give only what they hold: {quoted_list(emptied)}."]
    notices = notices * bool(emptied)
    if split:
        notices.append(
            f"These have an inflow as well as a size or a need, so each got a source beside it: {quoted_list(split)}."
        )
    if unsized:
        notices.append(
            f"A place with a need holds at most its opening stock, whatever its size: {quoted_list(unsized)}."
        )
    return notices


def name_patterns(
    nodes: Mapping[str, Record], patterns: Mapping[str, Any]
) -> tuple[list[tuple[str, str]], list[Doubt]]:
    """Spells each node's pattern as the patterns do. Returns the nodes for which there is none, each with the fault."""
    known, faults = {name.casefold(): name for name in patterns}, []
    named = any("pattern" in node for node in nodes.values())
    for name, node in nodes.items():
        own = str(node.get("pattern", "")).casefold()
        if own in known or (not named and name.casefold() in known and node.get("role", "junction") != "junction"):
            node["pattern"] = known[own or name.casefold()]
        elif own in ("steady", "constant", "flat", "none", "-", "n/a"):
            del node["pattern"]
        elif own:
            close = nearest(node["pattern"], patterns)
            mend = f"Did you mean {quoted(close[0])}?" if close else 'Add it on a sheet "Patterns", or clear the cell.'
            faults.append((name, f"there is no pattern {quoted(node['pattern'])}. {mend}"))
    if not patterns or any("pattern" in node for node in nodes.values()):
        return faults, []
    sinks = [node for node in nodes.values() if node.get("role") == "sink"]
    if len(patterns) == 1:
        for node in sinks:
            node["pattern"] = next(iter(patterns))
        fact = Phrase("No {node} names a pattern, so {} was applied to every demand.", quoted_list(patterns))
    else:
        fact = Phrase("No {node} names a pattern, so {} were not used.", quoted_list(patterns))
    return faults, [Doubt("patterns", fact, 'Is that right? If not, add a column "Pattern" beside the demands.')]


def purpose_of(unit: str, commodity: str, readings: Iterable[Columns]) -> str:
    """Water that goes by truck is a supply like any other."""
    hauled = any(
        "payload" in reading.of or unit_of(reading.header("capacity")).kind == VEHICLES
        for reading in readings
        if "capacity" in reading.of
    )
    liquid = unit_of(f"({unit})").kind in _LIQUID and (not commodity or "water" in words(commodity))
    return "water" if liquid and not hauled else "supplies"


def ask_for_times(texts: dict[str, Any], arcs: Iterable[Record], options: Options) -> list[Doubt]:
    """Gives the network a horizon for the time being, which outlasts its outages."""
    doubts = []
    if not texts.get("period"):
        answers = tuple(Answer(f"For {span(minutes)}", {"period": minutes}) for minutes in (1440, 60, 10_080))
        fact = "No header says what time the needs and capacities are for. So far, they are for one day."
        doubts.append(Doubt("period", fact, "What are they for?", "--period MINUTES", answers, "period"))
        texts["period"] = 1440
    if options.horizon is None and re.fullmatch(r"[1-5]?\d", bare := str(texts.get("horizon"))):
        answers = tuple(Answer(f"{bare} {unit}", {"horizon": int(bare) * size}) for unit, size in _SPANS.items())
        fact = f"The horizon names no unit, and was read as {bare} minutes."
        doubts.append(Doubt("horizon", fact, "How long is it?", "--horizon MINUTES", answers))
    if not texts.get("horizon") and options.horizon is None:
        usual, *others = _HORIZONS[texts["purpose"]]
        last = max(
            (end for arc in arcs for key in ("closes", "reopens") if isinstance(end := arc.get(key), float)), default=0
        )
        days = min(max(usual, int(last // 1440) + 2), 3650)
        texts["horizon"] = days * 1440
        answers = tuple(Answer(span(each * 1440), {"horizon": each * 1440}) for each in sorted({days, usual, *others}))
        fact = f"The files do not say how far ahead to plan. So far, it is {days} days."
        once = Answer("Plan one delivery only", {"horizon": 0})
        doubts.append(
            Doubt("horizon", fact, "How long must supplies last?", "--horizon MINUTES", (*answers, once), "horizon")
        )
    return doubts
