"""The job as the peers get it: one integer flow problem, made ready outside their time."""

from typing import NamedTuple

import numpy as np

from solver import Network
from solver.arrays import Floats, Ints
from solver.errors import StowflowError
from solver.flow.reduction import Part, Reduction

_PER_UNIT = 10_000  # of flow; Stowflow's own, finer ticks would overflow OR-Tools


class Answer(NamedTuple):
    delivered: float
    total: float
    cost: float

    def agrees_with(self, other: "Answer") -> bool:
        return bool(np.allclose(self, other, rtol=1e-6, atol=1e-6))


class Job:
    """Sinks are free, stores cost one step more than any route, and the bypass two."""

    def __init__(self, network: Network, storage: bool) -> None:
        self._reduction = reduction = Reduction.of(network, storage)
        self.tail, self.head, self.vertex_count = reduction.tail, reduction.head, reduction.vertex_count
        if reduction.minimum.any():
            raise StowflowError("The benchmark takes networks without minimums.")
        self.cost = _whole_costs(reduction.cost)
        step = int(np.maximum.reduceat(self.cost, np.flatnonzero(np.diff(self.tail, prepend=-1))).sum()) + 1
        self.cost[reduction.edges[Part.STORAGE]] += step
        self.cost[reduction.bypass] = 2 * step
        widest = reduction.upper(0.01)
        self._offered = float(widest[reduction.leaving(reduction.reached(np.isinf(widest)))].sum())
        self.supply = np.zeros(self.vertex_count, dtype=np.int64)
        self.supply[[reduction.source, reduction.sink]] = np.rint(self._offered * _PER_UNIT * np.array([1, -1]))

    def capacity(self, beta: float) -> Ints:
        return np.rint(np.minimum(self._reduction.upper(beta), self._offered) * _PER_UNIT).astype(np.int64)

    def answer(self, flow: Ints | Floats) -> Answer:
        reduction, amounts = self._reduction, np.asarray(flow) / _PER_UNIT
        delivered, stored = (float(amounts[reduction.edges[part]].sum()) for part in (Part.DEMAND, Part.STORAGE))
        return Answer(delivered, delivered + stored, float((amounts * reduction.cost).sum()))


def _whole_costs(cost: Floats) -> Ints:
    """Scaled no further than it takes, since cost scaling slows with the size of the numbers."""
    factor = next((10**n for n in range(6) if np.allclose(cost, cost.round(n), rtol=1e-12, atol=0)), 10**6)
    return np.rint(cost * factor).astype(np.int64)
