"""A bounded pool of workers. Equal requests share a job, and a job that nobody waits for is stopped."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dashboard.workers.messages import Request
from dashboard.workers.process import Worker
from solver import StowflowError

# A core is left to the server. But never one worker alone: a city would keep everybody else's work waiting.
USUAL_SIZE = min(4, max(2, (os.cpu_count() or 1) - 1))
_BEAT = 0.15


class WorkerError(StowflowError):
    """The work could not be finished. It says nothing about the network, so it is not remembered."""


@dataclass(eq=False)
class Job:
    request: Request
    worker: Worker | None = None  # None while it waits for its turn
    progress: tuple[float, ...] = ()  # what the function last reported
    waiters: int = 0
    visits: int = 0
    outcome: Any = None
    failure: Exception | None = None
    done: threading.Event = field(default_factory=threading.Event)


class Pool:
    """`keep` gets every outcome. A job outlives its last waiter by `grace` seconds, since after any click a screen
    starts again from the top, and may ask for the same thing."""

    def __init__(self, keep: Callable[[Request, Any], object], size: int = USUAL_SIZE, grace: float = 1.5) -> None:
        self._keep, self._grace = keep, grace
        self._turns = threading.Semaphore(size)
        self._lock = threading.Lock()
        self._jobs: dict[Request, Job] = {}
        self._idle: list[Worker] = []

    def warm_up(self) -> None:
        """Have a worker ready, since starting one takes most of a second."""
        with self._lock:
            if not self._idle and not self._jobs:
                self._idle.append(Worker())

    def outcome(self, request: Request, watch: Callable[[Job], object]) -> Any:
        """Waits, and calls `watch` several times a second. To give up, raise from it, as Streamlit does."""
        with self._lock:
            if (job := self._jobs.get(request)) is None:
                job = self._jobs[request] = Job(request)
                threading.Thread(target=self._carry_out, args=[job], daemon=True).start()
            job.waiters += 1
            job.visits += 1
        try:
            while not job.done.wait(_BEAT):
                watch(job)
        finally:
            self._leave(job)
        if job.failure:
            raise job.failure
        return job.outcome

    def close(self) -> None:
        with self._lock:
            for job in list(self._jobs.values()):
                self._drop(job)
            while self._idle:
                self._idle.pop().close()

    def _leave(self, job: Job) -> None:
        def drop_unless_visited(visits: int) -> None:
            with self._lock:
                if job.visits == visits:
                    self._drop(job)

        with self._lock:
            job.waiters -= 1
            if job.waiters or not self._is_live(job):
                return
            if job.worker is None:
                self._drop(job)
            else:
                timer = threading.Timer(self._grace, drop_unless_visited, [job.visits])
                timer.daemon = True
                timer.start()

    def _is_live(self, job: Job) -> bool:
        return self._jobs.get(job.request) is job

    def _drop(self, job: Job) -> None:
        if self._is_live(job):
            del self._jobs[job.request]
            if job.worker:
                job.worker.interrupt()

    def _carry_out(self, job: Job) -> None:
        try:
            with self._turns:
                # A second try, because a worker may have died of something other than this job.
                if not (self._try(job, fresh=False) or self._try(job, fresh=True)):
                    raise WorkerError(
                        "The calculation stopped before it was done, most likely for lack of memory. Your network is "
                        "safe. Close other programs and reload the page, or use a smaller part of the network."
                    )
        except Exception as error:
            job.failure = error
        with self._lock:
            if self._is_live(job):
                del self._jobs[job.request]
        job.done.set()

    def _try(self, job: Job, fresh: bool) -> bool:
        with self._lock:
            if not self._is_live(job):
                return False
            worker = job.worker = self._idle.pop() if self._idle and not fresh else Worker()
        answered = False
        try:
            job.outcome = worker.ask(job.request, lambda *figures: setattr(job, "progress", figures))
            self._keep(job.request, job.outcome)
            answered = True
        except (EOFError, OSError):
            pass
        finally:
            with self._lock:
                job.worker = None
                if answered and self._is_live(job):
                    self._idle.append(worker)
                else:
                    worker.close()
        return answered
