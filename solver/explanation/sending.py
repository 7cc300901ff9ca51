"""A plan's routes in the order in which a class would send them by hand."""

from collections.abc import Iterable
from dataclasses import replace

import networkx as nx
import numpy as np

from solver.arrays import Floats, Ints
from solver.explanation.swaps import lightest_edges
from solver.flow.reduction import Part
from solver.flow.routes import Route, split_into_routes
from solver.flow.solution import Solution
from solver.network import Network
from solver.plan import Plan

__all__ = ["Route", "carried_by", "in_sending_order"]


def carried_by(network: Network, routes: Iterable[Route]) -> Floats:
    """What these routes put on each arc."""
    carried = np.zeros(len(network.arcs))
    for route in routes:
        carried[list(route.arcs)] += route.amount
    return carried


def _cheapest_first(solution: Solution) -> tuple[list[Route], list[Route]]:
    """The routes to sinks, each the cheapest that is left and as full as the plan lets it be; and the other routes.

    That is how a class would send them. The plan's own list of routes would often begin with one that fills nothing.
    """
    reduction, left = solution.reduction, solution.ticks.copy()

    def routes(ticks: Ints) -> list[Route]:
        return split_into_routes(replace(solution, above_minimum=ticks, minimum=np.zeros_like(ticks)))

    used = nx.MultiDiGraph()
    used.add_nodes_from([reduction.source, reduction.sink])
    for edge in np.flatnonzero((left > 0) & ~np.isin(reduction.part, (Part.STORAGE, Part.BYPASS))).tolist():
        used.add_edge(int(reduction.tail[edge]), int(reduction.head[edge]), edge, weight=reduction.cost[edge])
    to_sinks = []
    while nx.has_path(used, reduction.source, reduction.sink):
        edges, ticks = lightest_edges(used, nx.dijkstra_path(used, reduction.source, reduction.sink)), 0 * left
        ticks[edges] = left[edges].min()
        left -= ticks
        to_sinks += routes(ticks)
        used.remove_edges_from([move for move in used.edges(keys=True) if not left[move[2]]])
    return to_sinks, routes(left)


def in_sending_order(plan: Plan) -> tuple[list[Route], list[Route], list[Route]]:
    """The plan's routes in three lots: what only minimums ask for, then those to sinks, then the rest to stores.

    A route that is needed in part for a minimum is split.
    """
    to_sinks, others = _cheapest_first(plan._solution)
    minimum = plan.network.arcs.minimum
    unmet = minimum - carried_by(plan.network, to_sinks)
    forced: list[Route] = []
    to_stores: list[Route] = []
    for route in others:
        arcs = list(route.arcs)
        needed = float(np.where(unmet > 1e-9 * minimum, unmet, 0)[arcs].max())
        if route.ends == "loop" or needed >= route.amount * (1 - 1e-9):
            needed = route.amount
        unmet[arcs] -= needed
        for lot, amount in ((forced, needed), (to_stores, route.amount - needed)):
            if amount > 0:
                lot.append(route._replace(amount=amount, cost=amount * route.unit_cost))
    return forced, to_sinks, to_stores
