"""A simulation's logs as the passages that every answer over time is read from."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solver.timing.result.passages import Passages, Trip, Windows
from solver.timing.routes.journeys import Journey
from solver.timing.routes.lanes import END, Lanes
from solver.timing.routes.queues import Queue
from solver.timing.routes.simulation import Simulation

_INSTANT = 1e-7  # minutes, in which a crowd that comes at once is said to pass
Row = tuple[float, ...]  # the arc, its two nodes, the amount, and when the first and the last go in and come out


def trip(lanes: Lanes, journey: Journey) -> Trip:
    """It starts as it enters its first arc. A queue for a later one counts as a wait at the end of the one before."""
    first, last = np.round(journey.first, 6), np.round(journey.last, 6)
    minutes, lasts = np.diff(first), max(last[0] - first[0], _INSTANT)
    waits = np.maximum(minutes - [lanes.minutes[lane] for lane in journey.lanes], 0).round(5)
    path = (journey.source, *(lanes.head[lane] for lane in journey.lanes))
    arcs, delay = tuple(lanes.arc[lane] for lane in journey.lanes), max(last[-1] - first[-1], _INSTANT) - lasts
    times = float(first[0]), float(first[0] + lasts)
    return Trip(path, arcs, tuple(minutes.tolist()), journey.amount, *times, tuple(waits.tolist()), float(delay))


def crossings(simulation: Simulation) -> Passages:
    lanes, rows = simulation.lanes, list[Row]()
    for node, place in simulation.places.items():
        for (start, lane, rate, crowd), (end, *_) in pairwise([*place.sent, *place.sent[-1:]]):
            where, takes = (lanes.arc[lane], node, lanes.head[lane]), lanes.minutes[lane]
            rows.append((*where, crowd, start, start, start + takes, start + takes))
            rows.append((*where, rate * (end - start), start, end, start + takes, end + takes))
    return _passages(rows)


def queues(simulation: Simulation) -> Passages:
    """That for a throughput is counted on the first of the arcs by which people reach it."""
    lanes, rows = simulation.lanes, list[Row]()
    for node, place in simulation.places.items():
        waiting = [(queue.lane, queue) for queue in place.queues if queue.lane != END]
        if place.throughput and place.arriving:
            waiting.append((next(iter(place.arriving)), place.throughput))
        rows += [(lanes.arc[lane], node, node, *row) for lane, queue in waiting for row in _waits(queue)]
    return _passages(rows)


def _waits(queue: Queue) -> Iterator[Row]:
    """Those whom it has not let out by its last minute go over to the node's next queue then."""
    for (start, low, before), (end, high, after) in pairwise(queue.log):
        if high > low and (before or after):
            first, last, over = start + before / queue.rate, end + after / queue.rate, queue.since
            share = 1.0 if last <= over else max(0.0, (over - first) / (last - first or 1))
            middle = start + share * (end - start)
            yield (high - low) * share, start, middle, first, min(last, over)
            yield (high - low) * (1 - share), middle, end, over, over


def _passages(rows: list[Row]) -> Passages:
    table = np.array(rows, dtype=float).reshape(-1, 8)
    table = table[table[:, 3] > 1e-12 * table[:, 3].max(initial=0)]
    enters, leaves = (
        Windows(np.maximum(np.minimum(start, end - _INSTANT), 0), np.maximum(end - start, _INSTANT))
        for start, end in (table[:, 4:6].T, table[:, 6:].T)
    )
    arc, tail, head = table[:, :3].T.astype(np.int64)
    return Passages(arc, tail, head, table[:, 3], enters, leaves)
