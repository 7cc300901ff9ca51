"""Why a plan is cheapest, in a form that a class can check: even the best swap saves nothing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from solver.flow.reduction import Part
from solver.flow.rules import StorageOrder
from solver.flow.solution import Solution
from solver.improve.residual import reduced_costs
from solver.plan import Plan


class Change(NamedTuple):
    """One unit more (`sign` 1) or less (-1) on an arc or at a node, and what that adds to the cost."""

    field: str  # capacity, supply, demand, storage or throughput
    owner: int  # the arc's or the node's position
    sign: int
    cost: float

    @property
    def on_arc(self) -> bool:
        return self.field == "capacity"


def lightest_edges(graph: nx.MultiDiGraph, path: Sequence[int]) -> list[Any]:
    """The keys of the edges along a shortest path, which NetworkX gives as nodes only."""
    ways = (graph[here][there] for here, there in pairwise(path))
    return [min(way.items(), key=lambda edge: edge[1]["weight"])[0] for way in ways]


def best_swap(plan: Plan) -> list[Change]:
    """The cheapest cycle of the residual network that keeps what is delivered, and what each group stores.

    It is empty if there is none: the plan is then the only one that moves this much.
    """
    solution = plan._solution
    reduction, residual = solution.reduction, _residual_network(solution, plan.rule)

    def same_link(edge: int) -> tuple[int, int]:
        return max(reduction.part[edge], Part.REVERSE), reduction.owner[edge]

    best, least = [], np.inf
    for start, end, (edge, sign), weight in residual.edges(keys=True, data="weight"):
        # There and back over one link changes nothing.
        undoing = [move for move in residual.edges(keys=True) if same_link(move[2][0]) == same_link(edge)]
        others = nx.restricted_view(residual, [], undoing)
        try:
            rest, path = nx.single_source_dijkstra(others, end, start)
        except nx.NetworkXNoPath:
            continue
        if weight + rest < least:
            best = [(edge, sign), *lightest_edges(others, path)]
            least = weight + rest
    return [
        Change(Part(reduction.part[edge]).field, int(reduction.owner[edge]), sign, sign * float(reduction.cost[edge]))
        for edge, sign in best
    ]


def _residual_network(solution: Solution, rule: str) -> nx.MultiDiGraph:
    """Weighted by reduced costs, which the solver has proved are never negative. Keys are (edge, sign)."""
    reduction, reduced_cost = solution.reduction, reduced_costs(solution)
    head = reduction.head.copy()
    # Each storage group ends in a vertex of its own, so that no cycle moves flow between groups.
    head[reduction.edges[Part.STORAGE]] += StorageOrder(reduction, rule).groups(solution.upper)
    residual = nx.MultiDiGraph()
    for edge in np.flatnonzero(reduction.part != Part.BYPASS).tolist():
        ends, weight = (int(reduction.tail[edge]), int(head[edge])), int(reduced_cost[edge])
        if solution.above_minimum[edge] < solution.problem.capacity[edge]:
            residual.add_edge(*ends, (edge, 1), weight=weight)
        if solution.above_minimum[edge] > 0:
            residual.add_edge(*ends[::-1], (edge, -1), weight=-weight)
    return residual
