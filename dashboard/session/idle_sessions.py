"""Keeps the work of users who have stepped away, within a bound on memory.

Streamlit keeps a session for `server.disconnectedSessionTTL`, whatever its size, and every reload leaves one behind.
"""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from dashboard.session import uploads
from dashboard.session.drafts import keeper
from dashboard.session.workspace import Workspace

AWAY_AFTER = 120  # seconds without a run
MOST_BYTES = 600_000_000  # for all who are away together
_RECORD_BYTES = 200  # a node or an arc
_READ_BYTES = 15  # for each byte of an uploaded file, once it has been read

_last_seen: WeakKeyDictionary[Workspace, tuple[float, int]] = WeakKeyDictionary()  # the time, and the bytes
_lock = threading.Lock()


@contextmanager
def present(work: Workspace) -> Iterator[None]:
    """Around each run. Those who have been away longest make room."""
    with _lock:
        _last_seen[work] = math.inf, 0
    try:
        yield
    finally:
        # Work that no browser keeps a draft of could not be brought back.
        seen = math.inf if keeper.current().unanswered else time.monotonic(), _size(work)
        with _lock:
            _last_seen[work] = seen
            _make_room()


def _size(work: Workspace) -> int:
    networks = {work.whole, work.network, *(step.work.network for step in work.past + work.future)}
    files = sum(len(file.data) for file in uploads.current().files.values())
    return _RECORD_BYTES * sum(len(one.nodes) + len(one.arcs) for one in networks) + _READ_BYTES * files


def _make_room() -> None:
    room, now = MOST_BYTES, time.monotonic()
    for work, (seen, size) in sorted(_last_seen.items(), key=lambda entry: -entry[1][0]):
        if now - seen < AWAY_AFTER:
            continue
        if size <= room:
            room -= size
        else:
            work.vacate()
            del _last_seen[work]
