"""Ranks changes by solving again: the most promising first, until no other can reach the top."""

import math
from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import InfeasibleError, NetworkError, UnboundedError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Part, Reduction
from solver.flow.solution import Solution
from solver.improve.changes import Change, Kind
from solver.network import Network
from solver.readable import quoted

Progress = Callable[[int, int], object]  # how many have been tried, and how many are left at most


@dataclass(frozen=True, kw_only=True)
class Option(Change):
    """A change, and what it adds to each figure of the best plan. They are NaN unless `outcome` is "plan"."""

    outcome: str = "plan"  # or "no plan", or "no limit"
    delivered: float = math.nan
    total: float = math.nan
    cost: float = math.nan

    @property
    def score(self) -> tuple[float, float, float]:
        """In the plan's own order: delivered, total, cost. A loss scores by the harm that it does."""
        if self.outcome != "plan":
            return (math.inf, 0, 0) if self.outcome == "no plan" else (0, math.inf, 0)
        sign = -1 if self.kind == "lose" else 1
        return sign * self.delivered, sign * self.total, -sign * self.cost


@dataclass(frozen=True)
class Ranking:
    """`options` are the changes that help (or the losses that hurt), the greatest first.

    Of the `candidates`, `tried` were solved. The rest are proved not to belong among the options, but for `untried`
    that were left when `most_tries` ran out.
    """

    network: Network
    kind: Kind
    amount: float
    options: tuple[Option, ...]
    candidates: int
    tried: int
    untried: int


def difference(before: float, after: Floats | float) -> Floats:
    """Rounded to eleven digits of the larger figure, so that equal results tie."""
    size = np.clip(np.maximum(before, after), 1e-280, 1e280)
    factor = 10.0 ** (10 - np.floor(np.log10(size)))
    return np.rint((after - before) * factor) / factor + 0.0


def change_in(before: float, after: float) -> float:
    """
    >>> change_in(7.2, 7.4)
    0.2
    """
    return float(f"{difference(before, after):.12g}")


class Search:
    """One kind of change on one network. `base` is the optimum without any."""

    def __init__(
        self, network: Network, beta: float, rule: str, kind: Kind, high_side: bool, amount: float = 0.0
    ) -> None:
        self._kind, self._amount = kind, amount
        nodes = network.nodes
        stores = nodes.is_junction if kind == "store" else nodes.is_store
        self.reduction = reduction = Reduction(network, stores, high_side=high_side)
        self._optimiser = Optimiser(reduction, rule)
        self.base = self._optimiser.solve(beta)
        self._beta = float(beta)
        self._size = len(nodes) if kind == "store" else len(network.arcs)
        changed = reduction.part == Part.STORAGE if kind == "store" else reduction.part <= Part.REVERSE
        self._edges = np.flatnonzero(changed)
        self._owners = reduction.owner[self._edges]

    def summed(self, values: Floats | Mask) -> Floats:
        """From a value per edge, one per arc (both its directions together), or per node's storage."""
        return np.bincount(self._owners, values[self._edges], self._size).astype(float)

    def _try(self, position: int) -> tuple[Option, Solution | None]:
        upper, edges = self.base.upper.copy(), self._edges[self._owners == position]
        upper[edges] = 0 if self._kind == "lose" else upper[edges] + self._amount
        change = (self.reduction.network, self._beta, self._kind, position, self._amount)
        try:
            solution = self._optimiser.solve(self._beta, upper)
        except InfeasibleError:
            return Option(*change, outcome="no plan"), None
        except UnboundedError:
            return Option(*change, outcome="no limit"), None
        delivered, total, cost = (
            change_in(getattr(self.base, name), getattr(solution, name)) for name in ("delivered", "total", "cost")
        )
        return Option(*change, delivered=delivered, total=total, cost=cost), solution

    def rank(
        self,
        waiting: Ints,
        hope: Floats,
        top: int | None,
        most_tries: int | None,
        progress: Progress | None,
        learn: Callable[[Solution], None] | None = None,
    ) -> Ranking:
        """`hope` has a row per position, which its score cannot exceed. `learn` may lower it after each solve."""
        for name, limit in (("options", top), ("tries", most_tries)):
            if limit is not None and not (isinstance(limit, Integral) and limit >= 1):
                raise NetworkError(f"The number of {name} must be a whole number, 1 or more, not {quoted(limit)}.")
        options: list[Option] = []
        tried = 0
        while waiting.size and tried != most_tries:
            chosen = _greatest(hope[waiting])
            option, solution = self._try(int(waiting[chosen]))
            waiting, tried = np.delete(waiting, chosen), tried + 1
            if option.score > (0, 0, 0):
                insort(options, option, key=lambda one: ([-value for value in one.score], one.position))
            if learn and solution:
                learn(solution)
            if top and len(options) >= top:
                del options[top:]
                waiting = waiting[_could_beat(hope[waiting], waiting, options[-1])]
            if progress:
                progress(tried, min(waiting.size, most_tries - tried) if most_tries else waiting.size)
        network = self.reduction.network
        candidates = int(network.nodes.is_junction.sum()) if self._kind == "store" else self._size
        return Ranking(network, self._kind, self._amount, tuple(options), candidates, tried, waiting.size)


def _greatest(rows: Floats) -> int:
    """The first of the rows that come last in dictionary order."""
    best = np.arange(len(rows))
    for column in rows.T:
        best = best[column[best] == column[best].max()]
    return int(best[0])


def _could_beat(hope: Floats, positions: Ints, last: Option) -> Mask:
    ahead = positions < last.position
    for column, score in zip(hope.T[::-1], last.score[::-1], strict=True):
        ahead = (column > score) | ((column == score) & ahead)
    return ahead
