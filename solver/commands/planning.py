"""The solve, curve and confidence commands."""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from solver.commands.files import add_import_options, read_network
from solver.commands.output import print_json, print_notices, print_table
from solver.confidence import highest_confidence
from solver.curves import MEASURES, curve
from solver.flow.rules import RULES
from solver.plan import solve
from solver.readable import percent
from solver.words import sentences

_OPTIONS: dict[str, dict[str, Any]] = {
    "--beta": {"type": float, "required": True, "metavar": "B", "help": "the confidence, between 0 and 1: 0.7 is 70%%"},
    "--rule": {"choices": RULES, "default": "cheapest", "help": "which stores fill first (default: cheapest)"},
    "--no-storage": {"action": "store_true", "help": "let no junction keep anything (conservative flow)"},
    "--amount": {"type": float, "metavar": "M", "help": "move exactly this much"},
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
    add_command(commands, "solve", "the best plan at one confidence", *_OPTIONS).set_defaults(run=_solve)
    summary = "flow and cost at every confidence, with and without storage"
    add_command(commands, "curve", summary, "--rule", "--amount", "--json").set_defaults(run=_curve)
    parser = add_command(commands, "confidence", "the highest confidence for an amount", "--no-storage", "--json")
    parser.add_argument("--amount", required=True, **_OPTIONS["--amount"])
    parser.set_defaults(run=_confidence)


def _solve(args: Namespace) -> None:
    network = read_network(args)
    plan = solve(network, args.beta, args.rule, not args.no_storage, args.amount)
    print_notices(plan.notices)
    if args.json:
        tables = {name: getattr(plan, name).to_dict("records") for name in ("arcs", "nodes", "routes")}
        print_json({name: getattr(plan, name) for name in ("beta", *MEASURES)} | tables)
        return
    print(f"{sentences.answer(plan)} {sentences.cost(plan)}".strip())
    routes = [(r.amount, r.cost, r.ends, " → ".join(r.path)) for r in plan.routes.itertuples()]
    print_table("Routes", ["amount", "cost", "ends at", "path"], routes)
    stores = plan.nodes[plan.nodes["storage"] > 0]
    print_table("Storage", ["store", "stored", "storage"], stores[["id", "stored", "storage"]].to_numpy().tolist())
    arcs = [(network.arc_label(a.Index), a.flow, a.capacity, a.cost, "full" * a.full) for a in plan.arcs.itertuples()]
    print_table("Arcs", ["arc", "flow", "capacity", "cost", ""], arcs)


def _curve(args: Namespace) -> None:
    network = read_network(args)
    result = curve(network, args.rule, args.amount)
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
        print_json({"beta": result.beta.tolist(), **lists})
        return
    for name, series in sides.items():
        print(f"Expected total {name.replace('_', ' ')}: {sentences.expected(network, series.expected_total)}.")
    columns = [getattr(result.with_storage, key) for key in MEASURES]
    columns += [result.without_storage.total, result.without_storage.cost]
    headers = ["confidence", *MEASURES, "total without storage", "cost without storage"]
    print_table("By confidence", headers, list(zip(map(percent, result.beta), *columns, strict=True)))


def _confidence(args: Namespace) -> None:
    network, storage = read_network(args), not args.no_storage
    beta = highest_confidence(network, args.amount, storage)
    if args.json:
        print_json({"beta": beta})
    else:
        print(sentences.confidence(network, args.amount, beta, storage))
