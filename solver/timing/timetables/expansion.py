"""The time-expanded network: a copy of each chain for each step at which it can matter. docs/model.md draws one.

    SOURCE ──amount──> supply ──> (vertex, step) ──rate × step──> (vertex, later step) ──> exit ──amount──> SINK

A supply or an exit is one vertex for all steps, so that its amount is shared among them. While people are still
setting off, a supply has a vertex for each step too, fed from the next step's by an edge that carries no more than
have set off by then.
"""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.flow.scaling import HEADROOM
from solver.timing.timetables.flows import Flows
from solver.timing.timetables.grid import Grid
from solver.timing.timetables.reserved import free_share
from solver.timing.timetables.steps import consecutive, divisor, steps_down
from solver.timing.tolerances import NEARLY_ALL, ROUNDING

SOURCE, SINK = 0, 1
_PRICES_PER_STEP = 16  # how finely times are priced when they are not whole steps
_LONG_QUEUE = 400  # steps; along longer queues push-relabel can be a hundred times slower than the simplex
_ROUGH_WEIGHT = 1000  # of arrival against time on the way, which is enough where times are rounded anyway


class Expansion:
    """Edge i is a copy of the grid's `chain[i]`, entered from minute `enters[i]`. Then come the `terminals`.

    Those are the supplies and exits, as edges of the roads. Terminal j is vertex 2 + j, and the timed vertices follow,
    step by step. The steps of supplies are the vertices below 0. With `open_ended`, a last layer without rates stands
    for all the time after the horizon. With `at_once`, the departure curve is ignored, which can only help.
    """

    def __init__(
        self, grid: Grid, horizon: float, ceiling: float, open_ended: bool = False, at_once: bool = False
    ) -> None:
        self.grid, self.horizon, self.ceiling, roads = grid, horizon, ceiling, grid.roads
        windows = grid.windows(horizon, must_exit=not open_ended)
        self.chain, steps = consecutive(*windows)
        free = free_share(grid, *windows)
        volume = np.multiply(grid.rate[self.chain] * grid.step, free, out=np.zeros(free.size), where=free > 0)
        self.enters: Floats = grid.opens[self.chain] + steps * grid.step
        self.terminals: Ints = np.setdiff1d(np.concatenate([grid.supply, grid.exit]), [-1])
        self._timed: Ints = np.unique(np.concatenate([grid.tail, grid.head]))

        vertex, is_supply = 2 + np.arange(self.terminals.size), roads.is_supply[self.terminals]
        edges = [
            self._edges(self.chain, steps, steps + grid.delay[self.chain], volume),
            (np.where(is_supply, SOURCE, vertex), np.where(is_supply, vertex, SINK), roads.amount[self.terminals]),
        ]
        if roads.gradual.any() and not at_once:
            edges.append(self._setting_off(edges[0][0]))
        if open_ended:
            edges.append(self._last_layer())
        tail, head, self._capacity = map(np.concatenate, zip(*edges, strict=True))
        self.flows = Flows(tail, head, SOURCE, SINK, ceiling, divisor(grid.step, roads.network.period or 1))
        self._add_up(np.flatnonzero(head < 0))

    def _edges(self, chain: Ints, entered: Ints, left: Ints | int, capacity: Floats) -> tuple[Ints, Ints, Floats]:
        """The tails, heads and capacities of copies that are entered and left at these steps."""
        grid = self.grid

        def vertices(place: Ints, terminal: Ints, step: Ints | int) -> Ints:
            layer = step + 2  # a clock that is ahead can make a step negative
            timed = self.terminals.size + layer * self._timed.size + np.searchsorted(self._timed, place)[chain]
            return 2 + np.where(terminal[chain] >= 0, np.searchsorted(self.terminals, terminal)[chain], timed)

        return vertices(grid.tail, grid.supply, entered), vertices(grid.head, grid.exit, left), capacity

    def _setting_off(self, tail: Ints) -> tuple[Ints, Ints, Floats]:
        """The edges down the steps of each supply, with all who set off during each. Moves the copies' `tail` there."""
        grid, roads, supply = self.grid, self.grid.roads, self.grid.supply[self.chain]
        copies = np.flatnonzero((supply >= 0) & roads.gradual[supply])
        supply, clock = supply[copies], grid.supply_clock[supply[copies]]
        steps = steps_down(self.enters[copies] - clock, grid.step)  # a chain on another clock leaves a little later
        start = clock + steps * grid.step - roads.minutes[supply]
        # A grid that is exact for rounded times gives a bound, so it may cut the bends.
        share = roads.curve.share_after_step(start, grid.step, cuts_bends=grid.exact)
        early = share < 1
        copies, supply, steps, share = copies[early], supply[early], steps[early], share[early]

        key = steps + supply * (np.ptp(np.append(steps, 0)) + 1)
        _, first, number = np.unique(key, return_index=True, return_inverse=True)
        above, supply, share, vertex = tail[copies[first]], supply[first], share[first], np.arange(-first.size, 0)
        tail[copies] = vertex[number]
        earlier = np.flatnonzero(np.diff(supply) == 0)
        above[earlier] = vertex[earlier + 1]
        share[earlier + 1] -= share[earlier]
        return above, vertex, roads.amount[supply] * np.round(share, 13).clip(min=0)

    def _add_up(self, edges: Ints) -> None:
        """Each edge down a supply's steps carries all who have set off so far.

        They are added in ticks, so that steps at one rate get the same ticks, and make one trip.
        """
        ticks = self.flows.in_ticks(self._capacity[edges])
        so_far, begins = np.cumsum(ticks), np.append(True, self.flows.tail[edges] >= 0)[:-1]
        self._capacity[edges] = (so_far - (so_far - ticks)[begins][np.cumsum(begins) - 1]) / self.flows.per_unit

    def _last_layer(self) -> tuple[Ints, Ints, Floats]:
        """One copy of each chain that is still open at the horizon. The queues lead to it from their last step."""
        grid, layer = self.grid, int(self.horizon / self.grid.step) + 2
        chain = np.flatnonzero(grid.last_entry + grid.takes > self.horizon + ROUNDING * grid.step)
        entered = np.where(grid.is_queue, steps_down(self.horizon - grid.opens, grid.step) - 1, layer)[chain]
        return self._edges(chain, entered.astype(np.int64), layer, np.full(chain.size, np.inf))

    def solve(self) -> float:
        """Leaves `flows` at the best flow, and returns how much that moves."""
        return self.flows.solve(self._capacity, *self._prices())

    def most(self) -> float:
        return self.flows.solve(self._capacity)

    def exhausted(self) -> Mask | None:
        """None if all of `ceiling` can move. Otherwise the supplies and exits that are used up, as edges of the roads.

        This is several times quicker than finding the best flow.
        """
        grid, vertex = self.grid, 2 + np.arange(self.terminals.size)
        # Where the amount is all that there is, each limit that holds it back may have lost a tick to rounding.
        limits = self._capacity.size - self.chain.size + int(np.isfinite(grid.last_entry[self.chain]).sum())
        amount = self.ceiling * NEARLY_ALL - limits / self.flows.per_unit
        if self.horizon > _LONG_QUEUE * grid.step and grid.is_queue.any():
            sink_side = None if self.most() >= amount else vertex[~self.flows.source_side(vertex)]
        else:
            sink_side = self.flows.narrow_cut(self._capacity, amount)
        if sink_side is None:
            return None
        in_cut = np.isin(vertex, sink_side) == grid.roads.is_supply[self.terminals]
        return np.isin(np.arange(grid.roads.tail.size), self.terminals[in_cut])

    def _prices(self) -> tuple[Ints, int]:
        """The cost of each edge, and of not moving. The goals are: delivered, stored, arrival, time on the way.

        Each outweighs what a simple cycle can change of the next. Time on the way is arrival less departure, and such
        a cycle passes each terminal once, so it changes either by no more than `span`.
        """
        grid, takes = self.grid, self.grid.takes[self.chain]
        unit = grid.step if grid.exact else grid.step / _PRICES_PER_STEP
        span = (int(self.horizon / unit) + 2) * (self.terminals.size + 1)
        arrival_weight = max(1, min(span if grid.exact else _ROUGH_WEIGHT, HEADROOM // (64 * span)))
        storing = (arrival_weight + 2) * span + self._capacity.size

        on_the_way = np.rint(takes / unit).astype(np.int64)
        arrival = np.rint((self.enters + takes) / unit).astype(np.int64) * (grid.exit[self.chain] >= 0)
        cost = np.concatenate([on_the_way + arrival_weight * arrival, storing * grid.roads.is_store[self.terminals]])
        cost = np.pad(cost, (0, self._capacity.size - cost.size))
        tie_breaks, weight = self._tie_breaks()
        if 64 * storing * weight > HEADROOM:
            return cost, 2 * storing
        if grid.roads.gradual.any():  # a source that trickles out for long would hop between routes of one price
            tie_breaks += np.rint(weight * (takes / unit - on_the_way)).astype(np.int64)
        return weight * cost + np.pad(tie_breaks, (0, cost.size - tie_breaks.size)), 2 * storing * weight

    def _tie_breaks(self) -> tuple[Ints, int]:
        """A price for each copy, and the weight that outweighs them.

        Sources behind one bottleneck could swap places at any step. Charging each for lateness by its rank makes them
        take turns, the nearest to safety first, so that each leaves in one spell and not in dozens.
        """
        roads, supply = self.grid.roads, self.grid.supply[self.chain]
        supplies = self.terminals[roads.is_supply[self.terminals]]
        rank = np.zeros(roads.tail.size, dtype=np.int64)
        rank[supplies[np.argsort(-roads.to_exit[roads.head[supplies]], kind="stable")]] = np.arange(supplies.size)
        lateness = np.where(supply >= 0, steps_down(self.enters, self.grid.step), 0).astype(np.int64)
        on_one_cycle = supplies.size if self.grid.exact else min(supplies.size, 4)
        return rank[supply] * lateness, int(lateness.max(initial=0)) * (supplies.size - 1) * on_one_cycle + 1
