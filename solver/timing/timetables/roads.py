"""The network at one confidence, with rates and times on the edges of its reduction."""

import math

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.errors import NetworkError, UnboundedError
from solver.flow.reduction import Part, Reduction
from solver.network import Network
from solver.timing.timetables.shortest_paths import earliest_times


class Roads:
    """An edge is a *link* (one direction of an arc, or a throughput), a supply, or an *exit* into a sink or store.

    `rate` limits links and `amount` the others; each is infinite where it does not apply. A supply's `minutes` are
    those until it is ready. Nothing reaches a vertex before `earliest`, or gets from it to an exit in under `to_exit`.
    Only `useful` edges can carry anything. With `flatter_to`, times are rounded in the flow's favour to its multiples.
    """

    def __init__(self, network: Network, beta: float, storage: bool, flatter_to: float | None = None) -> None:
        self.network, self.beta, self.storage = network, beta, storage
        self.reduction = reduction = Reduction.of(network, storage)
        self.vertex_count, self.source, self.sink = reduction.vertex_count, reduction.source, reduction.sink
        self.tail, self.head, self.owner, part = reduction.tail, reduction.head, reduction.owner, reduction.part
        self.is_arc: Mask = part <= Part.REVERSE
        self.is_link: Mask = self.is_arc | (part == Part.THROUGHPUT)
        self.is_supply: Mask = part == Part.SUPPLY
        self.is_store: Mask = part == Part.STORAGE
        self.is_exit: Mask = self.is_store | (part == Part.DEMAND)

        self.limit = reduction.upper(beta)
        self.limit[self.is_supply] = network.nodes.supply.at(1 - beta)[self.owner[self.is_supply]]
        self.limit[reduction.bypass] = 0
        self.rate: Floats = np.where(self.is_link, self.limit / (network.period or np.nan), np.inf)
        self.amount: Floats = np.where(self.is_link, np.inf, self.limit)
        self.minutes, self.closes = np.zeros(part.size), np.full(part.size, np.inf)
        self.minutes[self.is_arc] = network.arcs.time[self.owner[self.is_arc]]
        self.minutes[self.is_supply] = network.nodes.ready[self.owner[self.is_supply]]
        self.closes[self.is_arc] = network.arcs.closes[self.owner[self.is_arc]]
        if flatter_to:
            self.minutes = np.floor(self.minutes / flatter_to * (1 + 1e-14)) * flatter_to
            self.closes = np.ceil(self.closes / flatter_to * (1 - 1e-14)) * flatter_to

        # Nothing gains by driving on from a sink that takes everything.
        bottomless = self.tail[self.is_exit & ~self.is_store & np.isinf(self.limit)]
        usable = (self.limit > 0) & ~(self.is_link & np.isin(self.tail, bottomless))
        self.earliest, _ = self.soonest(usable)
        usable &= self.earliest[self.tail] + self.minutes < self.closes
        self.to_exit, _ = earliest_times(self.head, self.tail, self.minutes, usable, self._only(self.sink))
        self.useful: Mask = usable & np.isfinite(self.to_exit[self.head])
        self.without_stores: Mask = self.useful & ~self.is_store
        self.has_stores = bool((self.useful & self.is_store).any())
        self.closing: Mask = self.useful & np.isfinite(self.closes)
        self._last_use = np.minimum(self.closes, self._latest()[self.head]) if self.closing.any() else self.closes

    def _latest(self) -> Floats:
        """The last minute at which each vertex can be left for an exit: the earliest, with time running backwards."""
        start = np.where(np.arange(self.vertex_count) == self.sink, -np.inf, np.inf)
        return -earliest_times(self.head, self.tail, self.minutes, self.useful, start, opens=-self.closes)[0]

    def _only(self, vertex: int) -> Floats:
        return np.where(np.arange(self.vertex_count) == vertex, 0, np.inf)

    def soonest(self, usable: Mask, start: Floats | None = None) -> tuple[Floats, Ints]:
        """When each vertex can first be reached, from the sources or from `start`, and by which edge."""
        start = self._only(self.source) if start is None else start
        return earliest_times(self.tail, self.head, self.minutes, usable, start, closes=self.closes)

    def volume(self, horizon: float, edges: Ints) -> Floats:
        """The most that these edges can carry by the horizon, each in the time during which it can be of use."""
        last = np.minimum(horizon - self.to_exit[self.head[edges]], self._last_use[edges])
        window = last - self.minutes[edges] - self.earliest[self.tail[edges]]
        volume = np.multiply(self.rate[edges], window, out=np.zeros(edges.size), where=window > 0)
        return np.minimum(volume, self.amount[edges])

    def ceiling(self, deadline: float | None) -> float:
        """No timetable moves more, if there is a limit at all: each trip meets a finite amount, or a rate in time."""
        last = float(self.closes[self.closing].max(initial=0)) if deadline is None else deadline
        limited = self.useful & np.isfinite(self.limit)
        return float(self.amount[limited & ~self.is_link].sum() + last * self.rate[limited & self.is_link].sum())

    @property
    def supplies(self) -> float:
        return float(self.limit[self.is_supply].sum())

    def check_range(self, most: float) -> None:
        """Refuse a supply so small that, when this much moves, it would be lost in the rounding."""
        supplies = np.flatnonzero(self.useful & self.is_supply)
        smallest = int(supplies[self.limit[supplies].argmin()])
        if self.limit[smallest] < 1e-8 * most:
            raise NetworkError(
                f"The amounts range too widely for a timetable: {self.reduction.describe(smallest)} is "
                f"{self.limit[smallest]:g}, and {most:g} can move in all. Lower the large amounts, or make that one 0."
            )

    def endless_route(self, deadline: float | None) -> list[int]:
        """The edges of a route along which there is no end to what can move, if there is one."""
        unlimited = self.useful & np.isinf(self.limit)
        if not (unlimited & self.is_supply).any():
            return []
        reached, way_in = self.soonest(unlimited)
        if deadline is None:  # what has passed the closing arcs can queue, and go on at any rate
            flooded = np.isfinite(reached)
            lasting = self.useful & ~self.closing & np.isinf(self.amount) & ~flooded[self.head]
            reached, onwards = self.soonest(lasting, reached)
            way_in = np.where(flooded, way_in, onwards)
        if reached[self.sink] >= (math.inf if deadline is None else deadline):
            return []
        route = [int(way_in[self.sink])]
        while self.tail[route[0]] != self.source:
            route.insert(0, int(way_in[self.tail[route[0]]]))
        return route

    def check_limited(self, deadline: float | None) -> None:
        """Raises UnboundedError if there is no end to what can move."""
        if not (route := self.endless_route(deadline)):
            return
        ids = self.network.nodes.id
        path = [ids[vertex] for vertex in self.head[route] if vertex < len(ids)]
        shown = " → ".join(path if len(path) <= 8 else [*path[:4], "…", *path[-3:]])
        if np.isinf(self.limit[route]).all():
            fault = f"Everything on the route {shown} is unlimited. Give {path[0]} a supply, or an arc a capacity."
        else:
            fault = (
                f"{path[0]} never runs out and {path[-1]} never fills, so the flow along {shown} never ends. "
                f"Give {path[0]} a supply, or set a deadline."
            )
        raise UnboundedError(f"There is no limit. {fault}", self.reduction.owners(route)[0], path)
