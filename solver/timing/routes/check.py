"""Checks a route plan from what entered each lane and what each node kept. It trusts none of the queues."""

from itertools import pairwise

import numpy as np

from solver.arrays import Floats
from solver.errors import ProofError
from solver.timing.result.tallies import sums
from solver.timing.routes.lanes import END
from solver.timing.routes.simulation import Simulation, setting_off
from solver.timing.tolerances import NEGLIGIBLE


def check(simulation: Simulation) -> None:
    """Raises ProofError unless there is no loop, no limit is passed, and everyone is somewhere at every minute."""
    lanes, places, count = simulation.lanes, simulation.places, len(simulation.lanes.room)
    slack, head = NEGLIGIBLE * lanes.everyone, np.array(lanes.head, dtype=np.int64)
    _require((simulation.start.onward[simulation.start.ends] == END).all(), "a route goes round a loop")

    sent = np.array([(node, *row) for node, place in places.items() for row in place.sent]).reshape(-1, 5)
    node, lane = sent[:, 0].astype(np.int64), sent[:, 2].astype(np.int64)
    minute, rate, crowd = sent[:, 1], sent[:, 3], sent[:, 4]
    limit, follows = np.array(lanes.rate)[lane], np.append(False, (np.diff(node) == 0) & (np.diff(lane) == 0))
    _require((np.array(lanes.tail, dtype=np.int64)[lane] == node).all(), "a lane does not start at its node")
    _require(((rate <= limit * (1 + NEGLIGIBLE)) & ((crowd == 0) | np.isinf(limit))).all(), "a rate is exceeded")
    _require(not rate[~np.append(follows[1:], False)[: rate.size]].any(), "a flow never ends")
    _require((minute <= np.array(lanes.stops)[lane]).all(), "an arc is entered too late")
    change = rate - np.where(follows, np.roll(rate, 1), 0)

    # A ledger for each node, with a row for each change: who, when, by how much the rate changes, and any crowd.
    own = [(source, *row) for source in lanes.people for row in _changes(list(setting_off(lanes, source)))]
    kept = [(i, *row) for i, place in places.items() if place.kept for row in _changes(_paces(place.kept.log))]
    ledger = np.concatenate(
        [
            np.column_stack([head[lane], minute + np.array(lanes.minutes)[lane], change, crowd]),
            np.array(own).reshape(-1, 4),
            np.column_stack([node, minute, -change, -crowd]),
            np.array(kept).reshape(-1, 4) * (1, 1, -1, -1),
        ]
    )
    least, remaining = _balances(ledger, count)
    _require(least >= -slack, "people leave a node before they have reached it")
    for i, place in places.items():
        last, gate = place.queues[-1], place.throughput
        _require(abs(remaining[i] - last.length * (last.lane == END)) <= slack, "people are unaccounted for")
        _require(not place.kept or place.kept.joined <= lanes.room[i] + slack, "a node keeps too many")
        if gate:
            when, joined, length = np.array(gate.log).T
            passing = np.diff(joined - length) - lanes.throughput[i] * np.diff(when)
            _require((passing <= slack).all(), "a throughput is exceeded")


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise ProofError(f"The route plan failed its check, so it is withheld: {fault}. This is a fault in Stowflow.")


def _paces(log: list[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    """A store's log as minutes, rates and crowds."""
    pieces = [(start, end - start, high - low) for (start, low, _), (end, high, _) in pairwise(log)]
    rows = [(start, more / lasts, 0.0) if lasts else (start, 0.0, more) for start, lasts, more in pieces]
    return [*rows, (log[-1][0], 0.0, 0.0)]


def _changes(rows: list[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    rates = [0.0, *(rate for _, rate, _ in rows)]
    return [(minute, rate - before, crowd) for (minute, rate, crowd), before in zip(rows, rates, strict=False)]


def _balances(ledger: Floats, count: int) -> tuple[float, Floats]:
    """The fewest who are ever at a node, and how many each has in the end."""
    nodes, minute, change, crowd = ledger[np.lexsort((-ledger[:, 3], ledger[:, 1], ledger[:, 0]))].T
    node = nodes.astype(np.int64)
    firsts = np.flatnonzero(np.diff(node, prepend=-1))

    def running(values: Floats) -> Floats:
        so_far = np.cumsum(values)
        return so_far - np.repeat((so_far - values)[firsts], np.diff(firsts, append=node.size))

    gained = running(change) * np.where(np.diff(node, append=-1) == 0, np.diff(minute, append=0), 0)
    return float((running(gained + crowd) - gained).min(initial=0)), sums(node, gained + crowd, count)
