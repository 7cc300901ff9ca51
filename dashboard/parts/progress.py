"""A progress bar for whatever `dashboard.results` has to work out."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard import results

_PATIENCE = 0.4  # seconds before a bar appears, so that quick work does not flicker
_SECONDS_BETWEEN_DRAWINGS = 0.1


@contextmanager
def bar(doing: str, meanwhile: Callable[[], object] | None = None) -> Iterator[None]:
    """Shows a bar here while results that are asked for in this block take long.

    `meanwhile` is called as the bar appears, to show what is known so far.
    Drawing the bar is also where Streamlit ends a run that its user has left, and that drops the work.
    """
    slot, start = st.empty(), time.monotonic()
    drawn = 0.0

    def draw(status: results.Status) -> None:
        nonlocal drawn
        seconds = time.monotonic() - start
        if seconds > max(_PATIENCE, drawn + _SECONDS_BETWEEN_DRAWINGS):
            if meanwhile and not drawn:
                meanwhile()
            drawn = seconds
            words = "Waiting for other work on this server to finish" if status.queued else doing
            slot.progress(min(1.0, max(0.0, status.share or 0.0)), words + f" ({seconds:.0f} s)" * (seconds >= 3))

    try:
        with results.watching(draw):
            yield
    finally:
        if drawn:
            slot.empty()
