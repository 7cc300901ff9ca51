"""The unit that a header names: what is counted, and in what time. A bracket that holds no unit is a remark."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.formats.tabular.cells.numerals import is_currency
from solver.formats.tabular.cells.spelling import BRACKETS, phrase, split_brackets, vocabulary, words

PEOPLE, VEHICLES, MONEY, MEASURE = "people", "vehicles", "money", "measure"


class Unit(NamedTuple):
    """Units of one `kind` can be converted, by their `size`. A rate has the `minutes` that it is for."""

    name: str = ""
    kind: str = ""
    size: float = 1
    minutes: float | None = None
    per_lane: bool = False

    def __str__(self) -> str:
        return f"{self.name} per {span(self.minutes).removeprefix('1 ')}".strip() if self.minutes else self.name


_THINGS = {
    Unit("people", PEOPLE): "people, persons, person, pers, ppl, pax, passengers, pedestrians, residents, inhabitants, "
    "evacuees, population, pop, beds, bed, cots, occupants, personen, einwohner, personnes, habitants, personas, "
    "habitantes, poblacion, betten, lits, camas",
    Unit("households", "households"): "households, homes, dwellings, families",
    Unit("vehicles", VEHICLES): "vehicles, vehicle, veh, vehs, cars, car, autos, pcu, pcus, pce, pc, kfz, fahrzeuge, "
    "vehicules, vehiculos",
    Unit("trucks", VEHICLES): "trucks, truck, lorries, lorry, truckloads, tankers",
    Unit("buses", VEHICLES): "buses, busses, coaches",
    Unit("litres", "volume"): "litres, liters, litre, liter, ltr, l",
    Unit("m³", "volume", 1e3): "cbm, kl, kilolitres",
    Unit("megalitres", "volume", 1e6): "megalitres, megaliters, ml",
    Unit("ft³", "volume", 28.316846592): "cuft",
    Unit("gallons", "gallons"): "gallons, gallon, gal, gals",  # of which there are two sizes
    Unit("kg", "mass"): "kg, kgs, kilograms, kilos",
    Unit("tonnes", "mass", 1e3): "tonnes, tonne, t, mt",
    Unit("tons", "tons"): "tons, ton",
    Unit("units"): "units, items, pieces, pcs",
    **{Unit(name, "power", 1e3**i): name.lower() for i, name in enumerate(("kW", "MW", "GW"))},
    **{Unit(name, "energy", 1e3**i): name.lower() for i, name in enumerate(("kWh", "MWh", "GWh"))},
    **{Unit(name, "data", 1e3**i): name.lower() for i, name in enumerate(("kbit", "Mbit", "Gbit"))},
    Unit("barrels", "barrels"): "barrels, bbl",
    Unit("TEU", "TEU"): "teu, teus",
}
_COUNTED = "pallets boxes cases cartons crates bags sacks bottles parcels packages kits meals rations doses containers"
_COUNTED += " loads wagons trains boats flights trips patients tents blankets lbs bushels"
_THING = {word.strip(): unit for unit, listed in _THINGS.items() for word in listed.split(",")}
_THING |= {name: Unit(name, name) for name in _COUNTED.split()}
_MINUTES = {"second": 1 / 60, "minute": 1, "hour": 60, "day": 1440, "week": 10_080, "month": 43_200, "year": 525_600}
_TIMES = vocabulary(
    second="s, sec, secs, second, seconds, sek, sekunden",
    minute="min, mins, minute, minutes, minuten, minutos",
    hour="h, hr, hrs, hour, hours, stunde, stunden, heure, heures, hora, horas",
    day="d, day, days, tag, tage, jour, jours, dia, dias",
    week="wk, week, weeks",
    month="month, months",
    year="yr, year, years, annum",
)
_SHORT = {
    "vph": "veh per h",
    "vphpl": "veh per h per lane",
    "pcph": "veh per h",
    "pcphpl": "veh per h per lane",
    "vpd": "veh per d",
    "vpm": "veh per min",
    "pph": "people per h",
    "lps": "litres per s",
    "lpm": "litres per min",
    "lpd": "litres per d",
    "lpcd": "litres per d",
    "mld": "megalitres per d",
    "cmh": "cbm per h",
    "cmd": "cbm per d",
    "cms": "cbm per s",
    "cumecs": "cbm per s",
    "cfs": "cuft per s",
    "gpm": "gallons per min",
    "gph": "gallons per h",
    "gpd": "gallons per d",
    "mgd": "million gallons per d",
    "tph": "tonnes per h",
    "tpd": "tonnes per d",
    "bpd": "barrels per d",
    "kbps": "kbit per s",
    "mbps": "mbit per s",
    "gbps": "gbit per s",
    "hourly": "per h",
    "daily": "per d",
    "weekly": "per week",
    "monthly": "per month",
    "annual": "per year",
    "yearly": "per year",
}
_REWRITES = (
    (r"(?i)(?<![a-z])(?:m\^?[3³]|cubic[ _]met(?:er|re)s?|cu\.? ?m(?![a-z]))", " cbm "),
    (r"(?i)(?<![a-z])(?:ft\^?[3³]|cubic[ _]f[eo]+t|cu\.? ?ft)", " cuft "),
    (r"(?i)(?<![a-z])([kmg]wh?)(?![a-z])", lambda found: f" {found[1].lower()} "),
    (r"(?i)metric tons?", "tonnes"),
    (r"(?i)(?:per[ _]|/ ?)(?:person|capita|head|pers|p)(?=[ _]?(?:/|per|a day|and day))", ""),  # kg per person per day
    (r"(?<![\d,.])(?:x ?)?(?:1[,. ]?|['’])?000['’]?s?(?!\d)", " thousand "),
    (r"/", " per "),
)
_MULTIPLES = {"thousand": 1e3, "thousands": 1e3, "million": 1e6, "millions": 1e6}
_TIME = "|".join(_TIMES)
_RATE = re.compile(rf"\b(?:(?:per|pro|par|por|an?|each|every) |(?P<after>{'|'.join(_THING)}) )(\d+ ?)?({_TIME})\b")
_LANE = re.compile(r"\b(?:per|each|a) (?:lane|ln)\b|^lane (?=cap)")
_OWN_RATE = re.compile(rf"(?!max|min|normal|peak|av)([^\W\d][\w ]*?)(?: ?/ ?|(?<=s) per )(?:{_TIME})\.?", re.IGNORECASE)
_LENGTHS = vocabulary(
    km="km, kms, kilometres, kilometers", miles="mi, mile, miles", metres="m, metres, meters", feet="ft, feet"
)
_MONEY = ("dollars", "euros", "pounds", "rupees", "cents")


def span(minutes: float) -> str:
    """
    >>> span(60), span(90), span(2880), span(1 / 60)
    ('1 hour', '90 minutes', '2 days', '1 second')
    """
    whole = (name for name, size in reversed(_MINUTES.items()) if round(minutes / size, 6) % 1 == 0 and minutes >= size)
    name = next(whole, "minute")
    count = round(minutes / _MINUTES[name], 6)
    return f"{count:g} {name}{'s' * (count != 1)}"


@lru_cache(4096)
def take_unit(header: str) -> tuple[Unit, str]:
    """The unit, and the header's other words.

    >>> unit, rest = take_unit("Worst case, cars an hour")
    >>> str(unit), rest, str(unit_of("cap_m3_d")), str(unit_of("Capacity (normal)"))
    ('vehicles per hour', 'worst case', 'm³ per day', '')
    """
    text = header[:200]
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    bracketed = words(split_brackets(text)[1])
    text, lanes = _LANE.subn(" ", " ".join(_SHORT.get(word, word) for word in words(text)))
    minutes, rated = None, ""
    # "Cars min" is the fewest cars, but "veh_h" is a rate.
    if rate := next((found for found in _RATE.finditer(text) if not (found["after"] and found[3] == "min")), None):
        minutes = (int(rate[2] or 1) or 1) * _MINUTES[_TIMES[rate[3]]]
        before = f"{text[: rate.start()]} {rate['after'] or ''}"
        text, rated = f"{before} {text[rate.end() :]}", "".join(before.split()[-1:])
    rest = text.split()
    named = [word for word in rest if word in _THING and (len(word) > 1 or word == rated or word in bracketed)]
    named.sort(key=lambda word: (word != rated, word not in bracketed))
    unit = _THING[named[0]] if named else Unit()
    if not named and (own := next(filter(None, map(_OWN_RATE.fullmatch, BRACKETS.findall(header[:200]))), None)):
        unit, named = Unit(own[1], own[1].casefold()), words(own[1])
    if multiple := next((word for word in rest if word in _MULTIPLES), None):
        name = f"{multiple.removesuffix('s')} {unit.name}" if unit.name else f"{multiple.removesuffix('s')}s"
        unit = unit._replace(name=name, size=unit.size * _MULTIPLES[multiple])
    others = " ".join(word for word in rest if word not in named and word != multiple)
    return unit._replace(minutes=minutes, per_lane=bool(lanes)), others


def unit_of(header: str, in_cells: str = "") -> Unit:
    """What follows the numbers in a column's cells is a unit, even one that is not known."""
    unit = take_unit(header)[0]
    if not in_cells or is_currency(in_cells):
        return unit
    own = take_unit(f"({in_cells})")[0]
    if not own.name:
        own = unit if unit.name or own.minutes else Unit(in_cells, in_cells.casefold())
    return own._replace(minutes=own.minutes or unit.minutes, per_lane=own.per_lane or unit.per_lane)


def minutes_in(text: str) -> float | None:
    """The minutes in the unit of time that a header or a cell names.

    >>> minutes_in("Travel time (h)"), minutes_in("time_s"), minutes_in("Time")
    (60, 0.016666666666666666, None)
    """
    found = [_TIMES[word] for word in words(text) if word in _TIMES]
    return _MINUTES[found[-1]] if found else None


def cost_unit_of(header: str, in_cells: str = "") -> Unit:
    """Money or energy, or else the measure of time or length that stands in for a cost.

    >>> [cost_unit_of(header).name for header in ("Cost (€/t)", "cost_usd", "Minutes", "Length (km)", "Cost (2020)")]
    ['€', 'USD', 'minutes', 'km', '']
    """
    text = f"{header[:200]} ({in_cells})"
    for piece in re.findall(r"[A-Z]{0,2}[^\w\s(),/\[\]]|[^\W\d_]+", text):
        if currency := next(filter(is_currency, (piece, piece.upper())), piece.lower() in _MONEY and piece.lower()):
            thousands = next((f"{word.removesuffix('s')} " for word in take_unit(header)[0].name.split()[:1]), "")
            return Unit(thousands * (thousands.strip() in _MULTIPLES) + currency, MONEY)
    counted = re.split(r"/|\bper\b", text)[0]
    if (energy := unit_of(counted)).kind == "energy":
        return Unit(energy.name, MONEY)
    if minutes := minutes_in(counted):
        return Unit(f"{span(minutes).removeprefix('1 ')}s", MEASURE, minutes=minutes)
    lengths = [_LENGTHS[word] for word in phrase(counted).split() if word in _LENGTHS]
    return Unit(lengths[-1], MEASURE) if lengths else Unit()
