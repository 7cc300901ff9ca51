"""Which change would help or hurt an answer over time the most. Every figure is found by solving again.

Relieve one piece of a street, and its queue moves to the next; relieve one street, and another is the last to clear.
So a street is tried whole, and then streets are added one after another, each where the pressure has moved to.
Whatever a gain does not need is taken out again.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import NamedTuple

import numpy as np

from solver.errors import NetworkError
from solver.improve.changes import round_amount
from solver.network import Network
from solver.network.changes import Edit
from solver.network.distributions import LARGEST
from solver.network.scenarios import bare
from solver.readable import quoted
from solver.studies.cases import NoAnswer
from solver.studies.effort import tries_in
from solver.studies.measures import Kind, Measure
from solver.studies.pressure import Load, load_of, streets
from solver.studies.question import Answer, answer_of, main_question, main_result, order, rank
from solver.timing import Endurance, RoutePlan

TOP = 10
_SECONDS = 6  # that a ranking is given, roughly
_NOTABLE, _NOTABLE_ON_AVERAGE = 0.005, 0.02  # the least change worth telling, as a share of the figure
_MOST_ROUNDS, _IDLE_ROUNDS = 16, 4
_MOST_TOGETHER = 3
_TIED = 0.97  # of the greatest pressure


class Option(NamedTuple):
    """`arcs` and `nodes` are positions, and `answer` is that afterwards.

    It spans so many `streets`. If it helps `only_together`, each of them was tried alone, and gained nothing.
    """

    measure: Measure
    arcs: tuple[int, ...]
    nodes: tuple[int, ...]
    answer: Answer
    streets: int = 1
    only_together: bool = False

    @property
    def edit(self) -> Edit:
        return self.measure.edit(self.arcs, self.nodes)

    def apply(self) -> Network:
        """A new network with the change made."""
        return self.edit.apply()


@dataclass(frozen=True)
class Advice:
    """The `options` that change the answer `before` the most, first. `untried` of the `candidates` were left out."""

    measure: Measure
    before: Answer
    options: tuple[Option, ...]
    candidates: int
    untried: int
    solves: int

    @property
    def network(self) -> Network:
        return self.measure.network


def notable(one: Answer, other: Answer, on_average: bool = True) -> bool:
    """Whether two answers differ by enough to act on."""

    def differ(first: float, second: float, share: float) -> bool:
        return abs(first - second) > share * max(first, second) + 1e-9

    if one.by == "endurance":
        pairs = [(one.lasts, other.lasts), *zip(one.short_by_priority, other.short_by_priority, strict=False)]
        return any(differ(*pair, _NOTABLE) for pair in pairs)
    if differ(one.short, other.short, _NOTABLE / 10) or differ(one.finish, other.finish, _NOTABLE):
        return True
    return on_average and differ(one.mean_arrival, other.mean_arrival, _NOTABLE_ON_AVERAGE)


def gains(before: Answer, after: Answer | None, on_average: bool = True) -> bool:
    return after is not None and order(after.score, before.score) > 0 and notable(before, after, on_average)


def over_time(network: Network, by: str | None) -> bool:
    """For the functions that count one period unless they are told otherwise."""
    return by is not None and main_question(network, by) != "plan"


def timed_result(network: Network, beta: float, by: str | None) -> RoutePlan | Endurance:
    result = main_result(network, beta, by)
    if not isinstance(result, RoutePlan | Endurance):
        raise NetworkError("This network's question is the plan for one period. Choose clearance or endurance.")
    return result


def usual_amounts(result: RoutePlan | Endurance) -> tuple[float, float]:
    """Round amounts to ask about first: half of the arc under most pressure, and a store worth having."""
    network, answer, load = result.network, answer_of(result), load_of(result)
    capacity = network.arcs.capacity.at(result.beta)[load.pressure.argmax()] if load.pressure.any() else 2.0
    room = network.nodes.storage.at(result.beta)
    stores = room[(room > 0) & np.isfinite(room)]
    size = answer.short / 2 if answer.short else float(np.median(stores)) if stores.size else answer.whole / 20
    return round_amount(capacity / 2), round_amount(size or 1)


class _Search:
    def __init__(self, measure: Measure, result: RoutePlan | Endurance, most: int, progress: Callable[[float], object]):
        self.measure, self.most, self.progress = measure, most, progress
        self.trial = replace(measure, network=bare(measure.network))
        self.before, self.load = answer_of(result), load_of(result)
        self.street = streets(measure.network, self.load.used)
        self.pressure = self.load.pressure.copy()  # the most that each arc has been under
        self.answers: dict[tuple[frozenset[int], tuple[int, ...]], Answer | None] = {}

    def has_tries(self, share: float = 1.0) -> bool:
        return len(self.answers) < share * self.most

    def result(self, arcs: Iterable[int], nodes: tuple[int, ...] = ()) -> RoutePlan | Endurance | None:
        self.progress(min(1.0, len(self.answers) / self.most))
        key = frozenset(arcs), nodes
        try:
            result = timed_result(self.trial.made(*key), self.measure.beta, self.measure.by)
        except NoAnswer:
            result = None
        self.answers[key] = answer_of(result) if result else None
        return result

    def answer(self, arcs: Iterable[int], nodes: tuple[int, ...] = ()) -> Answer | None:
        if (key := (frozenset(arcs), nodes)) not in self.answers:
            self.result(*key)
        return self.answers[key]

    def by_street(self, arcs: Iterable[int]) -> list[list[int]]:
        """Streets and their pieces, each with the most pressed first."""
        found: dict[int, list[int]] = defaultdict(list)
        for i in sorted(arcs, key=lambda i: -self.pressure[i]):
            found[self.street[i]].append(i)
        return list(found.values())

    def candidates(self, load: Load) -> list[list[int]]:
        found = self.by_street(np.flatnonzero(self.measure.fits(load)).tolist())
        any_arc = self.measure.kind in ("protect", "lose")
        return [pieces for pieces in found if any_arc or load.minutes_full[pieces].any()]

    def together(self) -> list[list[int]]:
        """Ever larger sets of arcs, each of which gains on the one before."""
        chosen, load, best, idle, found = set[int](), self.load, self.before, 0, []
        for _ in range(_MOST_ROUNDS):
            waiting = [new for pieces in self.candidates(load) if (new := [i for i in pieces if i not in chosen])]
            if not waiting or idle == _IDLE_ROUNDS or not self.has_tries(0.7):
                break
            pressures = [1.0 if self.measure.kind == "protect" else load.pressure[new].max() for new in waiting]
            chosen.update(
                i for new, own in zip(waiting, pressures, strict=True) for i in new if own >= _TIED * max(pressures)
            )
            if not (result := self.result(chosen)):
                break
            load, answer, idle = load_of(result), answer_of(result), idle + 1
            np.maximum(
                self.pressure, load.pressure * [i not in chosen for i in range(len(load.flow))], out=self.pressure
            )
            if gains(best, answer, on_average=False):
                best, idle = answer, 0
                found.append(sorted(chosen))
        return found

    def trimmed(self, arcs: Sequence[int]) -> list[int]:
        """Without the streets, and then the least pressed pieces of each, that the gain does not need."""
        whole, kept = self.answer(arcs), set(arcs)
        assert whole
        on_average = not gains(self.before, whole, on_average=False)

        def spare(pieces: Sequence[int]) -> bool:
            if not (fewer := kept.difference(pieces)) or not self.has_tries():
                return False
            answer = self.answer(fewer)
            return answer is not None and gains(self.before, answer) and not gains(answer, whole, on_average)

        for pieces in self.by_street(arcs)[::-1]:
            if spare(pieces):
                kept.difference_update(pieces)
        for pieces in self.by_street(kept):
            low, high = 1, len(pieces)
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if spare(pieces[middle:]) else (middle + 1, high)
            kept.difference_update(pieces[high:])
        return sorted(kept, key=lambda i: (-self.pressure[i], i))

    def option(self, arcs: Sequence[int], nodes: tuple[int, ...] = ()) -> Option:
        answer, own = self.answer(arcs, nodes), {self.street[i] for i in arcs}
        assert answer
        alone = [(frozenset(pieces), ()) for pieces in self.candidates(self.load) if self.street[pieces[0]] in own]
        idle = all(key in self.answers and not gains(self.before, self.answers[key], False) for key in alone)
        return Option(self.measure, tuple(arcs), nodes, answer, len(own) or 1, len(own) > 1 and idle)


def _helping_arcs(search: _Search, top: int | None) -> tuple[list[Option], int, int]:
    waiting, found, tried = search.candidates(search.load), [], 0
    for pieces in waiting:
        if search.has_tries(0.4):
            tried += 1
            if (answer := search.answer(pieces)) and gains(search.before, answer):
                found.append((answer, pieces))
    singles = [pieces for _, pieces in sorted(found, key=lambda pair: rank(pair[0].score), reverse=True)][:top]
    several = [arcs for arcs in search.together() if len(search.by_street(arcs)) > 1]
    spread = np.linspace(len(several) - 1, 0, min(len(several), _MOST_TOGETHER)).round().astype(int).tolist()
    sets = dict.fromkeys(tuple(search.trimmed(arcs)) for arcs in [*(several[i] for i in spread), *singles])
    options = list(map(search.option, sets))
    # Of two that span the same streets, or that gain the same, the one that asks for more is no option.
    return [one for one in options if not any(_outdoes(other, one, search) for other in options)], len(waiting), tried


def _outdoes(one: Option, other: Option, search: _Search) -> bool:
    first, second = ({search.street[i] for i in option.arcs} for option in (one, other))
    if first == second:
        return (rank(one.answer.score), -len(one.arcs), one.arcs) > (
            rank(other.answer.score),
            -len(other.arcs),
            other.arcs,
        )
    return first < second and not gains(one.answer, other.answer, on_average=False)


def _sites(search: _Search, result: RoutePlan | Endurance) -> list[int]:
    """For a store: who is short, or else where most passes on into an arc under pressure."""
    network, load = result.network, search.load
    promise = np.zeros(len(network.nodes))
    for ends in (network.arcs.tail, network.arcs.head):
        np.maximum.at(promise, ends, load.flow * (load.pressure + 1e-3))
    if isinstance(result, Endurance):
        unmet = result.nodes["unmet"].to_numpy()
        promise = promise / (promise.max() or 1) * (1 + 2 * result.holders) + 2 * unmet / (unmet.max() or 1)
        fit = ~network.nodes.is_source & (promise > 0) & (result.unmet > 0)
    else:
        fit = network.nodes.is_junction & (promise > 0) & ~network.nodes.storage.unlimited
    return [i for i in np.argsort(-promise, kind="stable").tolist() if fit[i]]


def _one_by_one(search: _Search, result: RoutePlan | Endurance) -> tuple[list[Option], int, int]:
    """A street is lost where it is busiest, since to close all of it would only shut its own people in."""
    flow, loses = search.load.flow, search.measure.kind == "lose"
    waiting: list[tuple[list[int], tuple[int, ...]]]
    if loses:
        drawn = result.nodes["supplied"].to_numpy() > 0 if isinstance(result, Endurance) else []
        busiest = [max(pieces, key=flow.__getitem__) for pieces in search.candidates(search.load)]
        waiting = [([], (i,)) for i in np.flatnonzero(drawn).tolist()]
        waiting += [([i], ()) for i in sorted(busiest, key=lambda i: -flow[i])]
    else:
        waiting = [([], (i,)) for i in _sites(search, result)]
        if isinstance(result, RoutePlan) and result.network.areas:  # whose junctions are nearly all sources
            firsts, tail = (pieces[0] for pieces in search.candidates(search.load)), result.network.arcs.tail
            waiting = [*(([i], ()) for i in firsts if result.network.nodes.is_source[tail[i]]), *waiting]
    options = []
    for arcs, nodes in waiting[: search.most]:
        answer = search.answer(arcs, nodes)
        if answer and (gains(answer, search.before) if loses else gains(search.before, answer)):
            options.append(Option(search.measure, tuple(arcs), nodes, answer))
    return options, len(waiting), min(len(waiting), search.most)


def advise(
    network: Network,
    beta: float,
    kind: Kind,
    amount: float | None = None,
    by: str | None = None,
    *,
    top: int | None = TOP,
    most_tries: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Advice:
    """`amount` is the capacity or storage to add; None is one that suits. `most_tries` caps the solves."""
    result, question = timed_result(network, beta, by), main_question(network, by)
    if kind not in ("widen", "store"):
        amount = 0.0
    elif amount is None:
        amount = usual_amounts(result)[kind == "store"]
    elif not isinstance(amount, Real) or not (0 < amount <= LARGEST or (amount == math.inf and kind == "store")):
        raise NetworkError(f"The amount to add must be a number above 0, not {quoted(amount)}.")
    elif amount == math.inf and question == "endurance":
        raise NetworkError("A new store starts full, so it cannot be unlimited. Give its size.")
    if any(count is not None and count < 1 for count in (top, most_tries)):
        raise NetworkError("The number of options, and of tries, must be 1 or more.")
    measure = Measure(network, result.beta, question, kind, float(amount))
    most = most_tries or max(12, tries_in(_SECONDS, network, question))
    search = _Search(measure, result, most, progress or (lambda share: None))
    if kind in ("store", "lose"):
        options, candidates, tried = _one_by_one(search, result)
    elif question == "endurance" and not search.before.short:
        options, candidates, tried = [], 0, 0
    else:
        options, candidates, tried = _helping_arcs(search, top)
    options.sort(key=lambda option: len(option.arcs))
    options.sort(key=lambda option: rank(option.answer.score), reverse=kind != "lose")
    return Advice(measure, search.before, tuple(options[:top]), candidates, candidates - tried, len(search.answers))
