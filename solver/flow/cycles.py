"""Removes flow that runs round a cycle."""

from collections import defaultdict

import numpy as np

from solver.arrays import Ints
from solver.flow.engine import FlowProblem


def cancel_cycles(problem: FlowProblem, flow: Ints) -> Ints:
    """An optimal flow can only circle on edges that cost nothing, so the search keeps to those."""
    free = np.flatnonzero((problem.cost == 0) & (flow > 0))
    for _ in range(3):  # most such edges are short chains, which drop out here at array speed
        tails, heads = problem.tail[free], problem.head[free]
        free = free[np.isin(tails, heads) & np.isin(heads, tails)]
    left = dict(zip(free.tolist(), flow[free].tolist(), strict=True))
    head = dict(zip(left, problem.head[free].tolist(), strict=True))
    leaving: dict[int, list[int]] = defaultdict(list)
    for edge, tail in zip(left, problem.tail[free].tolist(), strict=True):
        leaving[tail].append(edge)

    for start in list(leaving):
        path: list[int] = []
        depth = {start: 0}  # the vertices on the path, in order
        while depth:
            vertex = next(reversed(depth))
            edges = leaving[vertex]
            if not edges:  # a dead end: no cycle uses the edge that led here
                depth.popitem()
                if path:
                    path.pop()
                    leaving[next(reversed(depth))].pop()
            elif not left[edges[-1]]:
                edges.pop()
            elif (following := head[edges[-1]]) not in depth:
                path.append(edges[-1])
                depth[following] = len(path)
            else:
                cycle = [*path[depth[following] :], edges[-1]]
                amount = min(left[edge] for edge in cycle)
                for edge in cycle:
                    left[edge] -= amount
                while len(path) > depth[following]:
                    path.pop()
                    depth.popitem()

    result = flow.copy()
    result[free] = list(left.values())
    return result
