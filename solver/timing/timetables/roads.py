"""The network at one confidence, with rates and times on the edges of its reduction."""

import math
from copy import copy
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import NetworkError, UnboundedError
from solver.flow.reduction import Part, Reduction
from solver.network import Network
from solver.phrase import Phrase
from solver.timing.result.notices import least_rate
from solver.timing.timetables.departure_curve import DepartureCurve
from solver.timing.timetables.shortest_paths import earliest_times
from solver.timing.tolerances import ROUNDING


class Reserved(NamedTuple):
    """In each row, other trips take a `share` of the rate of `edge` between two minutes. Sorted by edge."""

    edge: Ints
    start: Floats
    end: Floats
    share: Floats


class Roads:
    """An edge is a *link* (one direction of an arc, or a throughput), a supply, or an *exit* into a sink or store.

    `rate` limits links and `amount` the others; each is infinite where it does not apply. A supply's `minutes` are
    those until its first can set off, and the `gradual` ones then follow the `curve`.
    Nothing reaches a vertex before `earliest`, or gets from it to an exit in under `to_exit`.
    Only `useful` edges can carry anything. With `relax_to`, times are rounded in the flow's favour to its multiples.
    A given `limit` for each edge replaces the network's.
    """

    reserved = Reserved(np.zeros(0, dtype=np.int64), *np.zeros((3, 0)))

    def __init__(
        self, network: Network, beta: float, storage: bool, relax_to: float | None = None, limit: Floats | None = None
    ) -> None:
        self.network, self.beta, self.storage = network, beta, storage
        self.reduction = reduction = Reduction.of(network, storage)
        self.vertex_count, self.source, self.sink = reduction.vertex_count, reduction.source, reduction.sink
        self.tail, self.head, self.owner, part = reduction.tail, reduction.head, reduction.owner, reduction.part
        self.is_arc: Mask = part <= Part.REVERSE
        self.is_link: Mask = self.is_arc | (part == Part.THROUGHPUT)
        self.is_supply: Mask = part == Part.SUPPLY
        self.is_store: Mask = part == Part.STORAGE
        self.is_exit: Mask = self.is_store | (part == Part.DEMAND)
        self.node: Ints = np.arange(self.vertex_count)  # by vertex, since a node with a throughput has two
        self.node[self.tail[part == Part.THROUGHPUT]] = self.head[part == Part.THROUGHPUT]

        if limit is None:
            limit = reduction.upper(beta)
            limit[self.is_supply] = network.nodes.supply.at(1 - beta)[self.owner[self.is_supply]]
            limit[reduction.bypass] = 0
            limit[self.is_link & (limit < least_rate(network, beta))] = 0
        self.limit: Floats = limit
        self.rate: Floats = np.where(self.is_link, self.limit / (network.period or np.nan), np.inf)
        self.amount: Floats = np.where(self.is_link, np.inf, self.limit)
        self.curve = DepartureCurve(network.departure)
        self.gradual: Mask = self.is_supply & np.isfinite(self.limit) & (self.curve.lasts > 0)
        self.finite_supply = float(self.limit[self.is_supply & np.isfinite(self.limit)].sum())
        self.minutes, self.closes = np.zeros(part.size), np.full(part.size, np.inf)
        self.minutes[self.is_arc] = network.arcs.time[self.owner[self.is_arc]]
        self.minutes[self.is_supply] = network.nodes.ready[self.owner[self.is_supply]] + self.curve.delay
        self.closes[self.is_arc] = network.arcs.closes[self.owner[self.is_arc]]
        if relax_to:
            self.minutes = np.floor(self.minutes / relax_to * (1 + 1e-14)) * relax_to
            self.closes = np.ceil(self.closes / relax_to * (1 - 1e-14)) * relax_to

        # Nothing gains by driving on from a sink that takes everything.
        open_sinks = self.tail[self.is_exit & ~self.is_store & np.isinf(self.limit)]
        usable = (self.limit > 0) & ~(self.is_link & np.isin(self.tail, open_sinks))
        self.earliest, _ = self.soonest(usable)
        usable &= self.earliest[self.tail] + self.minutes < self.closes
        self.to_exit, _ = earliest_times(self.head, self.tail, self.minutes, usable, self.only(self.sink))
        self.useful: Mask = usable & np.isfinite(self.to_exit[self.head])
        self.without_stores: Mask = self.useful & ~self.is_store
        self.has_stores = bool((self.useful & self.is_store).any())
        self.closing: Mask = self.useful & np.isfinite(self.closes)
        self._last_use = self.closes
        if self.closing.any():  # the last minute to leave each vertex is the earliest, with time running backwards
            start = np.where(self.only(self.sink) == 0, -np.inf, np.inf)
            backwards, _ = earliest_times(self.head, self.tail, self.minutes, self.useful, start, opens=-self.closes)
            self._last_use = np.minimum(self.closes, -backwards[self.head])

    def without(self, edges: Mask) -> "Roads":
        return Roads(self.network, self.beta, self.storage, limit=np.where(edges, 0, self.limit))

    def only(self, vertex: int) -> Floats:
        """Start times for a search from this vertex alone."""
        return np.where(np.arange(self.vertex_count) == vertex, 0, np.inf)

    def soonest(self, usable: Mask, start: Floats | None = None) -> tuple[Floats, Ints]:
        """When each vertex can first be reached, from the sources or from `start`, and by which edge."""
        start = self.only(self.source) if start is None else start
        return earliest_times(self.tail, self.head, self.minutes, usable, start, closes=self.closes)

    def window(self, horizon: float, edges: Ints) -> Floats:
        """For how many minutes each of these edges can be of use, by the horizon."""
        last = np.minimum(horizon - self.to_exit[self.head[edges]], self._last_use[edges])
        return last - self.minutes[edges] - self.earliest[self.tail[edges]]

    def volume(self, horizon: float, edges: Ints) -> Floats:
        """The most that these edges can carry by the horizon."""
        window = self.window(horizon, edges)
        volume = np.multiply(self.rate[edges], window, out=np.zeros(edges.size), where=window > 0)
        return np.minimum(volume, self.amount[edges] * np.where(self.gradual[edges], self.curve.share_by(window), 1))

    def latecomers(self, minute: float) -> "Roads":
        """For bounds: only those who set off after this minute of the curve, as if they all did so then."""
        late = copy(self)
        late.amount = self.amount * np.where(self.gradual, 1 - self.curve.share_by(np.array(minute)), 1)
        late.minutes, late.gradual = self.minutes + minute * self.gradual, np.zeros_like(self.gradual)
        if self.gradual[self.is_supply & self.useful].all():
            late.earliest = self.earliest + minute * (self.only(self.source) > 0)
        return late

    def ceiling(self, deadline: float) -> float:
        """No timetable moves more, if there is a limit at all: each trip meets a finite amount, or a rate in time."""
        last = float(self.closes[self.closing].max(initial=0)) if deadline == math.inf else deadline
        limited = self.useful & np.isfinite(self.limit)
        return float(self.amount[limited & ~self.is_link].sum() + last * self.rate[limited & self.is_link].sum())

    def check_range(self, most: float) -> None:
        """Refuse a supply so small that, when this much moves, it would be lost in the rounding."""
        supplies = np.flatnonzero(self.useful & self.is_supply)
        if most and self.limit[smallest := int(supplies[self.limit[supplies].argmin()])] < 10 * ROUNDING * most:
            what = Phrase(
                "{} is {:g}, and {:g} can move in all", self.reduction.describe(smallest), self.limit[smallest], most
            )
            raise NetworkError(
                Phrase(
                    "The amounts range too widely for a timetable: {}. Lower the large amounts, or make that one 0.",
                    what,
                )
            )

    def unbounded_route(self, deadline: float | None) -> list[int]:
        """The edges of a route along which there is no end to what can move, if there is one."""
        unlimited = self.useful & np.isinf(self.limit)
        if not (unlimited & self.is_supply).any():
            return []
        reached, way_in = self.soonest(unlimited)
        if deadline is None:  # what has passed the closing arcs can queue, and go on at any rate
            at_any_rate = np.isfinite(reached)
            lasting = self.useful & ~self.closing & np.isinf(self.amount) & ~at_any_rate[self.head]
            reached, onwards = self.soonest(lasting, reached)
            way_in = np.where(at_any_rate, way_in, onwards)
        if reached[self.sink] >= (math.inf if deadline is None else deadline):
            return []
        route = [int(way_in[self.sink])]
        while self.tail[route[0]] != self.source:
            route.insert(0, int(way_in[self.tail[route[0]]]))
        return route

    def check_limited(self, deadline: float | None) -> None:
        """Raises UnboundedError if there is no end to what can move."""
        if not (route := self.unbounded_route(deadline)):
            return
        ids = self.network.nodes.id
        path = [ids[vertex] for vertex in self.head[route] if vertex < len(ids)]
        shown = " → ".join(path if len(path) <= 8 else [*path[:4], "…", *path[-3:]])
        if np.isinf(self.limit[route]).all():
            fault: str = Phrase(
                "Everything on the route {} is unlimited. Give {} a supply, or {an arc} a capacity.", shown, path[0]
            )
        else:
            fault = (
                f"{path[0]} never runs out and {path[-1]} never fills, so the flow along {shown} never ends. "
                f"Give {path[0]} a supply, or set a deadline."
            )
        raise UnboundedError(Phrase("There is no limit. {}", fault), self.reduction.owners(route)[0], path)
