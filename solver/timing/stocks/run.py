"""The answer to how long supplies last, and all that can be read from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.network import Network
from solver.timing.result.notices import cut_to_zero
from solver.timing.result.tallies import figure, frame, rounded, sums
from solver.timing.stocks.check import Operation, check_run
from solver.timing.stocks.goals import best_schedule
from solver.timing.stocks.limits import Limits, stock_and_room
from solver.timing.stocks.steps import chosen_step, is_exact
from solver.timing.tolerances import ROUNDING

if TYPE_CHECKING:
    import pandas as pd


def best_run(
    network: Network,
    beta: float,
    horizon: float,
    step: float | None,
    storage: bool,
    progress: Callable[[float], object],
) -> "Endurance":
    limits = Limits(network, beta, horizon, float(chosen_step(network, horizon, step)), storage)
    sent, drawn, met, held = best_schedule(limits, progress)
    operation = Operation(limits.step, limits.clock, limits.delay, sent, drawn, met, held)
    check_run(network, beta, horizon, storage, operation)
    progress(1.0)
    return Endurance(network, beta, horizon, storage, step, limits.demand, operation)


@dataclass(frozen=True, eq=False, repr=False)
class Endurance:
    """Times are minutes from the start, and tables are made on first use."""

    network: Network
    beta: float
    horizon: float
    storage: bool
    asked_step: float | None
    needs: Floats  # the demand, by step and node
    operation: Operation

    @property
    def step(self) -> float:
        return self.operation.step

    @property
    def exact(self) -> bool:
        """Whether all minutes are whole steps. If not, each was rounded to the cautious side."""
        return is_exact(self.network, self.horizon, self.step)

    @cached_property
    def minutes(self) -> Floats:
        """At which each step starts, and then the horizon."""
        return rounded(np.append(np.arange(len(self.needs)) * self.step, self.horizon))

    @cached_property
    def lacking(self) -> Floats:
        """What goes unmet, by step and node."""
        return self.needs * (1 - self.operation.met)

    @property
    def lasts(self) -> float | None:
        """The first minute at which any demand goes unmet, or None."""
        short = np.flatnonzero(self.lacking.any(axis=1))
        return float(self.minutes[short[0]]) if short.size else None

    @property
    def demand(self) -> float:
        """At its high side, over the whole horizon."""
        return figure(self.needs.sum())

    @property
    def delivered(self) -> float:
        return figure((self.needs * self.operation.met).sum())

    @property
    def unmet(self) -> float:
        return figure(self.lacking.sum())

    @property
    def unmet_by_priority(self) -> tuple[float, ...]:
        """For each priority that a sink has, the first first. Those without one come last."""
        nodes = self.network.nodes
        _, rank = np.unique(np.nan_to_num(nodes.priority[nodes.is_sink], nan=np.inf), return_inverse=True)
        return tuple(map(figure, np.bincount(rank, self.lacking.sum(axis=0)[nodes.is_sink])))

    @property
    def cost(self) -> float:
        return figure(self.operation.sent.sum(axis=0) @ self.network.arcs.cost[self.lanes])

    @property
    def summary(self) -> dict[str, Any]:
        names = "beta horizon step exact storage lasts demand delivered unmet cost"
        return {name: getattr(self, name) for name in names.split()}

    @property
    def notices(self) -> tuple[str, ...]:
        levels = {"supply": self.beta, "demand": 1 - self.beta, "throughput": self.beta, "stock": self.beta}
        return tuple(cut_to_zero(self.network, self.beta, levels | ({"storage": self.beta} if self.storage else {})))

    @property
    def lanes(self) -> Ints:
        """The arc of each column of `operation.sent`."""
        return np.append(np.arange(len(self.network.arcs)), np.flatnonzero(self.network.arcs.two_way))

    @cached_property
    def room(self) -> Floats:
        """The most that each node can hold."""
        return stock_and_room(self.network, self.beta, self.storage)[1]

    @property
    def holders(self) -> Mask:
        """The nodes that hold anything at any time."""
        return self.operation.held.max(axis=0) > 0

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row per node, in input order. `first_short` and `short_until` are NaN for one that is never short."""
        nodes, short, held = self.network.nodes, self.lacking > 0, self.operation.held
        ever = np.where(short.any(axis=0), 1, np.nan)
        amounts = {"demand": self.needs, "delivered": self.needs * self.operation.met, "unmet": self.lacking}
        columns = {"id": np.array(nodes.id, dtype=object), "role": np.array(nodes.roles, dtype=object)}
        columns |= {name: rounded(table.sum(axis=0)) for name, table in amounts.items()}
        columns |= {
            "first_short": self.minutes[short.argmax(axis=0)] * ever,
            "short_until": self.minutes[len(short) - short[::-1].argmax(axis=0)] * ever,
            "minutes_short": rounded(np.diff(self.minutes) @ short),
            "supplied": rounded(self.operation.drawn.sum(axis=0)),
            "stock": rounded(held[0]),
            "lowest": rounded(held.min(axis=0)),
        }
        return frame(columns)

    @cached_property
    def arcs(self) -> "pd.DataFrame":
        """A row per arc, in input order. `flow` sums both directions, and `rate` is its limit per minute."""
        network, arcs, sent, count = self.network, self.network.arcs, self.operation.sent, len(self.network.arcs)
        ids, rate = np.array(network.nodes.id, dtype=object), arcs.capacity.at(self.beta) / (network.period or np.nan)
        full = (sent > 0) & (sent >= rate[self.lanes] * self.step * (1 - 1e-6))
        columns = {"from": ids[arcs.tail], "to": ids[arcs.head], "name": np.array(arcs.name, dtype=object)}
        columns |= {"rate": rounded(rate), "flow": rounded(sums(self.lanes, sent.sum(axis=0), count))}
        columns["backward"] = rounded(sums(self.lanes[count:], sent[:, count:].sum(axis=0), count))
        columns["minutes_full"] = rounded(sums(self.lanes, np.diff(self.minutes) @ full, count))
        return frame(columns)

    @cached_property
    def shortages(self) -> "pd.DataFrame":
        """A row for each spell in which a sink is short, the earliest first."""
        turns = np.diff(np.pad(self.lacking.T > 0, ((0, 0), (1, 1))).astype(np.int8))
        (node, start), end = np.nonzero(turns > 0), np.nonzero(turns < 0)[1]
        order = np.argsort(start, kind="stable")
        node, start, end = node[order], start[order], end[order]
        columns = {"id": np.array(self.network.nodes.id, dtype=object)[node]}
        columns |= {"start": self.minutes[start], "end": self.minutes[end]}
        for name, table in (("demand", self.needs), ("unmet", self.lacking)):
            so_far = np.pad(np.cumsum(table, axis=0), ((1, 0), (0, 0)))
            columns[name] = rounded(so_far[end, node] - so_far[start, node])
        return frame(columns)

    @cached_property
    def levels(self) -> "pd.DataFrame":
        """What each node that ever holds anything has at each step: `minute`, `id` and `held`."""
        held, ids = self.operation.held[:, self.holders], np.array(self.network.nodes.id, dtype=object)[self.holders]
        columns = {"minute": np.tile(self.minutes, ids.size), "id": np.repeat(ids, len(held))}
        return frame(columns | {"held": rounded(held.T.ravel())})

    def sent_every(self, minutes: float) -> tuple[Floats, Floats]:
        """The minutes that part the steps into spells of about this length, and by spell what enters each lane."""
        first = np.unique(np.floor(self.minutes[:-1] / minutes + ROUNDING), return_index=True)[1]
        amounts = np.add.reduceat(self.operation.sent, first, axis=0)
        return self.minutes[np.append(first, -1)], rounded(amounts * (amounts > ROUNDING * self.demand / first.size))

    def dispatch(self, every: float | None = None) -> "pd.DataFrame":
        """What enters each arc, each way, in spells of so many minutes or else in each step. Empty ones are left out.

        `arc` is its position, and `from` and `to` are the way that it is taken.
        """
        (edges, amounts), arcs = self.sent_every(every or self.step), self.network.arcs
        (row, lane), (tail, head) = np.nonzero(amounts), arcs.directions
        ids, arc = np.array(self.network.nodes.id, dtype=object), self.lanes[lane]
        columns = {"start": edges[row], "end": edges[row + 1], "arc": arc, "from": ids[tail[lane]]}
        columns |= {"to": ids[head[lane]], "name": np.array(arcs.name, dtype=object)[arc]}
        return frame(columns | {"amount": amounts[row, lane]})

    def __repr__(self) -> str:
        lasts = "all of the horizon" if self.lasts is None else f"{self.lasts:g}"
        return f"<Endurance at β={self.beta:g}: lasts {lasts}, delivered {self.delivered:g}, unmet {self.unmet:g}>"
