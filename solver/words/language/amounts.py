"""Amounts in a network's own units, and verbs that agree with them."""

import math

from solver.cautious import in_heads
from solver.network import Network
from solver.readable import number, percent

_ONE = {"units": "unit", "people": "person", "vehicles": "vehicle", "tonnes": "tonne", "litres": "litre"}
_PERIODS = {"day": 1440, "hour": 60, "minute": 1, "second": 1 / 60}
_AFTER_ONE = {"are": "is", "get": "gets", "go": "goes", "reach": "reaches", "stay": "stays", "wait": "waits"}
_AFTER_ONE |= {"have": "has", "leave": "leaves", "need": "needs"}


def quantity(network: Network, value: float) -> str:
    """Such as "7.2 units" or "900 people"."""
    amount, unit = number(value), network.unit or "units"
    return f"{amount} {_ONE.get(unit, unit) if amount == '1' else unit}"


def heads(network: Network, moved: float) -> float:
    """An amount that moves, as a plan tells it: only whole people count."""
    return float(math.floor(moved + 1e-6)) if in_heads(network, moved) else moved


def price(network: Network, value: float) -> str:
    return f"{number(value)} {network.cost_unit}".strip()


def period(network: Network) -> str:
    """The planning period, such as "one hour" or "90 minutes". Empty if the network gives none."""
    if not network.period:
        return ""
    for name, minutes in _PERIODS.items():
        count = round(network.period / minutes, 6)
        if count >= 1 and (count.is_integer() or name == "minute"):
            return f"one {name}" if count == 1 else f"{number(count)} {name}s"
    return f"{number(network.period * 60)} seconds"


def gain(total: float, total_without: float) -> str:
    """The gain from storage as a percentage, such as "20%". Without storage, something must move.

    >>> gain(7.2, 6), gain(6.003, 6), gain(0.3, 0.1 + 0.2)
    ('20%', '0.05%', '0%')
    """
    rise = 0 if math.isclose(total, total_without, rel_tol=1e-9) else 100 * (total / total_without - 1)
    return f"{rise:,.0f}%" if rise >= 10 else f"{float(f'{rise:.2g}'):g}%"


def share(fraction: float) -> str:
    """Even shares that differ in their last digits read alike, but only the whole is 100%.

    >>> share(0.4999999), share(0.9999999), share(0), share(1)
    ('50%', '99.9%', '0%', '100%')
    """
    return percent(min(fraction + 1e-6, 0.9999) if 0 < fraction < 1 else fraction)


def agreeing(phrase: str, value: float = 1) -> str:
    """
    >>> agreeing("are left behind", 1), agreeing("get out", 2), agreeing("can leave", 1)
    ('is left behind', 'get out', 'can leave')
    """
    verb, space, rest = phrase.partition(" ")
    return _AFTER_ONE.get(verb, verb) + space + rest if number(value) == "1" else phrase


def clause(value: float, phrase: str) -> str:
    """Such as "960 are left behind"."""
    return f"{number(value)} {agreeing(phrase, value)}"


def part_of(part: float, whole: float) -> str:
    """The part, rounded for reading, but never up to the whole.

    >>> part_of(2640, 3600), part_of(3599.7, 3600), part_of(3599.996, 3600), part_of(5, 5)
    ('2,640', '3,599.7', '3,599.996', '5')
    """
    if part >= whole or number(part) != number(whole):
        return number(part)
    decimals = next((count for count in range(1, 12) if round(part, count) != round(whole, count)), 12)
    return f"{part:,.{decimals}f}".rstrip("0").rstrip(".")


def named(noun: str, name: str) -> str:
    """Among amounts, a name that is a number needs its noun.

    >>> named("source", "337"), named("source", "Old Town")
    ('source 337', 'Old Town')
    """
    return f"{noun} {name}" if name.isdigit() else name


def sentence(words: str) -> str:
    """With a capital and a full stop. Unlike `str.capitalize`, it leaves the names inside alone."""
    return f"{words[:1].upper()}{words[1:]}."
