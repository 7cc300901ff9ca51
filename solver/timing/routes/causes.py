"""What sets a route plan's finish, and why some are left."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.reach import hops
from solver.timing.result.tallies import figure
from solver.timing.result.timed_result import Stranded
from solver.timing.routes.journeys import Journey
from solver.timing.routes.queues import Turn
from solver.timing.routes.simulation import Simulation


class LastOut(NamedTuple):
    """The last to arrive come from `source`. These are their minutes until they set off, in queues, and on the move.

    Their last real wait is at `node`: to enter `arc`, or with −1 for the node's throughput. That queue `drains` at this
    minute, and `who` says how many from each source pass through it.
    """

    source: str
    sets_off: float
    queueing: float
    travelling: float
    node: str
    arc: int
    drains: float
    who: dict[str, float]


def last_out(simulation: Simulation, journeys: Sequence[Journey]) -> LastOut:
    lanes, ids = simulation.lanes, simulation.lanes.network.nodes.id
    last = max((one for one in journeys if one.arrive), key=lambda one: one.last[-1])
    stops = [last.source, *(lanes.head[lane] for lane in last.lanes)]
    reached = np.array([last.sets_off, *(np.array(last.last[:-1]) + [lanes.minutes[lane] for lane in last.lanes])])
    waits = np.maximum(np.array(last.last) - reached, 0)
    stop = int(np.flatnonzero(waits >= min(1, waits.max() / 10))[-1]) if waits.max() > 1e-4 else 0
    node, gate = stops[stop], simulation.places[stops[stop]].throughput
    at_gate = bool(gate and stop and gate.at(Turn(reached[stop], 1))[1] / gate.rate > waits[stop] / 2)
    lane = None if at_gate or stop == len(last.lanes) else last.lanes[stop]
    who: defaultdict[str, float] = defaultdict(float)
    for one in journeys:
        if lane in one.lanes or (lane is None and node in (lanes.head[lane] for lane in one.lanes)):
            who[ids[one.source]] += one.amount
    minutes = (last.sets_off, waits.sum(), sum(lanes.minutes[lane] for lane in last.lanes), last.last[stop])
    sets_off, queueing, travelling, drains = (round(float(minute), 5) for minute in minutes)
    arc = -1 if lane is None else lanes.arc[lane]
    return LastOut(ids[last.source], sets_off, queueing, travelling, ids[node], arc, drains, dict(who))


def stranded(simulation: Simulation, journeys: Sequence[Journey]) -> tuple[Stranded, ...]:
    """A group for each cause. The arcs and nodes in the way are those that took the last way away."""
    lanes, ids = simulation.lanes, simulation.lanes.network.nodes.id
    sources: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    obstacles: defaultdict[str, set[int]] = defaultdict(set)
    for one in journeys:
        if not one.arrive:
            node = lanes.head[one.lanes[-1]] if one.lanes else one.source
            cause, blamed = simulation.cut_off.get(node) or ("full" if lanes.room[node] else "no route", [node])
            sources[cause][one.source] += one.amount
            obstacles[cause].update(blamed)
    groups = []
    for cause, amounts in sources.items():
        found = sorted(obstacles[cause])
        blocked = _blocked(simulation, found) if cause == "no route" else found if cause == "closes" else []
        if cause == "no route" and (shut := [lane for lane in blocked if lanes.stops[lane] <= 0]):
            cause, blocked = "closes", shut  # before anyone could cross
        arcs, full = tuple(sorted({lanes.arc[lane] for lane in blocked})), found if cause == "full" else []
        names = tuple(ids[source] for source in amounts)
        groups.append(Stranded(names, figure(sum(amounts.values())), cause, arcs, tuple(ids[node] for node in full)))
    return tuple(sorted(groups, key=lambda group: -group.amount))


def _blocked(simulation: Simulation, nodes: list[int]) -> list[int]:
    """The lanes that are no way, and lead out of all that these nodes can reach."""
    lanes = simulation.lanes
    tail, head, ways = (np.array(column, dtype=np.int64) for column in (lanes.tail, lanes.head, lanes.ways))
    within = hops(len(lanes.room), tail[ways], head[ways], np.array(nodes)) >= 0
    return np.flatnonzero(within[tail] & ~within[head]).tolist()
