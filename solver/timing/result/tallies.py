"""Sums and extremes by group, rounded so that they read as they were meant."""

from typing import TYPE_CHECKING, Any

import numpy as np

from solver.arrays import Floats, Ints

if TYPE_CHECKING:
    import pandas as pd


def frame(columns: dict[str, Any]) -> "pd.DataFrame":
    import pandas as pd  # half a second that a worker process does not need

    return pd.DataFrame(columns)


def rounded(values: Floats) -> Floats:
    """To 10 digits, so that a sum of trips reads 700 and not 699.9999999999."""
    ordinary = (values > 1e-12) & (values < 1e13)
    factor = 10 ** (9 - np.floor(np.log10(np.where(ordinary, values, 1))))
    return np.where(ordinary, np.rint(values * factor) / factor, values)


def figure(value: float) -> float:
    return float(f"{value:.10g}")


def sums(group: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(group, values, count).astype(float)


def extreme(pick: np.ufunc, group: Ints, values: Floats, count: int) -> Floats:
    """Each group's `np.fmin` or `np.fmax`; NaN for an empty one."""
    found = np.full(count, np.nan)
    pick.at(found, group, values)
    return rounded(found)


def loads(group: Ints, start: Floats, end: Floats, rate: Floats) -> tuple[Ints, Floats, Floats]:
    """A row for each change in a group's summed rate: the group, the rate from then on, and for how many minutes."""
    group, minute = np.tile(group, 2), np.concatenate([start, end])
    order = np.lexsort((minute, group))
    group, load = group[order], np.concatenate([rate, -rate])[order]
    for run in np.split(load, np.flatnonzero(np.diff(group)) + 1):  # apart, so a large group blurs no small one
        np.cumsum(run, out=run)
    return group, load, np.where(np.diff(group, append=-1) == 0, np.diff(minute[order], append=0), 0)
