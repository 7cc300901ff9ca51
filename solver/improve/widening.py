"""The least widening that closes a gap. Unlike a ranking, it finds the arcs that help only together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.arrays import Floats
from solver.errors import InfeasibleError, NetworkError
from solver.flow import diagnosis
from solver.flow.elastic_capacity import least_excess
from solver.flow.optimiser import check_amount
from solver.flow.reduction import Part, Reduction
from solver.improve.changes import raised
from solver.network import Network
from solver.network.bounds import check_confidence
from solver.network.changes import Edit, as_edit
from solver.phrase import Phrase

Goal = float | Literal["supply", "demand"]


@dataclass(frozen=True)
class Widening:
    """`arcs` gives the capacity to add, by the arc's position, the most first. With it, `amount` can move."""

    network: Network
    beta: float
    amount: float
    arcs: Mapping[int, float]

    @property
    def added(self) -> float:
        return float(f"{math.fsum(self.arcs.values()):.13g}")

    @property
    def edit(self) -> Edit:
        capacity = self.network.arcs.capacity
        wider = {i: {"capacity": raised(capacity[i], added, self.beta).written()} for i, added in self.arcs.items()}
        return as_edit(self.network, arcs=wider)

    def apply(self) -> Network:
        """A new network, whose estimates count as that much more at this confidence."""
        return self.edit.apply()


def least_widening(
    network: Network, beta: float, amount: Goal, storage: bool = True, *, reopen: bool = True
) -> Widening:
    """The least capacity, summed over the arcs, with which the total reaches `amount`. Ties go to the cheaper flow.

    In place of a number, "supply" asks that all of the supply leaves, and "demand" that every sink with a demand gets
    it. Where those are estimates, they count at their high side. Without `reopen`, an arc whose capacity is 0 at every
    confidence stays closed. Raises InfeasibleError if no widening is enough.

    >>> from solver import load
    >>> least_widening(load("sample_networks/flood-evacuation.json"), 0.7, "supply").added
    1920.0
    """
    widening, obstacle = nearest_widening(network, beta, amount, storage, reopen)
    if obstacle:
        raise obstacle
    return widening


def nearest_widening(
    network: Network, beta: float, goal: Goal, storage: bool, reopen: bool, high_side: bool = False
) -> tuple[Widening, InfeasibleError | None]:
    """The least widening that comes as near to the goal as any can, and what is in the way if it falls short."""
    beta, reduction = check_confidence(beta), Reduction.of(network, storage, high_side)
    upper = reduction.upper(beta)
    wanted = np.zeros(upper.size)
    if goal == "supply":
        wanted[reduction.bypass] = _at_high_side(reduction, beta, upper, Part.SUPPLY, high_side).sum()
    elif goal == "demand":
        wanted = _at_high_side(reduction, beta, upper, Part.DEMAND, high_side)
    else:
        wanted[reduction.bypass] = check_amount(goal)
    elastic = reduction.part <= Part.REVERSE
    if not reopen:
        elastic[elastic] = ~network.arcs.capacity.always_zero[reduction.owner[elastic]]
    excess, obstacle = least_excess(reduction, beta, upper, wanted, elastic)
    # A difference has only as many good decimals as the larger of its terms.
    added = {
        int(reduction.owner[edge]): round(float(excess[edge]), 13 - math.floor(math.log10(excess[edge] + upper[edge])))
        for edge in np.flatnonzero(excess).tolist()
    }
    arcs = {i: added[i] for i in sorted(added, key=lambda i: (-added[i], i)) if added[i]}
    amount = float(f"{wanted.sum():.14g}")
    if not obstacle:
        return Widening(network, beta, amount, arcs), None
    refusal = diagnosis.beyond_widening(reduction, upper, beta, amount, *obstacle)
    return Widening(network, beta, obstacle.most, arcs), refusal


def _at_high_side(reduction: Reduction, beta: float, upper: Floats, part: Part, only: bool) -> Floats:
    """Sets the supplies or demands in `upper` to their high side. Returns those that have a limit, per edge.

    Below 50% that is the lower side, and unless `only` it counts, the widening is enough for a plain `solve` too.
    """
    edges, limits = reduction.edges[part], np.zeros(upper.size)
    bounds = getattr(reduction.network.nodes, part.field)
    upper[edges] = np.maximum(0 if only else upper[edges], bounds.at(1 - beta)[reduction.owner[edges]])
    limited = edges[np.isfinite(upper[edges])]
    if limited.size < (edges.size if part == Part.SUPPLY else 1):
        whose = Phrase("every {source} a supply" if part == Part.SUPPLY else "at least one {sink} a demand")
        raise NetworkError(Phrase("The network does not say how much has to move. Give an amount, or give {}.", whose))
    limits[limited] = upper[limited]
    return limits
