"""What the traffic adds up to on the arcs: in all, in their queues, and at a given minute."""

from typing import Any

import numpy as np

from solver.arrays import Floats, Ints
from solver.network import Network
from solver.timing.result.passages import Passages, Traffic
from solver.timing.result.tallies import extreme, loads, rounded, sums
from solver.timing.tolerances import ROUNDING


def lanes(network: Network, passages: Passages) -> Ints:
    """Each direction of an arc has its own rate. Forwards is lane 2 × arc, and backwards the next."""
    return 2 * passages.arc + (passages.head != network.arcs.head[passages.arc])


def arc_columns(network: Network, beta: float, traffic: Traffic) -> dict[str, Any]:
    arcs, ids, crossings = network.arcs, np.array(network.nodes.id, dtype=object), traffic.crossings
    limit, count = arcs.capacity.at(beta) / (network.period or np.nan), len(arcs)
    arc, amount, enters, own_lane = crossings.arc, crossings.amount, crossings.enters, lanes(network, crossings)
    lane, rate, lasts = loads(own_lane, enters.start, enters.end, amount / enters.lasts)
    real = lasts > ROUNDING * traffic.finish  # not the instant at which one trip hands over to the next
    full = real & (rate >= limit[lane // 2] * (1 - 1e-6))
    return {
        "from": ids[arcs.tail],
        "to": ids[arcs.head],
        "name": np.array(arcs.name, dtype=object),
        "rate": rounded(limit),
        "flow": rounded(sums(arc, amount, count)),
        "backward": rounded(sums(arc, amount * (own_lane % 2), count)),
        "peak": np.nan_to_num(extreme(np.fmax, lane[real] // 2, rate[real], count)),
        "minutes_full": rounded(sums(lane[full], lasts[full], 2 * count).reshape(-1, 2).max(axis=1)),
        "first": extreme(np.fmin, arc, enters.start, count),
        "last": extreme(np.fmax, arc, enters.end + arcs.time[arc], count),
    }


def queue_columns(network: Network, queues: Passages) -> dict[str, Any]:
    _, first, queue = np.unique(lanes(network, queues), return_index=True, return_inverse=True)
    amount, enters, leaves, count = queues.amount, queues.enters, queues.leaves, first.size
    start, end = np.concatenate([enters.start, leaves.start]), np.concatenate([enters.end, leaves.end])
    rate = np.concatenate([amount / enters.lasts, -amount / leaves.lasts])
    owner, growth, lasts = loads(np.tile(queue, 2), start, end, rate)
    return {
        "arc": queues.arc[first],
        "node": np.array(network.nodes.id, dtype=object)[queues.head[first]],
        "amount": rounded(sums(queue, amount, count)),
        "most": extreme(np.fmax, owner, np.cumsum(growth * lasts), count),  # each queue ends empty
        "start": extreme(np.fmin, queue, enters.start, count),
        "end": extreme(np.fmax, queue, leaves.end, count),
        "longest": extreme(np.fmax, queue, np.maximum(leaves.start - enters.start, leaves.end - enters.end), count),
    }


def arcs_at(network: Network, traffic: Traffic, minutes: Floats) -> tuple[Floats, Floats, Floats]:
    """By minute and arc: what is on it, how much of that queues, and the rate at which it is entered."""
    count = len(network.arcs)
    moving, queued, rate = np.zeros((3, minutes.size, count))
    crossings, queues, instant = traffic.crossings, traffic.queues, ROUNDING * traffic.finish
    crossed, released = crossings.leaves.end, queues.leaves.end
    for row, minute in enumerate(minutes):
        now = minute + instant  # a trip that starts at this very minute has taken over
        on = crossings.take(np.flatnonzero((crossings.enters.start <= now) & (now < crossed)))
        held = queues.take(np.flatnonzero((queues.enters.start <= now) & (now < released)))
        moving[row], queued[row] = sums(on.arc, on.inside(minute), count), sums(held.arc, held.inside(minute), count)
        sign = np.where(lanes(network, on) % 2, -1, 1)
        rate[row] = sums(on.arc, sign * on.amount / on.enters.lasts * (now < on.enters.end), count)
    moving += queued
    return moving, queued, rate
