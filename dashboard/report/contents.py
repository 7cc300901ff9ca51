"""The results that a report is made from."""

from typing import NamedTuple

from dashboard import results
from dashboard.report.timing import Timing, gather_timing
from solver import Curve, Plan
from solver.improve.assessment import Assessment, assess
from solver.improve.gap import Target
from solver.improve.rankings import affordable_tries
from solver.shortfall import MEASURE, Measure, Need, Shortfalls
from solver.words.confidence.sentences import goals
from solver.words.plan import even_shares
from solver.words.plan.sentences import confidence
from solver.words.time.clearance import UNDIRECTED

_OPTIONS = 5  # of each kind: a decision-maker wants the short list


class Contents(NamedTuple):
    plan: Plan
    without: Plan | None  # the plan without storage, if there is one
    curve: Curve
    assessment: Assessment
    shortfalls: Shortfalls
    cheapest: Plan  # the plan itself, unless that has even shares
    timing: Timing | None
    no_timing: str  # why not, if the network has times
    even: dict[Measure, Plan]  # with even shares, for each shortfall that can be shared
    needs: list[Need]
    for_all: dict[Measure, float | None]  # the highest confidence for everyone, or for all demand
    for_amount: list[str]  # the highest for the amount, in words


def gather(
    plan: Plan,
    widen: float | None = None,
    store: float | None = None,
    deadline: float | None = None,
    target: Target | None = None,
    storage: bool = True,
    answer: str = UNDIRECTED,
    amount: float | None = None,
) -> Contents:
    """`deadline`, `storage` and `answer` are the Time screen's, and `amount` the Confidence screen's."""
    network, tries = plan.network, affordable_tries(plan.network)
    solves = 3 * min(tries, len(network.arcs)) + results.CURVE_SOLVES
    cheapest = results.plan(network, plan.beta, plan.rule) if plan.fair else plan
    found = results.run(assess, cheapest, widen, store, target=target, top=_OPTIONS, most_tries=tries, solves=solves)
    timing, no_timing = gather_timing(network, plan.beta, deadline, storage, answer)
    return Contents(
        plan=plan,
        without=results.plan_without_storage(network, plan.beta),
        curve=results.curve(network, plan.rule),
        assessment=found,
        shortfalls=results.shortfalls(plan),
        cheapest=cheapest,
        timing=timing,
        no_timing=no_timing,
        even=_even(plan),
        needs=results.needs(network),
        for_all={measure: results.confidence_for_all(network, measure) for measure in goals(network)},
        for_amount=[
            confidence(network, amount, results.highest_confidence(network, amount, stores), stores)
            for stores in (True, False)
            if amount is not None
        ],
    )


def _even(plan: Plan) -> dict[Measure, Plan]:
    if plan.fair:
        return {MEASURE[plan.fair]: plan}
    sides = even_shares.sides(plan, results.shortfalls(plan))
    return {MEASURE[side]: results.plan(plan.network, plan.beta, plan.rule, fair=side) for side in sides}
