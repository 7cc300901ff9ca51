"""The time-expanded network: a copy of each chain for each step at which it can matter."""

from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.reduction import Part
from solver.flow.scaling import HEADROOM
from solver.timing.chains import Chain
from solver.timing.clocks import set_clocks
from solver.timing.flows import Flows
from solver.timing.roads import Roads, quickest

_HAIR = 1e-11  # of a step: what floating point adds to a whole number of steps
SOURCE, SINK = 0, 1
_TICKS_PER_STEP = 16  # how finely times are priced when they are not whole steps


def _steps_up(minutes: Floats, step: float) -> Floats:
    return np.ceil(minutes / step - _HAIR)


def _steps_down(minutes: Floats, step: float) -> Floats:
    return np.floor(minutes / step + _HAIR)


class Grid:
    """Chains on their clocks. Step k enters a chain from `opens + k × step`, and leaves it `delay` steps later.

    `takes` is the chain's minutes, rounded up as far as that needs. `supply` and `exit` are edges of `roads`, or -1.
    """

    def __init__(self, roads: Roads, chains: list[Chain], queues: Mask, step: float, exact: bool) -> None:
        self.roads, self.chains, self.step, self.exact = roads, chains, step, exact
        rows = [(c.tail, c.head, c.edges[0], c.edges[-1]) for c in chains]
        self.tail, self.head, first, last = np.array(rows, dtype=np.int64).reshape(-1, 4).T
        self.rate, self.minutes, self.last_entry = np.array([chain[3:6] for chain in chains]).reshape(-1, 3).T
        self.supply: Ints = np.where(self.tail == roads.source, first, -1)
        self.exit: Ints = np.where(self.head == roads.sink, last, -1)
        departs, arrives = self.supply >= 0, self.exit >= 0
        ready = np.where(departs, roads.minutes[first], 0)

        self.clock = clock = np.zeros(roads.vertex_count) if exact else set_clocks(roads, chains, step)
        self.opens = np.where(departs, np.where(arrives, ready, clock[self.head] - self.minutes), clock[self.tail])
        lag = self.opens + self.minutes - clock[self.head]
        self.delay = np.where(arrives, 0, _steps_up(lag, step)).astype(np.int64)
        self.takes = self.minutes + np.where(arrives, 0, np.maximum(self.delay * step - lag, 0))

        every, vertices = np.ones(len(chains), dtype=bool), np.arange(roads.vertex_count)
        start, end = (np.where(vertices == vertex, 0, np.inf) for vertex in (roads.source, roads.sink))
        self.earliest, _ = quickest(self.tail, self.head, ready + self.takes, None, every, start)
        self.to_exit, _ = quickest(self.head, self.tail, self.takes, None, every, end)
        self.first_entry: Floats = ready + self.earliest[self.tail]
        self.queues: Ints = np.flatnonzero(queues & np.isfinite(self.earliest + self.to_exit))

    @cached_property
    def crossings(self) -> list[tuple[list[int], list[int], list[float], float]]:
        """For each chain: the nodes that it leads to, its arcs, their minutes, and what rounding adds at its end."""
        roads, arcs = self.roads, self.roads.network.arcs
        arc = np.where(roads.is_arc, roads.owner, -1).tolist()
        node = np.zeros(roads.tail.size, dtype=np.int64)
        for part, ends in ((Part.ARC, arcs.head), (Part.REVERSE, arcs.tail)):
            node[roads.reduction.edges[part]] = ends[roads.owner[roads.reduction.edges[part]]]
        columns: list[list] = [node.tolist(), arc, roads.minutes.tolist()]
        rounding = np.where(self.takes - self.minutes > _HAIR * self.step, self.takes - self.minutes, 0).tolist()
        crossings = []
        for chain, added in zip(self.chains, rounding, strict=True):
            nodes, crossed, minutes = ([column[e] for e in chain.edges if arc[e] >= 0] for column in columns)
            crossings.append((nodes, crossed, minutes, added))
        return crossings

    @property
    def last_closure(self) -> float:
        """By when everything has left the chains that close."""
        return float(np.max(self.last_entry + self.takes, where=np.isfinite(self.last_entry), initial=0))

    def windows(self, horizon: float, to_exit: Floats) -> tuple[Floats, Floats]:
        """The first step and the number of steps of each chain, and then of each queue."""
        opens = np.concatenate([self.opens, self.clock[self.queues]])
        soonest = np.concatenate([self.first_entry, self.earliest[self.queues]])
        latest = np.minimum(self.last_entry, horizon - self.takes - to_exit[self.head])
        latest = np.concatenate([latest, horizon - self.step - to_exit[self.queues]])
        first = _steps_up(np.minimum(soonest, 2 * horizon) - opens, self.step)
        return first, np.maximum(_steps_down(latest - opens, self.step) - first, 0)

    def size(self, horizon: float) -> float:
        return float(self.windows(horizon, self.to_exit)[1].sum())


class Expansion:
    """Its edges are the copies of chains, then the steps of waiting in a queue, then the supplies and the exits.

    For the first two kinds, `chain` is the chain's position or -1, and `enters` the minute at which the step begins.
    With `afterwards`, a last layer without rates stands for all the time after the horizon.
    """

    def __init__(self, grid: Grid, horizon: float, ceiling: float, divisor: int, afterwards: bool = False) -> None:
        self.grid, self.horizon, roads, step = grid, horizon, grid.roads, grid.step
        windows = grid.windows(horizon, np.zeros_like(grid.to_exit) if afterwards else grid.to_exit)
        first, count = (column.astype(np.int64) for column in windows)
        row = np.repeat(np.arange(count.size), count)
        steps = np.arange(row.size) - (np.cumsum(count) - count - first)[row]

        def column(of_chains: np.ndarray, of_queues: object) -> np.ndarray:
            return np.concatenate([of_chains, np.broadcast_to(np.array(of_queues), grid.queues.shape)])[row]

        self.chain: Ints = column(np.arange(len(grid.chains)), -1)
        self.enters: Floats = column(grid.opens, grid.clock[grid.queues]) + steps * step
        self._takes: Floats = column(grid.takes, step)
        self.supply, self.exit = column(grid.supply, -1), column(grid.exit, -1)
        self.arriving: Ints = np.flatnonzero(self.exit >= 0)
        self.arrival_ends: Floats = (self.enters + self._takes + step)[self.arriving]

        # Vertices: the two ends, one per supply or exit, then the timed vertices, layer by layer.
        self.ends: Ints = np.setdiff1d(np.concatenate([grid.supply, grid.exit]), [-1])
        self._timed: Ints = np.unique(np.concatenate([grid.tail, grid.head]))
        last_layer = int(horizon / step) + 2
        self.vertex_count = 2 + self.ends.size + (last_layer + 3) * self._timed.size
        tails = [self._vertex(column(grid.tail, grid.queues), self.supply, steps)]
        heads = [self._vertex(column(grid.head, grid.queues), self.exit, steps + column(grid.delay, 1))]
        gathers, supplies = 2 + np.arange(self.ends.size), roads.is_supply[self.ends]
        tails.append(np.where(supplies, SOURCE, gathers))
        heads.append(np.where(supplies, gathers, SINK))
        if afterwards:
            lasting = grid.last_entry + grid.takes > horizon + _HAIR * step
            last_steps = _steps_down(horizon - grid.clock[grid.queues], step).astype(np.int64) - 1
            tails += [self._vertex(grid.tail, grid.supply, last_layer)[lasting]]
            heads += [self._vertex(grid.head, grid.exit, last_layer)[lasting]]
            tails += [self._vertex(grid.queues, -1, last_steps)]
            heads += [self._vertex(grid.queues, -1, last_layer)]
        self.flows = Flows(np.concatenate(tails), np.concatenate(heads), SOURCE, SINK, ceiling, divisor)
        self._capacity = np.full(self.flows.tail.size, np.inf)
        self._capacity[: row.size] = column(grid.rate, np.inf) * step
        self._gathering = slice(row.size, row.size + self.ends.size)
        self._capacity[self._gathering] = roads.amount[self.ends]
        if afterwards:
            self.flows.price(np.zeros(self._capacity.size, dtype=np.int64), 1)
        else:
            self.flows.price(*self._prices())

    def _vertex(self, vertex: Ints, end: Ints | int, layer: Ints | int) -> Ints:
        timed = self.ends.size + (layer + 2) * self._timed.size + np.searchsorted(self._timed, vertex)
        return 2 + np.where(np.asarray(end) >= 0, np.searchsorted(self.ends, end), timed)

    def _prices(self) -> tuple[Ints, int]:
        """Each goal outweighs what a simple cycle can change of the next: delivered, stored, arrival, time on the way.

        Time on the way is arrival less departure, and a simple cycle passes each supply and each exit once.
        """
        roads, tick = self.grid.roads, self.grid.step / (1 if self.grid.exact else _TICKS_PER_STEP)
        span = (int(self.horizon / tick) + 2) * (self.ends.size + 1)
        arrival_weight = max(1, min(span, HEADROOM // (64 * span)))
        storing = (arrival_weight + 2) * span + self._capacity.size
        cost = np.zeros(self._capacity.size, dtype=np.int64)
        cost[: self.chain.size] = np.rint(self._takes / tick)
        cost[self.arriving] += arrival_weight * np.rint(self.arrival_ends / tick).astype(np.int64)
        cost[self._gathering] = storing * roads.is_store[self.ends]
        return cost, 2 * storing

    def solve(self, finish: float) -> float:
        """The most that can arrive by this minute."""
        capacity = self._capacity.copy()
        capacity[self.arriving[self.arrival_ends > finish + _HAIR * self.grid.step]] = 0
        self.flows.forget()
        return self.flows.solve(capacity)

    def cut(self) -> tuple[Floats, Mask]:
        """After a solve: from when more could be sent to each vertex, and the supplies and exits that are used up."""
        grid, side = self.grid, self.flows.source_side(self.vertex_count)
        spent = np.zeros(grid.roads.tail.size, dtype=bool)
        spent[self.ends] = side[2 : 2 + self.ends.size] != grid.roads.is_supply[self.ends]
        layers = side[2 + self.ends.size :].reshape(-1, self._timed.size)
        since = np.full(grid.roads.vertex_count, np.inf)
        first = grid.clock[self._timed] + (layers.argmax(axis=0) - 2) * grid.step
        since[self._timed] = np.where(layers.any(axis=0), first, np.inf)
        return since, spent
