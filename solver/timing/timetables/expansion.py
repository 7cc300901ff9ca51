"""The time-expanded network: a copy of each chain for each step at which it can matter."""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.scaling import HEADROOM
from solver.timing.timetables.flows import NEARLY, Flows
from solver.timing.timetables.grid import HAIR, Grid, steps_down
from solver.timing.timetables.steps import divisor

SOURCE, SINK = 0, 1
_TICKS_PER_STEP = 16  # how finely times are priced when they are not whole steps
_LONG = 600  # steps; along longer queues push-relabel can be a hundred times slower than the simplex
_ROUGH_WEIGHT = 1000  # of arrival against time on the way, which is enough where times are rounded anyway


class Expansion:
    """Its edges are the copies of chains, then the steps of waiting in a queue, then the supplies and the exits.

    For the first two kinds, `chain` is the chain's position or -1, and `enters` the minute at which the step begins.
    With `afterwards`, a last layer without rates stands for all the time after the horizon.
    """

    def __init__(self, grid: Grid, horizon: float, ceiling: float, afterwards: bool = False) -> None:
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

        # Vertices: the two ends, one per supply or exit, then the timed vertices, layer by layer.
        self.ends: Ints = np.setdiff1d(np.concatenate([grid.supply, grid.exit]), [-1])
        self._timed: Ints = np.unique(np.concatenate([grid.tail, grid.head]))
        last_layer = int(horizon / step) + 2
        self._vertex_count = 2 + self.ends.size + (last_layer + 3) * self._timed.size
        tails = [self._vertex(column(grid.tail, grid.queues), self.supply, steps)]
        heads = [self._vertex(column(grid.head, grid.queues), self.exit, steps + column(grid.delay, 1))]
        gathers, supplies = 2 + np.arange(self.ends.size), roads.is_supply[self.ends]
        tails.append(np.where(supplies, SOURCE, gathers))
        heads.append(np.where(supplies, gathers, SINK))
        if afterwards:
            lasting = grid.last_entry + grid.takes > horizon + HAIR * step
            last_steps = steps_down(horizon - grid.clock[grid.queues], step).astype(np.int64) - 1
            tails += [self._vertex(grid.tail, grid.supply, last_layer)[lasting]]
            heads += [self._vertex(grid.head, grid.exit, last_layer)[lasting]]
            tails += [self._vertex(grid.queues, -1, last_steps)]
            heads += [self._vertex(grid.queues, -1, last_layer)]
        per_step = divisor(step, roads.network.period or 1)
        self.flows = Flows(np.concatenate(tails), np.concatenate(heads), SOURCE, SINK, ceiling, per_step)
        self._capacity = np.full(self.flows.tail.size, np.inf)
        self._capacity[: row.size] = column(grid.rate, np.inf) * step
        self._gathering = slice(row.size, row.size + self.ends.size)
        self._capacity[self._gathering] = roads.amount[self.ends]

    def _vertex(self, vertex: Ints, end: Ints | int, layer: Ints | int) -> Ints:
        timed = self.ends.size + (layer + 2) * self._timed.size + np.searchsorted(self._timed, vertex)
        return 2 + np.where(np.asarray(end) >= 0, np.searchsorted(self.ends, end), timed)

    def _prices(self) -> tuple[Ints, int]:
        """Each goal outweighs what a simple cycle can change of the next: delivered, stored, arrival, time on the way.

        Time on the way is arrival less departure, and a simple cycle passes each supply and each exit once.
        """
        grid = self.grid
        tick = grid.step if grid.exact else grid.step / _TICKS_PER_STEP
        span = (int(self.horizon / tick) + 2) * (self.ends.size + 1)
        arrival_weight = max(1, min(span if grid.exact else _ROUGH_WEIGHT, HEADROOM // (64 * span)))
        storing = (arrival_weight + 2) * span + self._capacity.size
        cost = np.zeros(self._capacity.size, dtype=np.int64)
        cost[: self.chain.size] = np.rint(self._takes / tick)
        arrives = (self.enters + self._takes)[self.arriving]
        cost[self.arriving] += arrival_weight * np.rint(arrives / tick).astype(np.int64)
        cost[self._gathering] = storing * grid.roads.is_store[self.ends]

        turns, weight = self._turns()
        if 64 * storing * weight > HEADROOM:
            return cost, 2 * storing
        cost *= weight
        cost[: turns.size] += turns
        return cost, 2 * storing * weight

    def _turns(self) -> tuple[Ints, int]:
        """Prices that only break ties, and the weight that outweighs them.

        Sources behind one bottleneck could swap places at any step. Charging each for lateness by its rank makes them
        take turns, the nearest to safety first, so that each leaves in one spell and not in dozens.
        """
        roads = self.grid.roads
        supplies = self.ends[roads.is_supply[self.ends]]
        rank = np.zeros(roads.tail.size, dtype=np.int64)
        rank[supplies[np.argsort(-roads.to_exit[roads.head[supplies]], kind="stable")]] = np.arange(supplies.size)
        lateness = np.where(self.supply >= 0, steps_down(self.enters, self.grid.step), 0).astype(np.int64)
        passed = supplies.size if self.grid.exact else min(supplies.size, 4)  # supplies on one cycle
        return rank[self.supply] * lateness, int(lateness.max(initial=0)) * (supplies.size - 1) * passed + 1

    def obstacle(self, amount: float) -> Mask | None:
        """None if this much can move. Otherwise the supplies and exits that are used up, as edges of the roads.

        This is several times quicker than finding the best flow.
        """
        # Where the amount is all that there is, each limit that holds it back may have lost a tick to rounding.
        closing = np.isfinite(self.grid.last_entry[self.chain]) & (self.chain >= 0)
        amount = amount * NEARLY - (self.ends.size + int(closing.sum())) / self.flows.per_unit
        if self.horizon > _LONG * self.grid.step and self.grid.queues.size:
            beyond = None if self.most() >= amount else np.flatnonzero(~self.flows.source_side(self._vertex_count))
        else:
            beyond = self.flows.barrier(self._capacity, amount)
        if beyond is None:
            return None
        is_supply = self.grid.roads.is_supply
        spent = np.zeros_like(is_supply)
        spent[self.ends] = np.isin(2 + np.arange(self.ends.size), beyond) == is_supply[self.ends]
        return spent

    def most(self) -> float:
        self.flows.price(np.zeros(self._capacity.size, dtype=np.int64), 1)
        return self.flows.solve(self._capacity)

    def solve(self) -> float:
        """Leaves `flows` at the best flow, and returns how much that moves."""
        self.flows.price(*self._prices())
        return self.flows.solve(self._capacity)
