"""The time command."""

from argparse import Namespace
from typing import Any

from solver.commands.files import read_network
from solver.commands.output import print_json, print_notices, print_table, progress_line
from solver.commands.planning import add_command
from solver.timing import timetable
from solver.words.time import departure_table, sentences

_TABLES = ("trips", "arrivals", "sources", "queues", "arcs", "nodes")


def add_time_command(commands: Any) -> None:
    parser = add_command(commands, "time", "how long it takes, and who leaves when", "--beta", "--no-storage", "--json")
    parser.add_argument("--deadline", type=float, metavar="MINUTES", help="move as much as possible by this minute")
    parser.add_argument("--step", type=float, metavar="MINUTES", help="the length of a step (default: chosen to suit)")
    parser.set_defaults(run=_time)


def _time(args: Namespace) -> None:
    network = read_network(args)
    with progress_line("Working out the timetable") as progress:
        table = timetable(network, args.beta, args.deadline, not args.no_storage, args.step, progress=progress)
    print_notices(table.notices)
    if args.json:
        tables = {name: getattr(table, name).to_dict("records") for name in _TABLES}
        stranded = [group._asdict() for group in table.stranded]
        print_json(table.summary | {"at_most": table.at_most, "stranded": stranded} | tables)
        return
    print("\n".join([sentences.answer(table), *sentences.caveats(table)]))
    if lines := departure_table.overview(table)[1]:
        print_table("Timetable", departure_table.departures_table(network, lines))
        print(f"\n{departure_table.how_to_read(lines, in_full='The output of --json')}")
