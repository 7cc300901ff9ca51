"""Route plans, against UXsim and as the network grows: python -m benchmarks.routes [FILE...]"""

import sys
import tracemalloc
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import median
from time import perf_counter, process_time
from typing import TypeVar

import numpy as np

import solver
from benchmarks.classroom import connect_to
from benchmarks.measure import BETA
from benchmarks.roads import timed_road_network
from benchmarks.student import Student
from benchmarks.traffic_simulator import simulated_arrivals
from solver.commands import run
from tests.browser.driver import serving

T = TypeVar("T")


def _clocked(work: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    seconds = []
    for _ in range(repeats):
        start = process_time()
        outcome = work()
        seconds.append(process_time() - start)
    return outcome, median(seconds)


def _header(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |", "|---" * len(names) + "|", sep="\n")


def _against_uxsim(args: Namespace) -> None:
    import_module("uxsim")  # no part of the job
    _header("Network", "Arcs", "Posts", "Finish", "In UXsim", "Nine in ten", "In UXsim", "Seconds", "UXsim's")
    for network in map(solver.load, args.files):
        for posts in (0, args.posts):
            plan, seconds = _clocked(partial(solver.route_plan, network, BETA, posts, False), args.repeats)
            arrivals, theirs = _clocked(partial(simulated_arrivals, plan, args.per_vehicle, args.platoon))
            minutes = plan.finish, arrivals[-1], plan.time_for(0.9), np.quantile(arrivals, 0.9, method="inverted_cdf")
            cells = network.name, f"{len(network.arcs):,}", plan.posts_used, *(f"{minute:.1f}" for minute in minutes)
            print("|", " | ".join(map(str, cells)), f"| {seconds:.3f} | {theirs:.1f} |", flush=True)


def _growth(args: Namespace) -> None:
    _header("Generated arcs", "Nobody directs (s)", "Its memory (MB)", f"{args.posts} posts (s)")
    for size in args.sizes:
        network = solver.Network.from_dict(timed_road_network(size))
        alone, directed = (
            _clocked(partial(solver.route_plan, network, BETA, posts), args.repeats)[1] for posts in (0, args.posts)
        )
        tracemalloc.start()
        solver.route_plan(network, BETA, 0)
        memory = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        print(f"| {len(network.arcs):,} | {alone:.3f} | {memory:.1f} | {directed:.2f} |", flush=True)


def _time_screen(args: Namespace) -> None:
    """Until the server has sent all of it, at confidences that are not cached. The browser's drawing is left out."""
    _header("The whole Time screen", "Seconds, the median of five", "The slowest")
    with serving() as address, connect_to(address) as socket:
        for network in map(solver.load, args.screen):
            planner, seconds = Student(socket, address, "Time"), []
            planner.resume(network)
            for percent in range(71, 76):
                start = perf_counter()
                planner.move(percent)
                seconds.append(perf_counter() - start)
                if planner.errors or f"At {percent}" not in planner.text:
                    raise RuntimeError(f"The screen gave no answer: {planner.errors}")
            print(f"| {network.name} | {median(seconds):.2f} | {max(seconds):.2f} |", flush=True)


def main(arguments: list[str] | None = None) -> int:
    def show(args: Namespace) -> None:
        for table, wanted in ((_against_uxsim, args.files), (_growth, args.sizes), (_time_screen, args.screen)):
            if wanted:
                table(args)

    parser = ArgumentParser("python -m benchmarks.routes", description="CPU time at 70% confidence, checks included.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="towns without closures, for UXsim")
    parser.add_argument("--sizes", nargs="*", type=int, default=[23_000, 230_000], metavar="ARCS", help="to generate")
    parser.add_argument("--screen", nargs=1, type=Path, metavar="FILE", help="a town whose Time screen to clock")
    parser.add_argument("--posts", type=int, default=20, metavar="K", help="default: 20")
    parser.add_argument("--per-vehicle", type=float, default=2, metavar="N", help="people in a vehicle (default: 2)")
    parser.add_argument("--platoon", type=int, default=1, metavar="N", help="vehicles that UXsim moves as one")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.set_defaults(run=show)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
