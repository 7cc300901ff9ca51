"""How much storage is enough: the most that each store keeps at any confidence."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.curves import LEVELS
from solver.errors import InfeasibleError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Part, Reduction
from solver.network import Network

# Equally good plans may use different stores. Up to here each level starts cold, and so is the plan of `solve`.
_MOST_COLD_ARCS = 10_000


class StoreUse(NamedTuple):
    """`most` is kept at the confidence `beta` (the highest such), where the store's limit is `storage`."""

    node: str
    most: float
    beta: float
    storage: float
    fills: bool  # at some confidence


def storage_use(
    network: Network,
    rule: str = "cheapest",
    *,
    high_side: bool = False,
    progress: Callable[[float], object] | None = None,
) -> tuple[StoreUse, ...]:
    """Every store, the most used first, over the levels from 1% to 99% at which a plan exists.

    >>> from solver import load
    >>> [(use.node, use.most) for use in storage_use(load("sample_networks/paper-example.json"))]
    [('3', 1.98), ('2', 1.58)]
    """
    reduction = Reduction.of(network, True, high_side)
    edges = reduction.edges[Part.STORAGE]
    most, at, limit = np.zeros((3, edges.size))
    fills = np.zeros(edges.size, dtype=bool)
    optimiser = Optimiser(reduction, rule)
    for level, beta in enumerate(LEVELS if edges.size else ()):
        try:
            solution = optimiser.solve(beta)
        except InfeasibleError:
            if high_side and np.any(network.arcs.minimum):  # a demand that grows may yet make room for them
                continue
            if not level:
                raise
            break  # more confidence only takes capacity away
        kept = solution.flow[edges]
        peak = kept >= most
        most[peak], at[peak], limit[peak] = kept[peak], beta, solution.upper[edges][peak]
        fills |= solution.full[edges] & (kept > 0)
        if len(network.arcs) <= _MOST_COLD_ARCS:
            optimiser = Optimiser(reduction, rule)
        if progress:
            progress((level + 1) / len(LEVELS))
    names = [network.nodes.id[i] for i in reduction.owner[edges]]
    uses = map(StoreUse, names, most.tolist(), at.tolist(), [float(f"{x:.14g}") for x in limit], fills.tolist())
    return tuple(sorted(uses, key=lambda use: -use.most))
