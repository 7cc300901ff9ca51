"""The lesson: seven steps, and one more for a network with times. Each is computed when it is asked for."""

from dashboard.results import cached, exact_plan
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.slides import Slide, Step
from dashboard.screens.learn.steps import cost, delivery, estimate, halving, queues, storage
from solver import InfeasibleError, UnboundedError
from solver.curves import LEVELS
from solver.readable import number, percent

STEPS = ("Estimate", "Network", "Routes", "Order", "Storage", "Cost", "Confidence")
BISECTION = STEPS.index("Confidence")

_MAKERS = (
    estimate.an_estimate,
    estimate.the_network,
    delivery.to_the_sinks,
    storage.the_order,
    storage.virtual_sinks,
    cost.least_cost,
)
_LACKING = {"Routes": "no routes to show", "Storage": "no stores to fill", "Cost": "no cost to add up"}


def steps(case: Case) -> tuple[str, ...]:
    return (*STEPS, "Time") if case.timed else STEPS


def step(case: Case, index: int, amount: float | None = None) -> Step:
    """`amount` is what the bisection looks for. Without one, it picks its own."""
    if index == len(STEPS):
        return cached(case.network, ("time step", case.beta), lambda: queues.nearest_exit(case))
    if index == BISECTION:
        wanted = halving.suggested_amount(case.network) if amount is None else amount
        return cached(case.network, ("bisection step", wanted), lambda: halving.highest_confidence(case, wanted))
    try:
        return cached(case.network, ("step", index, case.beta, case.rule), lambda: _MAKERS[index](case))
    except (InfeasibleError, UnboundedError) as error:
        return Step([without_a_plan(case, error, _LACKING[STEPS[index]])], "")


def without_a_plan(case: Case, error: InfeasibleError | UnboundedError, lacking: str) -> Slide:
    scene = scenes.blamed(case, error)
    if isinstance(error, UnboundedError):
        sentences = [
            "Nothing limits the highlighted route, so whatever a plan moves, another moves more.",
            f"That leaves no best plan, and {lacking}. Give a part of that route a limit on the Network screen.",
        ]
        return Slide("There is no limit", scene, sentences)
    sentences = [
        f"At {percent(case.beta)} confidence the highlighted parts miss their minimums by {number(error.shortfall)}, "
        "whatever is tried.",
        f"That leaves {lacking}. {_way_out(case)}",
    ]
    return Slide("No plan exists", scene, sentences)


def _way_out(case: Case) -> str:
    try:
        exact_plan(case.network, LEVELS[0], case.rule)
    except (InfeasibleError, UnboundedError):
        return "No confidence gives enough room, so lower a minimum."
    return "Lower the confidence, or a minimum."
