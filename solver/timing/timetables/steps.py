"""Steps: minutes in whole steps, and which lengths keep the result exact."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import takewhile

import numpy as np

from solver.arrays import Floats, Ints
from solver.timing.tolerances import ROUNDING


def steps_up(minutes: Floats, step: float) -> Floats:
    return np.ceil(minutes / step - ROUNDING)


def steps_down(minutes: Floats, step: float) -> Floats:
    return np.floor(minutes / step + ROUNDING)


def consecutive(first: Floats | Ints, count: Floats | Ints) -> tuple[Ints, Ints]:
    """Each row's `count` whole numbers from its `first` on: the rows, and the numbers."""
    row = np.repeat(np.arange(count.size), count.astype(np.int64))
    return row, np.arange(row.size) - (np.cumsum(count) - count - first).astype(np.int64)[row]


def all_multiples(minutes: Floats, step: float) -> bool:
    steps = minutes / step
    return bool((np.abs(steps - np.rint(steps)) <= 1e-14 * steps).all())


def round_steps(least: float) -> Iterator[float]:
    """Steps that read well, from `least` upwards.

    >>> from itertools import islice
    >>> list(islice(round_steps(0.15), 7))
    [0.2, 0.25, 0.5, 1.0, 2.0, 2.5, 5.0]
    """
    for exponent in range(math.floor(math.log10(least)), 300):
        yield from (step for digits in (1, 2, 2.5, 5) if (step := float(f"{digits}e{exponent}")) >= least)


def exact_step(minutes: Floats, finest: float, coarsest: float, horizon: float) -> float | None:
    """A step within the range of which all these minutes are multiples: a whole minute, where that is fine enough."""
    in_range = takewhile(lambda step: step <= coarsest, round_steps(finest))
    fitting = [step for step in in_range if all_multiples(minutes, step)]
    fine = [step for step in fitting if step <= min(1, horizon / 50)]
    if fitting:
        return fine[-1] if fine else fitting[0]
    # Such as quarters of an hour, or seconds.
    fractions = [Fraction(value).limit_denominator(600) for value in np.unique(minutes)[:1000].tolist()]
    common = math.gcd(*(f.numerator for f in fractions)) / math.lcm(*(f.denominator for f in fractions))
    if common < finest:
        return None
    step = common / math.ceil(common / coarsest)
    return step if step >= finest and all_multiples(minutes, step) else None


def divisor(step: float, period: float) -> int:
    """What keeps a capacity for the period a whole number of ticks in a step: 3 for a minute of an hour."""
    share = Fraction(step / period).limit_denominator(10**7)
    denominator = share.denominator // math.gcd(share.denominator, 10**7)
    return denominator if denominator < 1000 and math.isclose(share, step / period, rel_tol=1e-14) else 1
