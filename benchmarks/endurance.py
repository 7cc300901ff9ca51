"""How long supplies last, against HiGHS on the plain expansion and against WNTR: python -m benchmarks.endurance"""

import subprocess
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np

import solver
from benchmarks.mains import water_network
from benchmarks.measure import BETA
from benchmarks.processes import collect, megabytes
from solver.commands import run
from solver.network.outages import ways_out, with_outage
from solver.timing.stocks.expansion import Edges, Expansion
from solver.timing.stocks.limits import Limits

HORIZON, STEP = 4320, 60
_DAY = 86_400.0


def stowflow(network: solver.Network) -> Iterator[tuple[float, float, float]]:
    """Seconds, megabytes, and what goes unmet."""
    import_module("pandas")  # a running server has it
    start = process_time()
    found = solver.endurance(network, BETA, HORIZON, STEP)
    unmet = float(found.nodes["unmet"].sum())
    yield process_time() - start, megabytes(peak=True), unmet


def highs(network: solver.Network) -> Iterator[tuple[float, float]]:
    """Seconds, and what goes unmet. One solve for priority and time, without even shares or costs."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    plain = Expansion(Limits(network, BETA, HORIZON, STEP, storage=True))
    step, node = np.nonzero(plain.needed)
    needs = Edges(step, node, step, np.full_like(node, -1), plain.needed[step, node], node)
    edges = Edges.joined(
        needs, plain.links(plain.capacity > 0), plain.holding(plain.room), plain.supplies(), plain.stocks()
    )
    rank = (
        np.unique(np.nan_to_num(network.nodes.priority, nan=np.inf), return_inverse=True)[1][node] * plain.steps + step
    )
    vertex, column = np.append(edges.tail, edges.head), np.tile(np.arange(edges.tail.size), 2)
    row, sign = (
        np.append(edges.step, edges.arrives) * plain.vertex_count + vertex,
        np.repeat([-1.0, 1.0], edges.tail.size),
    )
    balance = coo_array((sign[vertex >= 0], (row[vertex >= 0], column[vertex >= 0]))).tocsr()
    gain = np.pad(rank.max() + 1.0 - rank, (0, edges.tail.size - rank.size))
    bounds = np.column_stack([np.zeros(gain.size), edges.capacity / plain.per_unit])
    start = process_time()
    found = linprog(-gain, A_eq=balance, b_eq=np.zeros(balance.shape[0]), bounds=bounds)
    yield process_time() - start, float((bounds[:, 1] - found.x)[: rank.size].sum())


def _priced(document: dict[str, Any], **fields: float) -> dict[str, Any]:
    arcs = [{"cost": 1 + i % 5} | fields | arc for i, arc in enumerate(document["arcs"])]
    return document | {"arcs": arcs}


def _cases(args: Namespace) -> Iterator[tuple[str, solver.Network]]:
    for size in args.sizes:
        documents = {f"{outage} out": water_network(size, outage) for outage in ("none", "one well", "both wells")}
        documents["one well out, a cost on every pipe"] = _priced(documents["one well out"])
        documents["the same, and an hour on each"] = _priced(documents["one well out"], time=STEP)
        yield from ((f"Generated, {name}", solver.Network.from_dict(one)) for name, one in documents.items())
    for path in args.files:
        yield path.name, (network := solver.load(path))
        feeds = [
            arc for source in np.flatnonzero(network.nodes.is_source).tolist() for arc in ways_out(network, source)
        ]
        yield f"{path.name}, every source out", with_outage(network, feeds, 0)


def _speed(args: Namespace) -> int:
    print("| Network | Nodes | Unmet | Seconds | MB | HiGHS (s) | Agrees |", "|---" * 7 + "|", sep="\n")
    wrong = 0
    for name, network in _cases(args):
        [(seconds, memory, unmet)] = collect(_DAY, stowflow, network)
        theirs = f"over {args.seconds:g} | "
        for peer_seconds, peer_unmet in collect(args.seconds, highs, network):
            agrees = bool(np.isclose(unmet, peer_unmet, rtol=1e-6, atol=1e-3))
            theirs, wrong = f"{peer_seconds:.1f} | {'yes' if agrees else 'no'}", wrong + (not agrees)
        print(
            f"| {name} | {len(network.nodes):,} | {unmet:,.0f} | {seconds:.2f} | {memory:.0f} | {theirs} |", flush=True
        )
    return wrong


def _pressures(args: Namespace) -> None:
    print("\n| File | Shut | WNTR (h) | Stowflow at 50% (h) |", "|---" * 4 + "|", sep="\n")
    for path, *choices in args.shut:
        network = solver.load(path)
        for links in (list[str](), *(choice.split("+") for choice in choices)):
            lasts = solver.endurance(
                with_outage(network, [network.arcs.index[i] for i in links], 0), 0.5, HORIZON
            ).lasts
            command = [args.peer_python, "-I", str(Path(__file__).with_name("hydraulic_simulator.py")), path, *links]
            theirs = subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
            ours = "never" if lasts is None else f"{lasts / 60:g}"
            print(f"| {Path(path).name} | {' and '.join(links) or 'nothing'} | {theirs} | {ours} |", flush=True)


def main(arguments: list[str] | None = None) -> int:
    def show(args: Namespace) -> int:
        wrong = _speed(args) if args.sizes or args.files else 0
        if args.shut:
            _pressures(args)
        return 1 if wrong else 0

    parser = ArgumentParser(
        "python -m benchmarks.endurance", description="CPU time for 72 hourly steps, with the check."
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="water networks to measure as well")
    parser.add_argument("--sizes", nargs="*", type=int, default=[1_000], metavar="NODES", help="to generate")
    parser.add_argument("--seconds", type=float, default=120, help="that HiGHS may take; default: 120")
    about = "an EPANET file, and the links to shut in turn, such as: Net3.inp 60 60+10"
    parser.add_argument("--shut", nargs="+", action="append", default=[], metavar="WORD", help=about)
    parser.add_argument("--peer-python", default=sys.executable, metavar="PATH", help="a Python that has WNTR")
    parser.set_defaults(run=show)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
