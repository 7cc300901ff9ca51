"""What the report has to decide on: the study, the best projects, and the advice on an answer over time."""

import math
from dataclasses import replace
from typing import NamedTuple

from dashboard import results
from solver import Network
from solver.studies.advice import Advice
from solver.studies.budget import BestProjects
from solver.studies.cases import Study
from solver.studies.effort import tries_in
from solver.studies.limits import Limits
from solver.studies.question import main_question, order, rank
from solver.words.studies import advice as advice_words
from solver.words.studies import budget, cases

_OPTIONS = 3  # of each kind: a council wants the short list
_SECONDS_EACH_IN_A_CITY = 1.5
_CITY = 5_000  # arcs


class Decision(NamedTuple):
    study: Study | None  # if there are scenarios, or several areas
    best: BestProjects | None  # if there are projects and a budget
    limits: Limits | None  # this and `advice` are for a main question over time
    advice: list[Advice]
    posts: str = ""  # if they do more than what is recommended

    @property
    def worst(self) -> str:
        return cases.worst_sentence(self.study) if self.study and self.study.network.scenarios else ""

    @property
    def weakest(self) -> str:
        """A loss that cuts people off is worse news than a slow scenario, and nobody may have thought to try it."""
        for one in self.advice:
            cuts_off = one.options and order([one.options[0].answer.total], [one.before.total]) < 0
            if one.measure.kind == "lose" and one.before.by == "clearance" and cuts_off:
                return advice_words.best(one)
        return ""

    @property
    def most_helpful(self) -> Advice | None:
        """Of equals, the one that is more than a wish that the outage would not happen."""
        helpful = [one for one in self.advice if one.options and one.measure.kind != "lose"]
        return max(
            helpful, key=lambda one: (rank(one.options[0].answer.score), one.measure.kind != "protect"), default=None
        )

    @property
    def recommendation(self) -> str:
        """What the budget should buy, and the one change that helps most, unless that does no better."""
        bought = budget.recommendation(self.best) if self.best else ""
        first = self.most_helpful
        if not first or (self.best and order(first.options[0].answer.score, self.best.answer.score) <= 0):
            return bought
        which = "One change outside the projects does more" if self.best else "Of the changes tried this helps most"
        return f"{bought} {which}, though its cost was not weighed: {advice_words.best(first)}".strip()


def gather_decision(
    network: Network, whole: Network, beta: float, money: float | None, widen: float | None, store: float | None
) -> Decision:
    question = main_question(network)
    study = results.study(whole, beta) if whole.scenarios or (question == "clearance" and whole.areas[1:]) else None
    study = study if study and study.cases[1:] else None
    best = results.best_projects(network, beta, money) if network.projects and money is not None else None
    if question == "plan":
        return Decision(study, best, None, [])
    sizes = {"widen": widen, "store": None if store == math.inf and question == "endurance" else store}
    # Below a city's size it tries what Improve tries, so that the two agree.
    most = max(4, tries_in(_SECONDS_EACH_IN_A_CITY, network, question)) if len(network.arcs) > _CITY else None
    found = [results.advice(network, beta, kind, sizes.get(kind), most) for kind in advice_words.kinds(network)]
    advice = [replace(one, options=one.options[:_OPTIONS]) for one in found]
    decision = Decision(study, best, limits := results.limits(network, beta), advice)
    built = [limits.before, *([best.answer] if best else [])]
    built += [first.options[0].answer] if (first := decision.most_helpful) else []
    return decision._replace(posts=results.posts_instead(network, beta, max(built, key=lambda one: rank(one.score))))
