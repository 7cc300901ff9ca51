"""Flow and cost at every confidence from 1% to 99%, with and without storage."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from solver.arrays import Floats
from solver.errors import InfeasibleError
from solver.flow.expectation import EDGE, diverges, expected_total
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Reduction
from solver.network import Network

if TYPE_CHECKING:
    import pandas as pd

LEVELS = tuple(percent / 100 for percent in range(1, 100))
MEASURES = ("delivered", "stored", "total", "cost")


@dataclass(frozen=True, eq=False)
class Series:
    """A value per level, NaN where no plan exists. `expected_total` may be infinite, or None where it is undefined."""

    delivered: Floats
    stored: Floats
    total: Floats
    cost: Floats
    expected_total: float | None


@dataclass(frozen=True, eq=False)
class Curve:
    network: Network
    rule: str
    amount: float | None
    beta: Floats
    with_storage: Series
    without_storage: Series

    def to_frame(self) -> "pd.DataFrame":
        """A row per level: beta, then columns such as total_with_storage."""
        import pandas as pd

        sides = ("with_storage", "without_storage")
        columns = {f"{name}_{side}": getattr(getattr(self, side), name) for side in sides for name in MEASURES}
        return pd.DataFrame({"beta": self.beta, **columns})


def curve(
    network: Network,
    rule: str = "cheapest",
    amount: float | None = None,
    *,
    high_side: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Curve:
    """Every point is a proved optimum. `progress` is called with the share of the work that is done.

    `high_side` is as in `solve`. It leaves the expected totals as they are.

    >>> from solver import load
    >>> result = curve(load("sample_networks/paper-example.json"))
    >>> result.with_storage.expected_total, result.without_storage.expected_total
    (8.25, 6.36)
    """
    report = progress or (lambda share: None)
    stores = bool(network.nodes.is_store.any())
    series = partial(_series, network, rule, amount, high_side)
    with_storage = series(True, lambda share: report(share / (1 + stores)))
    without = series(False, lambda share: report((1 + share) / 2)) if stores else with_storage
    return Curve(network, rule, amount, np.array(LEVELS), with_storage, without)


def _series(
    network: Network, rule: str, amount: float | None, high_side: bool, storage: bool, report: Callable[[float], object]
) -> Series:
    optimiser = Optimiser(Reduction.of(network, storage), rule, amount, sweep=True)

    @cache
    def total_at(beta: float) -> float:
        return optimiser.optimum(beta, optimiser.reduction.upper(beta)).total

    if amount is None and not optimiser.reduction.has_tails:
        with suppress(InfeasibleError):
            total_at(EDGE)  # the expected total needs it, and after the sweep it would be as slow as a cold start
    high = Reduction.of(network, storage, True) if high_side else optimiser.reduction
    differs = not np.array_equal(high.upper(EDGE), optimiser.reduction.upper(EDGE))

    def sweep(reduction: Reduction, done: int) -> Floats:
        values = np.full((len(MEASURES), len(LEVELS)), np.nan)
        for level, beta in enumerate(LEVELS):
            try:
                solution = optimiser.solve(beta, reduction.upper(beta))
            except InfeasibleError:
                if done:
                    continue
                break  # more confidence only takes capacity away
            values[:, level] = [getattr(solution, name) for name in MEASURES]
            report((done + (level + 1) / len(LEVELS)) / (1 + differs))
        return values

    low = sweep(optimiser.reduction, 0)
    expected = _expected(optimiser, low[MEASURES.index("total")], amount, total_at)
    delivered, stored, total, cost = sweep(high, 1) if differs else low
    return Series(delivered, stored, total, cost, expected)


def _expected(
    optimiser: Optimiser, totals: Floats, amount: float | None, total_at: Callable[[float], float]
) -> float | None:
    """Undefined if at some confidence, however near 100%, no plan exists."""
    reduction = optimiser.reduction
    if np.isnan(totals).any():
        return None
    try:
        if amount is not None:
            beta = 1 - EDGE
            return None if optimiser.falls_short(optimiser.optimum(beta, reduction.upper(beta))) else float(amount)
        if diverges(reduction):
            return math.inf
        return expected_total(reduction, totals, total_at)
    except InfeasibleError:
        return None
