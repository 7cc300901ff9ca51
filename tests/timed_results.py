"""Answers over time that no solver made."""

import numpy as np

from solver.timing import TimedResult
from solver.timing.result.passages import Passages, Traffic, Trip, Windows
from tests.networks import one_bridge

TOWN, SCHOOL, CAMP = range(3)


class ByHand(TimedResult):
    stranded = ()


def _passages(*rows):
    """A row is an arc, its two nodes, an amount, from when until when it goes in, and the same for coming out."""
    columns = np.array(rows, dtype=float).reshape(-1, 8).T
    windows = (Windows(start, end - start) for start, end in (columns[4:6], columns[6:]))
    return Passages(*columns[:3].astype(np.int64), columns[3], *windows)


def _by_hand(network, trips, crossings, queues):
    traffic = Traffic(Passages.of_trips(trips), _passages(*crossings), _passages(*queues))
    return ByHand(network, 0.5, None, True, tuple(trips), traffic)


def queue_at_the_bridge(network=None):
    """All 900 leave within 30 minutes. The bridge takes 10 a minute, so the last wait an hour for it."""
    trip = Trip((TOWN, SCHOOL, CAMP), (0, 1), (5, 10), 900, start=0, end=30, waits=(0, 0), delay=60)
    crossings = [(0, TOWN, SCHOOL, 900, 0, 30, 5, 35), (1, SCHOOL, CAMP, 900, 5, 95, 15, 105)]
    queue = (1, SCHOOL, SCHOOL, 900, 5, 35, 5, 95)
    return _by_hand(network or one_bridge(purpose="evacuation"), [trip], crossings, [queue])


def store_that_drains():
    """200 fill the school by minute 15, and go on to the camp from minute 20."""
    trips = [Trip((TOWN, SCHOOL), (0,), (5,), 200, 0, 10, (0,)), Trip((SCHOOL, CAMP), (1,), (10,), 200, 20, 40, (0,))]
    crossings = [(0, TOWN, SCHOOL, 200, 0, 10, 5, 15), (1, SCHOOL, CAMP, 200, 20, 40, 30, 50)]
    return _by_hand(one_bridge(200), trips, crossings, [])
