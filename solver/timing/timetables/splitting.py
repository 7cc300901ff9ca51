"""Splits the flow in an expansion into trips.

At each vertex the flows in are laid end to end on one line, and so are the flows out, always in the same order:

    in    |------ a ------|---- b ----|
    out   |--- c ---|------- d -------|

What comes by a goes on by c and d, and what comes by b goes on by d. A *packet* is an interval of such a line. All
packets can so move at once, and a steady flow is split alike at every step, which keeps the trips few.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from solver.arrays import Ints, Mask
from solver.timing.result.passages import Trip
from solver.timing.timetables.expansion import Expansion
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.steps import consecutive
from solver.timing.tolerances import NEGLIGIBLE, ROUNDING, STRAY_FLOW

# The walks so far form a tree of hops: the chain entered, the steps queued for it, and the hop before (or -1).
_Hops = list[list[int]]
_Route = tuple[tuple[int, ...], tuple[int, ...], tuple[float, ...], tuple[float, ...]]  # path, arcs, minutes, waits


class _Packets(NamedTuple):
    """A row per packet. It is the `ticks` of the flow on `edge` from `offset` on, and it set out on `first_edge`."""

    edge: Ints
    offset: Ints
    ticks: Ints
    first_edge: Ints
    last_hop: Ints
    queued: Ints  # steps since that hop

    def take(self, rows: Ints | Mask) -> "_Packets":
        return _Packets(*(column[rows] for column in self))


def split_into_trips(expansion: Expansion) -> list[Trip]:
    """Sorted by source, then by start."""
    grid, flow = expansion.grid, expansion.flows.ticks_without_cycles()[: expansion.chain.size]
    if not flow.any():
        return []
    packets, hops = _follow(expansion, flow)
    departures: dict[_Route, Counter[float]] = defaultdict(Counter)  # ticks, by the minute at which a step starts
    by_last_hop = {}
    for hop in np.unique(packets.last_hop).tolist():
        route, later = _route(grid, hops, hop)
        by_last_hop[hop] = departures[route], later
    columns = (expansion.enters[packets.first_edge], packets.last_hop, packets.ticks)
    for enters, hop, ticks in zip(*(column.tolist() for column in columns), strict=True):
        starts, later = by_last_hop[hop]
        starts[_rounded(enters + later, grid.step)] += ticks

    least = STRAY_FLOW * packets.ticks.sum()
    trips = [
        Trip(path, arcs, minutes, ticks / expansion.flows.per_unit, start, _rounded(end, grid.step), waits)
        for (path, arcs, minutes, waits), starts in departures.items()
        for start, end, ticks in _steady_runs(sorted(one for one in starts.items() if one[1] > least), grid.step)
    ]
    return sorted(trips, key=lambda trip: (trip.path[0], trip.start, -trip.amount))


def _rounded(minute: float, step: float) -> float:
    """Without the noise of floating point, so that 0.1 + 0.2 reads 0.3."""
    return float(f"{minute:.13g}") if minute > ROUNDING * step else 0.0


def _steady_runs(departures: list[tuple[float, int]], step: float) -> list[tuple[float, float, int]]:
    """Neighbouring steps at one rate are one trip: its start, its end and its ticks."""
    runs: list[tuple[float, float, int]] = []
    rate = 0
    for minute, ticks in departures:
        if runs and abs(minute - runs[-1][1]) < NEGLIGIBLE * step and abs(ticks - rate) <= ROUNDING * ticks:
            runs[-1] = runs[-1][0], minute + step, runs[-1][2] + ticks
        else:
            runs.append((minute, minute + step, ticks))
            rate = ticks
    return runs


def _follow(expansion: Expansion, flow: Ints) -> tuple[_Packets, _Hops]:
    """Moves every packet on by an edge at a time. Returns them as they reach an exit."""
    grid, chain = expansion.grid, expansion.chain
    departs, arrives, is_queue = grid.supply[chain] >= 0, grid.exit[chain] >= 0, grid.is_queue[chain]

    def end_to_end(chosen: Mask, vertex: Ints, order: Ints) -> tuple[Ints, Ints]:
        edges = np.flatnonzero(chosen & (flow > 0))
        edges = edges[np.lexsort((order[edges], vertex[edges]))]
        return edges, np.cumsum(flow[edges]) - flow[edges]

    # Every vertex is in balance, so one line can hold them all. A queue is the first way in and the last way out.
    ins, in_starts = end_to_end(~arrives, expansion.flows.head, np.where(is_queue, -1, chain))
    outs, out_starts = end_to_end(~departs, expansion.flows.tail, chain)
    place_in = np.zeros_like(flow)
    place_in[ins] = in_starts

    def onwards(packets: _Packets) -> _Packets:
        """Each is cut into a piece for each way out that it overlaps."""
        low = place_in[packets.edge] + packets.offset
        high = low + packets.ticks
        first = np.searchsorted(out_starts, low, side="right") - 1
        parent, out = consecutive(first, np.searchsorted(out_starts, high) - first)
        offset = np.maximum(low[parent] - out_starts[out], 0)
        ticks = np.minimum(high[parent] - out_starts[out], flow[outs[out]]) - offset
        return packets.take(parent)._replace(edge=outs[out], offset=offset, ticks=ticks)

    edge = np.flatnonzero(departs & (flow > 0))
    packets = _Packets(edge, np.zeros_like(edge), flow[edge], edge, np.full_like(edge, -1), np.zeros_like(edge))
    arrived: list[_Packets] = []
    hops: _Hops = []
    while packets.edge.size:
        moves = ~is_queue[packets.edge]
        hop = np.stack([chain[packets.edge], packets.queued, packets.last_hop])[:, moves]
        key = np.ravel_multi_index(hop + 1, hop.max(axis=1, initial=0) + 2)  # np.unique is ten times slower on columns
        _, distinct, number = np.unique(key, return_index=True, return_inverse=True)
        packets.last_hop[moves] = len(hops) + number
        packets.queued[:] = np.where(moves, 0, packets.queued + 1)
        hops += hop[:, distinct].T.tolist()
        arrived.append(packets.take(arrives[packets.edge]))
        packets = onwards(packets.take(~arrives[packets.edge]))
    return _Packets(*np.concatenate(arrived, axis=1)), hops


def _route(grid: Grid, hops: _Hops, hop: int) -> tuple[_Route, float]:
    """The route that ends with this hop, and how much later than its first step it starts."""
    walk = []
    while hop >= 0:
        chain, queued, hop = hops[hop]
        walk.append((queued * grid.step, chain))
    # Entry i is for the way to path[i] and the wait there, so entry 0 is the time spent at the source.
    path, arcs, minutes, waits = [int(grid.roads.owner[grid.supply[chain]])], [-1], [0.0], [0.0]
    rounding = 0.0
    for wait, chain in reversed(walk):
        minutes[-1] += rounding + wait
        waits[-1] += wait
        nodes, crossed, times, rounding = grid.crossings[chain]
        path += nodes
        arcs += crossed
        minutes += times
        waits += [0.0] * len(crossed)
    while len(set(path)) < len(path):  # a loop only passes the time, so it becomes a wait where it began
        first = next(i for i, node in enumerate(path) if node in path[i + 1 :])
        loop = slice(first + 1, path.index(path[first], first + 1) + 1)
        waits[first] += sum(minutes[loop])
        minutes[first] += sum(minutes[loop])
        del path[loop], arcs[loop], minutes[loop], waits[loop]
    return (tuple(path), tuple(arcs[1:]), tuple(minutes[1:]), tuple(waits[1:])), minutes[0]
