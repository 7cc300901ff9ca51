"""Predict, then reveal: questions about the network on screen, with the solver's answers and the reasons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from dashboard import results
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.belief import distribution_figure
from dashboard.screens.learn.lesson import without_a_plan
from dashboard.screens.learn.slides import Slide
from dashboard.screens.learn.steps.delivery import cut_sentences, to_the_sinks
from dashboard.screens.learn.steps.estimate import Estimate, estimates
from dashboard.screens.learn.wording import added_up, arc_name, limit_names, the_sink, the_source
from solver import InfeasibleError, UnboundedError
from solver.improve.rankings import rank_widenings, usual_amounts
from solver.readable import number, percent
from solver.words.language.amounts import price, quantity

TOLERANCE = 0.01  # a class works from rounded labels
NO_ARC = "None of them helps"
TRENDS = ("It falls", "It stays the same", "It rises")


@dataclass(frozen=True)
class Question:
    """Without `choices` the answer is a number. With them, it is the choices that are right.

    The sentences that ask give no other answer away, since a worksheet prints them together. A picture may show
    earlier ones.
    """

    asked: Slide
    revealed: Slide
    answer: float | Sequence[str]
    choices: Sequence[str] = ()

    @property
    def solution(self) -> str:
        return " or ".join(self.answer) if isinstance(self.answer, Sequence) else number(self.answer)

    def is_right(self, guess: float | str) -> bool:
        if isinstance(self.answer, Sequence):
            return guess in self.answer
        return abs(float(guess) - self.answer) <= TOLERANCE * self.answer + 1e-9


def questions(case: Case) -> list[Question]:
    return results.cached(case.network, ("questions", case.beta, case.rule), lambda: _questions(case))


def _questions(case: Case) -> list[Question]:
    known = estimates(case.network)
    reading = [_reading(case, known)] if known else []
    try:
        plan = scenes.with_limits(Scene.of_plan(case.plan), case.beta)
    except (InfeasibleError, UnboundedError) as error:
        return [*reading, _whether(case, error)]
    stored = [_stored(case, plan)] if case.network.nodes.is_store.any() else []
    trend = _trend(case, plan) if known else []
    return [*reading, _delivered(case), *stored, _widening(case, plan), *trend]


def _working(estimate: Estimate, beta: float) -> str:
    (kind, values), doubt, value = estimate.bound, 1 - beta, number(estimate.at(beta))
    if kind == "zigzag":
        upper = doubt >= 0.5
        low, high, share = values[upper], values[upper + 1], 2 * doubt - upper
    elif kind == "linear":
        low, high, share = values[0], values[1], doubt
    else:
        return f"Go across to the curve, and down: {value}."
    ends = f"{number(low)} to {number(high)}"
    return (
        f"That lies {number(share)} of the way along the stretch from {ends}: "
        f"{number(low)} + {number(share)} × {number(high - low)} = {value}."
    )


def _reading(case: Case, known: Sequence[Estimate]) -> Question:
    """Neither the lesson's worked example nor a label of the drawing: another estimate, at another confidence."""
    estimate = next((other for other in known if other.bound != known[0].bound), known[0])
    beta, bound, unit = 0.6 if 0.75 < case.beta < 0.85 else 0.8, estimate.bound, case.network.unit
    asking = [
        f"An expert gives {estimate.subject} as {scenes.written(bound)}.",
        f"How much can you count on with {percent(beta)} confidence?",
    ]
    reasons = [f"Read the curve at 1 − β = {percent(1 - beta)}, not at β.", _working(estimate, beta)]
    return Question(
        Slide("What can you count on?", partial(distribution_figure, bound, None, unit), asking),
        Slide(f"Count on {number(estimate.at(beta))}", partial(distribution_figure, bound, beta, unit), reasons),
        estimate.at(beta),
    )


def _whether(case: Case, error: InfeasibleError | UnboundedError) -> Question:
    choices = ("Yes", "No: the minimums cannot be met", "No: nothing limits the flow")
    asking = [f"These are the limits at {percent(case.beta)} confidence.", "Does this network have a best plan?"]
    return Question(
        Slide("Is there a best plan?", scenes.capacities(case), asking),
        without_a_plan(case, error, "nothing more to predict"),
        [choices[1 if isinstance(error, InfeasibleError) else 2]],
        choices,
    )


def _delivered(case: Case) -> Question:
    network, cut, delivered = case.network, case.bottlenecks.delivered, case.plan.delivered
    asking = [
        f"The drawing has the limits at {percent(case.beta)} confidence.",
        f"What is the most that can reach {the_sink(network)}?",
    ]
    marked = to_the_sinks(case).slides[-1].picture  # nothing is stored in it yet, which is the next question
    return Question(
        Slide("How much is delivered?", scenes.capacities(case), asking),
        Slide(f"Delivered: {quantity(network, delivered)}", marked, cut_sentences(network, cut)),
        delivered,
    )


def _stored(case: Case, scene: Scene) -> Question:
    network, plan, cut = case.network, case.plan, case.bottlenecks.total
    asking = [
        "The best plan delivers all that it can, and then stores all that it can.",
        "How much waits in the stores, all together?",
    ]
    if cut.limits:
        names = limit_names(network, cut.limits)
        back = f", less {number(sum(minimum.value for minimum in cut.minimums))} sent back" * bool(cut.minimums)
        reasons = [
            f"What can leave {the_source(network)} is limited by {names}: "
            f"{added_up([limit.value for limit in cut.limits])}{back}.",
            f"Take away what is delivered: {number(plan.total)} − {number(plan.delivered)} = {number(plan.stored)}.",
        ]
    else:
        reasons = [f"No chain of arcs leads from {the_source(network)} to a store with room.", "So nothing can wait."]
    marked = scene.marking(cut.arcs, cut.nodes, "Limits the total")
    return Question(
        Slide("How much is stored?", scenes.capacities(case), asking),
        Slide(f"Stored: {quantity(network, plan.stored)}", marked, reasons),
        plan.stored,
    )


def _widening(case: Case, scene: Scene) -> Question:
    network, amount = case.network, usual_amounts(case.plan)[0]
    options = rank_widenings(network, case.beta, amount, case.rule, top=None).options
    gains = {option.position: option.delivered for option in options if option.delivered > 0}
    names = [arc_name(network, arc) for arc in range(len(network.arcs))]
    asking = [
        f"You may add {number(amount)} to the capacity of one arc.",
        f"Which one gets the most extra flow to {the_sink(network)}?",
    ]
    most = max(gains.values(), default=0)
    best = [arc for arc, gain in gains.items() if math.isclose(gain, most)]
    if best:
        title = f"Widen {names[best[0]]}" if len(best) == 1 else f"{len(best)} arcs tie"
        reasons = [
            f"Each label shows what widening that arc would add, and the best brings {number(most)}.",
            "Only an arc of the bottleneck can help, and only until something else fills.",
        ]
    else:
        title = "No single arc helps"
        reasons = [
            "Whichever arc is widened, some bottleneck without it is still full.",
            "To deliver more, raise a node's limit, add an arc, or widen several together.",
        ]
    labels = {arc: f"+{number(gains.get(arc, 0))}" for arc in range(len(names))}
    marked = replace(scene, arc_labels=labels, marked_arcs=best, marked_name="Best to widen")
    return Question(
        Slide("Which arc would you widen?", scene, asking),
        Slide(title, marked, reasons),
        [names[arc] for arc in best] or [NO_ARC],
        [*names, NO_ARC],
    )


def _trend(case: Case, scene: Scene) -> list[Question]:
    """What the cost does at another confidence. There is no question if no plan exists there."""
    network, now = case.network, case.plan
    other = replace(case, beta=0.9 if case.beta < 0.85 else 0.5)
    try:
        then = other.plan
    except InfeasibleError:
        return []
    asking = [
        f"At {percent(case.beta)} confidence the best plan costs {price(network, now.cost)}.",
        f"What happens to the cost at {percent(other.beta)}?",
    ]
    trend = TRENDS[1 if math.isclose(then.cost, now.cost) else 2 * (then.cost > now.cost)]
    if math.isclose(then.total, now.total):
        why = f"The total stays at {number(now.total)}, so only the routes and stores that are open to it matter."
    else:
        why = (
            f"The total goes from {number(now.total)} to {number(then.total)}, and only what moves is paid for. "
            "A lower cost need not mean a better plan."
        )
    reasons = [f"At {percent(other.beta)} the cost is {number(then.cost)}, against {number(now.cost)}.", why]
    revealed = Slide(trend, scenes.with_limits(Scene.of_plan(then), other.beta), reasons)
    return [Question(Slide("What happens to the cost?", scene, asking), revealed, [trend], TRENDS)]
