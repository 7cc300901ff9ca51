"""A timetable, and what can be read from its trips."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver.arrays import Floats
from solver.network import Network
from solver.readable import number
from solver.timing.result import traffic
from solver.timing.result.tallies import extreme, figure, frame, sums, tidy
from solver.timing.result.trips import Legs, Trip
from solver.timing.timetables.notices import counting_notices
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.stranded import Stranded, find_stranded

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Timetable:
    """A replayed timetable. Times are in minutes, and its tables are made on first use.

    If `exact`, it is the proved optimum at this `step`. No timetable moves as much before `at_least`, which is None
    with a deadline, and none moves more than `at_most`.
    """

    network: Network
    beta: float
    deadline: float | None
    storage: bool
    step: float
    exact: bool
    at_least: float | None
    at_most: float
    _trips: tuple[Trip, ...]
    _legs: Legs

    @property
    def finish(self) -> float:
        """The last arrival, or 0 if nothing moves."""
        return figure(self._legs.finish)

    @property
    def mean_arrival(self) -> float:
        legs = self._legs
        return figure(legs.amount @ ((legs.start + legs.end) / 2 + legs.duration) / (self.total or 1))

    @property
    def delivered(self) -> float:
        return figure(self._kept[self.network.nodes.is_sink].sum())

    @property
    def stored(self) -> float:
        return figure(self._kept[~self.network.nodes.is_sink].sum())

    @property
    def total(self) -> float:
        return figure(self._kept.sum())

    @property
    def left(self) -> float:
        """What stays at the sources that have a finite supply."""
        return figure(self._left.sum())

    @cached_property
    def _kept(self) -> Floats:
        return sums(self._legs.destination, self._legs.amount, len(self.network.nodes))

    @cached_property
    def _gone(self) -> Floats:
        return sums(self._legs.source, self._legs.amount, len(self.network.nodes))

    @cached_property
    def _supply(self) -> Floats:
        return np.where(self.network.nodes.is_source, self.network.nodes.supply.at(1 - self.beta), 0)

    @cached_property
    def _left(self) -> Floats:
        left = np.where(np.isinf(self._supply), 0, self._supply - self._gone)
        return np.where(left > np.minimum(3e-9 * self.total, 1e-3 * self._supply), left, 0)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        """A row per trip, by source and start. Its amount leaves at an even rate between `start` and `end`.

        `minutes` has an entry for each of `arcs`, and `waits` is the part of it that is spent queueing.
        """
        legs, nodes = self._legs, self.network.nodes
        named = {path: tuple(nodes.id[node] for node in path) for path in {trip.path for trip in self._trips}}
        return frame(
            {
                "path": [named[trip.path] for trip in self._trips],
                "arcs": [trip.arcs for trip in self._trips],
                "minutes": [trip.minutes for trip in self._trips],
                "amount": legs.amount,
                "start": legs.start,
                "end": legs.end,
                "waits": [trip.waits for trip in self._trips],
                "ends": np.where(nodes.is_sink[legs.destination], "sink", "storage").astype(object),
                "first_arrival": tidy(legs.start + legs.duration),
                "last_arrival": tidy(legs.end + legs.duration),
            }
        )

    @cached_property
    def _arrivals(self) -> tuple[Floats, Floats, Floats]:
        legs = self._legs
        times = tidy(np.concatenate([[0], legs.start + legs.duration, legs.end + legs.duration]))
        minutes, place = np.unique(times, return_inverse=True)
        rate, to_sink = legs.amount / (legs.end - legs.start), self.network.nodes.is_sink[legs.destination]
        curves = []
        for chosen, whole in ((to_sink, self.delivered), (~to_sink, self.stored)):
            pace = np.cumsum(sums(place[1:], np.concatenate([rate * chosen, -rate * chosen]), minutes.size))
            arrived = np.concatenate([[0], np.cumsum(np.maximum(pace[:-1], 0) * np.diff(minutes))])
            curves.append(tidy(arrived * (whole / (arrived[-1] or 1))))  # ends on the figure itself
        return minutes, curves[0], curves[1]

    @cached_property
    def arrivals(self) -> "pd.DataFrame":
        """What has arrived by each minute at which the pace changes. Straight lines join the rows."""
        minutes, delivered, stored = self._arrivals
        return frame({"minute": minutes, "delivered": delivered, "stored": stored, "total": tidy(delivered + stored)})

    def safe_by(self, share: float) -> float | None:
        """The minute by which this share of everyone, those who are left included, has arrived, if ever."""
        minutes, delivered, stored = self._arrivals
        arrived, wanted = delivered + stored, share * (self.total + self.left)
        row = int(np.searchsorted(arrived, wanted * (1 - 1e-9)))
        if row == minutes.size or (share > 0 and not self.total):
            return None
        rows = slice(max(row - 1, 0), row + 1)
        return figure(np.interp(wanted, arrived[rows], minutes[rows]))

    @cached_property
    def arcs(self) -> "pd.DataFrame":
        """A row per arc, in input order. `flow` sums both directions; `rate` and `peak` are per minute, one way."""
        return traffic.by_arc(self.network, self.beta, self._legs)

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row per node, in input order. `supply` is at its high side, and `storage` is 0 without storage."""
        nodes = self.network.nodes
        return frame(
            {
                "id": np.array(nodes.id, dtype=object),
                "role": np.array(["junction", "source", "sink"], dtype=object)[nodes.is_source + 2 * nodes.is_sink],
                "supply": tidy(self._supply),
                "supplied": tidy(self._gone),
                "left": tidy(self._left),
                "delivered": tidy(self._kept * nodes.is_sink),
                "stored": tidy(self._kept * ~nodes.is_sink),
                "storage": tidy(nodes.storage.at(self.beta)) if self.storage else np.zeros(len(nodes)),
            }
        )

    @cached_property
    def sources(self) -> "pd.DataFrame":
        """A row per source, in input order. Its minutes are NaN if nothing leaves it."""
        legs, nodes = self._legs, self.network.nodes
        count, to_sink = len(nodes), nodes.is_sink[legs.destination]
        columns = {
            "id": np.array(nodes.id, dtype=object),
            "area": np.array(nodes.area, dtype=object),
            "ready": nodes.ready,
            "supply": tidy(self._supply),
            "moved": tidy(self._gone),
            "delivered": tidy(sums(legs.source, legs.amount * to_sink, count)),
            "stored": tidy(sums(legs.source, legs.amount * ~to_sink, count)),
            "left": tidy(self._left),
            "first_departure": extreme(np.fmin, legs.source, legs.start, count),
            "last_departure": extreme(np.fmax, legs.source, legs.end, count),
            "last_arrival": extreme(np.fmax, legs.source, legs.end + legs.duration, count),
        }
        return frame({name: column[nodes.is_source] for name, column in columns.items()})

    @cached_property
    def queues(self) -> "pd.DataFrame":
        """A row per arc at whose end flow queues: how much in all, the `most` at once, the `longest` wait."""
        return traffic.queues(self.network, self._legs)

    def at(self, minutes: Sequence[float] | Floats) -> traffic.Moments:
        """Where everything is at these minutes."""
        return traffic.moments(self.network, self._legs, np.where(np.isinf(self._supply), np.inf, self._left), minutes)

    @cached_property
    def stranded(self) -> tuple[Stranded, ...]:
        """Who is left, and what is in their way."""
        if not self.left:
            return ()
        return find_stranded(Roads(self.network, self.beta, self.storage), self._legs, self._left, self.deadline)

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """What the user should know about how the network was counted."""
        notices = counting_notices(self.network, self.beta, self.storage)
        lost = self.at_most - self.total
        if self.deadline is None and lost > max(0.01 * (self.left or self.total), 1e-7 * self.total):
            notices.append(
                f"Trips are timed in steps of {number(self.step)} minutes, and are never rounded to be faster. Finer "
                f"timing might move up to {number(lost)} more before the arcs close."
            )
        return tuple(notices)

    def __repr__(self) -> str:
        amounts = f"delivered {self.delivered:g}, stored {self.stored:g}, left {self.left:g}"
        return f"<Timetable at β={self.beta:g}: finish {self.finish:g}, {amounts}>"
