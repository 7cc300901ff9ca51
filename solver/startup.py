"""Ends a command quietly if Ctrl+C comes while the library is still being imported. Other programs are left alone."""

import os
import signal
import sys
from pathlib import PurePath


def _leave(*_: object) -> None:
    os._exit(130)


def loaded() -> None:
    """From here on a command catches KeyboardInterrupt itself, and can tidy up."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _is_command() -> bool:
    typed = sys.orig_argv[: len(sys.orig_argv) - len(sys.argv) + 1]  # without the command's own arguments
    return typed[-2:] in (["-m", "solver"], ["-m", "dashboard"]) or PurePath(sys.argv[0]).stem == "stowflow"


if sys.argv and _is_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
