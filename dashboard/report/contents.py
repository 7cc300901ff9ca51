"""The results that a report is made from."""

from typing import NamedTuple

from dashboard import results
from dashboard.report.confidence import ByConfidence, against_confidence
from dashboard.report.decision import Decision, gather_decision
from dashboard.report.one_period import OnePeriod, gather_plan
from dashboard.report.timing import Timing, gather_timing
from solver import Network, Plan
from solver.improve.gap import Target
from solver.network.bounds import check_confidence
from solver.readable import percent
from solver.studies.question import Question, main_question
from solver.words.endurance import sentences as lasts
from solver.words.language.terms import phrased, terms_of
from solver.words.time import sentences
from solver.words.time.clearance import UNDIRECTED
from solver.words.time.methods import method_of


class Contents(NamedTuple):
    network: Network
    whole: Network  # of which it may be a `scenario`
    scenario: str | None
    beta: float
    question: Question
    decision: Decision
    story: lasts.Story | None  # how long supplies last, if that leads
    timing: Timing | None
    no_timing: str  # why not, if the network has times
    confidence: ByConfidence | None  # for a main question over time
    one_period: OnePeriod | None

    def doubts(self) -> list[str]:
        pressures = lasts.NO_PRESSURES * bool(self.network.pipe_speed and not self.story)
        own = lasts.doubt(self.story) if self.story else ""
        return list(filter(None, [own, pressures, *results.doubts_about_people(self.network)]))

    def assumptions(self) -> list[str]:
        """For the first page of an answer over time."""
        network, terms = self.network, terms_of(self.network)
        lines = [f"Each estimate counts at what is believed, with {percent(self.beta)} confidence, to be there."]
        if self.story:
            result_has_storage = self.story.run.storage
            lines += [" ".join(lasts.outage_lines(network, 4)), *lasts.small_print(self.story.run)]
            if network.pipe_speed:
                speed = network.pipe_speed.written()
                lines.append(f"Each pipe's capacity is assumed from its diameter, at a speed of {speed} m/s.")
        elif self.timing and self.timing.times:
            routes = self.timing.times.undirected
            result_has_storage = routes.storage
            lines += [sentences.setting_off(network), method_of(routes).assumption, sentences.closures(network)]
            lines += [phrased(network, "On a map, capacities are assumed from each {arc}'s class.")] * bool(
                network.areas
            )
        else:
            return []
        if not result_has_storage:
            lines.append(f"The answer above does without {terms.storage}. The scenarios and the advice count on them.")
        return list(filter(None, lines))


def gather(
    network: Network,
    beta: float,
    plan: Plan | None = None,
    widen: float | None = None,
    store: float | None = None,
    deadline: float | None = None,
    target: Target | None = None,
    storage: bool = True,
    answer: str = UNDIRECTED,
    amount: float | None = None,
    budget: float | None = None,
    whole: Network | None = None,
    scenario: str | None = None,
) -> Contents:
    """`plan` is that for one period. Where another question leads, it is an appendix, or left out.

    `deadline`, `storage` and `answer` are the Time screen's, and `amount` the Confidence screen's.
    """
    beta, question, whole = check_confidence(beta), main_question(network), whole or network
    if question == "plan":
        plan = plan or results.plan(network, beta, "cheapest")
    else:
        results.timed_result(network, beta)  # raises, with the reason, if there is no answer
    story = results.endurance_story(network, beta, storage) if question == "endurance" else None
    return Contents(
        network,
        whole,
        scenario,
        beta,
        question,
        gather_decision(network, whole, beta, budget, widen, store),
        story,
        *((None, "") if story else gather_timing(network, beta, deadline, storage, answer)),
        None if question == "plan" else against_confidence(network, beta),
        gather_plan(plan, widen, store, target, amount) if plan else None,
    )
