"""The least widening and lane reversal, against one plan: python -m benchmarks.gap [FILE...]"""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import TypeVar

import solver
from benchmarks.roads import road_network
from solver import Network
from solver.commands import run
from solver.improve.widening import nearest_widening

T = TypeVar("T")
_BETA = 0.7


def _timed(work: Callable[[], T], repeats: int) -> tuple[T, str]:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        outcome = work()
        times.append(time.process_time() - start)
    return outcome, f"{median(times):.2f} s"


def _row(network: Network, repeats: int) -> str:
    _, plain = _timed(lambda: solver.solve(network, _BETA), repeats)
    (widening, _), widened = _timed(lambda: nearest_widening(network, _BETA, "supply", True, True), repeats)
    reversal, turned = _timed(lambda: solver.reversals(network, _BETA), repeats)
    cells = [f"{len(network.arcs):,}", plain, widened, f"{len(widening.arcs):,}", turned, f"{len(reversal.arcs):,}"]
    return f"| {' | '.join([network.name, *cells])} |"


def _benchmark(args: Namespace) -> None:
    print("| Network | Arcs | One plan | Widening for everyone | Arcs widened | Lane reversal | Arcs reversed |")
    print("|---" * 7 + "|")
    for size in args.sizes:
        print(_row(Network.from_dict(road_network(size)), args.repeats), flush=True)
    for path in args.files:
        print(_row(solver.load(path), args.repeats), flush=True)


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.gap", description="CPU time at 70% confidence, proofs included.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="networks whose sources all have a supply")
    parser.add_argument("--sizes", nargs="*", type=int, default=[4_000, 40_000], metavar="ARCS", help="to generate")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.set_defaults(run=_benchmark)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
