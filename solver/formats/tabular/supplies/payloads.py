"""Trucks per day, times what each carries, are a capacity."""

import re
from typing import Any

from solver.formats.tabular.cells.numerals import is_value
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import VEHICLES, Unit, unit_of
from solver.formats.tabular.cells.values import Cells
from solver.formats.tabular.detect.fields import SIZES, Columns
from solver.formats.tabular.detect.headers import CARRIERS, PAYLOAD
from solver.formats.tabular.rows import times
from solver.readable import quoted


def counts_vehicles(header: str) -> bool:
    unit = unit_of(PAYLOAD.sub(" ", header))
    return unit.kind in (VEHICLES, "trips", "loads", "flights", "boats", "wagons") and "cost" not in words(header)


def settle(reading: Columns) -> None:
    """A payload counts only beside a number of vehicles."""
    of, headers = reading.of, reading.table.headers
    if "payload" not in of:
        return
    if not reading.sized:
        free = (i for i in reading.filled() if reading.is_free(i) and any(map(is_value, reading.sample(i))))
        if (column := next((i for i in free if counts_vehicles(headers[i])), None)) is not None:
            of["capacity"] = column
        elif "capacity" in words(headers[of["payload"]]) and of["payload"] not in reading.chosen:
            of["capacity"] = of.pop("payload")  # "Vehicle capacity"
            return
    counts = any(counts_vehicles(reading.header(name)) for name in SIZES & of.keys())
    if not counts and of["payload"] not in reading.chosen:
        del of["payload"]


def _in_header(reading: Columns) -> re.Match[str] | None:
    """Such as "Trucks per day (10 t each)"."""
    headers = (reading.header(name) for name in reading.of if name in SIZES)
    return next((PAYLOAD.search(header) for header in headers if counts_vehicles(header)), None)


def carried(cells: Cells, reading: Columns, capacities: list[Any]) -> list[Any]:
    if (column := reading.of.get("payload")) is None:
        if not (found := _in_header(reading)):
            return capacities
        reading.say(f"each vehicle was taken to carry {found[0]}, as the header says.")
        return [times(capacity, float(found[1])) for capacity in capacities]
    reading.say(f"each capacity is the vehicles times their payload, from the column {reading.named(column)}.")
    loads = cells.amounts(column)
    for row, load in enumerate(loads):
        if not isinstance(load, int | float) or load < 0:
            loads[row] = 1
            if capacities[row]:
                fact = "the payload is blank" if load is None else f"{quoted(load)} is not a payload"
                cells.refuse(row, column, f"{fact}. Write what one vehicle carries, like 10.")
    return list(map(times, capacities, loads))


def unit_carried(cells: Cells, reading: Columns, vehicles: Unit) -> Unit:
    if "payload" in reading.of:
        header = re.sub(rf"(?i)(?<![a-z])(?:{CARRIERS})(?![a-z])", "", reading.header("payload"))
        load = unit_of(header, cells.units.get(reading.of["payload"], ""))
    elif found := _in_header(reading):
        load = unit_of(f"({found[2]})")
    else:
        return vehicles
    return load._replace(minutes=vehicles.minutes)
