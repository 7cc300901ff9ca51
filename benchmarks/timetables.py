"""Whole timetables, against one OR-Tools solve of the plain expansion: python -m benchmarks.timetables [FILE...]"""

import json
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from time import process_time
from typing import Any, NamedTuple

import solver
from benchmarks.measure import BETA
from benchmarks.peers import OR_TOOLS
from benchmarks.plain_expansion import PlainExpansion
from benchmarks.processes import collect, megabytes
from benchmarks.roads import timed_road_network
from solver.commands import run
from solver.timing.timetables import expansion, layout, search

CITY = Path(__file__).parents[1] / "sample_networks" / "city-evacuation.json"
_DAY = 86_400.0
# Where the time goes. The rest is building the expansions.
_PARTS: dict[str, list[tuple[Any, str]]] = {
    "bounds": [(search.Search, "__init__"), (search.Search, "at_least")],
    "corridor": [(layout.Layout, "grid")],
    "search": [(search.Search, "trial"), (expansion.Expansion, "exhausted"), (expansion.Expansion, "most")],
    "best flow": [(expansion.Expansion, "solve")],
    "trips": [(search, "split_into_trips")],
    "replay": [(search, "replay")],
}


class Measured(NamedTuple):
    """Times are seconds of CPU."""

    arcs: int
    reading: float
    seconds: float
    parts: dict[str, float]
    memory: float
    finish: float
    at_least: float


@contextmanager
def _clocked_parts(seconds: dict[str, float]) -> Iterator[None]:
    def clocked(part: str, work: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            start = process_time()
            outcome = work(*arguments, **options)
            seconds[part] += process_time() - start
            return outcome

        return call

    originals = [(part, owner, name, getattr(owner, name)) for part in _PARTS for owner, name in _PARTS[part]]
    for part, owner, name, work in originals:
        setattr(owner, name, clocked(part, work))
    try:
        yield
    finally:
        for _, owner, name, work in originals:
            setattr(owner, name, work)


def stowflow(files: list[str], options: dict[str, float]) -> Iterator[Measured]:
    import_module("pandas")  # a running server has it
    start = process_time()
    network = solver.load(*files, **options)  # type: ignore[arg-type]
    read = process_time()
    with _clocked_parts(parts := dict.fromkeys(_PARTS, 0.0)):
        table = solver.timetable(network, BETA)
    seconds, memory = process_time() - read, megabytes(peak=True)
    yield Measured(len(network.arcs), read - start, seconds, parts, memory, table.finish, table.at_least or 0)


def or_tools(path: str, step: float, horizon: float) -> Iterator[tuple[float, int, float]]:
    """Seconds, edges, and the amount that moved. Building the expansion is not counted."""
    import_module(OR_TOOLS.module)
    plain = PlainExpansion(solver.load(path), BETA, step, horizon)
    start = process_time()
    flow = OR_TOOLS.prepare(plain)(plain.capacity)
    yield process_time() - start, plain.tail.size, plain.moved(flow)


def _yardstick(args: Namespace) -> float | None:
    if not args.yardstick:
        return None
    if not OR_TOOLS.installed:
        print(f"{OR_TOOLS.name} is not installed: pip install {OR_TOOLS.package}\n")
        return None
    [(seconds, edges, moved)] = collect(_DAY, or_tools, args.yardstick, args.step, args.horizon)
    print(
        f"One OR-Tools solve of {Path(args.yardstick).name}, in steps of {args.step:g} up to minute {args.horizon:g}: "
        f"{seconds:.2f} s for {edges:,} edges. It moves {moved:,.0f}.\n"
    )
    return seconds


def _row(files: list[str], options: dict[str, float], repeats: int, yardstick: float | None) -> str:
    runs = collect(_DAY, stowflow, files, options)
    while len(runs) < repeats and runs[0].seconds < 5:  # longer work is steady enough
        runs += collect(_DAY, stowflow, files, options)
    one = sorted(runs, key=lambda measured: measured.seconds)[len(runs) // 2]
    cells = [
        Path(files[0]).name,
        f"{one.arcs:,}",
        f"{one.finish:.1f}",
        f"{one.finish / one.at_least - 1:.1%}" if one.at_least else "",
        f"{one.reading:.2f}",
        f"{one.seconds:.2f}",
        f"{one.seconds / yardstick:.2f}×" if yardstick else "",
        f"{one.memory:,.0f}",
        *(f"{one.parts[part]:.2f}" for part in _PARTS),
    ]
    return f"| {' | '.join(cells)} |"


def _benchmark(args: Namespace) -> int:
    yardstick = _yardstick(args)
    headers = ["Network", "Arcs", "Finish", "Over the bound", "Reading", "Timetable", "Of OR-Tools", "MB", *_PARTS]
    print(f"Seconds of CPU, at β = {BETA}.\n\n| {' | '.join(headers)} |\n{'|---' * len(headers)}|")
    with tempfile.TemporaryDirectory() as folder:
        generated = [Path(folder, f"roads-{size}.json") for size in args.sizes]
        for path, size in zip(generated, args.sizes, strict=True):
            path.write_text(json.dumps(timed_road_network(size)))
        jobs: list[tuple[list[str], dict[str, float]]] = [([str(path)], {}) for path in (CITY, *generated, *args.files)]
        for words in args.map:
            settings = [word.partition("=") for word in words if "=" in word]
            jobs.append(([word for word in words if "=" not in word], {key: float(n) for key, _, n in settings}))
        for files, options in jobs:
            print(_row(files, options, args.repeats, yardstick), flush=True)
    return 0


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.timetables", description="The city sample is always measured.")
    parser.add_argument("files", nargs="*", metavar="FILE", help="network files with times")
    about = "a map's files and import options, such as: town.osm area.kml people=9000"
    parser.add_argument("--map", nargs="+", action="append", default=[], metavar="WORD", help=about)
    parser.add_argument("--sizes", nargs="*", type=int, default=[4_000], metavar="ARCS", help="of generated networks")
    parser.add_argument("--yardstick", metavar="FILE", help="the network whose plain expansion OR-Tools solves")
    parser.add_argument("--step", type=float, default=5, help="of that expansion; default: 5")
    parser.add_argument("--horizon", type=float, default=560, help="of that expansion; default: 560")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.set_defaults(run=_benchmark)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
