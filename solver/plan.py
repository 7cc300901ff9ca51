"""The best plan at one confidence."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver.arrays import Floats, Mask
from solver.errors import InfeasibleError, NetworkError, StowflowError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Part, Reduction, to_be_served
from solver.flow.routes import Route, split_into_routes
from solver.flow.shares import even_shares
from solver.flow.solution import Solution
from solver.network import Network
from solver.phrase import Phrase
from solver.readable import listing, percent, quoted

if TYPE_CHECKING:
    import pandas as pd

_SHARED = {"sources": Part.SUPPLY, "sinks": Part.DEMAND}
_LOWEST_CONFIDENCE = 0.01  # that the screens offer


def _table(columns: object, names: tuple[str, ...] | None = None) -> "pd.DataFrame":
    import pandas as pd  # half a second that a curve on the command line does not need

    return pd.DataFrame(columns, columns=names)


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """A proved best plan. Its tables are made on first use."""

    network: Network
    beta: float
    rule: str
    storage: bool
    amount: float | None
    _solution: Solution
    fair: str | None = None
    high_side: bool = False
    # These two are for `solver/cautious.py` to fill in.
    high_sides: Mapping[str, "Plan"] = field(default_factory=dict)
    unrounded: "Plan | None" = None

    def deciding(self, measure: str) -> "Plan":
        """The solve that says who is "left", or what is "unmet"."""
        return self.high_sides.get(measure, self)

    @property
    def delivered(self) -> float:
        return self._solution.delivered

    @property
    def stored(self) -> float:
        return self._solution.stored

    @property
    def total(self) -> float:
        return self._solution.total

    @property
    def cost(self) -> float:
        return (self.unrounded or self)._solution.cost

    @property
    def left(self) -> float:
        """What stays at the sources that have a finite supply."""
        return self._solution.spare(Part.SUPPLY)

    @property
    def unmet(self) -> float:
        """What the sinks that have a finite demand lack."""
        return self._solution.spare(Part.DEMAND)

    @cached_property
    def arcs(self) -> "pd.DataFrame":
        """A row per arc, in input order. A negative flow runs backwards along a two-way arc."""
        arcs, ids = self.network.arcs, np.array(self.network.nodes.id, dtype=object)
        flow = self._carried(Part.ARC, len(arcs)) - self._carried(Part.REVERSE, len(arcs))
        capacity = np.where(arcs.shut, 0, arcs.capacity.at(self.beta))
        if self.unrounded:
            capacity = np.floor(capacity + 1e-6)
        full = self._full(len(arcs), Part.ARC, Part.REVERSE)
        columns = {
            "from": ids[arcs.tail],
            "to": ids[arcs.head],
            "capacity": np.where(full, np.abs(flow), _without_noise(capacity)),
            "flow": flow,
            "name": np.array(arcs.name, dtype=object),
            "unit_cost": arcs.cost,
            "cost": _without_noise(np.abs(flow) * arcs.cost),
            "full": full,
        }
        return _table(columns)

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row per node, in input order.

        `storage`, `supply` and `demand` are the limits at this confidence, and 0 where they do not apply.
        """
        nodes = self.network.nodes
        storage = _without_noise(nodes.storage.at(self.beta)) if self.storage else np.zeros(len(nodes))
        columns = {
            "id": np.array(nodes.id, dtype=object),
            "role": np.array(nodes.roles, dtype=object),
            "stored": self._carried(Part.STORAGE, len(nodes)),
            "storage": self._limit(Part.STORAGE, len(nodes)) if self.unrounded else storage,
            "supplied": self._carried(Part.SUPPLY, len(nodes)),
            "delivered": self._carried(Part.DEMAND, len(nodes)),
            "supply": self._limit(Part.SUPPLY, len(nodes)),
            "demand": self._limit(Part.DEMAND, len(nodes)),
        }
        return _table(columns)

    @cached_property
    def routes(self) -> "pd.DataFrame":
        """A row per route: path (node ids), amount, unit_cost, cost, ends, and arcs (their positions)."""
        return _table(split_into_routes(self._solution), Route._fields)

    @cached_property
    def notices(self) -> tuple[str, ...]:
        """What the user should know about the bounds at this confidence."""
        network, nodes = self.network, self.network.nodes
        cut = [f"the capacity of {network.arc_label(i)}" for i in network.arcs.capacity.cut_to_zero(self.beta)]
        served = to_be_served(network) if self.high_side else None
        for name in ("supply", "demand", "throughput", "storage")[: 3 + self.storage]:
            beta = 1 - self.beta if served and served.field == name else self.beta
            cut += [f"the {name} of {nodes.id[i]}" for i in getattr(nodes, name).cut_to_zero(beta)]
        if not cut:
            return ()
        return (f"At {percent(self.beta)} confidence the estimate falls below 0, and counts as 0, for {listing(cut)}.",)

    def _carried(self, part: Part, count: int) -> Floats:
        reduction, values = self._solution.reduction, np.zeros(count)
        values[reduction.owner[reduction.edges[part]]] = self._solution.flow[reduction.edges[part]]
        return values

    def _limit(self, part: Part, count: int) -> Floats:
        """A limit that is reached is given as what is carried, so that the two differ by exactly 0."""
        solution, limits = self._solution, np.zeros(count)
        edges = solution.reduction.edges[part]
        limits[solution.reduction.owner[edges]] = np.where(
            solution.short[edges], _without_noise(solution.upper[edges]), solution.flow[edges]
        )
        return limits

    def _full(self, count: int, *parts: Part) -> Mask:
        solution, full = self._solution, np.zeros(count, dtype=bool)
        edges = np.concatenate([solution.reduction.edges[part] for part in parts])
        full[solution.reduction.owner[edges[solution.full[edges] & (solution.ticks[edges] > 0)]]] = True
        return full

    def __repr__(self) -> str:
        return f"<Plan at β={self.beta:g}: delivered {self.delivered:g}, stored {self.stored:g}, cost {self.cost:g}>"


def _without_noise(values: Floats) -> Floats:
    """Round to 14 digits, so that a download shows 4.6 and not 4.6000000000000005."""
    ordinary = (values > 1e-8) & (values < 1e13)
    factor = 10 ** (13 - np.floor(np.log10(np.where(ordinary, values, 1))))
    return np.where(ordinary, np.rint(values * factor) / factor, values)


def solve(
    network: Network,
    beta: float,
    rule: str = "cheapest",
    storage: bool = True,
    amount: float | None = None,
    *,
    fair: str | None = None,
    high_side: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Plan:
    """Deliver the most, then store the most by the rule, then spend the least. With an amount, move exactly that.

    `fair` is "sources" or "sinks": before the cost, it makes the smallest share of a supply (or of a demand) as large
    as it can be, then the next smallest. That takes many solves, and `progress` gets the share of them that is done.

    With `high_side`, an evacuation's supplies, or the demands for water or goods, count as Φ⁻¹(β), as on the screens.

    Raises InfeasibleError if no plan exists, UnboundedError if nothing limits the flow, NetworkError on bad input.

    >>> from solver import load
    >>> solve(load("sample_networks/paper-example.json"), 0.7)
    <Plan at β=0.7: delivered 6, stored 1.2, cost 82.4>
    """
    if fair not in (None, *_SHARED):
        raise NetworkError(f"Shares cannot be made even among {quoted(fair)}. Choose sources or sinks.")
    report = progress or (lambda share: None)
    # Always a cold start: among equally good plans, a warm one would pick by what was solved before.
    optimiser = Optimiser(Reduction.of(network, storage, high_side), rule, amount)
    try:
        solution = optimiser.solve(beta)
    except InfeasibleError as error:
        if beta > _LOWEST_CONFIDENCE and _has_plan(optimiser, _LOWEST_CONFIDENCE):
            error.args = (Phrase("{} A lower confidence would also do.", *error.args),)
        raise
    if fair:
        solution = even_shares(solution, _SHARED[fair], optimiser.prices, report)
    plan = Plan(network, float(beta), rule, bool(storage), amount, solution.without_cycles(), fair, high_side)
    report(1.0)
    return plan


def _has_plan(optimiser: Optimiser, beta: float) -> bool:
    try:
        optimiser.solve(beta)
    except StowflowError:
        return False
    return True
