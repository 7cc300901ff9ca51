"""Even shares against the cheapest plan: python -m benchmarks.shares [FILE...]"""

import sys
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path
from statistics import median

import numpy as np

import solver
from benchmarks.roads import road_network
from solver import Network, Plan
from solver.commands import run
from solver.shortfall import shares
from solver.words.amounts import gain, share

_BETA = 0.7


def _once(network: Network, fair: str | None) -> tuple[Plan, float, float]:
    times = [time.process_time()]
    plan = solver.solve(network, _BETA, fair=fair, progress=lambda done: times.append(time.process_time()))
    return plan, times[-1] - times[0], float(np.diff(times).max())


def _timed(network: Network, fair: str | None, repeats: int) -> tuple[Plan, float, float]:
    """The plan, the median of its CPU times, and the longest that a progress bar stood still."""
    plans, totals, pauses = zip(*(_once(network, fair) for _ in range(repeats)), strict=True)
    return plans[0], median(totals), median(pauses)


def _row(network: Network, repeats: int) -> str:
    cheapest, plain, _ = _timed(network, None, repeats)
    even, seconds, pause = _timed(network, "sources", repeats)
    if not cheapest.left:
        return f"| {network.name} | nothing is left to share |"
    smallest = " → ".join(share(shares(plan)[0].fraction) for plan in (cheapest, even))
    cells = [
        network.name,
        f"{len(network.arcs):,}",
        f"{network.nodes.is_source.sum():,}",
        f"{plain:.2f} s",
        f"{seconds:.2f} s ({seconds / plain:.1f}×)",
        f"{pause:.2f} s",
        smallest,
        gain(even.cost, cheapest.cost) if cheapest.cost else "–",
    ]
    return f"| {' | '.join(cells)} |"


def _benchmark(args: Namespace) -> None:
    print("| Network | Arcs | Sources | Cheapest | Even shares | Longest pause | Smallest share | Extra cost |")
    print("|---" * 8 + "|")
    for size in args.sizes:
        print(_row(Network.from_dict(road_network(size)), args.repeats), flush=True)
    for path in args.files:
        print(_row(solver.load(path), args.repeats), flush=True)


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.shares", description="CPU time at 70% confidence, proofs included.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="network files to measure as well")
    parser.add_argument("--sizes", nargs="*", type=int, default=[4_000, 40_000], metavar="ARCS", help="to generate")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.set_defaults(run=_benchmark)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
