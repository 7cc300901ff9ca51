"""The plans that the animation runs through."""

from dataclasses import replace

from dashboard import results
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.animation import Moment
from dashboard.screens.learn.scenes import blamed
from solver import InfeasibleError
from solver.readable import number, percent

_LEVELS = (0.01, *(level / 100 for level in range(5, 100, 5)), 0.99)


def moments(case: Case) -> list[Moment]:
    """From low confidence to high, the case's own among them. Raises UnboundedError if nothing limits the flow."""
    return [_moment(case, beta) for beta in sorted({*_LEVELS, case.beta})]


def _moment(case: Case, beta: float) -> Moment:
    network, opening = case.network, f"At {percent(beta)} confidence"
    try:
        plan = results.exact_plan(network, beta, case.rule)
    except InfeasibleError as error:
        headline = f"{opening} no plan exists:\nthe minimums are missed by {number(error.shortfall)}."
        return Moment(beta, blamed(replace(case, beta=beta), error), headline)
    try:
        without = results.exact_plan(network, beta, "cheapest", False)
    except InfeasibleError:
        without = None
    other = f"total {number(without.total)}, cost {number(without.cost)}" if without else "no plan"
    headline = (
        f"{opening}: {number(plan.delivered)} delivered + {number(plan.stored)} stored = {number(plan.total)}, "
        f"cost {number(plan.cost)}\nWithout storage (dashed curves): {other}"
    )
    return Moment(beta, Scene.of_plan(plan), headline)
