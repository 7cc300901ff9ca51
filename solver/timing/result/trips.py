"""Trips, and the same trips as arrays with an entry for each arc that one crosses."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints


class Trip(NamedTuple):
    """`amount` leaves `path[0]` at an even rate between `start` and `end`.

    `path` holds positions in the node list. `minutes` has an entry per arc, of which `waits` is spent queueing.
    """

    path: tuple[int, ...]
    arcs: tuple[int, ...]
    minutes: tuple[float, ...]
    amount: float
    start: float
    end: float
    waits: tuple[float, ...]


class Legs:
    """The first arrays have an entry per trip, and those from `trip` on an entry per leg."""

    def __init__(self, trips: Sequence[Trip]) -> None:
        self.source: Ints = np.array([trip.path[0] for trip in trips], dtype=np.int64)
        self.destination: Ints = np.array([trip.path[-1] for trip in trips], dtype=np.int64)
        self.amount, self.start, self.end = np.array([trip[3:6] for trip in trips], dtype=float).reshape(-1, 3).T
        self.duration: Floats = np.array([sum(trip.minutes) for trip in trips], dtype=float)

        counts = np.array([len(trip.arcs) for trip in trips], dtype=np.int64)
        self.trip: Ints = np.repeat(np.arange(len(trips)), counts)
        self.arc: Ints = np.fromiter(chain.from_iterable(trip.arcs for trip in trips), np.int64)
        self.tail: Ints = np.fromiter(chain.from_iterable(trip.path[:-1] for trip in trips), np.int64)
        self.head: Ints = np.fromiter(chain.from_iterable(trip.path[1:] for trip in trips), np.int64)
        self.minutes: Floats = np.fromiter(chain.from_iterable(trip.minutes for trip in trips), float)
        self.wait: Floats = np.fromiter(chain.from_iterable(trip.waits for trip in trips), float)
        # When the trip's first unit enters the arc. Summed trip by trip, since one long sum would lose digits.
        self.enters: Floats = self.start[self.trip]
        first = np.cumsum(counts) - counts
        for place in range(1, int(counts.max(initial=0))):
            legs = first[counts > place] + place
            self.enters[legs] = self.enters[legs - 1] + self.minutes[legs - 1]
        self.lasts: Floats = (self.end - self.start)[self.trip]
        self.carries: Floats = self.amount[self.trip]

    @property
    def finish(self) -> float:
        return float((self.end + self.duration).max(initial=0))


def running_sums(group: Ints, minute: Floats, change: Floats) -> tuple[Ints, Floats, Floats]:
    """Changes in order of group and minute, each with the sum of its group's changes so far."""
    order = np.lexsort((minute, group))
    group, level = group[order], change[order]
    for run in np.split(level, np.flatnonzero(np.diff(group)) + 1):  # apart, so a large group blurs no small one
        np.cumsum(run, out=run)
    return group, minute[order], level


def loads(group: Ints, start: Floats, end: Floats, rate: Floats) -> tuple[Ints, Floats, Floats]:
    """Each group's summed rate, from each minute at which it changes."""
    return running_sums(np.tile(group, 2), np.concatenate([start, end]), np.concatenate([rate, -rate]))


def passed(minute: float, start: Floats, lasts: Floats) -> Floats:
    """The share of each even stream that has gone by."""
    return np.clip((minute - start) / lasts, 0, 1)
