"""The time command."""

from argparse import Namespace
from typing import Any

from solver.commands.files import read_network
from solver.commands.output import print_json, print_notices, print_table
from solver.commands.planning import add_command
from solver.timing import timetable

_FIGURES = ("beta", "deadline", "step", "exact", "finish", "at_least", "mean_arrival")
_AMOUNTS = ("delivered", "stored", "total", "left")
_TABLES = ("trips", "arrivals", "sources", "queues", "arcs", "nodes")


def add_time_command(commands: Any) -> None:
    parser = add_command(commands, "time", "how long it takes, and who leaves when", "--beta", "--no-storage", "--json")
    parser.add_argument("--deadline", type=float, metavar="MINUTES", help="move as much as possible by this minute")
    parser.add_argument("--step", type=float, metavar="MINUTES", help="the length of a step (default: chosen to suit)")
    parser.set_defaults(run=_time)


def _time(args: Namespace) -> None:
    table = timetable(read_network(args), args.beta, args.deadline, not args.no_storage, args.step)
    print_notices(table.notices)
    if args.json:
        figures = {name: getattr(table, name) for name in (*_FIGURES, *_AMOUNTS)}
        tables = {name: getattr(table, name).to_dict("records") for name in _TABLES}
        print_json(figures | tables | {"stranded": [group._asdict() for group in table.stranded]})
        return
    print(", ".join(f"{name} {getattr(table, name):g}" for name in ("finish", *_AMOUNTS)))
    rows = [(trip.amount, trip.start, trip.end, " → ".join(trip.path)) for trip in table.trips.itertuples()]
    print_table("Trips", ["amount", "from minute", "until", "path"], rows)
