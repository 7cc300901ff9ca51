"""The report command."""

import math
from argparse import Namespace
from pathlib import Path
from typing import Any

from solver import NetworkError
from solver.cautious import cautious_plan
from solver.commands.files import read_network
from solver.commands.improve import add_amount_options, add_before_option, read_comparison, read_target
from solver.commands.output import print_notices
from solver.commands.planning import add_command
from solver.formats.saving import write_whole
from solver.readable import quoted
from solver.studies.question import main_question


def add_report_command(commands: Any) -> None:
    parser = add_command(commands, "report", "a file to hand over", "--beta", "--rule", "--fair")
    parser.add_argument("--output", "-o", required=True, type=Path, metavar="OUT", help="the .html file to write")
    parser.add_argument("--title", default="", metavar="TEXT", help="default: the network's name")
    parser.add_argument("--note", default="", metavar="TEXT", help="a note to the reader, under the title")
    parser.add_argument("--deadline", type=float, metavar="MINUTES", help="the time available, for the timetable")
    parser.add_argument("--budget", type=float, metavar="COST", help="recommend which of the projects to build")
    parser.add_argument("--one-period", action="store_true", help="add the plan for one period, where it does not lead")
    parser.add_argument("--by-source", action="store_true", help="add a page for each source or area")
    add_amount_options(parser)
    add_before_option(parser, required=False)
    parser.set_defaults(run=_report)


def _report(args: Namespace) -> None:
    # Imported here: Plotly takes time that the other commands do not need.
    from dashboard.report.contents import gather
    from dashboard.report.page import render

    if args.output.suffix.lower() not in (".html", ".htm"):
        raise NetworkError(f"{quoted(args.output)} must end in .html. For a PDF, print that file from a browser.")
    if args.deadline is not None and not 0 <= args.deadline < math.inf:
        raise NetworkError(f"The deadline must be a number of minutes, 0 or more, not {quoted(args.deadline)}.")
    network = read_network(args)
    if args.deadline is not None and not network.period:
        raise NetworkError("A deadline needs the minutes that the capacities are for, such as --period 60.")
    plan, target, question = None, None, main_question(network)
    asked = args.one_period or args.fair or args.goal is not None or args.goal_without_storage or args.reopen
    if asked or question == "plan" or (args.by_source and question == "endurance"):
        plan = cautious_plan(network, args.beta, args.rule, fair=args.fair)
        print_notices(plan.notices)
        target = read_target(args, plan)
    comparison = read_comparison(args, network) if args.before else None
    contents = gather(
        network,
        args.beta,
        plan,
        args.widen,
        args.add_storage,
        args.deadline,
        target,
        budget=args.budget,
        scenario=args.scenario,
    )
    page = render(contents, args.title, args.note, comparison, args.by_source, network.doubts)
    write_whole(args.output, page.encode("utf-8", "replace"))
    print(f"Wrote the report to {args.output}")
