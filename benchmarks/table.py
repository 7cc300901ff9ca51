"""A command that prints a row for each generated network and each file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from itertools import chain
from pathlib import Path

import solver
from benchmarks.roads import road_network
from solver import Network
from solver.commands import run


def tabulate(module: str, header: str, row: Callable[[Network, int], str], arguments: list[str] | None) -> int:
    """`row` gets the network and the number of repeats."""

    def show(args: Namespace) -> None:
        print(header, "|---" * (header.count("|") - 1) + "|", sep="\n")
        generated = (Network.from_dict(road_network(size)) for size in args.sizes)
        for network in chain(generated, map(solver.load, args.files)):
            print(row(network, args.repeats), flush=True)

    parser = ArgumentParser(f"python -m {module}", description="CPU time at 70% confidence, proofs included.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="networks whose sources all have a supply")
    parser.add_argument("--sizes", nargs="*", type=int, default=[4_000, 40_000], metavar="ARCS", help="to generate")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.set_defaults(run=show)
    return run(parser, arguments)
