"""Flow over time: how long it takes, who leaves when, and how long supplies last."""

import math
from collections.abc import Callable
from numbers import Real

from solver.errors import NetworkError
from solver.memory import collector_paused
from solver.network import Network
from solver.network.bounds import check_confidence
from solver.network.distributions import LARGEST
from solver.readable import quoted
from solver.timing.result.notices import check_period
from solver.timing.result.timed_result import Moments, Stranded, TimedResult
from solver.timing.routes.plan import RoutePlan
from solver.timing.routes.series import RouteSeries
from solver.timing.stocks.request import checked_horizon, endurance_applies
from solver.timing.stocks.run import Endurance, best_run
from solver.timing.timetables.cut_off import best_timetable
from solver.timing.timetables.roads import Roads
from solver.timing.timetables.timetable import Timetable

__all__ = [
    "Endurance",
    "Moments",
    "RoutePlan",
    "RouteSeries",
    "Stranded",
    "TimedResult",
    "Timetable",
    "endurance",
    "endurance_applies",
    "route_plan",
    "timetable",
]


def _checked_step(step: object) -> float | None:
    if step is not None and not (isinstance(step, Real) and 0 < float(step) <= LARGEST):
        raise NetworkError(f"The step must be a number of minutes above 0, not {quoted(step)}.")
    return None if step is None else float(step)


def endurance(
    network: Network,
    beta: float,
    horizon: float | None = None,
    step: float | None = None,
    storage: bool = True,
    *,
    progress: Callable[[float], object] | None = None,
) -> Endurance:
    """How long supplies last: serve the first priority as fully and as early as can be, then the next, and so on.

    Those of one priority share a shortage evenly, and then the cost is least. `horizon` and `step` are minutes; None is
    the network's own horizon, and a step chosen to suit. Raises NetworkError on bad input.
    """
    beta, horizon, step = check_confidence(beta), checked_horizon(network, horizon), _checked_step(step)
    return best_run(network, beta, horizon, step, bool(storage), progress or (lambda share: None))


@collector_paused()
def route_plan(
    network: Network,
    beta: float,
    posts: int | None = None,
    storage: bool = True,
    *,
    progress: Callable[[float], object] | None = None,
) -> RoutePlan:
    """Everyone takes the quickest way to the nearest sink, and queues, but for up to so many traffic `posts`.

    They are placed to move the most, then to finish earliest, then to bring the mean arrival forward. None is the
    network's own number. Raises UnboundedError if a source has no limit, and NetworkError on bad input.
    """
    return RouteSeries(network, beta, posts, storage, progress=progress).plan()


def timetable(
    network: Network,
    beta: float,
    deadline: float | None = None,
    storage: bool = True,
    step: float | None = None,
    *,
    progress: Callable[[float], object] | None = None,
) -> Timetable:
    """Deliver the most by the deadline, then store the most, then arrive soonest, then travel least.

    Without a deadline, it is the first minute by which all that can ever move has moved. `progress` is told the share
    of the work that is done, and may raise an exception to abandon the rest.

    Raises UnboundedError if there is no end to what can move, and NetworkError on bad input.
    """
    beta = check_confidence(beta)
    if deadline is not None and not (isinstance(deadline, Real) and 0 <= deadline <= LARGEST):
        raise NetworkError(f"The deadline must be a number of minutes, 0 or more, not {quoted(deadline)}.")
    deadline, step = None if deadline is None else float(deadline), _checked_step(step)
    roads = Roads(network, beta, bool(storage))
    check_period(network, "A timetable")
    done = 0.0

    def report(share: float) -> None:
        nonlocal done
        done = max(done, share)
        if progress is not None:
            progress(done)

    report(0.02)
    roads.check_limited(deadline)
    table = best_timetable(roads, math.inf if deadline is None else deadline, step, report)
    report(1.0)
    return table
