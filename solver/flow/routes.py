"""Splits a flow into routes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.flow.reduction import Part
from solver.flow.solution import Solution

_ENDS = {int(Part.DEMAND): "sink", int(Part.STORAGE): "storage"}


class Route(NamedTuple):
    """`ends` is "sink", "storage", or "loop" for flow that minimums force round a cycle."""

    path: tuple[str, ...]
    amount: float
    unit_cost: float
    cost: float
    ends: str
    arcs: tuple[int, ...]


def split_into_routes(solution: Solution) -> list[Route]:
    """Routes to sinks first, the largest first. Their amounts and costs add up to the plan's."""
    reduction = solution.reduction
    ids = reduction.network.nodes.id
    part, owner = reduction.part.tolist(), reduction.owner.tolist()
    head, cost = reduction.head.tolist(), reduction.cost.tolist()
    routes = []
    for edges, ticks in _walks(solution):
        ends = _ENDS.get(part[edges[-1]], "loop")
        path = [ids[head[edge]] for edge in edges if head[edge] < len(ids)]
        amount, unit_cost = solution.scale.value(ticks), float(f"{sum(cost[edge] for edge in edges):.14g}")
        arcs = tuple(owner[edge] for edge in edges if part[edge] <= Part.REVERSE)
        stops = tuple(path[-1:] + path if ends == "loop" else path)
        routes.append(Route(stops, amount, unit_cost, float(f"{amount * unit_cost:.14g}"), ends, arcs))
    order = {"sink": 0, "storage": 1, "loop": 2}
    return sorted(routes, key=lambda route: (order[route.ends], -route.amount, route.unit_cost))


def _walks(solution: Solution) -> Iterator[tuple[list[int], int]]:
    """Follow the flow until the sink or a cycle, take off what all of that walk carries, and start again."""
    reduction = solution.reduction
    used = np.flatnonzero((solution.ticks > 0) & (reduction.part != Part.BYPASS))
    # Larger flows are followed first, and storing comes last, which gives few and natural routes.
    used = used[np.lexsort((solution.ticks[used], reduction.part[used] != Part.STORAGE))]
    left = dict(zip(used.tolist(), solution.ticks[used].tolist(), strict=True))
    head = dict(zip(left, reduction.head[used].tolist(), strict=True))
    leaving: dict[int, list[int]] = defaultdict(list)
    for edge, tail in zip(left, reduction.tail[used].tolist(), strict=True):
        leaving[tail].append(edge)

    def next_edge(vertex: int) -> int | None:
        edges = leaving[vertex]
        while edges and not left[edges[-1]]:
            edges.pop()
        return edges[-1] if edges else None

    for start in [reduction.source, *leaving]:
        while next_edge(start) is not None:
            walk: list[int] = []
            depth, vertex = {}, start
            while vertex not in depth and (edge_out := next_edge(vertex)) is not None:
                depth[vertex] = len(walk)
                walk.append(edge_out)
                vertex = head[edge_out]
            walk = walk[depth.get(vertex, 0) :]
            ticks = min(left[edge] for edge in walk)
            for edge in walk:
                left[edge] -= ticks
            yield walk, ticks
