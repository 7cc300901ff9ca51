"""What a pattern's factor does between two minutes."""

import numpy as np

from solver.arrays import Floats
from solver.network.kinds import Pattern
from solver.timing.timetables.steps import steps_down, steps_up


def extreme_factors(pattern: Pattern, pick: np.ufunc, edges: Floats) -> Floats:
    """The `np.minimum` or `np.maximum` between each minute of `edges` and the next.

    >>> extreme_factors(Pattern("", 60, (1, 3, 2)), np.maximum, np.array([0, 60, 150, 200.0])).tolist()
    [1.0, 3.0, 2.0]
    """
    size, first = len(pattern.factors), steps_down(edges[:-1], pattern.minutes)
    count = np.clip(steps_up(edges[1:], pattern.minutes) - first, 1, size)
    runs = np.column_stack([first % size, first % size + count]).astype(np.int64)
    return pick.reduceat(np.tile(np.array(pattern.factors, dtype=float), 2), runs.ravel())[::2]


def weighted_minutes(pattern: Pattern, edges: Floats) -> Floats:
    """The factor's integral between each minute of `edges` and the next.

    >>> weighted_minutes(Pattern("", 60, (1, 3, 2)), np.array([0, 60, 150, 200.0])).tolist()
    [60.0, 240.0, 80.0]
    """
    so_far = np.append(0, np.cumsum(pattern.factors)) * pattern.minutes
    rounds, rest = np.divmod(edges, pattern.minutes * len(pattern.factors))
    within = np.interp(rest, np.arange(so_far.size) * pattern.minutes, so_far)
    return np.maximum(np.diff(rounds) * so_far[-1] + np.diff(within), 0)
