"""Splits the flow in an expansion into trips."""

from collections import defaultdict

import numpy as np

from solver.arrays import Ints
from solver.timing.expansion import Expansion
from solver.timing.grid import Grid
from solver.timing.trips import Trip

_DUST = 1e-10  # of the total: what rounding capacities down to ticks pushes on to other routes
_Way = tuple[tuple[int, ...], tuple[int, ...], tuple[float, ...], tuple[float, ...]]  # path, arcs, minutes, waits


def split_into_trips(expansion: Expansion) -> list[Trip]:
    """Neighbouring steps on the same way at the same rate are one trip. Sorted by source, then by start."""
    grid, per_unit = expansion.grid, expansion.flows.per_unit
    ticks = expansion.flows.ticks_without_cycles()[: expansion.chain.size]
    dust = _DUST * ticks[expansion.arriving].sum()
    ways: dict[tuple[int, ...], tuple[_Way, float]] = {}
    departures: dict[_Way, dict[float, int]] = defaultdict(lambda: defaultdict(int))
    for first, chains, amount in _parcels(expansion, ticks):
        if chains not in ways:
            ways[chains] = _way(grid, chains)
        way, later = ways[chains]
        departures[way][_tidy(float(expansion.enters[first]) + later, grid.step)] += amount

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


def _parcels(expansion: Expansion, ticks: Ints) -> list[tuple[int, tuple[int, ...], int]]:
    """Walks from a supply to an exit: the first edge, the chains (-1 for a step in a queue) and the ticks.

    At each vertex the edges in, and the edges out, are laid side by side on one line, always in the same order. A
    parcel is a stretch of that line, so all can move at once, and a steady flow is split alike at every step.
    """
    used = np.flatnonzero(ticks)
    size, chain = ticks[used], expansion.chain[used]
    departs, arrives = expansion.supply[used] >= 0, expansion.exit[used] >= 0

    def line(edges: Ints, vertex: Ints) -> tuple[Ints, Ints]:
        edges = edges[np.lexsort((chain[edges], vertex[used[edges]]))]
        return edges, np.cumsum(size[edges]) - size[edges]

    ins, in_starts = line(np.flatnonzero(~arrives), expansion.flows.head)
    outs, out_starts = line(np.flatnonzero(~departs), expansion.flows.tail)
    lands = np.zeros(used.size, dtype=np.int64)
    lands[ins] = in_starts

    edge = np.flatnonzero(departs)
    offset, amount, parent = np.zeros_like(edge), size[edge], np.zeros_like(edge)
    walks: list[tuple[int, tuple[int, ...]]] = []
    parcels = []
    while edge.size:
        firsts = [(first, ()) for first in used[edge].tolist()] if not walks else [walks[i] for i in parent.tolist()]
        walks = [(first, (*before, c)) for (first, before), c in zip(firsts, chain[edge].tolist(), strict=True)]
        done, going = np.flatnonzero(arrives[edge]), np.flatnonzero(~arrives[edge])
        parcels += [(*walks[i], n) for i, n in zip(done.tolist(), amount[done].tolist(), strict=True)]
        low = lands[edge[going]] + offset[going]
        high = low + amount[going]
        first = np.searchsorted(out_starts, low, side="right") - 1
        count = np.searchsorted(out_starts, high) - first
        place = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count - first, count)
        parent, edge, begins = np.repeat(going, count), outs[place], out_starts[place]
        offset = np.maximum(np.repeat(low, count) - begins, 0)
        amount = np.minimum(np.repeat(high, count) - begins, size[edge]) - offset
    return parcels


def _way(grid: Grid, chains: tuple[int, ...]) -> tuple[_Way, float]:
    """The way along these chains, and how much later than its first step it starts.

    A loop only passes the time, so it becomes a wait where it began.
    """
    path, arcs = [int(grid.roads.owner[grid.supply[chains[0]]])], []
    minutes: list[float] = []
    waits: list[float] = []
    later = 0.0
    for chain in chains:
        rounding = wait = 0.0
        if chain < 0:
            wait = grid.step
        else:
            nodes, crossed, times, rounding = grid.crossings[chain]
            path += nodes
            arcs += crossed
            minutes += times
            waits += [0.0] * len(crossed)
        if not arcs:
            later += rounding + wait
        elif rounding or wait:
            minutes[-1] += rounding + wait
            waits[-1] += wait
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
