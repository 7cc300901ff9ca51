"""One upper bound as Liu's uncertainty distribution: how it is written, and when it is valid."""

import math
import re
from itertools import pairwise
from numbers import Real
from typing import NamedTuple

from solver.readable import quoted

LARGEST = 1e100  # keeps every sum and product finite
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_CALL = re.compile(r"([A-Za-z]+)\s*\((.*)\)", re.DOTALL)
UNLIMITED_WORDS = {"unlimited", "inf", "+inf", "infinity", "infinite", "∞"}

LETTERS = {"linear": "L", "zigzag": "Z", "normal": "N", "lognormal": "LOGN", "expert": "E"}
KINDS = {name.lower(): kind for kind, letter in LETTERS.items() for name in (kind, letter)}
_EXAMPLES = {
    "linear": "L(lowest, highest)",
    "zigzag": "Z(lowest, middle, highest)",
    "normal": "N(middle, spread)",
    "lognormal": "LOGN(e, σ)",
    "expert": "E(3: 0.1, 5: 0.5, 8: 0.9)",
}


class Distribution(NamedTuple):
    """`kind` is "fixed", "unlimited" or a key of LETTERS. An expert's parameters run x₁, α₁, x₂, α₂, …"""

    kind: str
    parameters: tuple[float, ...] = ()

    def written(self) -> int | float | str:
        """The bound as a network file holds it; `parse_bound` reads it back exactly."""
        if self.kind == "fixed":
            return plain_number(self.parameters[0])
        if self.kind == "unlimited":
            return "unlimited"
        parts = [str(plain_number(value)) for value in self.parameters]
        if self.kind == "expert":
            parts = [f"{x}: {alpha}" for x, alpha in zip(parts[::2], parts[1::2], strict=True)]
        return f"{LETTERS[self.kind]}({', '.join(parts)})"


UNLIMITED = Distribution("unlimited")
ZERO = Distribution("fixed", (0.0,))


def plain_number(value: float) -> int | float:
    """4 rather than 4.0."""
    return int(value) if -1e15 < value < 1e15 and not value % 1 else float(value)


def spread_around(middle: float, below: float, above: float) -> Distribution:
    """A zigzag that reaches these percentages below and above its middle.

    >>> spread_around(100, 30, 10).written(), spread_around(100, 0, 0).written()
    ('Z(70, 100, 110)', 100)
    """
    points = tuple(float(f"{middle * (100 + change) / 100:.14g}") for change in (-below, 0, above))
    return Distribution("zigzag", points) if below or above else Distribution("fixed", points[:1])


def scaled(bound: Distribution, factor: float) -> Distribution:
    """So that at every confidence it counts as `factor` (above 0) times as much.

    >>> scaled(parse_bound("E(2: 0.1, 3: 0.9)"), 1.5).written()
    'E(3: 0.1, 4.5: 0.9)'
    """
    kind, values = bound
    if kind == "lognormal":
        return Distribution(kind, (values[0] + math.log(factor), values[1]))
    amounts = range(0, len(values), 2 if kind == "expert" else 1)
    return Distribution(kind, tuple(float(f"{x * factor:.14g}") if i in amounts else x for i, x in enumerate(values)))


def parse_number(value: object) -> float:
    """A finite number, from a number or from text with a decimal point. ValueError says what is wrong."""
    if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
        result = float(value)
    elif isinstance(value, float | int | Real) and not isinstance(value, bool):
        result = math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value)
    else:
        raise ValueError(f"{quoted(value)} is not a number. Write it like 12 or 4.5.")
    if not abs(result) <= LARGEST:
        raise ValueError(f"{quoted(result)} is not a usable number. Write one below 1e100.")
    return result + 0.0  # no negative zero


def parse_bound(value: object) -> Distribution:
    """Read and check a bound. ValueError names the rule that is broken.

    >>> parse_bound("zigzag(4; 5; 6)").written()
    'Z(4, 5, 6)'
    """
    bound = value if isinstance(value, Distribution) else _read(value)
    if rule := _broken_rule(bound):
        raise ValueError(f"{quoted(value if isinstance(value, str) else bound.written())} {rule}")
    return bound


def _read(value: object) -> Distribution:
    if not isinstance(value, str):
        return UNLIMITED if value == math.inf else Distribution("fixed", (parse_number(value),))
    text = value.strip()
    call = _CALL.fullmatch(text)
    if call and (kind := KINDS.get(call[1].lower())):
        return Distribution(kind, _parameters(kind, call[2], text))
    if text.lower() in UNLIMITED_WORDS:
        return UNLIMITED
    if _NUMBER.fullmatch(text):
        return Distribution("fixed", (parse_number(text),))
    raise ValueError(
        f'{quoted(value)} is not a number or an estimate. Write a number, "unlimited", L(lowest, highest), '
        "Z(lowest, middle, highest), N(e, σ), LOGN(e, σ) or E(3: 0.1, 8: 0.9)."
    )


def _parameters(kind: str, inside: str, text: str) -> tuple[float, ...]:
    parts = inside.split(";" if ";" in inside else ",")
    if kind == "expert":
        shaped = len(parts) >= 2 and all(part.count(":") == 1 for part in parts)
        parts = [half for part in parts for half in part.split(":")]
    else:
        shaped = len(parts) == (3 if kind == "zigzag" else 2)
    if not shaped:
        needs = {"expert": "two or more points", "zigzag": "three numbers"}.get(kind, "two numbers")
        raise ValueError(f"{quoted(text)} needs {needs}. Write it like {_EXAMPLES[kind]}.")
    try:
        return tuple(map(parse_number, parts))
    except ValueError as error:
        raise ValueError(f"in {quoted(text)}, {error}") from None


def _broken_rule(bound: Distribution) -> str:
    kind, values = bound
    if kind in ("normal", "lognormal"):
        if values[1] < 0:
            return "has a negative spread. σ must be 0 or more."
        if kind == "lognormal" and values[0] > 100:
            return "is too large: e is the logarithm of the middle value. For a middle of 500, write 6.21."
        return ""
    if kind == "expert":
        values, beliefs = values[::2], values[1::2]
        if beliefs[0] < 0 or beliefs[-1] > 1 or any(a >= b for a, b in pairwise(beliefs)):
            return "has beliefs out of order. They must rise from point to point and lie between 0 and 1."
    if values and min(values) < 0:
        return "is negative. It must be 0 or more."
    if list(values) != sorted(values):
        return "is out of order. Its values must go from the lowest to the highest."
    return ""
