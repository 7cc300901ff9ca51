"""Converts large CSV files to network files, beside another checkout: python -m benchmarks.convert [--against DIR]"""

import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from pathlib import Path

from benchmarks.roads import road_network

ROOT = Path(__file__).parents[1]


def _write_tables(folder: Path, rows: int) -> tuple[dict[str, Path], list[str]]:
    """The same roads with estimates and with plain numbers, and the options that name a source and a sink."""
    arcs, chance = road_network(rows)["arcs"][:rows], random.Random(1)
    values = {
        "Estimates": [(arc["capacity"], arc["cost"]) for arc in arcs],
        "Plain numbers": [(chance.randrange(100, 3000), round(chance.uniform(1, 90), 3)) for _ in arcs],
    }
    paths = {name: folder / f"{number}.csv" for number, name in enumerate(values)}
    for name, path in paths.items():
        with path.open("w", newline="") as file:
            lines = ((arc["from"], arc["to"], *own) for arc, own in zip(arcs, values[name], strict=True))
            csv.writer(file).writerows([("from", "to", "capacity", "cost"), *lines])
    return paths, ["--source", arcs[0]["from"], "--sink", arcs[-1]["to"]]


def _convert(checkout: Path, arguments: list[str], output: Path) -> tuple[float, float]:
    """The seconds of the whole command: on the clock, and of processor time (which Windows does not report)."""
    start, before = time.perf_counter(), sum(os.times()[2:4])
    command = [sys.executable, "-m", "solver", "convert", *arguments, "--output", str(output)]
    subprocess.run(
        command, cwd=checkout, env=os.environ | {"PYTHONPATH": str(checkout)}, check=True, capture_output=True
    )
    return time.perf_counter() - start, sum(os.times()[2:4]) - before


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.convert", description="The exit status is 1 if the outputs differ.")
    parser.add_argument("--against", type=Path, metavar="DIR", help="another checkout, to run in turn with this one")
    parser.add_argument("--rows", type=int, default=400_000, help="default: 400,000")
    parser.add_argument("--repeats", type=int, default=3, help="default: 3")
    args = parser.parse_args(arguments)
    checkouts, differ = [ROOT, *([args.against.resolve()] if args.against else [])], False
    with tempfile.TemporaryDirectory() as folder:
        paths, ends = _write_tables(Path(folder), args.rows)
        outputs = [Path(folder, f"{number}.json") for number in range(len(checkouts))]
        print("| Table | Checkout | Clock | Processor |\n|---|---|---|---|")
        for name, path in paths.items():
            turn = list(zip(checkouts, outputs, strict=True))
            runs = [[_convert(each, [str(path), *ends], output) for each, output in turn] for _ in range(args.repeats)]
            for checkout, own in zip(checkouts, zip(*runs, strict=True), strict=True):
                clock, processor = map(statistics.median, zip(*own, strict=True))
                print(f"| {name} | {checkout.name} | {clock:.1f} s | {processor:.1f} s |", flush=True)
            differ |= len({output.read_bytes() for output in outputs}) > 1
    if args.against:
        print(f"\nThe network files {'differ' if differ else 'are the same, byte for byte'}.")
    return int(differ)


if __name__ == "__main__":
    sys.exit(main())
