"""Screens take turns. Threads that compute at once fight over the GIL, which nearly doubles the work of each."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class RenderLock:
    """One at a time, but whoever needs more than `longest` seconds goes on beside the next."""

    def __init__(self, longest: float) -> None:
        self._longest, self._next = longest, threading.Lock()
        self._over, self._ends = threading.Event(), 0.0

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._next:
            self._over.wait(self._ends - time.monotonic())
            over = self._over = threading.Event()
            self._ends = time.monotonic() + self._longest
        try:
            yield
        finally:
            over.set()
