"""Runs calamine in a process of its own, within a limit on time and memory, and says why if it gives no answer."""

import json
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from solver.formats.limits import refusal

MOST_SECONDS = 120
MOST_MEMORY = 2 * 2**30
COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("calamine_worker.py")))

DAMAGED = "The workbook cannot be opened: it is damaged. Copy its tables into a new workbook, or save them as CSV."
_SMALLER = "Copy only the tables into a new workbook, or save them as CSV."
_WATCH_SECONDS = 0.02


def read_sheets(data: bytes, file: str, request: dict[str, Any]) -> list[dict[str, Any]]:
    """`request` and the answer are as `calamine_worker` describes them."""
    message = json.dumps(request | {"most_memory": MOST_MEMORY}).encode() + b"\n" + data
    try:
        output, complaint, status, swollen = _run(message)
    except subprocess.TimeoutExpired:
        raise refusal(file, f"The workbook was still not read after {MOST_SECONDS} seconds. {_SMALLER}") from None
    except OSError as error:
        raise refusal(file, _stopped(f"it could not be started: {error.strerror}")) from None
    if swollen or b"memory allocation of" in complaint or b"MemoryError" in complaint:
        limit = f"The workbook needs more than the limit of {MOST_MEMORY / 2**30:.2g} GB of memory"
        raise refusal(file, f"{limit}, perhaps for a stray value far from its tables. {_SMALLER}")
    try:
        answer = json.loads(output.rpartition(b"\n")[2])
    except ValueError:
        last_words = complaint.decode(errors="replace").strip().rpartition("\n")[2][:200]
        raise refusal(file, _stopped(last_words or f"exit status {status}")) from None
    if isinstance(answer, str):
        raise refusal(file, "The workbook has a password. Save a copy without one." if answer == "locked" else DAMAGED)
    return answer


def _stopped(reason: str) -> str:
    mend = "Try again, or save its tables as CSV."
    return f"The program that reads workbooks stopped ({reason}). The file itself may be fine. {mend}"


def _run(message: bytes) -> tuple[bytes, bytes, int, bool]:
    pipe = subprocess.PIPE
    finished, swollen = threading.Event(), threading.Event()
    with subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, stderr=pipe) as worker:
        threading.Thread(target=_watch, args=(worker.pid, finished, swollen), daemon=True).start()
        try:
            output, complaint = worker.communicate(message, MOST_SECONDS)
        except BaseException:
            _kill(_family(worker.pid))
            raise
        finally:
            finished.set()
    return output, complaint, worker.returncode, swollen.is_set()


def _watch(pid: int, finished: threading.Event, swollen: threading.Event) -> None:
    """Only Linux holds a process to a limit on its memory."""
    while not finished.wait(_WATCH_SECONDS):
        with suppress(psutil.Error):
            if sum(process.memory_info().rss for process in _family(pid)) > MOST_MEMORY:
                swollen.set()
                _kill(_family(pid))


def _family(pid: int) -> list[psutil.Process]:
    """On Windows, a virtual environment's Python only starts the real one."""
    try:
        process = psutil.Process(pid)
        return [process, *(process.children() if sys.platform == "win32" else ())]
    except psutil.Error:
        return []


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
