"""A first-come queue that takes up no room, fed at a rate that changes now and then."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.timing.routes.lanes import END


class Turn(NamedTuple):
    """A place in the order of arrival. Of those who all come at this very `minute`, the `share` who are ahead."""

    minute: float
    share: float = 0.0


class Queue:
    """It lets out `rate` a minute into `lane`. With a rate of 0 it only gathers, as a store does.

    `log` has a row for each change: the minute, how many have `joined` by then, and its `length`. Straight lines join
    the rows, so two at one minute are a crowd that came at once.
    """

    __slots__ = ("empties", "inflow", "joined", "lane", "length", "log", "outflow", "rate", "since")

    def __init__(self, rate: float, lane: int = END) -> None:
        self.rate, self.lane = rate, lane
        self.since = self.joined = self.length = self.inflow = self.outflow = 0.0
        self.empties = math.inf  # the minute, if nothing changes
        self.log: list[tuple[float, float, float]] = []

    def feed(self, now: float, inflow: float, crowd: float = 0.0) -> float:
        """From now on they join at `inflow`, and a `crowd` joins at once. Returns how many pass at once."""
        passed, rate = now - self.since, self.rate
        joined = self.joined + self.inflow * passed
        length = 0.0 if now >= self.empties else max(0.0, self.length + (self.inflow - self.outflow) * passed)
        self.log.append((now, joined, length))
        if crowd:
            joined += crowd
            if rate < math.inf:
                length, crowd = length + crowd, 0.0
            self.log.append((now, joined, length))
        self.since, self.joined, self.length, self.inflow = now, joined, length, inflow
        self.outflow = rate if length or inflow > rate else inflow
        self.empties = now + length / (rate - inflow) if length and inflow < rate else math.inf
        return crowd

    def at(self, turn: Turn) -> tuple[float, float]:
        """How many have joined before this turn, and how many of them are still there."""
        log, minute = self.log, turn.minute
        first, last = bisect_left(log, (minute,)), bisect_right(log, (minute, math.inf)) - 1
        if first <= last:
            before, after, share = log[first], log[last], turn.share
        else:
            before, after = log[max(last, 0)], log[min(first, len(log) - 1)]
            share = (minute - before[0]) / (after[0] - before[0]) if before is not after else 0.0
        return before[1] + share * (after[1] - before[1]), before[2] + share * (after[2] - before[2])

    def joined_by(self, minutes: Floats, with_crowd: Mask) -> Floats:
        """`at` for many minutes, each before or after any crowd that comes then."""
        when, joined, _ = np.array(self.log).T
        after = np.where(with_crowd, np.searchsorted(when, minutes, "right"), np.searchsorted(when, minutes, "left"))
        before, after = np.maximum(after - 1, 0), np.minimum(after, when.size - 1)
        lasts = when[after] - when[before]
        share = np.divide(minutes - when[before], lasts, out=np.zeros(len(minutes)), where=lasts > 0)
        return joined[before] + share * (joined[after] - joined[before])

    @property
    def busy(self) -> tuple[float, float]:
        """From when the first joins, until the last has gone or, if it only gathers, has joined."""
        rows = [
            (start, end)
            for (start, low, waiting), (end, high, _) in pairwise(self.log)
            if high > low or (waiting and self.rate)
        ]
        return (rows[0][0], rows[-1][1]) if rows else (0.0, 0.0)

    def turn_of(self, count: float) -> Turn:
        """The first turn before which so many have joined."""
        log = self.log
        row = min(max(bisect_left(log, count, key=lambda row: row[1]), 1), len(log) - 1)
        (start, low, _), (end, high, _) = log[row - 1], log[row]
        share = min(1.0, max(0.0, (count - low) / (high - low))) if high > low else 0.0
        if start < end:
            return Turn(start + share * (end - start), float(share == 0))
        low, high = self.at(Turn(end, 0))[0], self.at(Turn(end, 1))[0]
        return Turn(end, min(1.0, max(0.0, (count - low) / (high - low))) if high > low else 0.0)
