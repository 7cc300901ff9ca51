"""Splits the flow in an expansion into trips."""

from collections import defaultdict

import numpy as np

from solver.arrays import Ints
from solver.timing.result.trips import Trip
from solver.timing.timetables.expansion import Expansion
from solver.timing.timetables.grid import Grid

_DUST = 1e-10  # of the total: what rounding capacities down to ticks pushes on to other routes
_Way = tuple[tuple[int, ...], tuple[int, ...], tuple[float, ...], tuple[float, ...]]  # path, arcs, minutes, waits


def split_into_trips(expansion: Expansion) -> list[Trip]:
    """Neighbouring steps on the same way at the same rate are one trip. Sorted by source, then by start."""
    grid, per_unit = expansion.grid, expansion.flows.per_unit
    ticks = expansion.flows.ticks_without_cycles()[: expansion.chain.size]
    if not ticks.any():
        return []
    dust = _DUST * ticks[expansion.arriving].sum()
    hops, (firsts, lasts, sizes) = _parcels(expansion, ticks)
    departures: dict[_Way, dict[float, int]] = defaultdict(lambda: defaultdict(int))
    ways = {}
    for last in np.unique(lasts).tolist():
        way, later = _way(grid, hops, last)
        ways[last] = departures[way], later
    for enters, last, amount in zip(expansion.enters[firsts].tolist(), lasts.tolist(), sizes.tolist(), strict=True):
        amounts, later = ways[last]
        amounts[_tidy(enters + later, grid.step)] += amount

    trips = []
    for (path, arcs, minutes, waits), amounts in departures.items():
        runs: list[list[float]] = []  # start, end, ticks in each step, ticks in all
        for start, amount in sorted(amounts.items()):
            if amount <= dust:
                continue
            if runs and abs(start - runs[-1][1]) < 1e-7 * grid.step and abs(amount - runs[-1][2]) <= 1e-9 * amount:
                runs[-1][1] = start + grid.step
                runs[-1][3] += amount
            else:
                runs.append([start, start + grid.step, amount, amount])
        trips += [
            Trip(path, arcs, minutes, n / per_unit, start, _tidy(end, grid.step), waits) for start, end, _, n in runs
        ]
    return sorted(trips, key=lambda trip: (trip.path[0], trip.start, -trip.amount))


def _tidy(minute: float, step: float) -> float:
    """Without the noise of floating point, so that 0.1 + 0.2 reads 0.3."""
    return float(f"{minute:.13g}") if minute > 1e-9 * step else 0.0


def _parcels(expansion: Expansion, ticks: Ints) -> tuple[list[list[int]], Ints]:
    """Walks from a supply to an exit. Returns their hops, and a row each of their first edges, last hops and ticks.

    A hop is the number of the hop before it (-1 if none), the steps queued since, and the chain that it enters.

    At each vertex the edges in, and the edges out, are laid side by side on one line, always in the same order. A
    parcel is a stretch of that line, so all can move at once, and a steady flow is split alike at every step.
    """
    used = np.flatnonzero(ticks)
    size, chain = ticks[used], expansion.chain[used]
    departs, arrives = expansion.supply[used] >= 0, expansion.exit[used] >= 0

    def line(edges: Ints, vertex: Ints, order: Ints) -> tuple[Ints, Ints]:
        edges = edges[np.lexsort((order[edges], vertex[used[edges]]))]
        return edges, np.cumsum(size[edges]) - size[edges]

    # A queue comes first among the ways in and last among the ways out: first come, first served.
    ins, in_starts = line(np.flatnonzero(~arrives), expansion.flows.head, chain)
    outs, out_starts = line(np.flatnonzero(~departs), expansion.flows.tail, np.where(chain < 0, chain.max() + 1, chain))
    lands = np.zeros(used.size, dtype=np.int64)
    lands[ins] = in_starts

    edge = np.flatnonzero(departs)
    origin, amount, hop = used[edge], size[edge], np.full(edge.size, -1)
    offset, queued = np.zeros_like(edge), np.zeros_like(edge)
    hops: list[list[int]] = []
    parcels = []
    while edge.size:
        moves = chain[edge] >= 0
        new, number = _distinct(np.stack([hop, queued, chain[edge]])[:, moves])
        hop[moves], queued = len(hops) + number, np.where(moves, 0, queued + 1)
        hops += new.T.tolist()
        parcels.append(np.stack([origin, hop, amount])[:, arrives[edge]])

        going = np.flatnonzero(~arrives[edge])
        low = lands[edge[going]] + offset[going]
        high = low + amount[going]
        first = np.searchsorted(out_starts, low, side="right") - 1
        count = np.searchsorted(out_starts, high) - first
        place = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count - first, count)
        parent, edge, begins = np.repeat(going, count), outs[place], out_starts[place]
        origin, hop, queued = origin[parent], hop[parent], queued[parent]
        offset = np.maximum(np.repeat(low, count) - begins, 0)
        amount = np.minimum(np.repeat(high, count) - begins, size[edge]) - offset
    return hops, np.concatenate(parcels, axis=1)


def _distinct(columns: Ints) -> tuple[Ints, Ints]:
    """As `np.unique` along an axis, which is ten times slower: the distinct columns, and the number of each column."""
    order = np.lexsort(columns)
    is_new = np.diff(columns[:, order], prepend=-2).any(axis=0)
    return columns[:, order[is_new]], (np.cumsum(is_new) - 1)[np.argsort(order)]


def _way(grid: Grid, hops: list[list[int]], last: int) -> tuple[_Way, float]:
    """The way that ends with this hop, and how much later than its first step it starts.

    A loop only passes the time, so it becomes a wait where it began.
    """
    walk = []
    while last >= 0:
        last, queued, chain = hops[last]
        walk.append((queued, chain))
    path = [int(grid.roads.owner[grid.supply[chain]])]
    arcs: list[int] = []
    minutes: list[float] = []
    waits: list[float] = []
    later = rounding = 0.0
    for queued, chain in reversed(walk):
        if arcs:
            minutes[-1] += rounding + queued * grid.step
            waits[-1] += queued * grid.step
        else:
            later += rounding + queued * grid.step
        nodes, crossed, times, rounding = grid.crossings[chain]
        path += nodes
        arcs += crossed
        minutes += times
        waits += [0.0] * len(crossed)
    while len(set(path)) < len(path):
        first = next(i for i, node in enumerate(path) if node in path[i + 1 :])
        again = path.index(path[first], first + 1)
        lost = sum(minutes[first:again])
        if first:
            minutes[first - 1] += lost
            waits[first - 1] += lost
        else:
            later += lost
        del path[first:again], arcs[first:again], minutes[first:again], waits[first:again]
    return (tuple(path), tuple(arcs), tuple(minutes), tuple(waits)), later
