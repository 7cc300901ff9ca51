"""The study command."""

from argparse import Namespace
from typing import Any

from solver.commands.files import read_network
from solver.commands.output import print_json, print_table, progress_line
from solver.commands.planning import add_command
from solver.studies.budget import BestProjects, Choice, best_projects
from solver.studies.cases import figures, records, run_study
from solver.words.studies import budget, cases


def add_study_command(commands: Any) -> None:
    summary = "the main answer for each scenario, and the best projects for a budget"
    parser = add_command(commands, "study", summary, "--beta", "--by", "--json")
    parser.add_argument("--budget", type=float, metavar="COST", help="choose among the network's projects")
    parser.set_defaults(run=_study)


def _choice_record(choice: Choice | BestProjects) -> dict[str, object]:
    return {"names": choice.names, "cost": choice.cost, "answer": figures(choice.answer, choice.answer.by)}


def _study(args: Namespace) -> None:
    network, best = read_network(args), None
    with progress_line("Solving the scenarios") as progress:
        found = run_study(network, args.beta, args.by, progress=progress)
    if not found.worst and (reason := found.cases[0].reason):
        raise reason
    if args.scenario:
        found = found._replace(cases=tuple(case._replace(scenario=args.scenario) for case in found.cases))
    if args.budget is not None:
        with progress_line("Trying sets of projects") as progress:
            best = best_projects(network, args.beta, args.budget, args.by, beyond=True, progress=progress)
    if args.json:
        result: dict[str, object] = {"beta": found.beta, "by": found.by, "rows": records(found)}
        if best:
            search = {"exhaustive": best.exhaustive, "tried": best.tried, "doubts": best.doubts}
            result["projects"] = _choice_record(best) | search | {"steps": list(map(_choice_record, best.steps))}
        print_json(result)
        return
    print(cases.worst_sentence(found), *cases.problems(found), sep="\n")
    print_table(cases.title(found), cases.study_table(found))
    if best:
        print(f"\n{budget.recommendation(best)}\n{budget.effort(best)}".rstrip())
        print_table("What each budget buys", budget.steps_table(best))
