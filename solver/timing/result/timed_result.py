"""An answer over time, and all that can be read from its traffic, however that was found."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.network import Network
from solver.timing.result.arc_loads import arc_columns, arcs_at, queue_columns
from solver.timing.result.passages import Traffic, Trip, Windows
from solver.timing.result.tallies import extreme, figure, frame, rounded, sums
from solver.timing.result.whole_counts import Counts, whole_counts
from solver.timing.tolerances import NEARLY_ALL, ROUNDING

if TYPE_CHECKING:
    import pandas as pd


class Moments(NamedTuple):
    """A row for each minute asked for. The first three have a column per arc, and the others one per node.

    `on_arc` includes what is `queued` there. `rate` is what enters in a minute, negative if backwards.
    `waiting` is still at its source, and `kept` has arrived.
    """

    on_arc: Floats
    queued: Floats
    rate: Floats
    waiting: Floats
    kept: Floats


class Stranded(NamedTuple):
    """Sources that keep `amount` for one `cause`.

    "deadline": more time may get them out. "closes": `arcs` close too soon, and `nodes` are the full sinks and stores
    within reach. "full": all those `nodes` are full. "no route": `arcs` and `nodes`, if any, let nothing by.
    """

    sources: tuple[str, ...]
    amount: float
    cause: str
    arcs: tuple[int, ...]
    nodes: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class TimedResult(ABC):
    """Times are in minutes, and tables are made on first use. A trip that starts at a store draws on what it keeps.

    Each kind of answer says who is `stranded`, and may have its own `notices`, `resolution` and `_SUMMARY`.
    """

    network: Network
    beta: float
    deadline: float | None
    storage: bool
    _trips: tuple[Trip, ...]
    _traffic: Traffic

    _SUMMARY = "beta deadline storage finish mean_arrival delivered stored total left"

    @property
    @abstractmethod
    def stranded(self) -> tuple[Stranded, ...]:
        """Who is left and what is in their way, the largest group first."""

    @property
    def notices(self) -> tuple[str, ...]:
        """What the user should know about how the network was counted."""
        return ()

    @property
    def resolution(self) -> float:
        """A pause between trips of about so many minutes may be due to the method alone."""
        return 0.0

    @property
    def summary(self) -> dict[str, Any]:
        """The figures that head a download."""
        return {name: getattr(self, name) for name in self._SUMMARY.split()}

    @property
    def finish(self) -> float:
        """The last arrival, or 0 if nothing moves."""
        return figure(self._traffic.finish)

    @property
    def mean_arrival(self) -> float:
        amount, (start, lasts) = self._traffic.trips.amount, self._traffic.trips.leaves
        return figure(float(amount @ (start + lasts / 2)) / (figure(amount.sum()) or 1))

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

    @property
    def left_for_certain(self) -> float:
        """The part of `left` that is proved never to get out: under no plan at all, however long it ran."""
        return 0.0

    @cached_property
    def _kept(self) -> Floats:
        trips, nodes = self._traffic.trips, self.network.nodes
        return sums(trips.head, trips.amount, len(nodes)) - self._gone * ~nodes.is_source

    @cached_property
    def _gone(self) -> Floats:
        return sums(self._traffic.trips.tail, self._traffic.trips.amount, len(self.network.nodes))

    @cached_property
    def _supply(self) -> Floats:
        return np.where(self.network.nodes.is_source, self.network.nodes.supply.at(1 - self.beta), 0)

    @cached_property
    def _left(self) -> Floats:
        left = np.where(np.isinf(self._supply), 0, self._supply - self._gone)
        return np.where(left > np.minimum(3 * ROUNDING * self.total, 1e-3 * self._supply), left, 0)

    @cached_property
    def whole_counts(self) -> Counts:
        """For readers: the trips' amounts, and who is left, in whole numbers."""
        trips = self._traffic.trips
        return whole_counts(self.network.nodes, trips.tail, trips.head, trips.amount, self._left)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        """A row per trip, by source and start, as `Trip` describes it."""
        whole, nodes = self._traffic.trips, self.network.nodes
        named = {path: tuple(nodes.id[node] for node in path) for path in {trip.path for trip in self._trips}}
        columns = {
            "path": [named[trip.path] for trip in self._trips],
            "arcs": [trip.arcs for trip in self._trips],
            "minutes": [trip.minutes for trip in self._trips],
            "amount": whole.amount,
            "start": whole.enters.start,
            "end": np.array([trip.end for trip in self._trips], dtype=float),
            "waits": [trip.waits for trip in self._trips],
            "ends": np.where(nodes.is_sink[whole.head], "sink", "storage").astype(object),
            "first_arrival": rounded(whole.leaves.start),
            "last_arrival": rounded(whole.leaves.end),
        }
        return frame(columns)

    @cached_property
    def arrivals(self) -> "pd.DataFrame":
        """What has arrived by each minute at which the pace changes. Straight lines join the rows."""
        trips, nodes = self._traffic.trips, self.network.nodes
        to_sink, from_store = nodes.is_sink[trips.head], ~nodes.is_source[trips.tail]
        drawing, drawn = trips.enters.take(from_store), trips.amount[from_store].sum()
        bends = np.concatenate([[0], trips.leaves.start, trips.leaves.end, drawing.start, drawing.end])
        minutes = np.unique(rounded(bends))

        def passed(windows: Windows, rows: Mask, whole: float) -> Floats:
            rate, (start, lasts) = (trips.amount / windows.lasts)[rows], windows.take(rows)
            changes = np.searchsorted(minutes, rounded(np.concatenate([start, start + lasts])))
            pace = np.cumsum(sums(changes, np.concatenate([rate, -rate]), minutes.size))
            so_far = np.concatenate([[0], np.cumsum(np.maximum(pace[:-1], 0) * np.diff(minutes))])
            return rounded(so_far * (whole / (so_far[-1] or 1)))  # ends on the figure itself

        delivered = passed(trips.leaves, to_sink, self.delivered)
        stored = passed(trips.leaves, ~to_sink, self.stored + drawn) - passed(trips.enters, from_store, drawn)
        total = rounded(delivered + stored)
        return frame({"minute": minutes, "delivered": delivered, "stored": stored, "total": total})

    def safe_by(self, share: float) -> float | None:
        """The minute by which this share of everyone, those who are left included, has arrived, if ever."""
        minutes, delivered, stored, _ = self.arrivals.to_numpy().T
        arrived, wanted = delivered + stored, share * (self.total + self.left)
        enough = np.flatnonzero(arrived >= wanted * NEARLY_ALL)
        if not enough.size or (share > 0 and not self.total):
            return None
        rows = slice(max(enough[0] - 1, 0), enough[0] + 1)
        return figure(np.interp(wanted, arrived[rows], minutes[rows]))

    @cached_property
    def arcs(self) -> "pd.DataFrame":
        """A row per arc, in input order. `flow` sums both directions; `rate` and `peak` are per minute, one way."""
        return frame(arc_columns(self.network, self.beta, self._traffic))

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row per node, in input order. `supply` is at its high side, and `storage` is 0 without storage."""
        nodes = self.network.nodes
        columns = {
            "id": np.array(nodes.id, dtype=object),
            "role": np.array(["junction", "source", "sink"], dtype=object)[nodes.is_source + 2 * nodes.is_sink],
            "supply": rounded(self._supply),
            "supplied": rounded(self._gone),
            "left": rounded(self._left),
            "delivered": rounded(self._kept * nodes.is_sink),
            "stored": rounded(self._kept * ~nodes.is_sink),
            "storage": rounded(nodes.storage.at(self.beta)) if self.storage else np.zeros(len(nodes)),
        }
        return frame(columns)

    @cached_property
    def sources(self) -> "pd.DataFrame":
        """A row per source, in input order. Its minutes are NaN if nothing leaves it."""
        trips, nodes = self._traffic.trips, self.network.nodes
        count, to_sink = len(nodes), nodes.is_sink[trips.head]
        columns = {
            "id": np.array(nodes.id, dtype=object),
            "area": np.array(nodes.area, dtype=object),
            "ready": nodes.ready,
            "supply": rounded(self._supply),
            "moved": rounded(self._gone),
            "delivered": rounded(sums(trips.tail, trips.amount * to_sink, count)),
            "stored": rounded(sums(trips.tail, trips.amount * ~to_sink, count)),
            "left": rounded(self._left),
            "first_departure": extreme(np.fmin, trips.tail, trips.enters.start, count),
            "last_departure": extreme(np.fmax, trips.tail, trips.enters.end, count),
            "last_arrival": extreme(np.fmax, trips.tail, trips.leaves.end, count),
        }
        return frame({name: column[nodes.is_source] for name, column in columns.items()})

    @cached_property
    def queues(self) -> "pd.DataFrame":
        """A row per arc and end at which flow queues: how much in all, the `most` at once, the `longest` wait."""
        return frame(queue_columns(self.network, self._traffic.queues))

    def at(self, minutes: Sequence[float] | Floats) -> Moments:
        """Where everything is at these minutes."""
        trips, count, is_source = self._traffic.trips, len(self.network.nodes), self.network.nodes.is_source
        staying = np.where(np.isinf(self._supply), np.inf, self._left)
        waiting, kept = np.zeros((2, len(minutes), count))
        for row, minute in enumerate(minutes):
            to_go = sums(trips.tail, trips.amount * (1 - trips.enters.share_by(minute)), count)
            arrived = sums(trips.head, trips.amount * trips.leaves.share_by(minute), count)
            waiting[row], kept[row] = staying + to_go * is_source, arrived - (self._gone - to_go) * ~is_source
        return Moments(*arcs_at(self.network, self._traffic, np.asarray(minutes, dtype=float)), waiting, kept)

    def __repr__(self) -> str:
        amounts = f"delivered {self.delivered:g}, stored {self.stored:g}, left {self.left:g}"
        return f"<{type(self).__name__} at β={self.beta:g}: finish {self.finish:g}, {amounts}>"
