"""How commands print: strict JSON for programs, aligned tables for people."""

import json
import math
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from solver.readable import isolated
from solver.table import Table

_PATIENCE = 0.5  # seconds


class IsolatingNames:
    """Standard output, on which a right-to-left name cannot reorder the figures beside it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return self._stream.write(isolated(text))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _strict(value: object) -> object:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "unlimited"
    return value


def print_json(result: dict[str, object]) -> None:
    print(json.dumps(_strict(result), allow_nan=False))


def print_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"Notice: {notice}", file=sys.stderr)


@contextmanager
def progress_line(doing: str) -> Iterator[Callable[[float], None]]:
    """Yields a callback for the share that is done. It shows only on a terminal, and only if the work takes a while."""
    start, shown = time.monotonic(), ""

    def show(share: float) -> None:
        nonlocal shown
        if sys.stderr.isatty() and time.monotonic() - start > _PATIENCE:
            shown = f"{doing}: {share:.0%}"
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def print_table(title: str, table: Table) -> None:
    """Plain numbers are set to the right. An empty table is left out."""
    if not table.rows:
        return
    numeric = [table.is_plain_numbers(i) for i in range(len(table.headers))]
    lines = [table.headers, *table.texts()]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    print(f"\n{title}")
    for line in lines:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [gap + cell if right else cell + gap for cell, gap, right in zip(line, gaps, numeric, strict=True)]
        print("  " + "  ".join(cells).rstrip())
