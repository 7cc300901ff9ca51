"""The two ways to close a gap, each with the plan that it leads to: for the screen, the command and the report."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from solver.cautious import cautious_plan, cautious_shortfalls
from solver.errors import InfeasibleError, NetworkError, StowflowError, UnboundedError
from solver.improve.reversal import Reversal, reversals, turnable
from solver.improve.widening import Goal, Widening, nearest_widening
from solver.network import Network
from solver.plan import Plan
from solver.shortfall import Measure, Shortfalls, needed

Change = TypeVar("Change", Widening, Reversal)
Progress = Callable[[float], object]

_GOALS: dict[Measure, Goal] = {"left": "supply", "unmet": "demand"}


class Target(NamedTuple):
    """What a widening is to reach. A closed road can seldom be widened, so that is done only if asked."""

    goal: Goal
    storage: bool = True
    reopen: bool = False


class Remedy(NamedTuple, Generic[Change]):
    """`after` is the plan once the change is made."""

    change: Change
    after: Plan
    shortfalls: Shortfalls
    obstacle: InfeasibleError | None = None  # why even this falls short of the target

    @property
    def arcs(self) -> list[int]:
        """Those that change, the most important first."""
        if isinstance(self.change, Widening):
            return list(self.change.arcs)
        flow = self.after.arcs["flow"].to_numpy()
        return sorted(self.change.arcs, key=lambda arc: -flow[arc])


AnyRemedy = Remedy[Widening] | Remedy[Reversal]


class Gap(NamedTuple):
    """There is no `widening` without a target, and no `reversal` where no arc may be turned.

    An error stands in for a remedy that cannot be worked out, such as one that would leave no limit.
    """

    before: Plan
    target: Target | None
    widening: Remedy[Widening] | StowflowError | None
    reversal: Remedy[Reversal] | StowflowError | None


def goals(network: Network, beta: float) -> list[Goal]:
    """Those of "supply" and "demand" that the network states, the usual one first."""
    amounts = {goal: amount for measure, goal in _GOALS.items() if (amount := needed(network, beta, measure))}
    if network.purpose == "evacuation":  # a safe place's demand is room, which need not be filled
        return [goal for goal in amounts if goal == "supply"]
    return sorted(amounts, key=lambda goal: goal == "supply" if network.purpose else amounts[goal])


def by_widening(
    network: Network, beta: float, rule: str, target: Target, *, progress: Progress = lambda share: None
) -> Remedy[Widening]:
    widening, obstacle = nearest_widening(network, beta, *target, high_side=True)
    progress(0.7)
    # Sinks without a stated demand could take what the others were to get.
    rivals = target.goal == "demand" and network.nodes.demand.unlimited[network.nodes.is_sink].any()
    after = cautious_plan(widening.apply(), beta, rule, fair="sinks" if rivals else None)
    return Remedy(widening, after, cautious_shortfalls(after), obstacle)


def by_reversal(
    network: Network, beta: float, rule: str, *, progress: Progress = lambda share: None
) -> Remedy[Reversal]:
    reversal = reversals(network, beta, high_side=True, progress=lambda share: progress(0.9 * share))
    after = cautious_plan(reversal.apply(), beta, rule)
    return Remedy(reversal, after, cautious_shortfalls(after))


def close_gap(plan: Plan, target: Target | None = None, *, progress: Progress = lambda share: None) -> Gap:
    """Without a target, the network's usual goal is taken if it has one."""
    network, beta, rule = plan.network, plan.beta, plan.rule
    gap = Gap(plan, target or next(map(Target, goals(network, beta)), None), None, None)
    try:
        gap = gap._replace(widening=by_widening(network, beta, rule, gap.target)) if gap.target else gap
    except NetworkError as error:
        if target:  # what was asked for makes no sense
            raise
        gap = gap._replace(widening=error.with_traceback(None))
    if not turnable(network).any():
        return gap
    try:
        return gap._replace(reversal=by_reversal(network, beta, rule, progress=progress))
    except (NetworkError, UnboundedError) as error:
        return gap._replace(reversal=error.with_traceback(None))
