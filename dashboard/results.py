"""Results, cached by the network's content. Users share the cache, so nothing taken from it may be changed.

Long work goes to a worker process while a screen is watching it. A command has nobody to stall, and does its own.
"""

import copy
import inspect
import threading
from bisect import bisect_left
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, TypeVar

import solver
from dashboard.workers.messages import Request, pack
from dashboard.workers.pool import Pool, WorkerError
from solver import Curve, InfeasibleError, Network, NetworkError, Plan, StowflowError, UnboundedError
from solver.cautious import cautious_plan, cautious_shortfalls, confidence_for_amount, counts_delivery
from solver.formats.maps.places.doubts import marking_doubts
from solver.improve.cuts import Bottlenecks
from solver.shortfall import Measure, Need, Shortfalls, need_curve
from solver.studies import question
from solver.studies.advice import Advice, advise
from solver.studies.budget import BestProjects
from solver.studies.cases import Study, run_study
from solver.studies.effort import seconds_for, tries_in
from solver.studies.limits import Limits, find_limits
from solver.studies.measures import Kind
from solver.studies.question import main_question
from solver.timing import Endurance, RoutePlan, RouteSeries, TimedResult, Timetable
from solver.words.confidence.sentences import goals
from solver.words.endurance import sentences as endurance_words
from solver.words.endurance.sentences import Story, has_stores
from solver.words.studies import advice as advice_words
from solver.words.time import clearance as clearance_words
from solver.words.time import departure_table
from solver.words.time.clearance import BEST, POSTS, USUAL_POSTS, Clearance

T = TypeVar("T")

# How many plain solves each kind of work is worth. Warm starts make a curve's 198 far cheaper than the first.
CURVE_SOLVES = 15
FAIR_SOLVES = 30
TIMETABLE_SOLVES = 1_500
POST_SOLVES = 25
ENDURANCE_SOLVES = 300
_CHARTED_POSTS = 20
_QUICK = 150_000  # arcs times solves: about a third of a second
_SECONDS_AN_ARC = 0.33 / _QUICK
_SECONDS_FOR_PROJECTS = 45
_SECONDS_LIVE = 0.6

# An entry weighs its network's nodes and arcs, plus a fixed part. A unit is 100 to 300 bytes, so this is some 300 MB.
_BUDGET = 1_200_000
_FIXED_WEIGHT = 1_000
_PACKED_BYTES_A_UNIT = 150
_entries: OrderedDict[Hashable, tuple[int, Any]] = OrderedDict()
_lock = threading.Lock()


class Status(NamedTuple):
    share: float | None = None  # of the work that is done, if the function says
    queued: bool = False


_watcher: ContextVar[Callable[[Status], object] | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Callable[[Status], object]) -> Iterator[None]:
    """`watcher` hears how the work in this block is going. If it raises, that work is dropped."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def cached(network: Network, key: Hashable, compute: Callable[[], T]) -> T:
    """`key` says what is computed, and with which settings. "No plan exists" is remembered like any result."""

    def outcome() -> T | StowflowError:
        try:
            return compute()
        except WorkerError:
            raise
        except StowflowError as error:
            return error

    return _remembered(network, key, outcome)


def run(function: Callable[..., T], subject: Any, /, *arguments: Hashable, solves: float = 1, **options: Hashable) -> T:
    """`function(subject, *arguments, **options)`, cached, and in a worker process if it will be long.

    `subject` is a network or a result that has one, and `solves` roughly how many plain solves the work is worth.
    `function` must stand at the top level of a module. If it takes `progress`, it calls that with the share that is
    done, or with the counts done and left.
    """
    network = subject if isinstance(subject, Network) else subject.network
    reports = "progress" in inspect.signature(function).parameters
    request = Request(network, function, (subject, *arguments), tuple(sorted(options.items())), reports)
    watcher = _watcher.get()

    def outcome() -> Any:
        if watcher is None:
            return request.outcome(lambda *figures: None)
        if len(network.arcs) * solves < _QUICK:
            return request.outcome(lambda *figures: watcher(Status(_share(*figures))))
        return _pool.outcome(request, lambda job: watcher(Status(_share(*job.progress), job.worker is None)))

    return _remembered(network, request, outcome)


def run_unwatched(function: Callable[..., T], subject: Any, /, *, solves: float) -> T:
    """As `run`, for a download: Streamlit builds it in the server, but outside any screen."""
    with watching(lambda status: None):
        return run(function, subject, solves=solves)


def expect(network: Network) -> None:
    """Have a worker ready if this network may soon need one."""
    if len(network.arcs) * (TIMETABLE_SOLVES if network.period else CURVE_SOLVES) >= _QUICK:
        _pool.warm_up()


def _share(done: float | None = None, left: float | None = None) -> float | None:
    return done if done is None or left is None else done / (done + left or 1)


def _remembered(network: Network, key: Hashable, outcome: Callable[[], Any]) -> Any:
    with _lock:
        if entry := _entries.get((network.fingerprint, key)):
            _entries.move_to_end((network.fingerprint, key))
    found = entry[1] if entry else _keep(network, key, outcome())
    if isinstance(found, StowflowError):
        raise copy.copy(found)
    return found


def _weight(network: Network, key: Hashable, outcome: Any) -> int:
    weight = _FIXED_WEIGHT + len(network.nodes) + len(network.arcs)
    # An answer over time, and what is made from one, grows with its trips and not with its network.
    if isinstance(outcome, TimedResult | RouteSeries | Endurance | Limits) or (
        isinstance(key, Request) and isinstance(key.arguments[0], TimedResult | Endurance)
    ):
        weight += len(pack(outcome, network)) // _PACKED_BYTES_A_UNIT
    return weight


def _keep(network: Network, key: Hashable, outcome: Any) -> Any:
    if isinstance(outcome, StowflowError):
        outcome = copy.copy(outcome)  # without its traceback, which would keep a whole solve alive
    own = _weight(network, key, outcome)
    with _lock:
        _entries[network.fingerprint, key] = own, outcome
        weight = sum(weight for weight, _ in dict.values(_entries))  # in order, every key would be hashed
        while weight > _BUDGET and len(_entries) > 16:  # one screen's results always fit
            weight -= _entries.popitem(last=False)[1][0]
    return outcome


_pool = Pool(lambda request, outcome: _keep(request.network, request, outcome))


def plan(
    network: Network,
    beta: float,
    rule: str,
    storage: bool = True,
    amount: float | None = None,
    fair: str | None = None,
) -> Plan:
    settings = beta, rule if storage else "cheapest", storage, amount
    if fair:
        return run(cautious_plan, network, *settings, fair=fair, solves=FAIR_SOLVES)
    return run(cautious_plan, network, *settings)


def exact_plan(network: Network, beta: float, rule: str, storage: bool = True) -> Plan:
    """The paper's own, for a lesson: every bound at its low side, and nothing rounded."""
    return run(solver.solve, network, beta, rule, storage)


def plan_without_storage(
    network: Network, beta: float, amount: float | None = None, fair: str | None = None
) -> Plan | None:
    """None where no such plan exists."""
    try:
        return plan(network, beta, "cheapest", False, amount, fair)
    except InfeasibleError:
        return None


def shortfalls(plan: Plan) -> Shortfalls:
    return run(cautious_shortfalls, plan)


def curve(network: Network, rule: str, amount: float | None = None) -> Curve:
    return run(solver.curve, network, rule, amount, high_side=True, solves=CURVE_SOLVES)


def needs(network: Network) -> list[Need]:
    """The lines for "everyone" and "all demand", where the network has them."""
    return [run(need_curve, network, measure, solves=CURVE_SOLVES) for measure in goals(network)]


def confidence_for_all(network: Network, measure: Measure, storage: bool = True) -> float | None:
    return run(solver.confidence_for_all, network, measure, storage, solves=10)


def bottlenecks(network: Network, beta: float) -> Bottlenecks:
    return run(solver.bottlenecks, network, beta, high_side=True, solves=2)


def highest_confidences(network: Network, amount: float) -> dict[bool, float | None]:
    """With storage and without, unless only delivery counts."""
    ways = (True,) if counts_delivery(network) else (True, False)
    return {storage: run(confidence_for_amount, network, amount, storage, solves=5) for storage in ways}


def _solves(network: Network, tries: float) -> float:
    """As many plain solves as take as long as so many answers to the main question."""
    return tries * seconds_for(network, main_question(network)) / _SECONDS_AN_ARC / max(len(network.arcs), 1)


def route_plan(network: Network, beta: float, posts: int, storage: bool = True) -> RoutePlan:
    return run(solver.route_plan, network, beta, posts, storage, solves=3 + POST_SOLVES * posts)


def timed_result(network: Network, beta: float) -> RoutePlan | Endurance:
    """For a main question over time."""
    if main_question(network) == "endurance":
        return endurance(network, beta)
    return route_plan(network, beta, network.posts)


def live_result(network: Network, beta: float) -> RoutePlan | Endurance | None:
    """To show after every edit. Where that would be slow, routes do without their posts, and supplies without a run."""
    if seconds_for(network, by := main_question(network)) <= _SECONDS_LIVE:
        return timed_result(network, beta)
    return route_plan(network, beta, 0) if by == "clearance" else None


def leading_words(network: Network, beta: float) -> str:
    """The main answer over time as the Time screen begins it, so the cautious figure comes first."""
    result = timed_result(network, beta)
    if isinstance(result, Endurance):
        return endurance_words.answer(result)
    undirected = route_plan(network, beta, 0)
    return clearance_words.headline(Clearance(undirected, result if network.posts else None))


def posts_instead(network: Network, beta: float, built: question.Answer) -> str:
    """Where no posts are planned, advice on what to build would otherwise pass over the cheaper remedy."""
    if built.by != "clearance" or network.posts or not clearance_words.applies(network):
        return ""
    _, times = islice(clearance(network, beta, None, True), 2)
    return advice_words.posts_instead(times.undirected, times.directed, built) if times.directed else ""


def _levels(network: Network, beta: float) -> list[float]:
    """This confidence and others, whose labels on a chart keep clear of it. A large network is tried at fewer."""
    by: question.Question = "endurance" if network.horizon else "clearance"
    tenths = range(1, 10) if seconds_for(network, by) <= _SECONDS_LIVE / 3 else (1, 5, 9)
    return sorted([beta, *(tenth / 10 for tenth in tenths if abs(tenth / 10 - beta) > 0.045)])


def by_confidence(network: Network, beta: float) -> dict[float, RoutePlan | Endurance]:
    return {level: timed_result(network, level) for level in _levels(network, beta)}


def lasts_up_to(network: Network) -> float | None:
    """The highest whole percentage of confidence at which all demand is met. More never meets more."""
    met = bisect_left(range(1, 100), True, key=lambda percent: endurance(network, percent / 100).unmet > 0)
    return met / 100 or None


def doubts_about_people(network: Network) -> list[str]:
    """Of a marked map: what an answer would otherwise pass over in silence."""
    found = cached(network, "marking doubts", lambda: marking_doubts(network)) if network.areas else []
    return [doubt.fact for doubt in found if doubt.key in ("trapped", "unreachable", "beyond")]


def study(network: Network, beta: float) -> Study:
    """Give it the whole network, not one of its scenarios."""
    cases = (len(network.scenarios) + 1) * (len(network.areas) + 1)
    return run(run_study, network, beta, solves=_solves(network, cases))


def limits(network: Network, beta: float) -> Limits:
    """This and `advice` are for a main question over time."""
    return run(find_limits, network, beta, solves=_solves(network, 4))


def advice(
    network: Network, beta: float, kind: Kind, amount: float | None = None, most_tries: int | None = None
) -> Advice:
    tries = min(len(network.arcs), 60)
    return run(advise, network, beta, kind, amount, most_tries=most_tries, solves=_solves(network, tries))


def best_projects(network: Network, beta: float, budget: float, patient: bool = False) -> BestProjects:
    """Unless the user is `patient`, a search takes the place of trying every set where that would take minutes."""
    most = None if patient else min(2**12, tries_in(_SECONDS_FOR_PROJECTS, network, main_question(network)))
    solves = _solves(network, 2 ** min(len(network.projects), 12))
    return run(solver.best_projects, network, beta, budget, most_tries=most, beyond=True, solves=solves)


def timetable(network: Network, beta: float, deadline: float | None = None, storage: bool = True) -> Timetable:
    return run(solver.timetable, network, beta, deadline, storage, solves=TIMETABLE_SOLVES)


def endurance(network: Network, beta: float, storage: bool = True) -> Endurance:
    return run(solver.endurance, network, beta, storage=storage, solves=ENDURANCE_SOLVES)


def endurance_story(network: Network, beta: float, storage: bool = True) -> Story:
    return Story.of(endurance(network, beta, storage), lambda network, storage: endurance(network, beta, storage))


def endurance_by_confidence(network: Network, beta: float) -> dict[tuple[bool, float], Endurance]:
    """By storage and confidence."""
    ways = (True, False) if has_stores(network) else (True,)
    return {
        (storage, level): endurance(network, level, storage) for storage in ways for level in _levels(network, beta)
    }


def overview(result: TimedResult, by_area: bool = True) -> departure_table.Overview:
    return run(departure_table.overview, result, by_area, solves=30)


def route_series(network: Network, beta: float, posts: int, storage: bool) -> RouteSeries:
    """It goes on beyond the `posts` that are asked for, to show where more stop helping."""
    return run(RouteSeries, network, beta, max(posts, _CHARTED_POSTS), storage, solves=POST_SOLVES * _CHARTED_POSTS)


def over_time(network: Network, beta: float, answer: str, deadline: float | None, storage: bool) -> TimedResult:
    """One of `clearance.ANSWERS`. Only the timetable heeds a deadline."""
    if answer == BEST:
        return timetable(network, beta, deadline, storage)
    posts = (network.posts or USUAL_POSTS) * (answer == POSTS)
    return route_plan(network, beta, posts, storage)


def if_any(solve: Callable[..., T], *arguments: Any) -> T | None:
    """For what only stands beside an answer: None where there is no limit, or the request is refused."""
    try:
        return solve(*arguments)
    except (NetworkError, UnboundedError):
        return None


def without_storage(result: TimedResult, answer: str) -> TimedResult | None:
    """An answer that stores nothing is its own counterpart."""
    return if_any(over_time, result.network, result.beta, answer, result.deadline, False) if result.stored else result


def clearance(network: Network, beta: float, deadline: float | None, storage: bool) -> Iterator[Clearance]:
    """The three times, as each becomes known."""
    yield (times := Clearance(route_plan(network, beta, 0, storage), deadline=deadline))
    posts, series = network.posts or USUAL_POSTS, route_series(network, beta, network.posts, storage)
    yield (times := times._replace(directed=cached(network, ("posts", beta, storage), partial(series.plan, posts))))
    best, in_time = (if_any(timetable, network, beta, limit, storage) for limit in (None, deadline))
    yield times._replace(best=best, best_in_time=in_time).checked()
