"""The length of a run's steps: exact where the minutes allow it, and never more than can be solved."""

import math
from fractions import Fraction

import numpy as np

from solver.arrays import Floats
from solver.network import Network
from solver.timing.timetables.steps import all_multiples

# A network's size is its nodes and lanes, times the steps. Two-way arcs without time or cost count for less.
LARGEST_SIZE = 400_000
_EASY_SIZE = 30_000
_PLAIN_SHARE = 1 / 6
_LONGEST = 150_000_000  # for the size times the steps again, since a pivot can walk through all of them
_USUAL_STEPS = (72, 336)
_ROUND = [1, 2, 5, 10, 15, 20, 30, *(60 * hours for hours in (1, 2, 3, 4, 6, 8, 12))]
_ROUND += [1440 * days for days in (1, 2, 7, 14, 30, 90, 365)]


def _changes(network: Network, horizon: float) -> Floats:
    """The minutes that must be whole steps for a run to be exact."""
    arcs, used = network.arcs, set(network.nodes.pattern)
    changing = [pattern for pattern in network.patterns if pattern.name in used]
    patterns = [pattern.minutes * turn for pattern in changing for turn in _turns(pattern.factors)]
    minutes = np.concatenate([[horizon], arcs.time, arcs.closes, arcs.reopens, network.nodes.ready, patterns])
    return np.unique(minutes[minutes <= horizon])


def _turns(factors: tuple[float, ...]) -> list[int]:
    """After how many factors it can change, if it ever does."""
    turns = [i + 1 for i, factor in enumerate(factors) if factor != factors[(i + 1) % len(factors)]]
    return [math.gcd(len(factors), *turns)] if turns else []


def is_exact(network: Network, horizon: float, step: float) -> bool:
    return all_multiples(_changes(network, horizon), step)


def _size(network: Network) -> float:
    arcs = network.arcs
    whole, plain = len(network.nodes) + len(arcs) + arcs.two_way.sum(), arcs.two_way & (arcs.time + arcs.cost == 0)
    return float(max(whole - 3 * plain.sum(), 0) * (1 - _PLAIN_SHARE) + whole * _PLAIN_SHARE)


def shortest_step(network: Network, horizon: float) -> float:
    size = _size(network)
    return horizon / max(12, min(LARGEST_SIZE / size, math.sqrt(_LONGEST / size)))


def chosen_step(network: Network, horizon: float, asked: float | None) -> float:
    """A step that is asked for is kept, or made a multiple of itself if the run would be too large."""
    shortest = shortest_step(network, horizon)
    if asked is not None:
        return min(horizon, asked * math.ceil(shortest / asked) if asked > shortest * 1e-9 else shortest)
    changes = _changes(network, horizon)
    usual = max(shortest, horizon / np.clip(_EASY_SIZE / _size(network), *_USUAL_STEPS))
    fractions = [Fraction(minute).limit_denominator(60) for minute in changes[:1000].tolist()]
    common = math.gcd(*(f.numerator for f in fractions)) / math.lcm(*(f.denominator for f in fractions))
    own = common / max(math.floor(common / usual), 1)
    exact = [
        float(step) for step in (*_ROUND, own) if step >= max(shortest, usual / 6) and all_multiples(changes, step)
    ]
    if near := [step for step in exact if usual <= step <= 3 * usual]:
        return near[0]
    if finer := [step for step in exact if step < usual]:
        return max(finer)
    # Something must be rounded, so take finer steps than usual, and the round one that leaves the fewest to round.
    least = max(shortest, usual / 2)
    rounded = [float(step) for step in _ROUND if least <= step <= min(3 * least, horizon)] or [least]
    return min(rounded, key=lambda step: np.count_nonzero(changes % step))
