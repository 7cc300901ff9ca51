"""Predict, then reveal: questions about the network on screen, with the solver's answers and the reasons."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from dashboard import results
from dashboard.figures.network.scene import Scene
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.belief import distribution_figure
from dashboard.screens.learn.lesson import without_a_plan
from dashboard.screens.learn.slides import Slide
from dashboard.screens.learn.steps.cost import sum_slide
from dashboard.screens.learn.steps.delivery import cut_sentences, to_the_sinks
from dashboard.screens.learn.steps.estimate import Estimate, estimates
from dashboard.screens.learn.steps.storage import the_order
from dashboard.screens.learn.wording import added_up, arc_name, limit_name, limit_names, node_name, the_sink, the_source
from solver import InfeasibleError, UnboundedError
from solver.explanation.cuts import is_minimum_cut, possible_limits
from solver.explanation.order import balance, distances, store_groups
from solver.formats.tabular.cells.numerals import take_apart
from solver.improve.rankings import rank_widenings, usual_amounts
from solver.network.distributions import parse_number
from solver.readable import listing, number, percent
from solver.words.language.amounts import price, quantity
from solver.words.plan.sentences import has_costs

NO_ARC = "None of them helps"
TRENDS = ("It falls", "It stays the same", "It rises")


# In the order in which they are asked. Links hold these names, so a name must never change.
KINDS = {
    "value": "An estimate's value",
    "cut": "The minimum cut",
    "delivered": "What is delivered",
    "order": "The stores' order",
    "stored": "What is stored",
    "cost": "The least cost",
    "widen": "The arc to widen",
    "trend": "Cost against confidence",
}
USUAL = ("value", "delivered", "stored", "widen", "trend")  # what a link that names none asks

Guess = float | str | list[str]


@dataclass(frozen=True)
class Question:
    """Without `choices` the answer is a number. With them, it is the choices that are right.

    With a `judge`, several choices together make one answer, and `answer` is one that it accepts.
    The sentences that ask give no other answer away, since a worksheet prints them together. A picture may show
    earlier ones.
    """

    asked: Slide
    revealed: Slide
    answer: float | Sequence[str]
    choices: Sequence[str] = ()
    judge: Callable[[list[str]], bool] | None = None
    written: str = ""  # the answer, where it takes more than listing
    tolerance: float = 0.01  # a class works from rounded labels

    @property
    def solution(self) -> str:
        return self.written or (" or ".join(self.answer) if isinstance(self.answer, Sequence) else number(self.answer))

    def is_right(self, guess: Guess) -> bool:
        if self.judge:
            return isinstance(guess, list) and self.judge(guess)
        if isinstance(self.answer, Sequence):
            return guess in self.answer
        return isinstance(guess, int | float) and abs(guess - self.answer) <= self.tolerance * self.answer + 1e-9

    def read(self, typed: str) -> float | None:
        """A number with either decimal mark. Where 1,200 may be either, the student gets the benefit of the doubt."""
        parts, found = take_apart(typed), []
        for numeral in parts.numerals if parts and parts.shape == "{}" else ():
            for mark, other in (".,", ",."):
                whole, _, decimals = numeral.partition(mark)
                if re.fullmatch(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+)", whole):
                    with suppress(ValueError):
                        found.append(parse_number(re.sub(r"[^-\d]", "", whole) + f".{decimals}"))
        return next(filter(self.is_right, found), found[0] if found else None)


def chosen(setting: str) -> list[str]:
    """The kinds that a setting names."""
    return [kind for kind in KINDS if kind in setting.split("-")] or list(USUAL)


def questions(case: Case, kinds: Sequence[str] = USUAL) -> dict[str, Question]:
    """Those of the kinds that can be asked of this network. If none can, the usual ones."""
    key = ("questions", case.beta, case.rule, *kinds)
    return results.cached(case.network, key, lambda: _questions(case, kinds) or _questions(case, USUAL))


def _questions(case: Case, kinds: Sequence[str]) -> dict[str, Question]:
    known = estimates(case.network)
    reading = {"value": _reading(case, known)} if known and "value" in kinds else {}
    try:
        plan = scenes.with_limits(Scene.of_plan(case.plan), case.beta)
    except (InfeasibleError, UnboundedError) as error:
        return reading | {"whether": _whether(case, error)}
    makers: dict[str, Callable[[], Question | None]] = {
        "cut": lambda: _cut(case),
        "delivered": lambda: _delivered(case),
        "order": lambda: _order(case),
        "stored": lambda: _stored(case, plan) if case.network.nodes.is_store.any() else None,
        "cost": lambda: _cost(case, plan) if has_costs(case.network) else None,
        "widen": lambda: _widening(case, plan),
        "trend": lambda: _trend(case, plan) if known else None,
    }
    return reading | {kind: question for kind, make in makers.items() if kind in kinds and (question := make())}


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


def _counting(case: Case) -> str:
    return f"Count every limit at {percent(case.beta)} confidence."


def _cut(case: Case) -> Question | None:
    network, cut = case.network, case.bottlenecks.delivered
    limits = {limit_name(network, limit): limit for limit in possible_limits(network, case.beta)}
    answer = [limit_name(network, limit) for limit in cut.limits]
    if not answer:
        return None

    def judge(guess: list[str]) -> bool:
        picked = [limits[name] for name in guess if name in limits]
        return set(guess) == set(answer) or is_minimum_cut(network, case.beta, picked, cut.flow)

    which = "arcs" if len(limits) == len(network.arcs) else "arcs or limits of nodes"
    asking = [
        _counting(case),
        f"Which {which} together block every way to {the_sink(network)}, with the least capacity in all?",
    ]
    ties = " Other cuts tie with it, and are right too." * cut.tied
    reasons = [f"Every way to {the_sink(network)} needs one of: {listing(answer, 99)}.", f"No cut allows less.{ties}"]
    marked = scenes.capacities(case).marking(cut.arcs, cut.nodes, "Minimum cut")
    slides = (
        Slide("Where is the minimum cut?", scenes.capacities(case), asking),
        Slide("The minimum cut", marked, reasons),
    )
    return Question(*slides, answer, list(limits), judge, listing(answer, 99) + " (or a cut that ties)" * cut.tied)


def _order(case: Case) -> Question | None:
    """Algorithm 1's, whatever the rule. Stores that tie may come in any order."""
    network, groups = case.network, store_groups(case.network, case.beta, "farthest")
    names = {node: node_name(network, node) for group in groups for node in group}
    if len(set(names.values())) < max(len(names), 2):
        return None
    place = {names[node]: i for i, group in enumerate(groups) for node in group}

    def judge(guess: list[str]) -> bool:
        return sorted(guess) == sorted(place) and [place[name] for name in guess] == list(place.values())

    (incoming, outgoing, _), distance = balance(network, case.beta), distances(network)
    facts = [
        f"{name} has {number(incoming[node])} in, {number(outgoing[node])} out and "
        + (f"distance {distance[node]}" if distance[node] >= 0 else "is out of reach")
        for node, name in names.items()
    ]
    asking = [_counting(case), "In which order does Algorithm 1 fill the stores? Name them all, the first one first."]
    reasons = [
        "First come those where more can come in than go on, then the others, each with the farthest first.",
        f"Here {'; '.join(facts)}.",
    ]
    written = ", then ".join(
        listing([names[node] for node in group], 99) + " (in any order)" * (len(group) > 1) for group in groups
    )
    shown = the_order(replace(case, rule="farthest")).slides[-1].picture
    slides = (
        Slide("Which store fills first?", scenes.capacities(case), asking),
        Slide("The stores' order", shown, reasons),
    )
    return Question(*slides, list(place), [names[node] for node in sorted(names)], judge, written)


def _cost(case: Case, plan: Scene) -> Question:
    network, scene, summed = case.network, scenes.capacities(case), sum_slide(case.plan, plan)
    labels = {arc: f"{scene.arc_label(arc)}\ncost {number(cost)}" for arc, cost in enumerate(network.arcs.cost)}
    order = {"farthest": " in Algorithm 1's order", "priority": " by the stores' priority"}.get(case.rule, "")
    stores = f", and then stores all that it can{order}" * bool(network.nodes.is_store.any())
    asking = [f"The best plan delivers all that it can{stores}.", "What is the least that this can cost?"]
    return Question(
        Slide("What is the least cost?", replace(scene, arc_labels=labels), asking),
        replace(summed, title=f"The least cost: {price(network, case.plan.cost)}"),
        case.plan.cost,
        tolerance=0.001,  # a plan that is not the cheapest often costs less than 1% more
    )


def _whether(case: Case, error: InfeasibleError | UnboundedError) -> Question:
    choices = ("Yes", "No: the minimums cannot be met", "No: nothing limits the flow")
    asking = [_counting(case), "Does this network have a best plan?"]
    return Question(
        Slide("Is there a best plan?", scenes.capacities(case), asking),
        without_a_plan(case, error, "nothing more to predict"),
        [choices[1 if isinstance(error, InfeasibleError) else 2]],
        choices,
    )


def _delivered(case: Case) -> Question:
    network, cut, delivered = case.network, case.bottlenecks.delivered, case.plan.delivered
    asking = [
        _counting(case),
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


def _trend(case: Case, scene: Scene) -> Question | None:
    """What the cost does at another confidence. There is no question if no plan exists there."""
    now = case.plan
    other = replace(case, beta=0.9 if case.beta < 0.85 else 0.5)
    try:
        then = other.plan
    except InfeasibleError:
        return None
    asking = [
        f"Go from {percent(case.beta)} confidence to {percent(other.beta)}.",
        "What happens to the cost of the best plan?",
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
    return Question(Slide("What happens to the cost?", scene, asking), revealed, [trend], TRENDS)
