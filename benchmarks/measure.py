"""Times one plan and both curves, by Stowflow and by a peer."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from statistics import mean, median
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

import solver
from benchmarks.job import Answer, Job
from benchmarks.peers import Peer
from benchmarks.processes import collect, megabytes
from solver.curves import LEVELS
from solver.flow.engine import Engine

T = TypeVar("T")
BETA = 0.7
_DAY = 86_400.0


@dataclass
class Result:
    """Seconds; None where nothing finished in time. `answers` are by (with storage, β)."""

    plan: float | None = None
    curves: float | None = None
    answers: dict[tuple[bool, float], Answer] = field(default_factory=dict)
    levels_timed: int = 2 * len(LEVELS)  # fewer means that `curves` is extrapolated
    details: dict[str, float] = field(default_factory=dict)


def _timed(work: Callable[[], T], repeats: int) -> tuple[float, T]:
    """The median time. Work that takes over five seconds is steady enough without repeats."""
    times: list[float] = []
    while len(times) < repeats and not (times and times[0] > 5):
        start = perf_counter()
        outcome = work()
        times.append(perf_counter() - start)
    return median(times), outcome


def stowflow(path: Path, repeats: int) -> Result:
    return collect(_DAY, _stowflow, path, repeats)[0]


def _stowflow(path: Path, repeats: int) -> Iterator[Result]:
    import_module("pandas")

    def plan_with_tables() -> Answer:
        plan = solver.solve(network, BETA)
        assert len(plan.arcs) and len(plan.nodes)
        return Answer(plan.delivered, plan.total, plan.cost)

    result = Result()
    if path.suffix == ".json":
        result.details["json"] = _timed(lambda: len(json.loads(path.read_bytes())), repeats)[0]
    result.details["load"], network = _timed(lambda: solver.load(path), repeats)
    result.plan, answer = _timed(plan_with_tables, repeats)
    result.details["farthest"] = _timed(lambda: solver.curve(network, "farthest"), repeats)[0]
    outside: list[float] = []
    result.curves, curve = _timed(lambda: _noting_time_outside_engine(lambda: solver.curve(network), outside), repeats)
    result.details |= {"outside": median(outside), "memory": megabytes(peak=True)}
    for storage, series in ((True, curve.with_storage), (False, curve.without_storage)):
        rows = zip(series.delivered, series.total, series.cost, strict=True)
        result.answers |= {(storage, beta): Answer(*row) for beta, row in zip(LEVELS, rows, strict=True)}
    assert answer.agrees_with(result.answers[True, BETA])
    yield result


def _noting_time_outside_engine(work: Callable[[], T], times: list[float]) -> T:
    solve, inside = Engine.solve, []

    def clocked(*arguments: Any) -> Any:
        start = perf_counter()
        answer = solve(*arguments)
        inside.append(perf_counter() - start)
        return answer

    start = perf_counter()
    Engine.solve = clocked  # type: ignore[method-assign, assignment]
    try:
        return work()
    finally:
        Engine.solve = solve  # type: ignore[method-assign]
        times.append(perf_counter() - start - sum(inside))


class _Solved(NamedTuple):
    beta: float
    seconds: float
    answer: Answer


def _sweeps(peer: Peer, job: Job, levels: list[float], repeats: int) -> Iterator[_Solved]:
    import_module(peer.module)  # no part of the job
    for _ in range(repeats):
        solve = None
        for beta in levels:
            capacity = job.capacity(beta)
            start = perf_counter()
            solve = solve or peer.prepare(job)
            flow = solve(capacity)
            yield _Solved(beta, perf_counter() - start, job.answer(flow))


def peer_result(peer: Peer, jobs: dict[bool, Job], repeats: int, seconds: float) -> Result:
    """The plan, and each of the two curves, may take `seconds`. The rest of a curve is extrapolated."""
    plans = collect(seconds, _sweeps, peer, jobs[True], [BETA], repeats)
    if not plans:
        return Result()
    result = Result(median(plan.seconds for plan in plans), 0.0, {(True, BETA): plans[0].answer}, 0)
    # A cold solver takes the levels in strides, so that those it has time for are a fair sample.
    levels = list(LEVELS) if peer.warm else [LEVELS[(49 + 37 * i) % len(LEVELS)] for i in range(len(LEVELS))]
    totals = []
    for storage, job in jobs.items():
        solved = collect(seconds, _sweeps, peer, job, levels, repeats)
        result.answers |= {(storage, one.beta): one.answer for one in solved}
        result.levels_timed += min(len(solved), len(levels))
        totals.append(sweep_time([one.seconds for one in solved], peer.warm))
    result.curves = None if None in totals else sum(filter(None, totals))
    return result


def sweep_time(times: list[float], warm: bool) -> float | None:
    """The median of the whole sweeps among these solves, or else an estimate from the part of one."""
    count = len(LEVELS)
    if whole := [sum(times[start : start + count]) for start in range(0, len(times) - count + 1, count)]:
        return median(whole)
    typical = times[1:] if warm else times  # a warm solver's first level is cold
    return sum(times) + (count - len(times)) * mean(typical) if typical else None
