"""A timetable, and what can be read from its trips."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.network import Network
from solver.readable import listing, number, percent
from solver.timing.roads import Roads
from solver.timing.stranded import Stranded, find_stranded
from solver.timing.trips import Legs, Trip, loads, passed

if TYPE_CHECKING:
    import pandas as pd


def _table(columns: dict[str, Any]) -> "pd.DataFrame":
    import pandas as pd  # half a second that a worker process does not need

    return pd.DataFrame(columns)


def _tidy(values: Floats) -> Floats:
    """Round to 10 digits, so that a sum of trips reads 700 and not 699.9999999999."""
    ordinary = (values > 1e-12) & (values < 1e13)
    factor = 10 ** (9 - np.floor(np.log10(np.where(ordinary, values, 1))))
    return np.where(ordinary, np.rint(values * factor) / factor, values)


def _figure(value: float) -> float:
    return float(f"{value:.10g}")


def _sums(group: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(group, values, count).astype(float)


def _extreme(pick: np.ufunc, group: Ints, values: Floats, count: int) -> Floats:
    """Each group's `np.fmin` or `np.fmax`; NaN for an empty one."""
    found = np.full(count, np.nan)
    pick.at(found, group, values)
    return _tidy(found)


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
        return _figure((self._legs.end + self._legs.duration).max(initial=0))

    @property
    def mean_arrival(self) -> float:
        legs = self._legs
        return _figure(legs.amount @ ((legs.start + legs.end) / 2 + legs.duration) / (self.total or 1))

    @property
    def delivered(self) -> float:
        return _figure(self._kept[self.network.nodes.is_sink].sum())

    @property
    def stored(self) -> float:
        return _figure(self._kept[~self.network.nodes.is_sink].sum())

    @property
    def total(self) -> float:
        return _figure(self._kept.sum())

    @property
    def left(self) -> float:
        """What stays at the sources that have a finite supply."""
        return _figure(self._left.sum())

    @cached_property
    def _kept(self) -> Floats:
        return _sums(self._legs.destination, self._legs.amount, len(self.network.nodes))

    @cached_property
    def _gone(self) -> Floats:
        return _sums(self._legs.source, self._legs.amount, len(self.network.nodes))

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
        return _table(
            {
                "path": [named[trip.path] for trip in self._trips],
                "arcs": [trip.arcs for trip in self._trips],
                "minutes": [trip.minutes for trip in self._trips],
                "amount": legs.amount,
                "start": legs.start,
                "end": legs.end,
                "waits": [trip.waits for trip in self._trips],
                "ends": np.where(nodes.is_sink[legs.destination], "sink", "storage").astype(object),
                "first_arrival": _tidy(legs.start + legs.duration),
                "last_arrival": _tidy(legs.end + legs.duration),
            }
        )

    @cached_property
    def _arrivals(self) -> tuple[Floats, Floats, Floats]:
        legs = self._legs
        times = _tidy(np.concatenate([[0], legs.start + legs.duration, legs.end + legs.duration]))
        minutes, place = np.unique(times, return_inverse=True)
        rate, to_sink = legs.amount / (legs.end - legs.start), self.network.nodes.is_sink[legs.destination]
        curves = []
        for chosen, whole in ((to_sink, self.delivered), (~to_sink, self.stored)):
            pace = np.cumsum(_sums(place[1:], np.concatenate([rate * chosen, -rate * chosen]), minutes.size))
            arrived = np.concatenate([[0], np.cumsum(np.maximum(pace[:-1], 0) * np.diff(minutes))])
            curves.append(_tidy(arrived * (whole / (arrived[-1] or 1))))  # ends on the figure itself
        return minutes, curves[0], curves[1]

    @cached_property
    def arrivals(self) -> "pd.DataFrame":
        """What has arrived by each minute at which the pace changes. Straight lines join the rows."""
        minutes, delivered, stored = self._arrivals
        return _table({"minute": minutes, "delivered": delivered, "stored": stored, "total": _tidy(delivered + stored)})

    def safe_by(self, share: float) -> float | None:
        """The minute by which this share of everyone, those who are left included, has arrived, if ever."""
        minutes, delivered, stored = self._arrivals
        arrived, wanted = delivered + stored, share * (self.total + self.left)
        row = int(np.searchsorted(arrived, wanted * (1 - 1e-9)))
        if row == minutes.size or (share > 0 and not self.total):
            return None
        rows = slice(max(row - 1, 0), row + 1)
        return _figure(np.interp(wanted, arrived[rows], minutes[rows]))

    @cached_property
    def _backward(self) -> np.ndarray:
        return self._legs.tail != self.network.arcs.tail[self._legs.arc]

    @cached_property
    def arcs(self) -> "pd.DataFrame":
        """A row per arc, in input order. `flow` sums both directions; `rate` and `peak` are per minute, one way."""
        legs, arcs, ids = self._legs, self.network.arcs, np.array(self.network.nodes.id, dtype=object)
        limit, count = arcs.capacity.at(self.beta) / (self.network.period or np.nan), len(arcs)
        lane, minute, rate = loads(
            2 * legs.arc + self._backward, legs.enters, legs.enters + legs.lasts, legs.carries / legs.lasts
        )
        lasts = np.where(np.diff(lane, append=-1) == 0, np.diff(minute, append=0), 0)
        real = lasts > 1e-9 * self.finish  # not the instant at which one trip hands over to the next
        full = real & (rate >= limit[lane // 2] * (1 - 1e-6))
        return _table(
            {
                "from": ids[arcs.tail],
                "to": ids[arcs.head],
                "name": np.array(arcs.name, dtype=object),
                "rate": _tidy(limit),
                "flow": _tidy(_sums(legs.arc, legs.carries, count)),
                "backward": _tidy(_sums(legs.arc, legs.carries * self._backward, count)),
                "peak": np.nan_to_num(_extreme(np.fmax, lane[real] // 2, rate[real], count)),
                "minutes_full": _tidy(_sums(lane[full], lasts[full], 2 * count).reshape(-1, 2).max(axis=1)),
                "first": _extreme(np.fmin, legs.arc, legs.enters, count),
                "last": _extreme(np.fmax, legs.arc, legs.enters + legs.lasts + arcs.time[legs.arc], count),
            }
        )

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row per node, in input order. `supply` is at its high side, and `storage` is 0 without storage."""
        nodes = self.network.nodes
        return _table(
            {
                "id": np.array(nodes.id, dtype=object),
                "role": np.array(["junction", "source", "sink"], dtype=object)[nodes.is_source + 2 * nodes.is_sink],
                "supply": _tidy(self._supply),
                "supplied": _tidy(self._gone),
                "left": _tidy(self._left),
                "delivered": _tidy(self._kept * nodes.is_sink),
                "stored": _tidy(self._kept * ~nodes.is_sink),
                "storage": _tidy(nodes.storage.at(self.beta)) if self.storage else np.zeros(len(nodes)),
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
            "supply": _tidy(self._supply),
            "moved": _tidy(self._gone),
            "delivered": _tidy(_sums(legs.source, legs.amount * to_sink, count)),
            "stored": _tidy(_sums(legs.source, legs.amount * ~to_sink, count)),
            "left": _tidy(self._left),
            "first_departure": _extreme(np.fmin, legs.source, legs.start, count),
            "last_departure": _extreme(np.fmax, legs.source, legs.end, count),
            "last_arrival": _extreme(np.fmax, legs.source, legs.end + legs.duration, count),
        }
        return _table({name: column[nodes.is_source] for name, column in columns.items()})

    @cached_property
    def queues(self) -> "pd.DataFrame":
        """A row per arc at whose end flow queues: how much in all, the `most` at once, the `longest` wait."""
        legs = self._legs
        queued = np.flatnonzero(legs.wait > 0)
        lanes, first, group = np.unique((2 * legs.arc + self._backward)[queued], return_index=True, return_inverse=True)
        wait, lasts, amount = legs.wait[queued], legs.lasts[queued], legs.carries[queued]
        leaves = (legs.enters + legs.minutes)[queued]
        starts, rate = np.concatenate([leaves - wait, leaves]), np.concatenate([amount / lasts, -amount / lasts])
        owner, minute, growth = loads(np.tile(group, 2), starts, starts + np.tile(lasts, 2), rate)
        gained = growth * np.where(np.diff(owner, append=-1) == 0, np.diff(minute, append=0), 0)
        return _table(
            {
                "arc": lanes // 2,
                "node": np.array(self.network.nodes.id, dtype=object)[legs.head[queued[first]]],
                "amount": _tidy(_sums(group, amount, lanes.size)),
                "most": _extreme(np.fmax, owner, np.cumsum(gained), lanes.size),  # each queue ends empty
                "start": _extreme(np.fmin, group, leaves - wait, lanes.size),
                "end": _extreme(np.fmax, group, leaves + lasts, lanes.size),
                "longest": _extreme(np.fmax, group, wait, lanes.size),
            }
        )

    def at(self, minutes: Sequence[float] | Floats) -> Moments:
        """Where everything is at these minutes."""
        legs, arcs, nodes = self._legs, len(self.network.arcs), len(self.network.nodes)
        moments = Moments(*(np.zeros((len(minutes), count)) for count in (arcs, arcs, arcs, nodes, nodes)))
        leaves, spread = legs.enters + legs.minutes, legs.end - legs.start
        rate, over = np.where(self._backward, -1, 1) * legs.carries / legs.lasts, leaves + legs.lasts
        for row, minute in enumerate(minutes):
            now = minute + 1e-9 * self.finish  # a trip that starts at this very minute has taken over
            live = np.flatnonzero((legs.enters <= now) & (now < over))
            arc, lasts, amount = legs.arc[live], legs.lasts[live], legs.carries[live]
            out = passed(minute, leaves[live], lasts)
            moments.on_arc[row] = _sums(arc, amount * (passed(minute, legs.enters[live], lasts) - out), arcs)
            moments.queued[row] = _sums(
                arc, amount * (passed(minute, leaves[live] - legs.wait[live], lasts) - out), arcs
            )
            moments.rate[row] = _sums(arc, rate[live] * (now < legs.enters[live] + lasts), arcs)
            to_go = _sums(legs.source, legs.amount * (1 - passed(minute, legs.start, spread)), nodes)
            moments.waiting[row] = np.where(np.isinf(self._supply), np.inf, self._left + to_go)
            arrived = legs.amount * passed(minute, legs.start + legs.duration, spread)
            moments.kept[row] = _sums(legs.destination, arrived, nodes)
        return moments

    @cached_property
    def stranded(self) -> tuple[Stranded, ...]:
        """Who is left, and what is in their way."""
        if not self.left:
            return ()
        return find_stranded(Roads(self.network, self.beta, self.storage), self._left, self._kept, self.deadline)

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """What the user should know about how the network was counted."""
        network, nodes, arcs, beta = self.network, self.network.nodes, self.network.arcs, self.beta
        notices = []
        if not arcs.time.any():
            notices.append("No arc has a travel time, so every trip arrives the moment it leaves.")
        estimated = np.flatnonzero(nodes.is_source & (nodes.supply.at(0.001) != nodes.supply.at(0.999)))
        if estimated.size:
            counts = listing([f"{number(self._supply[i])} at {nodes.id[i]}" for i in estimated])
            notices.append(
                "A supply that is an estimate counts at its high side here: to be surer that everything is out, "
                f"expect more of it. At {percent(beta)} confidence that is {counts}."
            )
        if arcs.minimum.any():
            forced = listing([network.arc_label(i) for i in np.flatnonzero(arcs.minimum).tolist()])
            notices.append(f"Minimums play no part in a timetable, so it may send less along {forced}.")
        cut = [f"the capacity of {network.arc_label(i)}" for i in arcs.capacity.cut_to_zero(beta)]
        for field in ("supply", "demand", "throughput", "storage")[: 3 + self.storage]:
            side = 1 - beta if field == "supply" else beta
            cut += [f"the {field} of {nodes.id[i]}" for i in getattr(nodes, field).cut_to_zero(side)]
        if cut:
            notices.append(
                f"At {percent(beta)} confidence the estimate falls below 0, and counts as 0, for {listing(cut)}."
            )
        if self.deadline is None and self.at_most - self.total > 0.01 * (self.left or self.total):
            notices.append(
                f"Trips are timed in steps of {number(self.step)} minutes, and are never rounded to be faster. Finer "
                f"timing might move up to {number(self.at_most - self.total)} more before the arcs close."
            )
        return tuple(notices)

    def __repr__(self) -> str:
        amounts = f"delivered {self.delivered:g}, stored {self.stored:g}, left {self.left:g}"
        return f"<Timetable at β={self.beta:g}: finish {self.finish:g}, {amounts}>"
