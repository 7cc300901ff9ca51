"""Lane reversal: the one-way arcs to turn round, so that the most is delivered and then the most moves.

An arc that may run both ways is used in only one, so a plan with every such arc two-way is the best choice of
directions. Then each arc that this plan turns is refused its turn, for good unless that loses something. Fewer turns
never help, so one that is needed then stays needed, and one pass leaves none to spare.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.arrays import Ints, Mask
from solver.errors import NetworkError
from solver.flow.engine import Engine, FlowProblem
from solver.flow.optimiser import Optimiser
from solver.flow.proof import prove_optimal, require
from solver.flow.reduction import Part, Reduction
from solver.flow.stages import among_best, cheapest
from solver.network import Network
from solver.network.changes import Edit, as_edit
from solver.studies.advice import advise, over_time


@dataclass(frozen=True)
class Reversal:
    """`arcs` are the positions of the arcs to turn. `delivered` and `total` are the figures afterwards."""

    network: Network
    beta: float
    arcs: tuple[int, ...]
    delivered: float
    total: float

    @property
    def edit(self) -> Edit:
        return as_edit(self.network, arcs={i: {"reverse": True} for i in self.arcs})

    def apply(self) -> Network:
        """A new network, in which these arcs run the other way along the same ground."""
        return self.edit.apply()


def turnable(network: Network) -> Mask:
    """The one-way arcs with no minimum that have an opposite one-way arc."""
    arcs, count = network.arcs, len(network.nodes)
    one_way = ~arcs.two_way & (arcs.tail != arcs.head)
    opposed = np.isin(arcs.head * count + arcs.tail, (arcs.tail * count + arcs.head)[one_way])
    return one_way & opposed & (arcs.minimum == 0)


def reversals(
    network: Network,
    beta: float,
    storage: bool = True,
    *,
    by: str | None = None,
    high_side: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Any:
    """A Reversal: the best choice of arcs to turn round, with none that it could do without.

    With `by`, a question over time gets the Advice of `solver.studies.advice` instead.
    """
    if over_time(network, by):
        if not storage:
            raise NetworkError("Advice over time always counts the storage. Leave out storage=False.")
        return advise(network, beta, "reverse", None, by, progress=progress)
    may_turn = turnable(network)
    reduction = Reduction(network, network.nodes.is_store & bool(storage), may_turn, high_side)
    optimiser = Optimiser(reduction)
    solution = optimiser.solve(beta)
    goals = replace(solution.problem, cost=optimiser.prices.goals(solution.upper))
    backwards = reduction.edges[Part.REVERSE]
    turns = _needed(goals, backwards[may_turn[reduction.owner[backwards]]], progress or (lambda share: None))
    arcs = tuple(np.sort(reduction.owner[turns]).tolist())
    return Reversal(network, float(beta), arcs, solution.delivered, solution.total)


def _needed(goals: FlowProblem, turns: Ints, progress: Callable[[float], object]) -> Ints:
    """Some of the edges `turns` that are enough for an optimum, and of which none can be spared."""
    best, sent = among_best(goals, *cheapest(goals))
    certain, open_ = turns[sent[turns] > 0], turns[best.capacity[turns] > 0]
    if not open_.size:
        return certain
    # Using a wide arc costs least per unit, which leads to few turns.
    cost, widths = np.zeros_like(best.cost), best.capacity[open_]
    cost[open_] = np.clip(100 * np.median(widths) / widths, 1, 10_000)
    flow, _ = cheapest(replace(best, cost=cost))
    capacity = best.capacity.copy()
    capacity[open_[flow[open_] == 0]] = 0
    doubtful = open_[flow[open_] > 0]
    doubtful = doubtful[np.argsort(flow[doubtful], kind="stable")]

    live = np.flatnonzero(capacity)
    problem = FlowProblem(best.tail[live], best.head[live], capacity[live], cost[live], best.supply)
    engine, kept = Engine(best.supply.size, problem.tail, problem.head), []
    flow = flow[live]
    for done, edge in enumerate(np.searchsorted(live, doubtful).tolist()):
        progress(done / doubtful.size)
        if flow[edge]:
            problem = replace(problem, cost=(np.arange(live.size) == edge).astype(np.int64))
            flow, potential = require(engine.solve(problem), "a plan that was found is lost")
            prove_optimal(problem, flow, potential)
        if flow[edge]:
            kept.append(edge)
        else:
            problem.capacity[edge] = 0
    return np.concatenate([certain, live[kept]])
