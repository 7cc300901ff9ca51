"""The only module that touches pylmcf: LEMON's network simplex, on integers."""

from dataclasses import dataclass, replace

import numpy as np
import pylmcf

from solver.arrays import Ints, Mask
from solver.flow.scaling import HEADROOM

# Each warm repair can shift the potentials by as much as the dearest edge, so a long run of them would overflow.
_MOST_DRIFT = 2.5 * HEADROOM


@dataclass(frozen=True)
class FlowProblem:
    """Find the cheapest flow between 0 and `capacity` in which each vertex sends out its `supply`."""

    tail: Ints
    head: Ints
    capacity: Ints
    cost: Ints
    supply: Ints


class Engine:
    """Starts each solve from the last one's basis. It has state, so it must not be shared between threads."""

    def __init__(self, vertex_count: int, tail: Ints, head: Ints, layered: bool = False) -> None:
        self._shape, self._layered = (vertex_count, tail.astype(np.int32), head.astype(np.int32)), layered
        self._start_cold()

    def _start_cold(self) -> None:
        self._graph = pylmcf.Graph(*self._shape)
        self._graph.set_warm_repair("primal")  # 1.5 to 4 times faster than the default on road networks
        if self._layered:  # up to 4 times faster where many steps of time draw on the same few stores
            self._graph.set_pivot_rule("candidate_list")
        self._last: FlowProblem | None = None

    def solve(self, problem: FlowProblem) -> tuple[Ints, Ints] | None:
        """Flows and potentials, or None if the engine finds no flow."""
        graph, last = self._graph, self._last
        graph.set_edge_capacities(problem.capacity)
        if last is None or last.cost is not problem.cost:
            graph.set_edge_costs(problem.cost)
        if last is None or last.supply is not problem.supply:
            graph.set_node_supply(problem.supply)
        self._last = problem
        try:
            graph.solve()
        except RuntimeError as error:
            if "INFEASIBLE" in str(error):
                return None
            raise
        # These come as C's long long, for which NumPy's add.at takes a path ten times slower.
        flow, potential = graph.result().view(np.int64), graph.raw_potentials().view(np.int64)
        if last is not None and max(int(potential.max()), 0) - min(int(potential.min()), 0) > _MOST_DRIFT:
            self._start_cold()
            return Engine.solve(self, problem)
        return flow, potential

    def overloaded(self) -> Mask | None:
        """After a solve that found no flow: vertices that must send out more than their edges can carry."""
        return self._graph.infeasibility_cut()

    def overloaded_in(self, problem: FlowProblem) -> Mask | None:
        """The same without a solve, or None if a flow exists. This is push-relabel, which ignores the costs."""
        self._graph.set_edge_capacities(problem.capacity)
        self._graph.set_node_supply(problem.supply)
        self._last = None
        return self.overloaded()


def by_cost_scaling(problem: FlowProblem) -> tuple[Ints, Ints] | None:
    """LEMON's cost scaling, for a problem that has a flow. None if its numbers are too large for that.

    It is slower than the simplex as a rule, but several times quicker where travel times tangle many steps together.
    """
    columns = problem.supply, problem.tail, problem.head, problem.capacity, problem.cost
    try:
        flow, potential = pylmcf.pylmcf_cpp.lmcf_cost_scaling(*columns, return_potentials=True)
    except OverflowError:
        return None
    return flow.view(np.int64), potential.view(np.int64)


class DualEngine(Engine):
    """Repairs by the dual simplex, which keeps the order of many price steps where a primal repair upsets it.

    Left alone, that repair takes the engine's artificial arcs wherever a potential is near 0, and then goes round in
    circles. So the flow comes from one more vertex, over an edge dear enough to lift every potential clear of 0.
    """

    def __init__(self, vertex_count: int, tail: Ints, head: Ints, source: int, step: int) -> None:
        self._source, self._step = source, step
        self._ends = np.append(tail, vertex_count), np.append(head, source)
        self._cost = tail[:0], tail[:0]  # as given, and with the edge that lifts
        super().__init__(vertex_count + 1, *self._ends)

    def _start_cold(self) -> None:
        super()._start_cold()
        self._graph.set_warm_repair("dual_ratio")
        self._graph.set_pivot_rule("candidate_list")  # a fifth faster than the default while the steps grow
        self._graph.set_supply_type("leq")  # no different for balanced supplies, but the lowest potential stays at 0

    def solve(self, problem: FlowProblem) -> tuple[Ints, Ints] | None:
        if self._last is None:
            # The steps grow from less than one edge's cost, so that the flow moves out to the far groups by degrees.
            goals, plain = np.divmod(problem.cost, self._step)
            usual = np.median(plain)
            for size in (0.25, 0.5, 1, 1.5, 2, 3, 4, 8, 16):
                self._solve_lifted(replace(problem, cost=plain + goals * min(int(size * usual), self._step)))
        return self._solve_lifted(problem)

    def _solve_lifted(self, problem: FlowProblem) -> tuple[Ints, Ints] | None:
        offered = max(int(problem.supply[self._source]), 0)
        supply = np.append(problem.supply, offered)
        supply[self._source] -= offered
        if problem.cost is not self._cost[0]:  # the engine is told only of costs that have changed
            self._cost = problem.cost, np.append(problem.cost, HEADROOM // 2)
        answer = super().solve(
            FlowProblem(*self._ends, np.append(problem.capacity, offered + 1), self._cost[1], supply)
        )
        return answer and (answer[0][:-1], answer[1][:-1])

    def overloaded(self) -> Mask | None:
        self._graph.set_supply_type("geq")  # or the cut would be of those that must take in too much
        side = super().overloaded()
        self._graph.set_supply_type("leq")
        return None if side is None else side[:-1]
