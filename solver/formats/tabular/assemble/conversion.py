"""Brings all amounts to one unit and one period, and asks for what that needs."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Real
from typing import Any

from solver.formats.limits import refusal
from solver.formats.tabular.cells.spelling import words
from solver.formats.tabular.cells.units import MEASURE, PEOPLE, VEHICLES, Unit, span, unit_of
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record, Rows, times
from solver.network.distributions import parse_bound
from solver.network.records import parse_setting
from solver.phrase import Phrase
from solver.readable import counted, listing, quoted

_RATES = ("capacity", "minimum", "throughput")  # what a network's own period applies to
_CALLED = {"capacity": "capacities", "minimum": "minimums", "supply": "supplies", "demand": "demands"}
_CALLED |= {"throughput": "throughputs", "storage": Phrase("{storage} limits")}
_CALLED |= {"limit": Phrase("the {nodes}' capacities"), "stock": "stocks"}
_OPENING = {_CALLED["storage"]: Phrase("{Storage} limits"), _CALLED["limit"]: Phrase("The {nodes}' capacities")}
_MULTIPLES = ("thousand", "million")
_OF_PEOPLE = {"supply": "populations", "storage": "beds"}


@dataclass
class Conversion:
    texts: dict[str, Any] = field(default_factory=dict)  # the network's unit, cost_unit and period, where known
    notices: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


def check_options(options: Options) -> None:
    for value, what in ((options.per_vehicle, "The people in a vehicle"), (options.period, "The period in minutes")):
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if value is not None and not (is_number and 1e-9 < value < 1e9):
            raise refusal("", f"{what} must be a number above 0 and below a billion, not {quoted(value)}.")
    if options.capacity is not None:
        try:
            parse_bound(options.capacity)
        except ValueError as error:
            raise refusal("Capacity where none is given", str(error)) from None


def fill_capacities(arcs: Sequence[Record], options: Options) -> list[str]:
    """Gives the chosen capacity to the arcs that have none, and returns the notices. It is not converted."""
    if options.capacity is None:
        return []
    bound, blank = parse_bound(options.capacity).written(), [arc for arc in arcs if arc.get("capacity") is None]
    for arc in blank:
        arc["capacity"] = bound
    if not blank:
        return ["Every arc has a capacity, so the one that you chose was not used."]
    return [f"The files give no capacity for {counted(len(blank), 'arc')}, so that is {bound}."]


def convert(
    parts: Sequence[Rows], options: Options, texts: Mapping[str, Any], recurring: str | None = None
) -> Conversion:
    """Changes the records in place. `texts` is what the files say of the whole network; give the arcs first.

    `recurring` says that supplies and demands are rates too, and names the commodity if that is known.
    """
    rates = _RATES if recurring is None else (*_RATES, "supply", "demand")
    result, stated = Conversion(), unit_of(f"({texts.get('unit') or ''})")
    with suppress(ValueError):  # the network says what is wrong with it
        stated = stated._replace(minutes=parse_setting("period", texts.get("period")) or stated.minutes)
    columns = [
        (rows, name, _by_weight(_completed(unit, stated, name in rates), recurring))
        for rows in parts
        for name, unit in rows.units.items()
        if name in _CALLED and (name == "capacity" or any(record.get(name) for record in rows.records))
    ]
    # Where supplies must last, the planner thinks in the unit and the period of what is needed.
    units = [unit for _, name, unit in sorted(columns, key=lambda each: recurring is not None and each[1] != "demand")]
    by_second = recurring is not None and any((unit.minutes or 60) < 60 for unit in units[:1])  # but not in litres
    target = _target([unit for _, name, unit in columns if by_second and name == "stock"] + units, options.per_vehicle)
    period = options.period or stated.minutes or next((unit.minutes for unit in units if unit.minutes), None)
    if recurring is not None and period and not (options.period or stated.minutes):
        period = 1440 if period > 10_080 else max(period, 60)
    for rows, name, unit in columns:
        factor = _factor(unit, target, options.per_vehicle) * (period / unit.minutes if period and unit.minutes else 1)
        _multiply(rows.records, name, factor)
    for rows in parts:
        if (per := rows.units.get("cost per")) and per.kind:
            _multiply(rows.records, "cost", 1 / _factor(per, target, options.per_vehicle))
    cost_unit = str(texts.get("cost_unit") or "")
    if stated.name and cost_unit.startswith(each := f"{_one(stated)}-"):
        cost_unit = f"{_one(target)}-{cost_unit.removeprefix(each)}"
    result.texts = {"period": period, "cost_unit": cost_unit or _cost_unit(parts, target)}
    renamed = stated.name != target.name or (options.period and unit_of(f"({texts.get('unit')})").minutes)
    result.texts["unit"] = target.name if renamed and target.name else texts.get("unit", "")
    named = [((unit.kind == PEOPLE and _OF_PEOPLE.get(name)) or _CALLED[name], unit) for _, name, unit in columns]
    _compare(named, target, options, result)
    if period and recurring is not None:
        _explain_rates([(_CALLED[name], unit) for _, name, unit in columns if name in rates], period, result)
    elif period:
        _explain_period(named, period, bool(options.period or stated.minutes), result)
    return result


def _completed(unit: Unit, stated: Unit, is_rate: bool) -> Unit:
    if str(unit):
        return unit if unit.name else stated._replace(minutes=unit.minutes)
    return stated if is_rate else stated._replace(minutes=None)


def _by_weight(unit: Unit, commodity: str | None) -> Unit:
    """A litre of water weighs a kilogram."""
    return unit._replace(kind="volume") if unit.kind == "mass" and "water" in words(commodity or "") else unit


def _target(units: list[Unit], per_vehicle: float | None) -> Unit:
    """The first unit that is named, but what vehicles carry rather than the vehicles."""
    named = sorted((unit for unit in units if unit.name), key=lambda unit: not unit.kind)
    if any(unit.kind == VEHICLES for unit in named):
        load = next((unit for unit in named if unit.kind not in (VEHICLES, "")), None)
        if (load and load.kind == PEOPLE) or (per_vehicle and not load):
            return Unit(PEOPLE, PEOPLE)
        named[:0] = [load] if load else []
    if named and named[0].name.startswith(_MULTIPLES) and not all(unit.name.startswith(_MULTIPLES) for unit in units):
        single = [unit for unit in named if unit.kind == named[0].kind != "" and not unit.name.startswith(_MULTIPLES)]
        named[:0] = [Unit(PEOPLE, PEOPLE)] if named[0].kind == PEOPLE else single
    return named[0]._replace(minutes=None) if named else Unit()


def _factor(unit: Unit, target: Unit, per_vehicle: float | None) -> float:
    if unit.kind == VEHICLES != target.kind:
        return unit.size * (per_vehicle or 1)
    return unit.size / target.size if unit.kind and unit.kind == target.kind else 1


def _multiply(records: list[Record], name: str, factor: float) -> None:
    if not math.isclose(factor, 1, rel_tol=1e-12):
        multiplied = lru_cache(None, typed=True)(times)
        for record in records:
            if value := record.get(name):
                record[name] = multiplied(value, factor)


def _cost_unit(parts: Sequence[Rows], target: Unit) -> str:
    """A time or a length is paid by each unit that travels, so its total is in person-minutes or tonne-km."""
    unit = next((rows.units["cost"] for rows in parts if rows.units.get("cost", Unit()).name), Unit())
    return f"{_one(target)}-{unit.name}" if unit.kind == MEASURE else unit.name


def _one(unit: Unit) -> str:
    return {"people": "person", "buses": "bus", "boxes": "box", "": "unit"}.get(unit.name, unit.name.removesuffix("s"))


def _told(columns: Sequence[tuple[str, Unit]]) -> str:
    """Such as "capacities are in vehicles per hour, and supplies and demands in people"."""
    groups: dict[str, dict[str, None]] = {}
    for called, unit in columns:
        groups.setdefault(f"in {unit}" if unit.name else str(unit) or "in no named unit", {})[called] = None
    told = []
    for i, (said, (first, *others)) in enumerate(groups.items()):
        opening = first if i else _OPENING.get(first, first.capitalize())
        told.append(Phrase("{} {}" if i else "{} are {}", Phrase.listing([opening, *others]), said))
    return Phrase("{}, and {}", Phrase.joined(", ", told[:-1]), told[-1]) if told[1:] else told[0]


def _compare(columns: list[tuple[str, Unit]], target: Unit, options: Options, result: Conversion) -> None:
    named = [(called, unit) for called, unit in columns if unit.name]
    kinds = {unit.kind for _, unit in named} - {""}
    if VEHICLES in kinds and options.per_vehicle:
        result.notices.append(f"Each vehicle was counted as {options.per_vehicle:g} {target.name}.")
    elif options.per_vehicle:
        fact = "No header says that its column is in vehicles, so nothing was multiplied by the people in a vehicle."
        result.doubts.append(Doubt("no vehicles", fact, 'Go on? If not, add "(vehicles)" to the header.'))
    elif VEHICLES in kinds and target.kind != VEHICLES:
        loads = (1, 2, 2.5, 3) if target.kind == PEOPLE else (1, 5, 10, 20) if target.size == 1e3 else (1,)
        answers = tuple(Answer(f"{load:g} in a vehicle", {"per_vehicle": load}) for load in loads)
        fact = Phrase("{}. So far, each vehicle carries one.", _told(named))
        question = f"How many {target.name} go in a vehicle?"
        result.doubts.append(Doubt("vehicles", fact, question, "--per-vehicle N", answers, "per_vehicle"))
    others = [unit for _, unit in columns if unit.kind != VEHICLES or target.kind == VEHICLES]
    kept = {unit.name.startswith(_MULTIPLES) for unit in (target, *others) if unit is target or not unit.kind}
    converted = any(unit.kind == target.kind != "" and unit.size != target.size for unit in others)
    if kinds - {VEHICLES, target.kind} or len(kept) > 1:
        how = f"Some were converted to {target.name}. The others were not" if converted else "They were not converted"
        fact = Phrase("{}. {}, but added up as if they were one unit.", _told(columns), how)
        result.doubts.append(Doubt("units", fact, "Are they? If not, give them all in one unit."))
    elif converted:
        fact = Phrase("{}. All were converted to {}.", _told(named), target.name)
        if unnamed := list(dict.fromkeys(called for called, unit in columns if not unit.name)):
            fact = Phrase(
                "{} The {} name no unit, and were taken to be in that already.", fact, Phrase.listing(unnamed)
            )
        result.doubts.append(Doubt("units", fact, "Are those the right units?"))


def _explain_rates(columns: list[tuple[str, Unit]], period: float, result: Conversion) -> None:
    rates = [(called, unit) for called, unit in columns if unit.minutes]
    if any(not math.isclose(unit.minutes or 0, period) for _, unit in rates):
        result.notices.append(Phrase("{}, and were scaled to {}.", _told(rates), span(period)))
    if rates and (plain := list(dict.fromkeys(called for called, unit in columns if not unit.minutes))):
        fact = f"The {listing(plain)} name no time, and were taken to be for {span(period)}, again and again."
        result.doubts.append(Doubt("unscaled", fact, 'Are they? If not, name it in the header, like "(t per week)".'))


def _explain_period(columns: list[tuple[str, Unit]], period: float, given: bool, result: Conversion) -> None:
    """How long there is matters once a rate meets an amount: so many an hour, and so many to move."""
    rates = [(called, unit) for called, unit in columns if unit.minutes]
    plain = [(called, unit) for called, unit in columns if not unit.minutes]
    scaled = any(not math.isclose(unit.minutes or 0, period) for _, unit in rates)
    moving = any(unit.kind in (PEOPLE, VEHICLES) for _, unit in rates)
    amounts = [(called, unit) for called, unit in plain if unit.name or (moving and called != _CALLED["capacity"])]
    if not given and (amounts or scaled):
        offered = sorted({30, 60, 120, 240} if period <= 60 and moving else {60, 360, 1440, 10_080, max(period, 60)})
        answers = tuple(Answer(span(minutes), {"period": minutes}) for minutes in offered)
        fact = Phrase("{}. So far, the plan is for {}.", _told(rates + amounts), span(period))
        result.doubts.append(Doubt("period", fact, "How much time is there?", "--period MINUTES", answers, "period"))
    elif scaled:
        fact = Phrase("{}, and were scaled to {}.", _told(rates), span(period))
        if unscaled := [called for called, unit in plain if not str(unit) and (called, unit) not in amounts]:
            first, *others = dict.fromkeys(unscaled)
            opening = _OPENING[first] if first == _CALLED["limit"] else Phrase("The {}", first)
            fact = Phrase("{} {} name no unit, and were not.", fact, Phrase.listing([opening, *others]))
            question = "Are they for that time already? If not, name their unit in the header."
            result.doubts.append(Doubt("unscaled", fact, question))
        else:
            result.notices.append(fact)
