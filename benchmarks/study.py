"""Twenty scenarios, the advice and twelve projects, for a town: python -m benchmarks.study [FILE...]"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import process_time
from typing import TypeVar

import solver
from benchmarks.measure import BETA
from dashboard import samples
from solver.commands import run
from solver.network.changes import Changes
from solver.network.scenario_edits import with_project
from solver.network.scenarios import adopted, bare, with_entry
from solver.studies.advice import advise, timed_result, usual_amounts
from solver.studies.measures import Measure
from solver.studies.pressure import load_of, streets
from solver.studies.question import main_question
from solver.studies.starting_points import lost_road
from solver.words.studies import advice as words
from solver.words.studies.answer import effect

T = TypeVar("T")


def _clocked(work: Callable[[], T]) -> tuple[T, float]:
    start = process_time()
    return work(), process_time() - start


def prepared(network: solver.Network, scenarios: int, projects: int) -> solver.Network:
    """Each scenario scales, and loses one of the busiest streets. Each project widens one, at a cost of 1 to 4."""
    network = bare(network)
    load = load_of(result := timed_result(network, BETA, None))
    street, pieces = streets(network, load.used), dict[int, list[int]]()
    for arc in (-load.pressure).argsort(kind="stable")[: load.used.sum()].tolist():
        pieces.setdefault(street[arc], []).append(arc)
    busiest, amount = list(pieces.values()), usual_amounts(result)[0]
    for i in range(scenarios):
        network, changes = adopted(network, lost_road(network, busiest[i % len(busiest)][:1]))
        scenario: Changes = replace(changes, name=f"Case {i}", scale={"capacity": 1 - i / 100, "time": 1 + i / 100})
        network = with_entry(network, "scenarios", None, scenario.to_dict())
    for i, arcs in enumerate(busiest[:projects]):
        edit = Measure(network, BETA, main_question(network), "widen", amount).edit(arcs)
        network = with_project(network, f"Street {i}", 1 + i % 4, edit)
    return network


def _measure(network: solver.Network, args: Namespace) -> None:
    network = prepared(replace(network, posts=args.posts), args.scenarios, args.projects)
    print(
        f"\n## {network.name}: {len(network.arcs):,} arcs, {args.posts} posts\n",
        "| Job | Seconds | Found |\n|---|---|---|",
        sep="\n",
    )
    rows, seconds = _clocked(partial(solver.study, network, BETA))
    print(f"| {args.scenarios} scenarios | {seconds:.2f} | {(rows['reason'] == '').sum()} answers |", flush=True)
    for kind in words.kinds(network):
        advice, seconds = _clocked(partial(advise, network, BETA, kind))
        gain = effect(network, advice.before, advice.options[0].answer) if advice.options else "nothing"
        print(f"| {words.kind_name(network, kind)} | {seconds:.2f} | {advice.solves} solves: {gain} |", flush=True)
    if args.projects:
        best, seconds = _clocked(partial(solver.best_projects, network, BETA, args.budget))
        how = f"{'all' if best.exhaustive else 'a search of'} {best.tried:,} sets"
        print(f"| {len(network.projects)} projects, budget {args.budget:g} | {seconds:.2f} | {how} |", flush=True)


def main(arguments: list[str] | None = None) -> int:
    def show(args: Namespace) -> None:
        import pandas  # noqa: F401 (no part of the job)

        for network in map(solver.load, args.files) if args.files else [samples.sample("town-map")]:
            _measure(network, args)

    parser = ArgumentParser("python -m benchmarks.study", description="CPU time at 70% confidence, checks included.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="default: the town sample")
    parser.add_argument("--scenarios", type=int, default=20, metavar="N", help="default: 20")
    parser.add_argument("--projects", type=int, default=12, metavar="N", help="default: 12")
    parser.add_argument("--budget", type=float, default=10, metavar="COST", help="default: 10, of 30 for all twelve")
    parser.add_argument("--posts", type=int, default=0, metavar="K", help="default: 0")
    parser.set_defaults(run=show)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
