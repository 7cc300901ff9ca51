"""The least widening and lane reversal, against one plan: python -m benchmarks.gap [FILE...]"""

import sys
import time
from collections.abc import Callable
from statistics import median
from typing import TypeVar

import solver
from benchmarks.measure import BETA
from benchmarks.table import tabulate
from solver import Network
from solver.improve.widening import nearest_widening

T = TypeVar("T")


def _timed(work: Callable[[], T], repeats: int) -> tuple[T, str]:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        outcome = work()
        times.append(time.process_time() - start)
    return outcome, f"{median(times):.2f} s"


def _row(network: Network, repeats: int) -> str:
    _, plain = _timed(lambda: solver.solve(network, BETA), repeats)
    (widening, _), widened = _timed(lambda: nearest_widening(network, BETA, "supply", True, True), repeats)
    reversal, turned = _timed(lambda: solver.reversals(network, BETA), repeats)
    cells = [f"{len(network.arcs):,}", plain, widened, f"{len(widening.arcs):,}", turned, f"{len(reversal.arcs):,}"]
    return f"| {' | '.join([network.name, *cells])} |"


def main(arguments: list[str] | None = None) -> int:
    header = "| Network | Arcs | One plan | Widening for everyone | Arcs widened | Lane reversal | Arcs reversed |"
    return tabulate("benchmarks.gap", header, _row, arguments)


if __name__ == "__main__":
    sys.exit(main())
