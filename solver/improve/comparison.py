"""Two versions of a network, side by side at one confidence."""

import math
from contextlib import suppress
from typing import NamedTuple

from solver.cautious import cautious_plan
from solver.errors import InfeasibleError, NetworkError, UnboundedError
from solver.improve.differences import Difference, differences
from solver.improve.search import change_in
from solver.network import Network
from solver.plan import Plan
from solver.studies.question import Answer, main_answer, main_question


class Version(NamedTuple):
    """Where it has no `plan`, `reason` says why. `answer` is to a main question over time that both versions have."""

    name: str
    network: Network
    plan: Plan | None
    reason: str = ""
    answer: Answer | None = None

    def figure(self, measure: str) -> float:
        return getattr(self.plan.deciding(measure), measure) if self.plan else math.nan


class Comparison(NamedTuple):
    beta: float
    before: Version
    after: Version
    differences: list[Difference]

    @property
    def same_units(self) -> bool:
        """A unit that one version leaves unsaid is taken to be the other's."""
        versions = (self.before.network, self.after.network)
        return all(len({getattr(one, unit) for one in versions} - {""}) < 2 for unit in ("unit", "cost_unit"))

    def change(self, measure: str) -> float:
        """NaN unless both versions have a plan, in the same units."""
        if self.before.plan and self.after.plan and self.same_units:
            return change_in(self.before.figure(measure), self.after.figure(measure))
        return math.nan


def compare(before: Network, after: Network, names: tuple[str, str], beta: float, rule: str) -> Comparison:
    first, second = _version(names[0], before, beta, rule), _version(names[1], after, beta, rule)
    if main_question(before) == main_question(after) != "plan":
        with suppress(NetworkError, UnboundedError):
            first, second = (one._replace(answer=main_answer(one.network, beta)) for one in (first, second))
    return Comparison(beta, first, second, differences(before, after))


def _version(name: str, network: Network, beta: float, rule: str) -> Version:
    try:
        return Version(name, network, cautious_plan(network, beta, rule))
    except (NetworkError, InfeasibleError, UnboundedError) as error:
        return Version(name, network, None, str(error))
