"""Sums and extremes by group, rounded so that they read as they were meant."""

from typing import TYPE_CHECKING, Any

import numpy as np

from solver.arrays import Floats, Ints

if TYPE_CHECKING:
    import pandas as pd


def frame(columns: dict[str, Any]) -> "pd.DataFrame":
    import pandas as pd  # half a second that a worker process does not need

    return pd.DataFrame(columns)


def tidy(values: Floats) -> Floats:
    """Round to 10 digits, so that a sum of trips reads 700 and not 699.9999999999."""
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
    return tidy(found)
