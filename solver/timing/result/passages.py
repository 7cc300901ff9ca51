"""Flow over time, in pieces that each pass at an even rate. Any piecewise-linear flow is a sum of such pieces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask


class Trip(NamedTuple):
    """`amount` leaves `path[0]` at an even rate between `start` and `end`. `path` holds positions in the node list.

    The first to leave take `minutes`, which has an entry per arc, of which `waits` is spent queueing. The last take
    `delay` longer in all: more than 0 if the queues grow meanwhile, and less if they drain.
    """

    path: tuple[int, ...]
    arcs: tuple[int, ...]
    minutes: tuple[float, ...]
    amount: float
    start: float
    end: float
    waits: tuple[float, ...]
    delay: float = 0.0


class Windows(NamedTuple):
    start: Floats
    lasts: Floats

    @property
    def end(self) -> Floats:
        return self.start + self.lasts

    def take(self, rows: Ints | Mask) -> "Windows":
        return Windows(self.start[rows], self.lasts[rows])

    def share_by(self, minute: float) -> Floats:
        return np.clip((minute - self.start) / self.lasts, 0, 1)


class Passages(NamedTuple):
    """In each row, `amount` goes from the node `tail` to the node `head` on `arc`, first in, first out.

    It goes in evenly during `enters`, and comes out evenly during `leaves`. If that lasts longer, the last take longer.
    """

    arc: Ints
    tail: Ints
    head: Ints
    amount: Floats
    enters: Windows
    leaves: Windows

    @classmethod
    def of_trips(cls, trips: Sequence[Trip]) -> "Passages":
        """Each trip as one passage from its first node to its last, on no one arc."""
        tail, head = np.array([(trip.path[0], trip.path[-1]) for trip in trips], dtype=np.int64).reshape(-1, 2).T
        rows = [(trip.amount, trip.start, trip.end - trip.start, sum(trip.minutes), trip.delay) for trip in trips]
        amount, start, lasts, takes, delay = np.array(rows, dtype=float).reshape(-1, 5).T
        windows = Windows(start, lasts), Windows(start + takes, lasts + delay)
        return cls(np.full_like(tail, -1), tail, head, amount, *windows)

    def take(self, rows: Ints | Mask) -> "Passages":
        windows = self.enters.take(rows), self.leaves.take(rows)
        return Passages(self.arc[rows], self.tail[rows], self.head[rows], self.amount[rows], *windows)

    def inside(self, minute: float) -> Floats:
        return self.amount * (self.enters.share_by(minute) - self.leaves.share_by(minute))


class Traffic(NamedTuple):
    """All that moves, told by whole `trips`, and again arc by arc. The rows of one need not match those of another.

    `crossings` are on the move. `queues` stand at either end of their arc, and that node is their tail and their head.
    """

    trips: Passages
    crossings: Passages
    queues: Passages

    @property
    def finish(self) -> float:
        return float(self.trips.leaves.end.max(initial=0))
