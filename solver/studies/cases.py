"""A study: the main answer for the network, for each scenario, and for each area leaving alone."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from solver.errors import InfeasibleError, NetworkError, StowflowError, UnboundedError
from solver.network import Network
from solver.network.bounds import Bounds, check_confidence
from solver.network.distributions import ZERO
from solver.network.scenarios import BASE, bare, scenario_at
from solver.studies.question import Answer, Question, main_answer, main_question, order, rank

if TYPE_CHECKING:
    import pandas as pd

NoAnswer = (NetworkError, InfeasibleError, UnboundedError)
FIGURES = {
    "endurance": ("lasts", "unmet", "demand"),
    "clearance": ("left", "ninety", "finish", "mean_arrival", "delivered", "total"),
    "plan": ("short", "delivered", "total", "cost"),
}


class Case(NamedTuple):
    """`scenario` is None for the network itself, and `area` empty for everyone. Without an `answer` it has a `reason`.

    `instead` is the question that would lead for this case alone, if that is not the study's.
    """

    scenario: str | None
    area: str
    answer: Answer | None
    reason: StowflowError | None = None
    doubts: tuple[str, ...] = ()
    instead: Question | None = None

    @property
    def name(self) -> str:
        return BASE if self.scenario is None else self.scenario


class Study(NamedTuple):
    network: Network
    beta: float
    by: Question
    cases: tuple[Case, ...]  # the network itself first, and each scenario followed by its areas

    @property
    def worst(self) -> Case | None:
        """Of those with an answer, for everyone. Of equals, the first."""
        answered = [(case, case.answer.standing) for case in self.cases if case.answer and not case.area]
        return min(answered, key=lambda pair: rank(pair[1]))[0] if answered else None

    @property
    def clearly_worst(self) -> Case | None:
        """None if no case is better."""
        worst, answers = self.worst, (case.answer for case in self.cases if case.answer and not case.area)
        return (
            worst
            if worst and worst.answer and any(order(one.standing, worst.answer.standing) for one in answers)
            else None
        )


def alone(network: Network, area: str) -> Network:
    """Everyone else stays at home, and all the roads and exits are open to this area."""
    nodes = network.nodes
    others = (is_source and own != area for own, is_source in zip(nodes.area, nodes.is_source, strict=True))
    supply = Bounds([ZERO if other else bound for other, bound in zip(others, nodes.supply, strict=True)])
    return replace(network, nodes=replace(nodes, supply=supply))


def _areas(network: Network) -> list[str]:
    """Those with people, if there are several."""
    areas = dict.fromkeys(area for area, own in zip(network.nodes.area, network.nodes.is_source, strict=True) if own)
    named = [area for area in areas if area]
    return named if len(named) > 1 and network.purpose in ("", "evacuation") else []


def run_study(
    network: Network, beta: float, by: str | None = None, *, progress: Callable[[float], object] | None = None
) -> Study:
    beta, question, cases = check_confidence(beta), main_question(network, by), list[Case]()

    def case(name: str | None, area: str, version: Network) -> Case:
        try:
            return Case(name, area, main_answer(alone(version, area) if area else version, beta, question))
        except NoAnswer as error:
            return Case(name, area, None, error.with_traceback(None))

    for done, name in enumerate([None, *(entry.name for entry in network.scenarios)]):
        if progress:
            progress(done / (len(network.scenarios) + 1))
        try:
            version = scenario_at(network, done - 1) if done else bare(network)
        except NetworkError as error:
            cases.append(Case(name, "", None, error.with_traceback(None)))
            continue
        own, whole = main_question(version, by), case(name, "", version)
        cases.append(whole._replace(doubts=version.doubts if done else (), instead=own if own != question else None))
        cases += [case(name, area, version) for area in _areas(version) if whole.answer]
    return Study(network, beta, question, tuple(cases))


def figures(answer: Answer | None, by: Question) -> dict[str, float]:
    """Under the names that the question's own result has. `lasts` is NaN if nothing goes unmet."""
    if answer is None:
        return dict.fromkeys(FIGURES[by], math.nan)
    known = answer._asdict() | {"left": answer.short, "unmet": answer.short, "demand": answer.whole}
    return {name: math.nan if name == "lasts" and not answer.short else known[name] for name in FIGURES[by]}


def records(found: Study) -> list[dict[str, object]]:
    worst = found.worst
    return [
        {"scenario": case.name, "area": case.area, **figures(case.answer, found.by), "worst": case is worst}
        | {"reason": str(case.reason or ""), "doubts": " ".join(case.doubts)}
        for case in found.cases
    ]


def study(
    network: Network, beta: float, by: str | None = None, *, progress: Callable[[float], object] | None = None
) -> "pd.DataFrame":
    """The answer to the main question, or to the one named `by`: a row for the network, and one for each scenario.

    An evacuation with several areas also has a row for each `area` leaving alone. A row with no answer has a `reason`.
    """
    import pandas as pd

    return pd.DataFrame(records(run_study(network, beta, by, progress=progress)))
