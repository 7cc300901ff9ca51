"""One worker process, as the server sees it.

It is a plain subprocess. `multiprocessing` would run `__main__` again in the child, and under Streamlit that is a page.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from dashboard.workers.messages import Crash, Progress, Request, pack, receive, send

# Inside the engine a worker cannot notice that the server has been killed. So a second, tiny process waits for the
# server's end of a pipe to close, and then ends the worker.
_GUARD = """
import os, sys
sys.stdin.read()
try:
    os.kill(int(sys.argv[1]), 9)
except OSError:
    pass
"""
# In a process group of their own, so that Ctrl+C reaches only the server.
if sys.platform == "win32":
    _APART: dict[str, Any] = {
        "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    }
else:
    _APART: dict[str, Any] = {"process_group": 0}


class Worker:
    def __init__(self) -> None:
        places = os.pathsep.join([*map(os.path.abspath, sys.path), str(Path(__file__).parents[2])])
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dashboard.workers"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": places, "OPENBLAS_NUM_THREADS": "1"},
            **_APART,
        )
        guard = [sys.executable, "-I", "-S", "-c", _GUARD, str(self._process.pid)]
        self._guard = subprocess.Popen(guard, stdin=subprocess.PIPE, **_APART)

    def ask(self, request: Request, progress: Callable[..., object]) -> Any:
        """The request's outcome. EOFError or OSError if the worker dies first."""
        assert self._process.stdin and self._process.stdout
        send(self._process.stdin, pack(request))
        while isinstance(message := receive(self._process.stdout, request.network), Progress):
            progress(*message.figures)
        if isinstance(message, Crash):
            raise RuntimeError(f"{request.function.__name__} failed in a worker:\n{message.traceback}")
        return message

    def interrupt(self) -> None:
        """Ends the process, whatever it is doing. Any thread may call it."""
        self._process.kill()

    def close(self) -> None:
        for process in (self._guard, self._process):
            process.kill()
            process.wait()
            for pipe in filter(None, (process.stdin, process.stdout)):
                with suppress(OSError):
                    pipe.close()
