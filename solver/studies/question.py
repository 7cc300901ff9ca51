"""The question that leads for a network, and its answer as a few figures that can be compared."""

import math
from collections.abc import Callable, Sequence
from functools import cmp_to_key
from itertools import zip_longest
from typing import Literal, NamedTuple, get_args

from solver.cautious import with_high_sides
from solver.errors import NetworkError
from solver.network import Network
from solver.plan import Plan, solve
from solver.readable import quoted
from solver.timing import Endurance, RoutePlan, endurance, route_plan
from solver.timing.stocks.request import endurance_applies, is_consumed

Question = Literal["endurance", "clearance", "plan"]
QUESTIONS: tuple[Question, ...] = get_args(Question)
Result = Endurance | RoutePlan | Plan

_SAME = 1e-6  # figures that differ by less than this share are equal


def main_question(network: Network, by: str | None = None) -> Question:
    """`by` chooses another, unless it is "main"."""
    if by not in (None, "main"):
        if by not in QUESTIONS:
            raise NetworkError(f"{quoted(by)} is not a question. Choose endurance, clearance or plan.")
        return QUESTIONS[QUESTIONS.index(by)]
    if is_consumed(network):
        return "endurance" if endurance_applies(network) else "plan"
    timed = network.period and network.arcs.time.any()
    return "clearance" if timed and not network.nodes.supply.unlimited[network.nodes.is_source].any() else "plan"


class Answer(NamedTuple):
    """Times are in minutes. A figure that the question does not have is NaN.

    `short` is the bad news: who is left, or what goes unmet, of `whole`. `total` is all that moves.
    """

    by: Question
    beta: float
    delivered: float
    total: float
    short: float
    whole: float
    cost: float = math.nan
    finish: float = math.nan
    ninety: float = math.nan  # when nine in ten of those who arrive have arrived
    mean_arrival: float = math.nan
    posts: int = 0  # that are used
    lasts: float = math.nan  # the whole `horizon` if nothing goes unmet
    horizon: float = math.nan
    short_by_priority: tuple[float, ...] = ()

    @property
    def score(self) -> tuple[float, ...]:
        """The greater is the better, figure by figure. Compare scores with `order`, which allows for rounding."""
        if self.by == "endurance":
            return *(-short for short in self.short_by_priority), self.lasts - self.horizon
        if self.by == "clearance":
            return self.total, -self.finish, -self.mean_arrival
        return self.delivered, self.total, -self.cost

    @property
    def standing(self) -> tuple[float, ...]:
        """As `score`, between cases with other people or demand: to move more is no better if more are left."""
        if self.by == "endurance":
            return self.score
        short = 0.0 if math.isnan(self.short) else self.short
        return -short, *self.score[self.by == "clearance" :]


def order(first: Sequence[float], second: Sequence[float]) -> int:
    """1 if the first score is the better, −1 if the second is, and otherwise 0.

    >>> order((900, -41), (900.0000001, -60)), order((900, -41), (901, -60))
    (1, -1)
    """
    for one, other in zip_longest(first, second, fillvalue=0.0):
        if not math.isclose(one, other, rel_tol=_SAME, abs_tol=1e-9):
            return 1 if one > other else -1
    return 0


rank = cmp_to_key(order)  # a key by which the better score sorts later


def main_result(
    network: Network,
    beta: float,
    by: str | None = None,
    storage: bool = True,
    *,
    progress: Callable[[float], object] | None = None,
) -> Result:
    """The run over the network's own horizon, the route plan with its own posts, or the plan."""
    if (question := main_question(network, by)) == "endurance":
        return endurance(network, beta, storage=storage, progress=progress)
    if question == "clearance":
        return route_plan(network, beta, None, storage, progress=progress)
    return with_high_sides(solve(network, beta, storage=storage, high_side=True))


def answer_of(result: Result) -> Answer:
    if isinstance(result, Endurance):
        amounts = result.delivered, result.delivered, result.unmet, result.demand, result.cost
        lasts = result.horizon if result.lasts is None else result.lasts
        answer = Answer("endurance", result.beta, *amounts, lasts=lasts, horizon=result.horizon)
        return answer._replace(short_by_priority=result.unmet_by_priority)
    moved = result.beta, result.delivered, result.total
    if isinstance(result, RoutePlan):
        times = result.finish, result.time_for(0.9), result.mean_arrival
        return Answer("clearance", *moved, result.left, result.total + result.left, math.nan, *times, result.posts_used)
    if goes_by_demand(result.network):
        return Answer("plan", *moved, result.unmet, result.delivered + result.unmet, result.cost)
    nodes, deciding = result.network.nodes, result.deciding("left")
    left = math.nan if nodes.supply.unlimited[nodes.is_source].any() else deciding.left
    return Answer("plan", *moved, left, deciding.total + left, result.cost)


def goes_by_demand(network: Network) -> bool:
    """Whether the job is to meet demand, so that what stays at a source is no bad news."""
    return is_consumed(network) and not network.nodes.demand.unlimited[network.nodes.is_sink].any()


def main_answer(
    network: Network,
    beta: float,
    by: str | None = None,
    storage: bool = True,
    *,
    progress: Callable[[float], object] | None = None,
) -> Answer:
    """
    >>> from solver import load
    >>> main_answer(load("sample_networks/paper-example.json"), 0.7).score
    (6.0, 7.2, -82.4)
    """
    return answer_of(main_result(network, beta, by, storage, progress=progress))
