"""A worker: answers the requests on its standard input, one at a time, until that is closed."""

import importlib
import os
import sys
import time
import traceback
from contextlib import suppress
from typing import IO

from dashboard.workers.messages import Crash, Progress, pack, receive, send

_SECONDS_BETWEEN_REPORTS = 0.05


def _answer_one(answers: IO[bytes]) -> None:
    reported = 0.0

    def report(*figures: float) -> None:
        nonlocal reported
        if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            send(answers, pack(Progress(figures)))

    try:
        request = receive(sys.stdin.buffer)
        packed = pack(request.outcome(report), request.network)
    except (EOFError, BrokenPipeError):
        raise
    except MemoryError:
        os._exit(1)  # the same end as when the system stops a process for its memory
    except Exception:
        packed = pack(Crash(traceback.format_exc()))
    send(answers, packed)


if __name__ == "__main__":
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a stray print cannot garble an answer
    if sys.platform != "win32":
        os.nice(5)  # the server's quick answers come first
    for module in ("pandas", "dashboard.figures.network.film"):  # now, while nobody waits
        importlib.import_module(module)
    with suppress(EOFError, BrokenPipeError):
        while True:
            _answer_one(pipe)
    os._exit(0)  # an orderly exit would complain of the broken pipe
