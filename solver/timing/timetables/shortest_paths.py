"""Dijkstra's search, on edges that may be open only for a while."""

import heapq
import math

import numpy as np

from solver.arrays import Floats, Ints, Mask


def earliest_times(
    tail: Ints,
    head: Ints,
    minutes: Floats,
    usable: Mask,
    start: Floats,
    opens: Floats | float = -math.inf,
    closes: Floats | float = math.inf,
) -> tuple[Floats, Ints]:
    """When each vertex can first be reached from those with a `start` minute, and by which edge.

    One waits for an edge to open, and must have crossed it before it closes.
    """
    edges = np.flatnonzero(usable)
    edges = edges[np.argsort(tail[edges], kind="stable")]
    first = np.searchsorted(tail[edges], np.arange(start.size + 1)).tolist()
    columns = (np.broadcast_to(column, tail.shape)[edges].tolist() for column in (head, minutes, opens, closes))
    leaving = list(zip(edges.tolist(), *columns, strict=True))
    best, way_in = start.tolist(), [-1] * start.size
    heap = sorted((minute, vertex) for vertex, minute in enumerate(best) if minute < math.inf)
    while heap:
        now, vertex = heapq.heappop(heap)
        if now == best[vertex]:
            for edge, following, length, opened, closed in leaving[first[vertex] : first[vertex + 1]]:
                then = (now if now > opened else opened) + length
                if then < best[following] and then < closed:
                    best[following], way_in[following] = then, edge
                    heapq.heappush(heap, (then, following))
    return np.array(best), np.array(way_in, dtype=np.int64)
