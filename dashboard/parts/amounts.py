"""The goal, how much to widen by, and how much storage to add. The tabs and the report share the answers."""

import math
from typing import Any

import streamlit as st

from dashboard.session import controls, workspace
from dashboard.session.settings import Settings
from dashboard.style import literal
from solver import Endurance, Network, Plan, RoutePlan
from solver.cautious import counts_delivery
from solver.improve.gap import Target, goals
from solver.improve.rankings import usual_amounts
from solver.studies import advice
from solver.words.improve.gap import goal_name
from solver.words.improve.names import per_period
from solver.words.language.terms import phrased, terms_of


def _usual(name: str, value: float) -> float:
    """Through edits it stays as it first was, so that one step compares with the next."""
    return workspace.remembered(f"usual {name} {workspace.current().present.draft}", lambda: value)


def _ask(
    label: str, name: str, network: Network, usual: float, disabled: bool = False, per: str = "", of: str = ""
) -> float:
    label += f" ({literal.markdown(literal.shortened(network.unit or 'units', 20))}{per})"
    usual = _usual(name + of, usual)
    step = 10.0 ** math.floor(math.log10(usual) - (usual >= 100))
    return controls.number(label, name, usual, step=step, disabled=disabled, width=210)


def ask_widening(plan: Plan) -> float:
    return _ask("Widen by", "widen_by", plan.network, usual_amounts(plan)[0], per=per_period(plan.network))


def ask_over_time(result: RoutePlan | Endurance, widening: bool) -> float:
    """As `ask_widening` or `ask_storage`, with the amount that suits an answer over time until one is typed."""
    network, (widen, store) = result.network, advice.usual_amounts(result)
    if widening:
        return _ask("Widen by", "widen_by", network, widen, per=per_period(network), of="over time")
    return _ask(f"{terms_of(network).room.capitalize()} to add", "add_storage", network, store, of="over time")


def ask_storage(plan: Plan) -> float:
    label = f"{terms_of(plan.network).room.capitalize()} to add"
    size = _ask(label, "add_storage", plan.network, usual_amounts(plan)[1], workspace.current().settings.add_unlimited)
    return math.inf if controls.field_for(st.checkbox, "Unlimited", "add_unlimited") else size


def chosen_sizes(plan: Plan) -> tuple[float, float]:
    """What `ask_widening` and `ask_storage` would give."""
    settings, (widen, store) = workspace.current().settings, usual_amounts(plan)
    widen = _usual("widen_by", widen) if settings.widen_by is None else settings.widen_by
    store = _usual("add_storage", store) if settings.add_storage is None else settings.add_storage
    return widen, math.inf if settings.add_unlimited else store


def _usual_amount(plan: Plan | None) -> float:
    moved = plan and (plan.delivered if counts_delivery(plan.network) else plan.total)
    return _usual("goal_amount", float(f"{1.25 * moved:.2g}") if moved else 1.0)


def ask_target(network: Network, beta: float, plan: Plan | None) -> Target:
    stated = goals(network, beta)
    names: dict[Any, str] = {goal: goal_name(network, goal).capitalize() for goal in stated} | {"amount": "An amount"}
    if stated:
        controls.menu("Goal", "goal", list(names), next(iter(names)), format_func=names.__getitem__, width=230)
    target = _target(network, beta, plan)
    if not isinstance(target.goal, str):
        _ask(
            f"Amount to {'deliver' if counts_delivery(network) else 'move'}",
            "goal_amount",
            network,
            _usual_amount(plan),
        )
    if not _only_delivery(network, target.goal) and network.nodes.is_store.any():
        label, tip = f"Without {terms_of(network).storage}", phrased(network, "Count only what reaches {a sink}.")
        controls.field_for(st.checkbox, label, "goal_without_storage", help=tip)
    if network.arcs.capacity.always_zero.any():
        controls.field_for(st.checkbox, phrased(network, "Closed {arcs} may reopen"), "reopen")
    return target


def _only_delivery(network: Network, goal: object) -> bool:
    return goal == "demand" or (counts_delivery(network) and goal != "supply")


def _target(network: Network, beta: float, plan: Plan | None) -> Target:
    """A choice that an edit has left without a meaning does not count."""
    settings, offered = workspace.current().settings, [*goals(network, beta), "amount"]
    goal: Any = settings.goal if settings.goal in offered else offered[0]
    if goal == "amount":
        goal = _usual_amount(plan) if settings.goal_amount is None else settings.goal_amount
    storage = not (settings.goal_without_storage and goal != "demand" and network.nodes.is_store.any())
    storage &= isinstance(goal, str) or not counts_delivery(network)
    return Target(goal, storage, bool(settings.reopen and network.arcs.capacity.always_zero.any()))


def chosen_target(plan: Plan) -> Target | None:
    """None while nothing has been chosen."""
    return _target(plan.network, plan.beta, plan) if has_goal(workspace.current().settings) else None


def has_goal(settings: Settings) -> bool:
    return bool(settings.goal or settings.goal_amount or settings.goal_without_storage or settings.reopen)
