"""Bottlenecks: the minimum cut of what is delivered, and that of the total."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import ProofError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Part, Reduction
from solver.flow.solution import Solution
from solver.improve.residual import Measure, Residual
from solver.network import Network


class Limit(NamedTuple):
    """One bound in a cut: the capacity or minimum of `arc` (a position), or a limit of `node` (an id)."""

    label: str
    field: str  # capacity, minimum, supply, demand, storage or throughput
    value: float
    arc: int | None
    node: str | None
    helps_alone: bool  # whether raising only this bound lets more through


@dataclass(frozen=True)
class Bottleneck:
    """`limits` are the cut nearest the sources. Less the `minimums` that force flow back, they add up to `flow`.

    Where cuts tie, `further_on` holds the limits that the cut nearest the sinks has in place of some of these.
    """

    measure: Measure
    flow: float
    limits: tuple[Limit, ...]
    minimums: tuple[Limit, ...]
    further_on: tuple[Limit, ...]

    @property
    def capacity(self) -> float:
        terms = [limit.value for limit in self.limits] + [-minimum.value for minimum in self.minimums]
        return float(f"{math.fsum(terms):.14g}")

    @property
    def tied(self) -> bool:
        return not all(limit.helps_alone for limit in self.limits)

    @property
    def arcs(self) -> list[int]:
        return [limit.arc for limit in self.limits if limit.arc is not None]

    @property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(limit.node for limit in self.limits if limit.node is not None))


class Bottlenecks(NamedTuple):
    delivered: Bottleneck
    total: Bottleneck

    @property
    def distinct(self) -> tuple[Bottleneck, ...]:
        """Only the first, where the same limits hold back both."""
        return (self.delivered,) if self.delivered.limits == self.total.limits else tuple(self)


def bottlenecks(network: Network, beta: float, *, high_side: bool = False) -> Bottlenecks:
    """Both minimum cuts, each checked against the flow. No storage rule changes them.

    >>> from solver import load
    >>> cuts = bottlenecks(load("sample_networks/paper-example.json"), 0.7)
    >>> [limit.label for limit in cuts.delivered.limits], cuts.delivered.capacity
    (['2 → 4', '3 → 4'], 6.0)
    """
    solution = Optimiser(Reduction.of(network, True, high_side)).solve(beta)
    return Bottlenecks(_bottleneck(solution, "delivered"), _bottleneck(solution, "total"))


def _bottleneck(solution: Solution, measure: Measure) -> Bottleneck:
    residual, reduction = Residual(solution, measure), solution.reduction
    first, forced_back = residual.cut(residual.near)
    last, _ = residual.cut(~residual.far)
    alone = residual.in_every_cut
    found = Bottleneck(
        measure,
        getattr(solution, measure),
        _limits(reduction, first, solution.upper, alone),
        tuple(limit._replace(field="minimum") for limit in _limits(reduction, forced_back, reduction.minimum, alone)),
        _limits(reduction, np.setdiff1d(last, first), solution.upper, alone),
    )
    rounding = 1e-9 * solution.total + solution.scale.value(first.size + forced_back.size)
    if not abs(found.capacity - found.flow) <= rounding + 1e-12 * reduction.minimum.sum():
        raise ProofError(
            f"The bottleneck's capacity, {found.capacity:g}, is not the flow, {found.flow:g}, so it is not shown. "
            "This is a fault in Stowflow: please report it, with the network file."
        )
    return found


def _limits(reduction: Reduction, edges: Ints, values: Floats, alone: Mask) -> tuple[Limit, ...]:
    """The largest first."""
    limits = []
    for edge in edges[np.lexsort((reduction.owner[edges], reduction.part[edges], -values[edges]))].tolist():
        part, owner = Part(reduction.part[edge]), int(reduction.owner[edge])
        arc, node = (owner, None) if part <= Part.REVERSE else (None, reduction.network.nodes.id[owner])
        value = float(f"{values[edge]:.14g}")
        limits.append(Limit(reduction.describe(edge), part.field, value, arc, node, bool(alone[edge])))
    return tuple(limits)
