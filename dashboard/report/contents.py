"""The results that a report is made from."""

from typing import NamedTuple

from dashboard import results
from solver import Curve, Plan
from solver.improve.rankings import affordable_tries
from solver.improve.survey import Survey, survey

_OPTIONS = 5  # of each kind: a decision-maker wants the short list


class Contents(NamedTuple):
    plan: Plan
    without: Plan | None  # the plan without storage, if there is one
    curve: Curve
    survey: Survey


def gather(plan: Plan, widen: float | None = None, store: float | None = None) -> Contents:
    network, tries = plan.network, affordable_tries(plan.network)
    solves = 3 * min(tries, len(network.arcs)) + results.CURVE_SOLVES
    found = results.run(survey, plan, widen, store, top=_OPTIONS, most_tries=tries, solves=solves)
    curve = results.curve(network, plan.rule)
    return Contents(plan, results.plan_without_storage(network, plan.beta), curve, found)
