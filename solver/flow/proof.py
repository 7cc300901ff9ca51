"""Checks the engine's answers in exact integer arithmetic, trusting nothing but the problem."""

import numpy as np

from solver.arrays import Ints, Mask
from solver.errors import ProofError
from solver.flow.engine import FlowProblem
from solver.flow.scaling import HEADROOM


def _require(holds: object, claim: str) -> None:
    if not holds:
        raise ProofError(
            f"The result failed its check ({claim}), so it is not shown. This is a fault in Stowflow, not in your "
            "network: please report it, with the network file."
        )


def prove_optimal(problem: FlowProblem, flow: Ints, potential: Ints) -> None:
    """A flow within its bounds and in balance is cheapest if no residual edge has a negative reduced cost."""
    _require(flow.shape == problem.capacity.shape and potential.shape == problem.supply.shape, "wrong size")
    _require(flow.min() >= 0 and (flow <= problem.capacity).all(), "a flow is out of bounds")

    used = np.flatnonzero(flow > 0)
    sent = np.zeros_like(problem.supply)
    np.add.at(sent, problem.tail[used], flow[used])
    np.subtract.at(sent, problem.head[used], flow[used])
    _require(np.array_equal(sent, problem.supply), "a node is out of balance")

    # Costs are within the headroom, so this keeps every reduced cost from wrapping round.
    _require(int(potential.max()) - int(potential.min()) < 3 * HEADROOM, "the potentials are out of range")
    reduced_cost = potential.take(problem.tail)
    reduced_cost -= potential.take(problem.head)
    reduced_cost += problem.cost
    cheaper_with_more = (reduced_cost < 0) & (flow < problem.capacity)
    _require(not cheaper_with_more.any() and not (reduced_cost[used] > 0).any(), "a better plan exists")


def prove_infeasible(problem: FlowProblem, overloaded: Mask | None) -> tuple[Mask, int]:
    """No flow exists if some vertices must send out more than can leave them. Returns them, and by how much."""
    side = np.zeros(problem.supply.size, dtype=bool) if overloaded is None else overloaded
    leaving = side[problem.tail] & ~side[problem.head]
    excess = int(problem.supply[side].sum()) - int(problem.capacity[leaving].sum())
    _require(excess > 0, "no plan was found, yet nothing is in the way")
    return side, excess
