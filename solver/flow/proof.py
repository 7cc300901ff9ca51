"""Checks the engine's answers in exact integer arithmetic, trusting nothing but the problem."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeVar

import numpy as np

from solver.arrays import Ints, Mask
from solver.errors import ProofError
from solver.flow.engine import FlowProblem
from solver.flow.scaling import HEADROOM

T = TypeVar("T")


def require(holds: T | None, claim: str) -> T:
    if not holds:
        raise ProofError(
            f"The result failed its check ({claim}), so it is not shown. This is a fault in Stowflow, not in your "
            "network: please report it, with the network file."
        )
    return holds


def reduced_costs(problem: FlowProblem, potential: Ints) -> Ints:
    reduced = potential.take(problem.tail)
    reduced -= potential.take(problem.head)
    reduced += problem.cost
    return reduced


def prove_optimal(problem: FlowProblem, flow: Ints, potential: Ints) -> None:
    """A flow within its bounds and in balance is cheapest if no residual edge has a negative reduced cost."""
    require(flow.shape == problem.capacity.shape and potential.shape == problem.supply.shape, "wrong size")
    require(flow.min() >= 0 and (flow <= problem.capacity).all(), "a flow is out of bounds")

    used = np.flatnonzero(flow > 0)
    sent = np.zeros_like(problem.supply)
    np.add.at(sent, problem.tail[used], flow[used])
    np.subtract.at(sent, problem.head[used], flow[used])
    require(np.array_equal(sent, problem.supply), "a node is out of balance")

    # Costs are within the headroom, so this keeps every reduced cost from wrapping round.
    require(int(potential.max()) - int(potential.min()) < 3 * HEADROOM, "the potentials are out of range")
    reduced_cost = reduced_costs(problem, potential)
    cheaper_with_more = (reduced_cost < 0) & (flow < problem.capacity)
    require(not cheaper_with_more.any() and not (reduced_cost[used] > 0).any(), "a better plan exists")


def prove_infeasible(problem: FlowProblem, overloaded: Mask | None) -> tuple[Mask, int]:
    """No flow exists if some vertices must send out more than can leave them. Returns them, and by how much."""
    side = np.zeros(problem.supply.size, dtype=bool) if overloaded is None else overloaded
    leaving = side[problem.tail] & ~side[problem.head]
    excess = int(problem.supply[side].sum()) - int(problem.capacity[leaving].sum())
    require(excess > 0, "no plan was found, yet nothing is in the way")
    return side, excess


def prove_even(problem: FlowProblem, flow: Ints, potential: Ints, claims: Mapping[int, int], level: Ints) -> None:
    """Of all cheapest flows, this one shares most evenly among `claims`: edges out of one vertex, with their weights.

    The vertices up to each `level` are one side of a cut. If every such cut is full, a share can grow only at the
    expense of one on its own level or below. And if none of those is larger, no exchange makes the shares more even.
    """
    prove_optimal(problem, flow, potential)
    hub = problem.tail[next(iter(claims))]
    free = reduced_costs(problem, potential) == 0  # no other edge differs between cheapest flows
    inner = free & (problem.tail != hub) & (problem.head != hub)
    rise = level[problem.head] - level[problem.tail]
    room = ((rise > 0) & (flow < problem.capacity)) | ((rise < 0) & (flow > 0))
    require(not (inner & room).any(), "a cut between two shares is not full")

    by_level: dict[int, list[tuple[int, int]]] = {}
    for edge, weight in claims.items():
        if free[edge]:
            by_level.setdefault(int(level[problem.head[edge]]), []).append((int(flow[edge]), weight))
    largest = Fraction(0)
    for _, shares in sorted(by_level.items()):
        largest = max(largest, *(Fraction(ticks, weight) for ticks, weight in shares))
        require(all(Fraction(ticks + 1, weight) >= largest for ticks, weight in shares), "the shares are not even")
