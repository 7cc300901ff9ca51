"""Reading OpenStreetMap's roads, against OSMnx: python -m benchmarks.maps [FILE...]

OSMnx cannot choose among a file's ways, and stops at a way that runs off the map. So it is given a plain XML file with
just the roads that Stowflow keeps, made beforehand. Stowflow is timed on that file and on the original.
"""

import json
import math
import platform
import subprocess
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path
from statistics import median
from typing import Any
from xml.sax.saxutils import quoteattr

from solver.commands import run
from solver.formats.limits import refusal
from solver.formats.maps.layers import Atlas, Extract
from solver.formats.maps.readers.opening import open_all
from solver.formats.maps.roads.tags import RoadClasses
from solver.formats.tabular.tables import Contents

# Each runs in a fresh process, and ends with a graph that has shapes and travel times.
_TIMED = """
import json, sys, time
start = time.process_time()
{imports}
ready = time.process_time()
{reading}
done = time.process_time()
print(json.dumps(dict(imports=ready - start, reading=done - ready, {figures})))
"""
_STOWFLOW = _TIMED.format(
    imports="import solver; from solver.network.nearby import Nearby",
    reading="network = solver.load(sys.argv[1])",
    figures="name='Stowflow', arcs=len(network.arcs), km=Nearby(network).lengths.sum() / 1000",
)
_OSMNX = _TIMED.format(
    imports="import osmnx",
    reading="graph = osmnx.graph_from_xml(sys.argv[1], retain_all=True)\n"
    "osmnx.add_edge_travel_times(osmnx.add_edge_speeds(graph, fallback=30))",
    figures="name=f'OSMnx {osmnx.__version__}', arcs=graph.number_of_edges(), km=graph.size('length') / 1000",
)
_SAME_LENGTH = 0.015


def grid_town(side: int) -> Extract:
    """Winding streets, with a junction at every fourth vertex. Every fifth street is one-way."""
    town, span = Extract("town"), range(4 * side - 3)
    for street in range(side):
        for kind, cells in enumerate(([(i, 4 * street) for i in span], [(4 * street, i) for i in span])):
            refs = [1 + x * len(span) + y for x, y in cells]
            for ref, (x, y) in zip(refs, cells, strict=True):
                town.nodes[ref] = round(10 + 4e-4 * (x + math.sin(y / 3)), 7), round(50 + 3e-4 * y, 7)
            tags = {"highway": "residential" if street % 8 else "primary", "name": f"Street {kind}-{street}"}
            town.ways[2 * street + kind + 1] = refs, tags | ({"oneway": "yes"} if street % 5 == 2 else {})
    return town


def _roads_of(path: Path) -> Extract:
    atlas = Atlas(Contents())
    try:
        open_all([(path.name, path.read_bytes())], atlas, RoadClasses({}).keeps)
    except OSError as error:
        raise refusal(str(path), f"The file cannot be opened: {error.strerror}.") from None
    if not atlas.extracts:
        raise refusal(str(path), "This is no extract of OpenStreetMap.")
    return atlas.extracts[0]


def _xml(roads: Extract) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">'
    for ref in sorted({ref for refs, _ in roads.ways.values() for ref in refs} & roads.nodes.keys()):
        yield '<node id="{}" lon="{}" lat="{}"/>'.format(ref, *roads.nodes[ref])
    ids = count(1)
    for refs, tags in roads.ways.values():
        tagged = "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
        for present, part in groupby(refs, roads.nodes.__contains__):
            if present and len(nodes := [f'<nd ref="{ref}"/>' for ref in part]) > 1:
                yield f'<way id="{next(ids)}">{"".join(nodes)}{tagged}</way>'
    yield "</osm>"


def _measured(python: str, program: str, path: Path) -> dict[str, Any] | str:
    """The figures, or why there are none."""
    try:
        done = subprocess.run([python, "-c", program, str(path)], capture_output=True, text=True)
    except OSError as error:
        return f"failed: {error.strerror}"
    if "No module named 'osmnx'" in done.stderr:
        return "not installed: pip install osmnx"
    return f"failed: {done.stderr.strip().splitlines()[-1]}" if done.returncode else json.loads(done.stdout)


def _compare(roads: Extract, original: Path | None, args: Namespace) -> bool:
    """Whether the lengths agree. The runs take turns, so that a busy machine slows all alike."""
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "roads.osm")
        plain.write_text("\n".join(_xml(roads)), encoding="utf-8")
        jobs = [("the original", sys.executable, _STOWFLOW, original)] if original else []
        jobs += [("its roads", sys.executable, _STOWFLOW, plain), ("its roads", args.peer_python, _OSMNX, plain)]
        rounds = [[_measured(*job[1:]) for job in jobs] for _ in range(args.repeats)]
    print(f"\n## {roads.file}\n\n| Reader | File | Arcs | km | Imports | Reading |\n|---|---|---|---|---|---|")
    rows = []
    for (file, _, program, _), runs in zip(jobs, zip(*rounds, strict=True), strict=True):
        if failure := next((each for each in runs if isinstance(each, str)), None):
            print(f"| {'OSMnx' if program == _OSMNX else 'Stowflow'} | {failure} | | | | |")
            continue
        rows.append(row := runs[0] | {part: median(each[part] for each in runs) for part in ("imports", "reading")})
        print("| {name} | {} | {arcs:,} | {km:,.1f} | {imports:.2f} s | {reading:.2f} s |".format(file, **row))
    if len(rows) == len(jobs):
        print(f"\n- OSMnx takes {rows[-1]['reading'] / rows[0]['reading']:.1f}× as long to read")
    ours = sum(row["name"] == "Stowflow" for row in rows) == len(jobs) - 1
    return ours and all(math.isclose(row["km"], rows[0]["km"], rel_tol=_SAME_LENGTH) for row in rows)


def _benchmark(args: Namespace) -> int:
    print(f"{platform.platform()}, Python {platform.python_version()}; CPU time, the median of {args.repeats}")
    maps = [(_roads_of(path), path) for path in args.files] or [(grid_town(args.side), None)]
    agreed = [_compare(roads, path, args) for roads, path in maps]
    return 0 if all(agreed) else 1


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.maps", description="The exit status is 1 if the lengths differ.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="extracts; default: a generated town")
    parser.add_argument("--side", type=int, default=80, metavar="STREETS", help="of the generated town; default: 80")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=5, metavar="N", help="default: 5")
    parser.add_argument("--peer-python", default=sys.executable, metavar="PATH", help="a Python that has OSMnx")
    parser.set_defaults(run=_benchmark)
    return run(parser, arguments)


if __name__ == "__main__":
    sys.exit(main())
