"""The solve, curve and confidence commands."""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from solver.cautious import cautious_plan, cautious_shortfalls, confidence_for_amount
from solver.commands.files import add_import_options, read_network
from solver.commands.output import print_json, print_notices, print_table, progress_line
from solver.curves import MEASURES, curve
from solver.errors import NetworkError
from solver.flow.rules import RULES
from solver.network import Network
from solver.plan import Plan, solve
from solver.readable import percent
from solver.shortfall import SIDE, Share, Shortfalls, confidence_for_all, figures, shortfalls
from solver.studies.question import QUESTIONS
from solver.table import Table
from solver.words.confidence.sentences import for_all, goals
from solver.words.language.terms import phrased, terms_of
from solver.words.plan import even_shares, sentences, tables
from solver.words.plan.cautions import cautions
from solver.words.plan.shortfalls import told

_OPTIONS: dict[str, dict[str, Any]] = {
    "--beta": {"type": float, "required": True, "metavar": "B", "help": "the confidence, between 0 and 1: 0.7 is 70%%"},
    "--rule": {"choices": RULES, "default": "cheapest", "help": "which stores fill first (default: cheapest)"},
    "--no-storage": {"action": "store_true", "help": "let no junction keep anything (conservative flow)"},
    "--amount": {"type": float, "metavar": "M", "help": "move exactly this much"},
    "--fair": {"choices": tuple(SIDE.values()), "help": "share a shortfall evenly among these, before saving cost"},
    "--by": {"choices": QUESTIONS, "help": "the question to judge by (default: the one that leads for the network)"},
    "--json": {"action": "store_true", "help": "print JSON, with complete numbers"},
}


def add_command(commands: Any, name: str, summary: str, *options: str) -> ArgumentParser:
    """A command that reads a network and takes some of the common options."""
    parser = commands.add_parser(name, help=summary, description=summary)
    for option in options:
        parser.add_argument(option, **_OPTIONS[option])
    add_import_options(parser)
    return parser


def add_planning_commands(commands: Any) -> None:
    options = (option for option in _OPTIONS if option != "--by")
    add_command(commands, "solve", "the best plan at one confidence", *options).set_defaults(run=_solve)
    summary = "flow and cost at every confidence, with and without storage"
    add_command(commands, "curve", summary, "--rule", "--amount", "--json").set_defaults(run=_curve)
    summary = "the highest confidence for an amount; without one, for everyone or for all demand"
    add_command(commands, "confidence", summary, "--amount", "--no-storage", "--json").set_defaults(run=_confidence)


def _solve(args: Namespace) -> None:
    network = read_network(args)
    settings = network, args.beta, args.rule, not args.no_storage, args.amount
    with progress_line("Evening out the shares") as progress:
        plan = (solve if args.json else cautious_plan)(*settings, fair=args.fair, progress=progress)
    print_notices(plan.notices)
    if not args.json:
        _print_plan(plan, cautious_plan(*settings) if args.fair else plan, cautious_shortfalls(plan))
        return
    found, high = shortfalls(plan), [gap for gap in cautious_shortfalls(plan) if gap and gap.high]
    tables = {name: getattr(plan, name).to_dict("records") for name in ("arcs", "nodes", "routes")}
    shares = {
        name: {SIDE[gap.measure]: list(map(_share_record, gap.shares)) for gap in gaps if gap}
        for name, gaps in (("shares", list(found)), ("shares_at_high_side", high))
    }
    print_json(figures(plan, found) | shares | tables | _credit(network))


def _share_record(share: Share) -> dict[str, object]:
    return share._asdict() | {"fraction": share.fraction}


def _credit(network: Network) -> dict[str, object]:
    return {"credit": network.credit} if network.credit else {}


def _print_plan(plan: Plan, cheapest: Plan, found: Shortfalls) -> None:
    network, terms = plan.network, terms_of(plan.network)
    print(f"{sentences.answer(plan, found)} {sentences.cost(plan)}".strip())
    for caution in cautions(plan):
        print(caution)
    if plan.fair:
        print(even_shares.effect(cheapest, plan))
    elif sides := even_shares.sides(plan, found):
        print(f"To share the shortfall evenly, add {' or '.join(f'--fair {side}' for side in sides)}.")
    if certainty := sentences.certainty(network):
        print(f"{certainty} To give the capacities a range, add --spread 30,10.")
    for gap in found:
        if gap and (gap in told(network, found) or SIDE[gap.measure] == plan.fair):
            print_table(getattr(terms, gap.measure), tables.share_table(plan, gap.measure, cheapest))
    print_table("Routes", tables.route_table(plan))
    print_table(terms.storage.capitalize(), tables.storage_table(plan))
    print_table(phrased(network, "{Arcs}"), tables.arc_table(plan))
    if network.credit:
        print(f"\n{network.credit}")


def _curve(args: Namespace) -> None:
    network = read_network(args)
    result = curve(network, args.rule, args.amount, high_side=not args.json)
    sides = {"with_storage": result.with_storage, "without_storage": result.without_storage}
    for name, series in sides.items():
        if np.isnan(series.total).any():
            first = percent(result.beta[np.isnan(series.total)][0])
            print_notices([f"{name.replace('_', ' ').capitalize()}, no plan exists from {first} confidence up."])
    if args.json:
        lists = {
            name: {key: getattr(series, key).tolist() for key in MEASURES} | {"expected_total": series.expected_total}
            for name, series in sides.items()
        }
        print_json({"beta": result.beta.tolist(), **lists, **_credit(network)})
        return
    for name, series in sides.items():
        print(f"Expected total {name.replace('_', ' ')}: {sentences.expected(network, series.expected_total)}.")
    columns = {key: getattr(result.with_storage, key) for key in MEASURES}
    columns |= {f"{key} without storage": getattr(result.without_storage, key) for key in ("total", "cost")}
    print_table("By confidence", Table.by_column({"confidence": map(percent, result.beta), **columns}))


def _confidence(args: Namespace) -> None:
    network, storage = read_network(args), not args.no_storage
    if args.amount is None:
        measure = next(iter(goals(network)), None)
        if measure is None:
            raise NetworkError("The network does not say how much has to move. Give an amount, such as --amount 100.")
        beta = confidence_for_all(network, measure, storage)
        words = for_all(network, measure, beta, storage)
    else:
        beta = confidence_for_amount(network, args.amount, storage)
        words = sentences.confidence(network, args.amount, beta, storage)
    if args.json:
        print_json({"beta": beta})
    else:
        print(words)
