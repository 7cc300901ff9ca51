"""The results that a report is made from."""

from typing import NamedTuple

from dashboard import results
from solver import Curve, Plan
from solver.improve.rankings import affordable_tries
from solver.improve.survey import Survey, survey
from solver.shortfall import Shortfalls

_OPTIONS = 5  # of each kind: a decision-maker wants the short list


class Contents(NamedTuple):
    plan: Plan
    without: Plan | None  # the plan without storage, if there is one
    curve: Curve
    survey: Survey
    shortfalls: Shortfalls
    cheapest: Plan  # the plan itself, unless that has even shares


def gather(plan: Plan, widen: float | None = None, store: float | None = None) -> Contents:
    network, tries = plan.network, affordable_tries(plan.network)
    solves = 3 * min(tries, len(network.arcs)) + results.CURVE_SOLVES
    cheapest = results.plan(network, plan.beta, plan.rule) if plan.fair else plan
    found = results.run(survey, cheapest, widen, store, top=_OPTIONS, most_tries=tries, solves=solves)
    return Contents(
        plan=plan,
        without=results.plan_without_storage(network, plan.beta),
        curve=results.curve(network, plan.rule),
        survey=found,
        shortfalls=results.shortfalls(plan),
        cheapest=cheapest,
    )
