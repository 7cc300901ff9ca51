"""Other solvers. Each takes a job and gives a function from capacities to flows, which may keep a warm start."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, NamedTuple, Protocol

import numpy as np

from solver.arrays import Ints
from solver.flow.engine import Engine, FlowProblem

Solve = Callable[[Ints], Any]


class Problem(Protocol):
    vertex_count: int
    tail: Ints
    head: Ints
    cost: Ints
    supply: Ints


def bare_engine(job: Problem) -> Solve:
    engine = Engine(job.vertex_count, job.tail, job.head)

    def solve(capacity: Ints) -> Ints:
        answer = engine.solve(FlowProblem(job.tail, job.head, capacity, job.cost, job.supply))
        assert answer is not None
        return answer[0]

    return solve


def or_tools(job: Problem) -> Solve:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    def solve(capacity: Ints) -> Any:
        problem = SimpleMinCostFlow()
        edges = problem.add_arcs_with_capacity_and_unit_cost(job.tail, job.head, capacity, job.cost)
        problem.set_nodes_supplies(np.arange(job.vertex_count), job.supply)
        if (status := problem.solve()) != problem.OPTIMAL:
            raise RuntimeError(status.name)
        return problem.flows(edges)

    return solve


def highs(job: Problem) -> Solve:
    import highspy

    count, model = job.tail.size, highspy.Highs()
    columns, zeros = np.arange(count, dtype=np.int32), np.zeros(count)
    model.setOptionValue("output_flag", False)
    model.addRows(job.vertex_count, job.supply, job.supply, 0, [], [], [])
    ends = np.column_stack([job.tail, job.head]).ravel().astype(np.int32)
    model.addCols(count, job.cost, zeros, zeros, 2 * count, 2 * columns, ends, np.tile([1.0, -1.0], count))

    def solve(capacity: Ints) -> Any:
        model.changeColsBounds(count, columns, zeros, capacity)
        model.run()
        if (status := model.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(status.name)
        return model.getSolution().col_value

    return solve


def networkx(job: Problem) -> Solve:
    import networkx as nx

    graph = nx.MultiDiGraph()
    graph.add_nodes_from((vertex, {"demand": -supply}) for vertex, supply in enumerate(job.supply.tolist()))
    rows = zip(job.tail.tolist(), job.head.tolist(), job.cost.tolist(), strict=True)
    edges = [(tail, head, graph.add_edge(tail, head, weight=cost)) for tail, head, cost in rows]

    def solve(capacity: Ints) -> list[int]:
        nx.set_edge_attributes(graph, dict(zip(edges, capacity.tolist(), strict=True)), "capacity")
        flow = nx.network_simplex(graph)[1]
        return [flow[tail][head][key] for tail, head, key in edges]

    return solve


class Peer(NamedTuple):
    name: str
    module: str
    prepare: Callable[[Problem], Solve]
    warm: bool

    @property
    def package(self) -> str:
        return self.module.partition(".")[0]

    @property
    def installed(self) -> bool:
        return find_spec(self.package) is not None


BARE_ENGINE = Peer("Bare engine", "pylmcf", bare_engine, warm=True)
OR_TOOLS = Peer("OR-Tools", "ortools.graph.python.min_cost_flow", or_tools, warm=False)
PEERS = (
    OR_TOOLS,
    Peer("HiGHS, warm", "highspy", highs, warm=True),
    Peer("NetworkX", "networkx", networkx, warm=False),
)
