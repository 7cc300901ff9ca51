"""Runs a timetable in continuous time. It trusts nothing but the network, and knows nothing of steps."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.proof import require
from solver.network import Network
from solver.timing.result.arc_loads import lanes
from solver.timing.result.passages import Passages, Traffic, Trip, Windows
from solver.timing.result.tallies import loads
from solver.timing.tolerances import NEGLIGIBLE, ROUNDING


def _require(holds: Mask, owner: Ints, name: Callable[[int], str], fault: str) -> None:
    if not holds.all():
        require(False, fault.format(name(int(owner[holds.argmin()]))))


def legs_of(trips: Sequence[Trip], whole: Passages) -> tuple[Passages, Floats]:
    """A passage for each arc of each trip, and the part of its time that is a wait at the arc's end."""
    counts = np.array([len(trip.arcs) for trip in trips], dtype=np.int64)
    arc = np.fromiter(chain.from_iterable(trip.arcs for trip in trips), np.int64)
    tail = np.fromiter(chain.from_iterable(trip.path[:-1] for trip in trips), np.int64)
    head = np.fromiter(chain.from_iterable(trip.path[1:] for trip in trips), np.int64)
    minutes = np.fromiter(chain.from_iterable(trip.minutes for trip in trips), float)
    wait = np.fromiter(chain.from_iterable(trip.waits for trip in trips), float)
    amount, enters, lasts = (np.repeat(column, counts) for column in (whole.amount, *whole.enters))
    first = np.cumsum(counts) - counts
    for place in range(1, int(counts.max(initial=0))):  # trip by trip, since one long sum would lose digits
        legs = first[counts > place] + place
        enters[legs] = enters[legs - 1] + minutes[legs - 1]
    return Passages(arc, tail, head, amount, Windows(enters, lasts), Windows(enters + minutes, lasts)), wait


def _keep_departure(network: Network, supply: Floats, trips: Passages, instant: float) -> None:
    """What has left and what has set off are both straight between their bends, so those are the minutes to check."""
    if not network.departure:
        return
    minutes, shares = np.array(network.departure, dtype=float).T
    start = trips.enters.start - network.nodes.ready[trips.tail]
    node, fault = network.nodes.id.__getitem__, "more leave {} than have set off"
    _require(start >= minutes[shares == 0].max(initial=minutes[0]) - instant, trips.tail, node, fault)
    order = np.argsort(trips.tail, kind="stable")
    sources, first = np.unique(trips.tail[order], return_index=True)
    for source, own in zip(sources.tolist(), np.split(order, first)[1:], strict=True):
        if np.isfinite(supply[source]):
            leaving = Windows(start[own], trips.enters.lasts[own])
            bends = np.unique(np.concatenate([leaving.start, leaving.end, minutes]))
            rate, ends = trips.amount[own] / leaving.lasts, np.searchsorted(bends, [leaving.start, leaving.end])
            pace = np.cumsum(np.bincount(ends.ravel(), np.concatenate([rate, -rate]), bends.size))
            gone = np.append(0, np.cumsum(pace[:-1] * np.diff(bends)))
            set_off = np.interp(bends + instant, minutes, shares, left=0)
            require((gone <= supply[source] * (set_off + NEGLIGIBLE)).all(), fault.format(node(source)))


def replay(network: Network, beta: float, deadline: float | None, storage: bool, trips: Sequence[Trip]) -> Traffic:
    """Raises ProofError unless the trips keep every rule of the model."""
    for trip in trips:
        lengths = {len(trip.arcs), len(trip.minutes), len(trip.waits), len(trip.path) - 1}
        require(trip.arcs and len(lengths) == 1, "a trip is incomplete")
        require(len(set(trip.path)) == len(trip.path), "a trip visits a node twice")
        require(not trip.delay, "a trip changes its pace on the way")
    whole, nodes, arcs = Passages.of_trips(trips), network.nodes, network.arcs
    legs, wait = legs_of(trips, whole)
    for positions, count in ((legs.arc, len(arcs)), (legs.tail, len(nodes)), (legs.head, len(nodes))):
        require(((positions >= 0) & (positions < count)).all(), "a trip leaves the network")
    node, arc = nodes.id.__getitem__, network.arc_label
    source, arrives = whole.tail, whole.leaves.end
    real = np.isfinite(arrives + whole.amount) & (whole.amount > 0) & (whole.enters.lasts > 0)
    _require(real, source, node, "a trip from {} is empty or endless")
    instant = 2 * ROUNDING * float(arrives.max(initial=0))

    _require(nodes.is_source[source], source, node, "{} is no source")
    _require(whole.enters.start >= nodes.ready[source] - instant, source, node, "{} is not ready")
    if deadline is not None:
        _require(arrives <= deadline + instant, source, node, "a trip from {} ends after the deadline")

    tail, head, time = arcs.tail[legs.arc], arcs.head[legs.arc], arcs.time[legs.arc]
    forward = (legs.tail == tail) & (legs.head == head)
    backward = (legs.tail == head) & (legs.head == tail) & arcs.two_way[legs.arc]
    _require(forward | backward, legs.arc, arc, "{} does not lead that way")
    crossed = Windows(legs.leaves.start - wait, legs.leaves.lasts)
    slow_enough = (wait >= 0) & (crossed.start >= legs.enters.start + time - instant)
    _require(slow_enough, legs.arc, arc, "{} is crossed too fast")
    _require(legs.enters.end + time <= arcs.closes[legs.arc] + instant, legs.arc, arc, "{} is used after it closes")

    def keep_rates(group: Ints, passing: Windows, bound: Floats, name: Callable[[int], str]) -> None:
        limit = bound / (network.period or np.nan)
        limited = ~np.isinf(limit[group])
        start, lasts = passing.take(limited)
        group, rate, _ = loads(group[limited], start + instant, start + lasts - instant, legs.amount[limited] / lasts)
        _require(rate <= limit[group] * (1 + NEGLIGIBLE), group, name, "{} is over its limit")

    keep_rates(lanes(network, legs), legs.enters, np.repeat(arcs.capacity.at(beta), 2), lambda lane: arc(lane // 2))
    keep_rates(legs.head, legs.leaves, nodes.throughput.at(beta), node)

    every = np.arange(len(nodes))
    room = np.where(nodes.is_sink, nodes.demand.at(beta), nodes.storage.at(beta) if storage else 0)
    gone, kept = (np.bincount(end, whole.amount, len(nodes)) for end in (whole.tail, whole.head))
    _require(gone <= nodes.supply.at(1 - beta) * (1 + NEGLIGIBLE), every, node, "{} gives more than it has")
    _keep_departure(network, nodes.supply.at(1 - beta), whole, instant)
    _require(kept <= room * (1 + NEGLIGIBLE), every, node, "{} keeps more than it has room for")
    return Traffic(whole, legs._replace(leaves=crossed), legs._replace(tail=legs.head, enters=crossed).take(wait > 0))
