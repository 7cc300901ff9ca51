"""Goals in stages: each is solved among the best flows of the one before."""

from dataclasses import replace

import numpy as np

from solver.arrays import Ints, Mask
from solver.flow.engine import Engine, FlowProblem
from solver.flow.proof import prove_infeasible, prove_optimal, reduced_costs, require


def cheapest_if_any(problem: FlowProblem, layered: bool = False) -> tuple[Ints, Ints] | None:
    """Proved flows and potentials, for edges in any order. None if it is proved that no flow exists."""
    count = problem.supply.size
    usable = np.flatnonzero(problem.capacity > 0)
    order = usable[np.argsort(problem.tail[usable] * count + problem.head[usable], kind="stable")]
    # The engine wants at least one edge, even if it carries nothing.
    order = order if order.size else np.zeros(1, dtype=np.int64)
    columns = (problem.tail[order], problem.head[order], problem.capacity[order], problem.cost[order])
    engine = Engine(count, *columns[:2], layered)
    answer = engine.solve(FlowProblem(*columns, problem.supply))
    if answer is None:
        prove_infeasible(problem, engine.overloaded())
        return None
    flow = np.zeros_like(problem.capacity)
    flow[order] = answer[0]
    prove_optimal(problem, flow, answer[1])
    return flow, answer[1]


def cheapest(problem: FlowProblem, layered: bool = False) -> tuple[Ints, Ints]:
    """For a problem that is known to have a flow."""
    return require(cheapest_if_any(problem, layered), "a plan that was found is lost")


def pinned(problem: FlowProblem, edges: Ints | Mask, flow: Ints) -> tuple[FlowProblem, Ints]:
    """The problem that remains once these edges carry exactly their `flow`, and what was sent in advance."""
    sent, capacity, supply = np.zeros_like(flow), problem.capacity.copy(), problem.supply.copy()
    sent[edges], capacity[edges] = flow[edges], 0
    np.subtract.at(supply, problem.tail, sent)
    np.add.at(supply, problem.head, sent)
    return replace(problem, capacity=capacity, supply=supply), sent


def among_best(problem: FlowProblem, flow: Ints, potential: Ints) -> tuple[FlowProblem, Ints]:
    """The problem whose flows are the optima of this one: all optima agree where the reduced cost is not 0."""
    return pinned(problem, reduced_costs(problem, potential) != 0, flow)
