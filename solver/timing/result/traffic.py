"""What trips add up to on the arcs: totals, queues, and where everything is at a given minute."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.network import Network
from solver.timing.result.tallies import extreme, frame, sums, tidy
from solver.timing.result.trips import Legs, loads, passed

if TYPE_CHECKING:
    import pandas as pd


class Moments(NamedTuple):
    """A row for each minute asked for. The first three have a column per arc, and the others one per node.

    `on_arc` includes what is `queued` at the arc's end. `rate` is what enters in a minute, negative if backwards.
    `waiting` is still at its source, and `kept` has arrived.
    """

    on_arc: Floats
    queued: Floats
    rate: Floats
    waiting: Floats
    kept: Floats


def _backward(network: Network, legs: Legs) -> Mask:
    return legs.tail != network.arcs.tail[legs.arc]


def by_arc(network: Network, beta: float, legs: Legs) -> "pd.DataFrame":
    arcs, ids, backward = network.arcs, np.array(network.nodes.id, dtype=object), _backward(network, legs)
    limit, count = arcs.capacity.at(beta) / (network.period or np.nan), len(arcs)
    lane, minute, rate = loads(
        2 * legs.arc + backward, legs.enters, legs.enters + legs.lasts, legs.carries / legs.lasts
    )
    lasts = np.where(np.diff(lane, append=-1) == 0, np.diff(minute, append=0), 0)
    real = lasts > 1e-9 * legs.finish  # not the instant at which one trip hands over to the next
    full = real & (rate >= limit[lane // 2] * (1 - 1e-6))
    return frame(
        {
            "from": ids[arcs.tail],
            "to": ids[arcs.head],
            "name": np.array(arcs.name, dtype=object),
            "rate": tidy(limit),
            "flow": tidy(sums(legs.arc, legs.carries, count)),
            "backward": tidy(sums(legs.arc, legs.carries * backward, count)),
            "peak": np.nan_to_num(extreme(np.fmax, lane[real] // 2, rate[real], count)),
            "minutes_full": tidy(sums(lane[full], lasts[full], 2 * count).reshape(-1, 2).max(axis=1)),
            "first": extreme(np.fmin, legs.arc, legs.enters, count),
            "last": extreme(np.fmax, legs.arc, legs.enters + legs.lasts + arcs.time[legs.arc], count),
        }
    )


def queues(network: Network, legs: Legs) -> "pd.DataFrame":
    backward = _backward(network, legs)
    queued = np.flatnonzero(legs.wait > 0)
    lanes, first, group = np.unique((2 * legs.arc + backward)[queued], return_index=True, return_inverse=True)
    wait, lasts, amount = legs.wait[queued], legs.lasts[queued], legs.carries[queued]
    leaves = (legs.enters + legs.minutes)[queued]
    starts, rate = np.concatenate([leaves - wait, leaves]), np.concatenate([amount / lasts, -amount / lasts])
    owner, minute, growth = loads(np.tile(group, 2), starts, starts + np.tile(lasts, 2), rate)
    gained = growth * np.where(np.diff(owner, append=-1) == 0, np.diff(minute, append=0), 0)
    return frame(
        {
            "arc": lanes // 2,
            "node": np.array(network.nodes.id, dtype=object)[legs.head[queued[first]]],
            "amount": tidy(sums(group, amount, lanes.size)),
            "most": extreme(np.fmax, owner, np.cumsum(gained), lanes.size),  # each queue ends empty
            "start": extreme(np.fmin, group, leaves - wait, lanes.size),
            "end": extreme(np.fmax, group, leaves + lasts, lanes.size),
            "longest": extreme(np.fmax, group, wait, lanes.size),
        }
    )


def moments(network: Network, legs: Legs, staying: Floats, minutes: Sequence[float] | Floats) -> Moments:
    """`staying` is what never leaves each node."""
    arcs, nodes, backward = len(network.arcs), len(network.nodes), _backward(network, legs)
    found = Moments(*(np.zeros((len(minutes), count)) for count in (arcs, arcs, arcs, nodes, nodes)))
    leaves, spread = legs.enters + legs.minutes, legs.end - legs.start
    rate, over = np.where(backward, -1, 1) * legs.carries / legs.lasts, leaves + legs.lasts
    finish = legs.finish
    for row, minute in enumerate(minutes):
        now = minute + 1e-9 * finish  # a trip that starts at this very minute has taken over
        live = np.flatnonzero((legs.enters <= now) & (now < over))
        arc, lasts, amount = legs.arc[live], legs.lasts[live], legs.carries[live]
        out = passed(minute, leaves[live], lasts)
        found.on_arc[row] = sums(arc, amount * (passed(minute, legs.enters[live], lasts) - out), arcs)
        found.queued[row] = sums(arc, amount * (passed(minute, leaves[live] - legs.wait[live], lasts) - out), arcs)
        found.rate[row] = sums(arc, rate[live] * (now < legs.enters[live] + lasts), arcs)
        to_go = sums(legs.source, legs.amount * (1 - passed(minute, legs.start, spread)), nodes)
        found.waiting[row] = staying + to_go
        arrived = legs.amount * passed(minute, legs.start + legs.duration, spread)
        found.kept[row] = sums(legs.destination, arrived, nodes)
    return found
