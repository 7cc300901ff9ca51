"""What holds an answer over time back: each kind of limit is lifted in turn, and the question is asked again."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from solver.arrays import Mask
from solver.network import Network
from solver.network.bounds import Bounds
from solver.network.distributions import UNLIMITED
from solver.network.outages import intact
from solver.network.scenarios import bare
from solver.studies.advice import gains, timed_result
from solver.studies.cases import NoAnswer
from solver.studies.pressure import load_of
from solver.studies.question import Answer, answer_of, main_answer, rank
from solver.timing import Endurance, RoutePlan

Limit = Literal["closures", "capacity", "throughput", "supply", "room", "readiness"]


class Lifted(NamedTuple):
    limit: Limit
    answer: Answer


class Limits(NamedTuple):
    """`lifted` has those that gain, the most first. `full` are the arcs that are ever full, the longest first."""

    result: RoutePlan | Endurance
    before: Answer
    lifted: tuple[Lifted, ...]
    full: tuple[int, ...]

    @property
    def network(self) -> Network:
        return self.result.network


def _without_limit(bounds: Bounds, where: Mask | bool = True) -> Bounds:
    """What is shut stays shut."""
    lifted = ~bounds.always_zero & where
    return Bounds([UNLIMITED if own else bound for bound, own in zip(bounds, lifted, strict=True)])


def _versions(network: Network, lasting: bool) -> Iterator[tuple[Limit, Network]]:
    arcs, nodes = network.arcs, network.nodes

    def with_nodes(**columns: Any) -> Network:
        return replace(network, nodes=replace(nodes, **columns))

    yield "closures", intact(network)
    yield "readiness", replace(with_nodes(ready=np.zeros(len(nodes))), departure=())
    yield "throughput", with_nodes(throughput=_without_limit(nodes.throughput))
    if lasting:
        yield "supply", with_nodes(supply=_without_limit(nodes.supply))
    else:
        yield "room", with_nodes(demand=_without_limit(nodes.demand))
    yield "capacity", replace(network, arcs=replace(arcs, capacity=_without_limit(arcs.capacity)))


def find_limits(
    network: Network, beta: float, by: str | None = None, *, progress: Callable[[float], object] | None = None
) -> Limits:
    result = timed_result(network, beta, by)
    before, lifted, base = answer_of(result), [], bare(network)
    for done, (limit, version) in enumerate(_versions(base, before.by == "endurance"), 1):
        if progress:
            progress(done / 6)
        if version != base and (before.short or before.by == "clearance"):
            with suppress(*NoAnswer):
                if gains(before, answer := main_answer(version, beta, before.by), on_average=False):
                    lifted.append(Lifted(limit, answer))
    lifted.sort(key=lambda one: rank(one.answer.score), reverse=True)
    minutes = load_of(result).minutes_full
    full = np.argsort(-minutes, kind="stable")[: np.count_nonzero(minutes)].tolist()
    return Limits(result, before, tuple(lifted), tuple(full))
