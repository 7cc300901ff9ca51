"""The plan that planners are shown, and the one solve from which "everyone", "all demand" and who goes short come.

`solve` counts every bound at its low side, as the paper does, and that flatters the people or the demand. Here they
count at Φ⁻¹(β), whatever β is. A network with a purpose says which of the two must be served, so its whole plan is
solved that way. Any other keeps the paper's plan, and each shortfall gets a solve of its own.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from solver.confidence import halvings
from solver.curves import LEVELS
from solver.errors import InfeasibleError
from solver.flow.optimiser import Optimiser, check_amount
from solver.flow.reduction import Part, Reduction, to_be_served
from solver.flow.whole_units import in_whole_units
from solver.network import Network
from solver.plan import Plan, solve
from solver.shortfall import FIELD, Measure, Share, Shortfall, Shortfalls, high_side, is_estimated, is_limited, tally

_HEADS = ("people", "persons", "vehicles")


def is_countable(network: Network) -> bool:
    return network.purpose == "evacuation" or network.unit.lower() in _HEADS


def in_heads(network: Network, whole: float) -> bool:
    """Whether amounts are told in whole numbers. In another unit, small ones may be thousands."""
    return is_countable(network) and 1 <= whole < 1e9 and (whole >= 100 or network.unit.lower() in _HEADS)


def told_measures(network: Network) -> list[Measure]:
    """Those that matter for the network's purpose. A safe place with room to spare is no shortfall."""
    both: list[Measure] = ["unmet", "left"]
    limited = [measure for measure in both if is_limited(network, measure)]
    if not network.purpose:
        return limited[::-1]
    return [one for one in limited if one == "left" or to_be_served(network) == Part.DEMAND][:1]


def cautious_plan(
    network: Network,
    beta: float,
    rule: str = "cheapest",
    storage: bool = True,
    amount: float | None = None,
    *,
    fair: str | None = None,
    progress: Callable[[float], object] | None = None,
) -> Plan:
    """As `solve`, with what must be served at its high side, and people in whole numbers that add up.

    >>> from solver import load
    >>> plan = cautious_plan(load("sample_networks/flood-evacuation.json"), 0.7, fair="sources")
    >>> (plan.nodes["supply"] - plan.nodes["supplied"])[:2].tolist(), plan.left
    ([507.0, 453.0], 960.0)
    """
    plan = solve(network, beta, rule, storage, amount, fair=fair, high_side=True, progress=progress)
    return with_high_sides(_in_heads(plan))


def _in_heads(plan: Plan) -> Plan:
    if not in_heads(plan.network, plan.total + plan.left):
        return plan
    return replace(plan, _solution=in_whole_units(plan._solution), unrounded=plan)


def with_high_sides(plan: Plan) -> Plan:
    """With a solve for each shortfall whose estimates the plan itself counts at their low side."""
    network, found = plan.network, dict(plan.high_sides)
    for measure in told_measures(network):
        served = to_be_served(network) if plan.high_side else None
        if measure in plan.high_sides or (served and served.field == FIELD[measure]) or plan.beta == 0.5:
            continue
        if is_estimated(network, measure):
            with suppress(InfeasibleError):  # below 50% the "high" side is the lower, and may not meet the minimums
                settings = plan.beta, plan.rule, plan.storage, plan.amount
                found[measure] = _in_heads(solve(high_side(network, plan.beta, measure), *settings, fair=plan.fair))
    return replace(plan, high_sides=found) if found else plan


def cautious_shortfalls(plan: Plan) -> Shortfalls:
    """As `shortfalls`, but what is told comes from the high side alone, and `high` only says that it is an estimate."""
    plan, network = with_high_sides(plan), plan.network

    def gap(measure: Measure) -> Shortfall | None:
        if not is_limited(network, measure):
            return None
        found = tally(plan.deciding(measure), measure)
        if measure in told_measures(network) and is_estimated(network, measure):
            high = Share("", found.whole, found.served, found.short)
            return found._replace(high=high, separate=measure in plan.high_sides)
        return found

    return Shortfalls(gap("left"), gap("unmet"))


def counts_delivery(network: Network) -> bool:
    """Whether an amount to move is one to deliver. Water that stays in a tank has reached nobody."""
    return to_be_served(network) == Part.DEMAND


def confidence_for_amount(network: Network, amount: float, storage: bool = True) -> float | None:
    """As `highest_confidence`, for the plans that are shown, and counting only delivery where that is the job."""
    amount, delivery, forced = check_amount(amount), counts_delivery(network), float(network.arcs.minimum.sum())
    # Stores never deliver more, but minimums may need them.
    reduction = Reduction.of(network, storage and (not delivery or bool(forced)), high_side=True)
    optimiser = Optimiser(reduction, amount=amount + delivery * forced)

    def works(beta: float) -> bool:
        try:
            solution = optimiser.optimum(beta, reduction.upper(beta))
        except InfeasibleError:
            return False
        return (solution.delivered if delivery else solution.total) >= amount * (1 - 1e-10)

    known = 0.0
    if to_be_served(network) and is_estimated(network, "unmet" if delivery else "left"):
        # At a low confidence there may be less to move than the amount, which must not end the search.
        known = next(filter(works, reversed(LEVELS)), 0.0)
    trials = halvings(lambda beta: beta <= known or works(beta))
    return max((trial.beta for trial in trials if trial.feasible), default=None)
