"""The improve and compare commands."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from solver.cautious import cautious_plan, counts_delivery
from solver.commands.files import read_network
from solver.commands.output import print_json, print_notices, print_table, progress_line
from solver.commands.planning import add_command
from solver.curves import MEASURES
from solver.errors import NetworkError, StowflowError
from solver.improve.assessment import assess
from solver.improve.comparison import Comparison, compare
from solver.improve.cuts import Bottleneck
from solver.improve.gap import Gap, Remedy, Target, goals
from solver.improve.rankings import TOP
from solver.improve.search import Ranking
from solver.improve.widening import Goal, Widening
from solver.network import Network
from solver.network.bounds import check_confidence
from solver.network.scenarios import BASE
from solver.plan import Plan
from solver.readable import quoted
from solver.studies.advice import advise
from solver.studies.cases import figures
from solver.studies.limits import find_limits
from solver.studies.question import main_question
from solver.table import Table
from solver.words.improve import findings, tables
from solver.words.improve.gap import advice
from solver.words.plan.sentences import answer
from solver.words.studies import advice as timed
from solver.words.studies import cases
from solver.words.studies.answer import headline, one_period

_GOALS: dict[str, Goal] = {"everyone": "supply", "supply": "supply", "demand": "demand"}


def _size(text: str) -> float:
    try:
        return math.inf if text.strip().lower() == "unlimited" else float(text)
    except ValueError:
        raise ArgumentTypeError(f'{quoted(text)} is not a size. Give a number, or "unlimited".') from None


def _goal(text: str) -> Goal:
    if (word := text.strip().lower()) in _GOALS:
        return _GOALS[word]
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"{quoted(text)} is not a goal. Give a number, everyone, supply or demand.") from None


def add_amount_options(parser: ArgumentParser) -> None:
    add, usual = parser.add_argument, "(default: a round amount that suits the network)"
    add("--widen", type=float, metavar="A", help=f"try this much more capacity on each arc {usual}")
    add("--add-storage", type=_size, metavar="S", help=f'try this much more at each junction, or "unlimited" {usual}')
    summary = "widen for this: everyone (all of the supply), demand, or an amount (default: what the network states)"
    add("--goal", type=_goal, metavar="G", help=summary)
    add("--goal-without-storage", action="store_true", help="only what is delivered counts for the goal")
    add("--reopen", action="store_true", help="let closed arcs be widened for the goal")


def read_target(args: Namespace, plan: Plan) -> Target | None:
    goal = next(iter(goals(plan.network, plan.beta)), None) if args.goal is None else args.goal
    if goal is None and (args.goal_without_storage or args.reopen):
        raise NetworkError("The network does not say how much has to move. Give an amount with --goal.")
    to_deliver = counts_delivery(plan.network) and not isinstance(goal, str)
    return None if goal is None else Target(goal, not (args.goal_without_storage or to_deliver), args.reopen)


def add_before_option(parser: ArgumentParser, required: bool) -> None:
    summary = "a file of the earlier version to compare with; repeatable, for arc and node tables"
    parser.add_argument("--before", action="append", required=required, metavar="FILE", help=summary)


def read_comparison(args: Namespace, network: Network) -> Comparison:
    """The import options apply to both versions. So does a scenario, if the earlier has it too."""
    if not (args.before or args.scenario):
        raise NetworkError("Say what to compare: an earlier version with --before, or a scenario with --scenario.")
    before = read_network(Namespace(**vars(args) | {"files": args.before or args.files, "scenario": None}))
    if not args.before:
        return compare(before, network, (BASE, args.scenario), check_confidence(args.beta), args.rule)
    if any(entry.name == args.scenario for entry in before.scenarios):
        before = before.scenario(args.scenario)
    return compare(before, network, ("before", "after"), check_confidence(args.beta), args.rule)


def add_improve_commands(commands: Any) -> None:
    summary = "the bottlenecks, how to close the gap, and what would help or hurt most"
    parser = add_command(commands, "improve", summary, "--beta", "--rule", "--by", "--json")
    add_amount_options(parser)
    parser.add_argument("--top", type=int, default=TOP, metavar="N", help=f"options in each list (default: {TOP})")
    parser.add_argument("--most-tries", type=int, metavar="N", help="stop each list after this many solves")
    parser.set_defaults(run=_improve)
    summary = "what differs from an earlier version, or in a scenario"
    parser = add_command(commands, "compare", summary, "--beta", "--rule", "--json")
    add_before_option(parser, required=False)
    parser.set_defaults(run=_compare)


def _cut_record(cut: Bottleneck) -> dict[str, object]:
    lists = {name: [one._asdict() for one in getattr(cut, name)] for name in ("limits", "minimums", "further_on")}
    return {"flow": cut.flow, "capacity": cut.capacity, "tied": cut.tied, **lists}


def _ranking_record(ranking: Ranking) -> dict[str, object]:
    fields = ("label", "position", "outcome", "delivered", "total", "cost")
    counts = {name: getattr(ranking, name) for name in ("amount", "candidates", "tried", "untried")}
    return counts | {"options": [{name: getattr(option, name) for name in fields} for option in ranking.options]}


def _gap_record(gap: Gap) -> dict[str, object]:
    label, record = gap.before.network.arc_label, dict[str, object](widening=None, reversal=None)
    for name, remedy in (("widening", gap.widening), ("reversal", gap.reversal)):
        if isinstance(remedy, StowflowError):
            record[name] = {"reason": str(remedy)}
        elif remedy:
            change, sizes = remedy.change, {}
            arcs = [{"label": label(arc), "position": arc} for arc in change.arcs]
            if isinstance(change, Widening):
                sizes = {"amount": change.amount, "added": change.added}
                arcs = [arc | {"added": added} for arc, added in zip(arcs, change.arcs.values(), strict=True)]
            after = {measure: getattr(remedy.after, measure) for measure in (*MEASURES, "left", "unmet")}
            record[name] = sizes | {"arcs": arcs, "after": after, "reason": str(remedy.obstacle or "") or None}
    return record


def _show_gap(gap: Gap) -> None:
    if not gap.target:
        print("\nFor the least widening that moves an amount, give it with --goal.")
    for name, said in advice(gap).items():
        remedy = getattr(gap, name)
        table = tables.remedy_table(remedy) if isinstance(remedy, Remedy) else Table((), ())
        _show(table, said.warning, said.headline, said.outcome, said.note)


def _show(table: Table, *sentences: str) -> None:
    words = "\n".join(filter(None, sentences))
    if table.rows:
        print_table(words, table)
    else:
        print(f"\n{words}")


def _over_time(args: Namespace, network: Network) -> dict[str, object]:
    """Prints the advice for a question over time, or with --json returns it."""
    record: dict[str, object] = {"by": (by := main_question(network, args.by))}
    with progress_line("Lifting each limit") as progress:
        found = find_limits(network, args.beta, by, progress=progress)
    record |= {
        "before": figures(found.before, by),
        "lifted": {one.limit: figures(one.answer, by) for one in found.lifted},
    }
    if not args.json:
        print(headline(network, found.before))
        _show(timed.limits_table(found), *timed.holds_back(found))
    for kind in timed.kinds(network):
        amount = {"widen": args.widen, "store": args.add_storage}.get(kind)
        amount = None if amount == math.inf and by == "endurance" else amount
        with progress_line("Trying the candidates") as progress:
            ranked = advise(
                network, args.beta, kind, amount, by, top=args.top, most_tries=args.most_tries, progress=progress
            )
        options = [
            {"label": timed.place(one), "arcs": one.arcs, "nodes": one.nodes, "after": figures(one.answer, by)}
            for one in ranked.options
        ]
        record[kind] = {"amount": ranked.measure.amount, "untried": ranked.untried, "options": options}
        if not args.json:
            _show(timed.advice_table(ranked), timed.best(ranked), timed.effort(ranked))
    return record


def _improve(args: Namespace) -> None:
    network, main = read_network(args), None
    if main_question(network, args.by) != "plan":
        try:
            main = _over_time(args, network)
        except NetworkError as error:
            if args.by:
                raise
            print_notices([f"There is no answer over time. {error}"])
        if main and not args.json:
            print(f"\n{one_period(network)}\n")
    plan = cautious_plan(network, args.beta, args.rule)
    print_notices(plan.notices)
    target, limits = read_target(args, plan), {"top": args.top, "most_tries": args.most_tries}
    with progress_line("Trying the candidates") as progress:
        found = assess(plan, args.widen, args.add_storage, target=target, progress=progress, **limits)
    if args.json:
        cuts = {cut.measure: _cut_record(cut) for cut in found.bottlenecks}
        rankings = {name: _ranking_record(getattr(found, name)) for name in ("widenings", "storage", "losses")}
        uses = [use._asdict() for use in found.storage_use]
        record = {"beta": plan.beta, "main": main, "bottlenecks": cuts, **rankings, "storage_use": uses}
        print_json(record | _gap_record(found.gap))
        return
    print(answer(plan))
    for cut in found.bottlenecks.distinct:
        _show(tables.cut_table(network, cut), findings.bottleneck(network, cut), findings.tie(network, cut))
    _show_gap(found.gap)
    for ranking in (found.widenings, found.storage, found.losses):
        _show(tables.ranking_table(ranking), findings.best(ranking), findings.effort(ranking))
    print(f"\n{findings.order(network)}")
    _show(tables.storage_use_table(network, found.storage_use), findings.enough(network, found.storage_use))


def _compare(args: Namespace) -> None:
    comparison = read_comparison(args, read_network(args))
    if args.json:
        both = {
            key: {name: version.figure(name) for name in MEASURES}
            | {"reason": version.reason or None, "main": version.answer and figures(version.answer, version.answer.by)}
            for key, version in (("before", comparison.before), ("after", comparison.after))
        }
        print_json({"beta": args.beta, **both, "differences": [one._asdict() for one in comparison.differences]})
        return
    if verdict := cases.verdict(comparison):
        print(verdict)
        print_table("The main answer", cases.comparison_table(comparison))
        print(f"\n{one_period(comparison.after.network)}\n")
    print(findings.verdict(comparison))
    _show(tables.figures_table(comparison), "Figures")
    if comparison.differences:
        _show(tables.differences_table(comparison), "Differences")
