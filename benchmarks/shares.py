"""Even shares against the cheapest plan: python -m benchmarks.shares [FILE...]"""

import sys
import time
from statistics import median

import numpy as np

import solver
from benchmarks.measure import BETA
from benchmarks.table import tabulate
from solver import Network, Plan
from solver.shortfall import shares
from solver.words.language.amounts import gain, share


def _once(network: Network, fair: str | None) -> tuple[Plan, float, float]:
    times = [time.process_time()]
    plan = solver.solve(network, BETA, fair=fair, progress=lambda done: times.append(time.process_time()))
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


def main(arguments: list[str] | None = None) -> int:
    header = "| Network | Arcs | Sources | Cheapest | Even shares | Longest pause | Smallest share | Extra cost |"
    return tabulate("benchmarks.shares", header, _row, arguments)


if __name__ == "__main__":
    sys.exit(main())
