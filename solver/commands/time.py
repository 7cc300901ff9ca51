"""The commands over time: routes, time and endurance."""

import sys
from argparse import Namespace
from contextlib import suppress
from typing import Any

from solver.commands.files import read_network
from solver.commands.output import print_json, print_notices, print_table, progress_line
from solver.commands.planning import add_command
from solver.errors import NetworkError
from solver.timing import RouteSeries, TimedResult, endurance, timetable
from solver.timing.stocks.request import is_consumed
from solver.words.endurance import sentences as lasting
from solver.words.endurance import tables as stock_tables
from solver.words.endurance.sentences import Story
from solver.words.endurance.tables import DAY
from solver.words.language.durations import round_step
from solver.words.language.terms import phrased
from solver.words.time import clearance, departure_table, route_tables, sentences
from solver.words.time.methods import method_of

_MOST_ROWS = 30
_TABLES = ("trips", "arrivals", "sources", "queues", "arcs", "nodes")


def add_time_commands(commands: Any) -> None:
    summary = "the time to plan on: with nobody directing the traffic, or with traffic posts"
    parser = add_command(commands, "routes", summary, "--beta", "--no-storage", "--json")
    parser.add_argument("--posts", type=int, metavar="K", help="staff up to so many junctions (default: the network's)")
    parser.set_defaults(run=_routes)
    parser = add_command(
        commands, "time", "the best case: a timetable of who leaves when", "--beta", "--no-storage", "--json"
    )
    parser.add_argument("--deadline", type=float, metavar="MINUTES", help="move as much as possible by this minute")
    parser.add_argument("--step", type=float, metavar="MINUTES", help="the length of a step (default: chosen to suit)")
    parser.set_defaults(run=_time)
    summary = "how long water or supplies last, and who runs short"
    parser = add_command(commands, "endurance", summary, "--beta", "--no-storage", "--json")
    parser.add_argument("--horizon", type=float, metavar="MINUTES", help="plan for so long (default: the network's)")
    parser.add_argument("--step", type=float, metavar="MINUTES", help="the length of a step (default: chosen to suit)")
    parser.set_defaults(run=_endurance)


def _routes(args: Namespace) -> None:
    network, storage = read_network(args), not args.no_storage
    with progress_line("Placing traffic posts") as progress:
        series = RouteSeries(network, args.beta, args.posts, storage, progress=progress)
    plan = series.plan()
    print_notices(plan.notices)
    if args.json:
        by_posts = [{"posts": posts} | score._asdict() for posts, score in enumerate(series.scores)]
        print_json(_figures(plan, "posts", "left_at") | {"ninety": plan.time_for(0.9), "by_posts": by_posts})
        return
    allowed, best = network.posts if args.posts is None else args.posts, None
    with suppress(NetworkError), progress_line("Working out the best timetable") as progress:
        best = timetable(network, args.beta, None, storage, progress=progress)
    times = clearance.Clearance(series.plan(0), plan if allowed else None, best).checked()
    print(clearance.headline(times, staffed=True))
    _print_lines(plan, [*clearance.explained(plan), *sentences.caveats(plan)])
    if plan.posts_used:
        print_table("Traffic posts", route_tables.posts_table(plan))


def _time(args: Namespace) -> None:
    network = read_network(args)
    with progress_line("Working out the timetable") as progress:
        table = timetable(network, args.beta, args.deadline, not args.no_storage, args.step, progress=progress)
    print_notices(table.notices)
    if args.json:
        print_json(_figures(table) | {"at_most": table.at_most})
        return
    pointer = ["For the time to plan on, use the routes command."] * clearance.applies(network)
    pointer += ["For how long supplies last, use the endurance command."] * is_consumed(network)
    _print_lines(table, [sentences.answer(table), *sentences.caveats(table), *pointer])


def _endurance(args: Namespace) -> None:
    network, storage = read_network(args), not args.no_storage
    with progress_line("Working out how long it lasts") as progress:
        run = endurance(network, args.beta, args.horizon, args.step, storage, progress=progress)
    story = Story.of(run, lambda network, storage: endurance(network, run.beta, run.horizon, run.asked_step, storage))
    for doubt in filter(None, [lasting.doubt(story)]):
        print(f"Check: {doubt}", file=sys.stderr)
    print_notices(lasting.notices(run))
    if args.json:
        frames = {name: getattr(run, name) for name in ("nodes", "arcs", "shortages", "levels")}
        frames["dispatch"] = run.dispatch()
        print_json(run.summary | {name: frame.to_dict("records") for name, frame in frames.items()})
        return
    lines = [lasting.headline(story), *lasting.reasons(story), lasting.spared(run), *lasting.outage_lines(network)]
    print("\n".join(filter(None, [*lines, *lasting.small_print(run)])))
    for title, table in (
        ("Who runs short", stock_tables.shortages_table(run, _MOST_ROWS)),
        (phrased(network, "{Stores}"), stock_tables.stores_table(run, _MOST_ROWS)),
        ("Dispatch", stock_tables.dispatch_table(run, max(DAY, round_step(run.horizon / 10)), _MOST_ROWS)),
    ):
        print_table(title, table)
        if table.note:
            print(table.note)


def _figures(result: TimedResult, *more: str) -> dict[str, Any]:
    tables: dict[str, Any] = {name: getattr(result, name).to_dict("records") for name in (*_TABLES, *more)}
    tables |= {"credit": credit} if (credit := result.network.credit) else {}
    return result.summary | {"stranded": [group._asdict() for group in result.stranded]} | tables


def _print_lines(result: TimedResult, words: list[str]) -> None:
    print("\n".join(words))
    if lines := departure_table.overview(result)[1]:
        print_table(method_of(result).name, departure_table.departures_table(result.network, lines))
        print(f"\n{departure_table.how_to_read(lines, in_full='The output of --json')}")
