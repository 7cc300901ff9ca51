"""The files and import options that every command takes, and `convert`."""

import argparse
import sys
from dataclasses import fields
from typing import Any

from solver.commands.output import print_notices
from solver.errors import NetworkError
from solver.formats import load, save
from solver.formats.epanet.reading import PIPE_SPEED
from solver.formats.tabular.options import READY_RANGES, Options, RoadClass
from solver.network import Network
from solver.network.kinds import OSM_CREDIT, PURPOSES
from solver.readable import counted, quoted
from solver.words.endurance.sentences import NO_PRESSURES

_REPEATABLE: dict[str, Any] = {"action": "append", "default": []}
_KEYWORDS = [field.name for field in fields(Options) if field.name != "corrections"]  # each is an option's `dest`


def _pairs(form: str, example: str, needs_both: bool = False) -> dict[str, Any]:
    """The settings of an option that takes two names with = between them."""

    def pair(text: str) -> tuple[str, str]:
        first, equals, second = map(str.strip, text.partition("="))
        if not equals or (needs_both and not (first and second)):
            raise argparse.ArgumentTypeError(f"{quoted(text)} is not {form}. Write it like {example}.")
        return first, second

    return {"type": pair, "metavar": form, **_REPEATABLE}


def _road_class(text: str) -> tuple[str, RoadClass]:
    name, _, values = text.partition("=")
    try:
        lanes, speed, capacity = values.split(",", 2)
        return name.strip(), (float(lanes), float(speed), capacity.strip())
    except ValueError:
        message = f"{quoted(text)} is not CLASS=LANES,KMH,BOUND. Write it like residential=1,30,500."
        raise argparse.ArgumentTypeError(message) from None


def _spread(text: str) -> tuple[float, float]:
    try:
        low, high = (float(part.strip(" %")) for part in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not two percentages. Write it like 30,10.") from None
    return low, high


def add_import_options(parser: argparse.ArgumentParser) -> None:
    tables = "an arc table and any node tables (JSON, CSV, Excel, ODS, GraphML, GML, DIMACS, TNTP)"
    maps = "maps (OpenStreetMap, GeoJSON, shapefile, GeoPackage, KML)"
    parser.add_argument("files", nargs="+", metavar="FILE", help=f"a network file, an EPANET file, {tables}, or {maps}")
    parser.add_argument("--scenario", metavar="NAME", help="use the network as this scenario has it")
    add = parser.add_argument_group("import options").add_argument
    add("--source", dest="sources", **_REPEATABLE, metavar="ID", help="a node where flow starts; repeatable")
    add("--sink", dest="sinks", **_REPEATABLE, metavar="ID", help="a destination; repeatable")
    add("--storage", metavar="BOUND", help="storage at every junction of a file that gives none (default: unlimited)")
    add("--two-way", action="store_true", help="make every arc two-way")
    summary = "say what a column holds, as in capacity=Width, or leave it out with unused=Width; repeatable"
    add("--column", dest="columns", **_pairs("FIELD=HEADER", "capacity=Width"), help=summary)
    summary = "make fixed capacities uncertain: 30,10 turns c into Z(0.7c, c, 1.1c)"
    add("--spread", type=_spread, metavar="LOW,HIGH", help=summary)
    add("--capacity", metavar="BOUND", help="the capacity of arcs for which the files give none")
    same = _pairs("NAME=OTHER", '"Mill Rd=Mill Road"', needs_both=True)
    add("--same", **same, help="the node NAME is the node OTHER; repeatable")
    add("--without-arc", dest="without", **_pairs("FROM=TO", "Plant=Pit"), help="leave it out; repeatable")
    add(
        "--without-node",
        dest="without_nodes",
        **_REPEATABLE,
        metavar="ID",
        help="leave it and its arcs out; repeatable",
    )
    add("--per-vehicle", type=float, metavar="N", help="people in a vehicle: multiplies what is given in vehicles")
    add("--period", type=float, metavar="MINUTES", help="the planning period: scales what is given per hour or day")
    add("--purpose", choices=PURPOSES, help="what the network is for; it chooses words, and changes no figure")
    summary = "where a ready time is a range, such as 15-120: set off evenly, all at its start, or all at its end"
    add("--ready-range", choices=READY_RANGES, help=summary)
    add("--commodity", metavar="NAME", help="the one to plan, where the files hold several")
    units = _pairs("HEADER=UNIT", "Until=days", needs_both=True)
    add("--unit", dest="units", **units, help="the unit of a column whose header names none; repeatable")
    add("--first-day", type=int, choices=[0, 1], help='what the first day is called, in "closed from day 3"')
    summary = f"the metres a second that the pipes of an EPANET file can carry (default: {PIPE_SPEED})"
    add("--pipe-speed", metavar="BOUND", help=summary)
    add("--sheet", dest="sheets", **_REPEATABLE, metavar="NAME", help="read only this sheet or layer; repeatable")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, where a number such as 1,234 leaves it open")
    add("--encoding", metavar="NAME", help="the encoding of text that is not Unicode, such as cp1251")
    add = parser.add_argument_group("import options for maps").add_argument
    add("--people", type=float, metavar="N", help="the people in the area to clear")
    add("--safe-distance", type=float, metavar="METRES", help="how far beyond its outline the exits lie (default: 0)")
    add("--keep-cut-off", action="store_true", help="leave people in its streets that reach no exit")
    add("--snap", type=float, metavar="METRES", help="join a line's end to a line this near (default: 1)")
    add("--crs", metavar="CODE", help="the coordinate system of a map that names none, such as EPSG:27700")
    summary = "lanes each way, speed, and vehicles per lane and hour, as in residential=1,30,500; repeatable"
    form = "CLASS=LANES,KMH,BOUND"
    add("--road-class", dest="road_classes", **_REPEATABLE, type=_road_class, metavar=form, help=summary)


def read_network(args: argparse.Namespace) -> Network:
    """Load the files, and print what was guessed or left out to standard error, the doubts first."""
    try:
        network = load(*args.files, **{name: getattr(args, name) for name in _KEYWORDS if name in args})
    except NetworkError as error:
        for note in getattr(error, "__notes__", ()):
            print(note, file=sys.stderr)
        raise
    for doubt in network.doubts:
        print(f"Check: {doubt}", file=sys.stderr)
    print_notices(notice for notice in network.notices if notice not in network.doubts)
    if network.pipe_speed and not any("pressures" in notice for notice in network.notices):
        print_notices([NO_PRESSURES])
    print_notices([f"The map is {network.credit}"] if network.credit.startswith(OSM_CREDIT) else [])
    return network if args.scenario is None else network.scenario(args.scenario)


def _convert(args: argparse.Namespace) -> None:
    network = read_network(args)
    save(network, args.output)
    print(f"Wrote {counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')} to {args.output}")


def add_convert_command(subparsers: Any) -> None:
    summary = "save a network in another format"
    parser = subparsers.add_parser("convert", help=summary, description=f"{summary.capitalize()}.")
    parser.add_argument("--output", "-o", required=True, metavar="OUT", help="a .json, .xlsx, .csv or .graphml file")
    parser.add_argument("--horizon", type=float, metavar="MINUTES", help="how long supplies should last; 0 for none")
    add_import_options(parser)
    parser.set_defaults(run=_convert)
