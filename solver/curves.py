"""Flow and cost at every confidence from 1% to 99%, with and without storage."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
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
    progress: Callable[[float], object] | None = None,
) -> Curve:
    """Every point is a proved optimum. `progress` is called with the share of the work that is done.

    >>> from solver import load
    >>> result = curve(load("sample_networks/paper-example.json"))
    >>> result.with_storage.expected_total, result.without_storage.expected_total
    (8.25, 6.36)
    """
    report = progress or (lambda share: None)
    stores = bool(network.nodes.is_store.any())
    with_storage = _series(network, True, rule, amount, lambda share: report(share / (1 + stores)))
    without = _series(network, False, rule, amount, lambda share: report((1 + share) / 2)) if stores else with_storage
    return Curve(network, rule, amount, np.array(LEVELS), with_storage, without)


def _series(
    network: Network, storage: bool, rule: str, amount: float | None, report: Callable[[float], object]
) -> Series:
    optimiser = Optimiser(Reduction.of(network, storage), rule, amount, sweep=True)

    @cache
    def total_at(beta: float) -> float:
        return optimiser.optimum(beta, optimiser.reduction.upper(beta)).total

    if amount is None and not optimiser.reduction.has_tails:
        with suppress(InfeasibleError):
            total_at(EDGE)  # the expected total needs it, and after the sweep it would be as slow as a cold start
    values = np.full((len(MEASURES), len(LEVELS)), np.nan)
    for level, beta in enumerate(LEVELS):
        try:
            solution = optimiser.solve(beta)
        except InfeasibleError:
            break  # more confidence only takes capacity away
        values[:, level] = [getattr(solution, name) for name in MEASURES]
        report((level + 1) / len(LEVELS))
    delivered, stored, total, cost = values
    return Series(delivered, stored, total, cost, _expected(optimiser, total, amount, total_at))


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
