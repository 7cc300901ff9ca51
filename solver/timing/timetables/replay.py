"""Runs a timetable in continuous time. It trusts nothing but the network, and knows nothing of steps."""

from collections.abc import Callable, Sequence

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import ProofError
from solver.network import Network
from solver.timing.result.trips import Legs, Trip, loads

_SLACK = 1e-7  # of a limit, for the error of floating point


def _refuse(fault: str) -> ProofError:
    return ProofError(
        f"The timetable failed its check ({fault}), so it is not shown. This is a fault in Stowflow, not in your "
        "network: please report it, with the network file."
    )


def _require(holds: Mask, owner: Ints, name: Callable[[int], str], fault: str) -> None:
    if not holds.all():
        raise _refuse(fault.format(name(int(owner[holds.argmin()]))))


def replay(network: Network, beta: float, deadline: float | None, storage: bool, trips: Sequence[Trip]) -> Legs:
    """Raises ProofError unless the trips keep every rule of the model."""
    for trip in trips:
        if not 0 < len(trip.arcs) == len(trip.minutes) == len(trip.waits) == len(trip.path) - 1:
            raise _refuse("a trip is incomplete")
        if len(set(trip.path)) < len(trip.path):
            raise _refuse("a trip visits a node twice")
    legs, nodes, arcs = Legs(trips), network.nodes, network.arcs
    for positions, count in ((legs.arc, len(arcs)), (legs.tail, len(nodes)), (legs.head, len(nodes))):
        if ((positions < 0) | (positions >= count)).any():
            raise _refuse("a trip leaves the network")
    node, arc = nodes.id.__getitem__, network.arc_label
    arrives = legs.end + legs.duration
    real = np.isfinite(arrives + legs.amount) & (legs.amount > 0) & (legs.end > legs.start)
    _require(real, legs.source, node, "a trip from {} is empty or endless")
    instant = 2e-9 * float(arrives.max(initial=0))

    _require(nodes.is_source[legs.source], legs.source, node, "{} is no source")
    _require(legs.start >= nodes.ready[legs.source] - instant, legs.source, node, "{} is not ready")
    if deadline is not None:
        _require(arrives <= deadline + instant, legs.source, node, "a trip from {} ends after the deadline")

    tail, head, time = arcs.tail[legs.arc], arcs.head[legs.arc], arcs.time[legs.arc]
    forward = (legs.tail == tail) & (legs.head == head)
    backward = (legs.tail == head) & (legs.head == tail) & arcs.two_way[legs.arc]
    _require(forward | backward, legs.arc, arc, "{} does not lead that way")
    _require((legs.wait >= 0) & (legs.minutes - legs.wait >= time - instant), legs.arc, arc, "{} is crossed too fast")
    crossed = legs.enters + legs.lasts + time
    _require(crossed <= arcs.closes[legs.arc] + instant, legs.arc, arc, "{} is used after it closes")

    def keep_rates(group: Ints, start: Floats, bound: Floats, name: Callable[[int], str]) -> None:
        limit = bound / (network.period or np.nan)
        limited = ~np.isinf(limit[group])
        start, lasts = start[limited], legs.lasts[limited]
        group, _, rate = loads(group[limited], start + instant, start + lasts - instant, legs.carries[limited] / lasts)
        _require(rate <= limit[group] * (1 + _SLACK), group, name, "{} is over its limit")

    keep_rates(2 * legs.arc + backward, legs.enters, np.repeat(arcs.capacity.at(beta), 2), lambda i: arc(i // 2))
    keep_rates(legs.head, legs.enters + legs.minutes, nodes.throughput.at(beta), node)

    every = np.arange(len(nodes))
    room = np.where(nodes.is_sink, nodes.demand.at(beta), nodes.storage.at(beta) if storage else 0)
    gone, kept = (np.bincount(end, legs.amount, len(nodes)) for end in (legs.source, legs.destination))
    _require(gone <= nodes.supply.at(1 - beta) * (1 + _SLACK), every, node, "{} gives more than it has")
    _require(kept <= room * (1 + _SLACK), every, node, "{} keeps more than it has room for")
    return legs
