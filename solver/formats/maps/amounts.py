"""One unit and one period for the roads' capacities, the places' amounts and the areas' people."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from solver.formats.tabular.assemble.conversion import convert
from solver.formats.tabular.cells.units import PEOPLE, VEHICLES, Unit
from solver.formats.tabular.detect.fields import AMOUNTS
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Rows
from solver.formats.tabular.tables import Contents

_HOUR = 60.0


class Amounts(NamedTuple):
    factor: float  # turns vehicles an hour into the network's unit and period
    texts: dict[str, Any]  # the network's unit, period and purpose, where known


def settle(
    parts: Sequence[Rows], classed: bool, peopled: bool, texts: Mapping[str, Any], options: Options, contents: Contents
) -> Amounts:
    """Converts in place. `classed` says that roads go by their class, and `peopled` that there are areas."""
    lane = Rows([{"capacity": 1}], [], [], {"capacity": Unit(VEHICLES, VEHICLES, minutes=_HOUR)})
    crowd = Rows([{"supply": 1}], [], [], {"supply": Unit(PEOPLE, PEOPLE)})
    units = [unit for rows in parts for name, unit in rows.units.items() if name in AMOUNTS]
    peopled |= classed and bool(units) and not any(unit.name for unit in units)
    if classed and not options.period:
        options = replace(options, period=_HOUR)
    found = convert([*[lane] * classed, *parts, *[crowd] * peopled], options, texts)
    about = {name: value for name, value in found.texts.items() if value}
    doubts, unit = found.doubts, about.get("unit")
    if classed and unit in (PEOPLE, VEHICLES) and not options.per_vehicle:
        doubts = [_per_vehicle_doubt(unit == PEOPLE), *(doubt for doubt in doubts if doubt.key != "vehicles")]
    contents.doubts[:0] = doubts
    contents.notices += found.notices
    if classed and not about.get("cost_unit"):
        about["cost_unit"] = f"{'person' if unit == PEOPLE else str(unit).removesuffix('s')}-minutes"
    usual = "evacuation" if peopled or (classed and unit in (PEOPLE, VEHICLES)) else ""
    about["purpose"] = (texts.get("purpose") or usual) if options.purpose is None else options.purpose
    return Amounts(float(lane.records[0]["capacity"]), about)


def _per_vehicle_doubt(peopled: bool) -> Doubt:
    """Asked of a bare map too, since people are what will be marked on it."""
    meanwhile = "so each person counts as one vehicle" if peopled else "and so are all amounts for now"
    answers = tuple(Answer(f"{count:g}", {"per_vehicle": count}) for count in (1, 1.5, 2, 2.5, 3))
    fact = f"The roads' capacities are in vehicles, {meanwhile}."
    return Doubt("per_vehicle", fact, "How many people travel in a vehicle?", "--per-vehicle N", answers, "per_vehicle")
