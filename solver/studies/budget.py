"""The best projects for a budget. Gains do not add up, so sets are tried: all, or if they are many a search."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from numbers import Real
from typing import NamedTuple

from solver.errors import NetworkError, StowflowError
from solver.network import Network
from solver.network.bounds import check_confidence
from solver.network.change_records import ROWS
from solver.network.changes import Changes
from solver.network.distributions import LARGEST
from solver.network.scenarios import Project, applied, bare, project_at
from solver.readable import quoted
from solver.studies.cases import NoAnswer
from solver.studies.effort import tries_in
from solver.studies.question import Answer, main_answer, main_question, rank

Chosen = tuple[int, ...]  # positions among the usable projects, rising

_ALL_SETS_OF = 12  # projects, on a network no larger than a town
_TOWN = 3_000  # arcs
_SECONDS = 20  # that a search is given, roughly


class Choice(NamedTuple):
    names: tuple[str, ...]
    cost: float
    answer: Answer


@dataclass(frozen=True)
class BestProjects:
    """The best set: its `names`, its `cost` and its `answer`, where `before` is the answer with none.

    Unless it is `exhaustive`, a better set may exist among those that were not `tried`. `steps` are the sets that beat
    every cheaper one that was tried, the cheapest first. `doubts` say which projects could not be used, or not whole.
    """

    network: Network
    budget: float
    names: tuple[str, ...]
    cost: float
    answer: Answer
    before: Answer | None
    exhaustive: bool
    tried: int
    steps: tuple[Choice, ...]
    doubts: tuple[str, ...]

    def apply(self) -> Network:
        """A new network in which they are built, and are projects no more."""
        network, names = self.network, [entry.name for entry in self.network.projects]
        for name in self.names:
            network = project_at(self.network, names.index(name)).changes.apply(network)
        return replace(network, projects=tuple(entry for entry in network.projects if entry.name not in self.names))


def _fields_set(changes: Changes) -> set[tuple[str, ...]]:
    rows = ((table, row[key], row) for table, key in ROWS.items() for row in getattr(changes, table))
    fields = {(table, name, field) for table, name, row in rows for field in row.keys() - {ROWS[table], "new"}}
    return fields | {("scale", "", name) for name in changes.scale} | {("", "", name) for name in changes.settings}


def exclude(one: Changes, other: Changes) -> bool:
    """Whether they set the same field, or one removes what the other changes."""
    first, second = _fields_set(one), _fields_set(other)
    shared = {field[:2] for field in first} & {field[:2] for field in second}
    return bool(first & second) or any((*subject, "remove") in first | second for subject in shared)


def usable_projects(network: Network) -> tuple[list[Project], list[str]]:
    """And what is wrong with any."""
    projects, doubts = [], list[str]()
    for position in range(len(network.projects)):
        try:
            project = project_at(network, position)
            doubts += applied(bare(network), project.changes, "project").doubts
            projects.append(project)
        except NetworkError as error:
            doubts += map(str, error.problems)
    return projects, doubts


class _Sets:
    """Solves each set once."""

    def __init__(self, network: Network, beta: float, by: str, projects: Sequence[Project]) -> None:
        self.beta, self.by, self.projects = beta, by, projects
        self.answers: dict[Chosen, Answer | StowflowError] = {}
        self.report: Callable[[], object] = lambda: None
        self._built: list[tuple[Chosen, Network]] = [((), bare(network))]  # the last set, and each start of it
        pairs = combinations(range(len(projects)), 2)
        self._clashes = {(i, j) for i, j in pairs if exclude(projects[i].changes, projects[j].changes)}

    def cost(self, chosen: Chosen) -> float:
        return float(f"{sum(self.projects[i].cost for i in chosen):.14g}")

    def fits(self, chosen: Chosen, budget: float) -> bool:
        return self.cost(chosen) <= budget and self._clashes.isdisjoint(combinations(chosen, 2))

    def affordable(self, budget: float, start: Chosen = ()) -> Iterator[Chosen]:
        yield start
        for i in range(start[-1] + 1 if start else 0, len(self.projects)):
            if self.fits(more := (*start, i), budget):
                yield from self.affordable(budget, more)

    def solve(self, chosen: Chosen) -> None:
        if chosen in self.answers:
            return
        self.report()
        built = self._built = [(start, network) for start, network in self._built if start == chosen[: len(start)]]
        try:
            for i in chosen[len(built) - 1 :]:
                built.append(((*built[-1][0], i), self.projects[i].changes.apply(built[-1][1])))
            self.answers[chosen] = main_answer(built[-1][1], self.beta, self.by)
        except NoAnswer as error:
            self.answers[chosen] = error

    def ranked(self, sets: Sequence[Chosen]) -> list[Chosen]:
        """Those that have an answer, the best first, and of equals the cheapest."""
        scores = {one: answer.score for one in sets if isinstance(answer := self.answers.get(one), Answer)}
        cheapest_first = sorted(scores, key=lambda one: (self.cost(one), len(one)))
        return sorted(cheapest_first, key=lambda one: rank(scores[one]), reverse=True)

    def near(self, chosen: Chosen) -> Iterator[Chosen]:
        """With one more, one fewer, one exchanged, and then two more in place of none or one."""
        others = [i for i in range(len(self.projects)) if i not in chosen]
        fewer = [tuple(i for i in chosen if i != gone) for gone in chosen]
        for kept, count in (([chosen], 1), (fewer, 0), (fewer, 1), ([chosen], 2), (fewer, 2)):
            yield from (tuple(sorted((*one, *more))) for one in kept for more in combinations(others, count))

    def search(self, budget: float, most: int) -> None:
        """Always goes on from the best set that has untried neighbours, after a few tries from there."""
        waiting: dict[Chosen, Iterator[Chosen]] = {}
        done: set[Chosen] = set()
        best: list[Chosen] = [()]
        while len(self.answers) < most and best:
            if best[0] not in waiting:
                waiting[best[0]] = (one for one in self.near(best[0]) if self.fits(one, budget))
            fresh = list(islice((one for one in waiting[best[0]] if one not in self.answers), len(self.projects)))
            for one in fresh:
                self.solve(one)
            if not fresh:
                done.add(best[0])
            best = self.ranked([one for one in (*best, *fresh) if one not in done]) or [()] * (() not in done)

    def extend(self, chosen: Chosen, most: int) -> None:
        """Adds the best project again and again, whatever it costs."""
        while len(self.answers) < most:
            larger = (tuple(sorted((*chosen, i))) for i in range(len(self.projects)) if i not in chosen)
            singly = [one for one in larger if self.fits(one, LARGEST)]
            for one in singly:
                self.solve(one)
            if not (ranked := self.ranked(singly)):
                return
            chosen = ranked[0]

    def steps(self) -> tuple[Choice, ...]:
        steps: list[Choice] = []
        for chosen in self.ranked(list(self.answers)):
            if not steps or self.cost(chosen) < steps[-1].cost:
                answer = self.answers[chosen]
                assert isinstance(answer, Answer)
                steps.append(Choice(tuple(self.projects[i].name for i in chosen), self.cost(chosen), answer))
        return tuple(steps[::-1])


def best_projects(
    network: Network,
    beta: float,
    budget: float,
    by: str | None = None,
    *,
    most_tries: int | None = None,
    beyond: bool = False,
    progress: Callable[[float], object] | None = None,
) -> BestProjects:
    """The affordable set of projects with the best answer to the main question, and of equals the cheapest.

    Every affordable set is tried if there are no more than `most_tries`. By default that covers twelve projects on a
    town. `beyond` also searches among dearer sets, so that `steps` shows what more money would buy.
    """
    if isinstance(budget, bool) or not isinstance(budget, Real) or not float(budget) >= 0:
        raise NetworkError(f"The budget must be a number, 0 or more, not {quoted(budget)}.")
    budget, question, (projects, doubts) = float(budget), main_question(network, by), usable_projects(network)
    sets, usual = _Sets(network, check_confidence(beta), question, projects), tries_in(_SECONDS, network, question)
    for_all = most_tries or max(usual, 2**_ALL_SETS_OF * (len(network.arcs) <= _TOWN))
    affordable = list(islice(sets.affordable(budget), for_all + 1))
    exhaustive = len(affordable) <= for_all
    planned = len(affordable) if exhaustive else min(for_all, max(usual, 4 * len(projects)))
    further = min(tries_in(_SECONDS / 10, network, question), 2 ** len(projects)) + len(projects) if beyond else 0
    sets.report = lambda: progress and progress(min(1.0, len(sets.answers) / (planned + further)))
    for chosen in affordable if exhaustive else [()]:
        sets.solve(chosen)
    if not exhaustive:
        sets.search(budget, planned)
    tried, ranked, before = len(sets.answers), sets.ranked(list(sets.answers)), sets.answers[()]
    if not ranked:
        assert isinstance(before, StowflowError)
        raise before
    if beyond:
        sets.extend(ranked[0], tried + further)
        for chosen in sets.affordable(LARGEST) if 2 ** len(projects) <= tried + further else ():
            sets.solve(chosen)
    steps = sets.steps()
    best = [step for step in steps if step.cost <= budget][-1]
    known = before if isinstance(before, Answer) else None
    return BestProjects(network, budget, *best, known, exhaustive, tried, steps, tuple(doubts))
