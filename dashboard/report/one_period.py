"""The results behind the report's sections on the plan for one period."""

from typing import NamedTuple

from dashboard import results
from solver import Curve, Plan
from solver.improve.assessment import Assessment, assess
from solver.improve.gap import Target
from solver.improve.rankings import affordable_tries
from solver.shortfall import MEASURE, Measure, Need, Shortfalls
from solver.words.confidence.sentences import goals
from solver.words.plan import even_shares
from solver.words.plan.sentences import confidence

_OPTIONS = 5  # of each kind: a decision-maker wants the short list


class OnePeriod(NamedTuple):
    plan: Plan
    without: Plan | None  # the plan without storage, if there is one
    curve: Curve
    assessment: Assessment
    shortfalls: Shortfalls
    cheapest: Plan  # the plan itself, unless that has even shares
    even: dict[Measure, Plan]  # with even shares, for each shortfall that can be shared
    needs: list[Need]
    for_all: dict[Measure, float | None]  # the highest confidence for everyone, or for all demand
    for_amount: list[str]  # the highest for the amount, in words


def gather_plan(
    plan: Plan, widen: float | None, store: float | None, target: Target | None, amount: float | None
) -> OnePeriod:
    network, tries = plan.network, affordable_tries(plan.network)
    solves = 3 * min(tries, len(network.arcs)) + results.CURVE_SOLVES
    cheapest = results.plan(network, plan.beta, plan.rule) if plan.fair else plan
    found = results.run(assess, cheapest, widen, store, target=target, top=_OPTIONS, most_tries=tries, solves=solves)
    return OnePeriod(
        plan=plan,
        without=results.plan_without_storage(network, plan.beta),
        curve=results.curve(network, plan.rule),
        assessment=found,
        shortfalls=results.shortfalls(plan),
        cheapest=cheapest,
        even=_even(plan),
        needs=results.needs(network),
        for_all={measure: results.confidence_for_all(network, measure) for measure in goals(network)},
        for_amount=[
            confidence(network, amount, highest, stores)
            for stores, highest in results.highest_confidences(network, amount).items()
        ]
        if amount is not None
        else [],
    )


def _even(plan: Plan) -> dict[Measure, Plan]:
    if plan.fair:
        return {MEASURE[plan.fair]: plan}
    sides = even_shares.sides(plan, results.shortfalls(plan))
    return {MEASURE[side]: results.plan(plan.network, plan.beta, plan.rule, fair=side) for side in sides}
