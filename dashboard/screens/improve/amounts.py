"""The goal, how much to widen by, and how much storage to add. The tabs and the report share the answers."""

import math
from typing import Any

import streamlit as st

from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, Plan
from solver.improve.gap import Target, goals
from solver.improve.rankings import usual_amounts
from solver.network.distributions import LARGEST
from solver.words.improve.gap import goal_name
from solver.words.improve.names import per_period
from solver.words.language.rewording import worded
from solver.words.language.terms import terms_of

_UNLIMITED_KEY = "add_unlimited_storage"


def _own(label: str, network: Network) -> str:
    """Another network gets fresh answers. Through edits they stay, so that one step compares with the next."""
    return f"{label}: {network.name}, {network.unit}"


def _ask(label: str, network: Network, usual: float, disabled: bool = False, per: str = "") -> float:
    first = workspace.remembered(f"First {_own(label, network)}", lambda: usual)
    return st.number_input(
        f"{label} ({literal.markdown(literal.shortened(network.unit or 'units', 20))}{per})",
        min_value=0.0,
        max_value=LARGEST,
        value=first,
        step=10.0 ** math.floor(math.log10(first) - (first >= 100)),
        format="%.12g",
        key=_own(label, network),
        persist_state="session",
        disabled=disabled,
        width=210,
    )


def ask_widening(plan: Plan) -> float:
    return _ask("Widen by", plan.network, usual_amounts(plan)[0], per=per_period(plan.network))


def ask_storage(plan: Plan) -> float:
    label = f"{terms_of(plan.network).room.capitalize()} to add"
    size = _ask(label, plan.network, usual_amounts(plan)[1], workspace.widget_value(_UNLIMITED_KEY, False))
    return math.inf if st.checkbox("Unlimited", key=_UNLIMITED_KEY, persist_state="session") else size


def ask_target(network: Network, beta: float, plan: Plan | None) -> Target:
    terms, stated = terms_of(network), goals(network, beta)
    names = {goal: goal_name(network, goal).capitalize() for goal in stated} | {"amount": "An amount"}
    goal: Any = "amount"
    if stated:
        key = _own(f"Goal among {stated}", network)
        goal = st.selectbox(
            "Goal", list(names), format_func=names.__getitem__, key=key, persist_state="session", width=230
        )
    if goal == "amount":
        goal = _ask("Amount to move", network, float(f"{1.25 * plan.total:.2g}") if plan and plan.total else 1.0)
    storage, reopen = True, False
    if goal != "demand" and network.nodes.is_store.any():
        explained = worded(network, "Count only what reaches a sink.")
        key = _own("Goal without storage", network)
        storage = not st.checkbox(f"Without {terms.storage}", key=key, help=explained, persist_state="session")
    if network.arcs.capacity.always_zero.any():
        key = _own("Reopen", network)
        reopen = st.checkbox(worded(network, "Closed arcs may reopen"), key=key, persist_state="session")
    target = _targets()[_own("Target", network)] = Target(goal, storage, reopen)
    return target


def _targets() -> dict[str, Target]:
    return workspace.remembered("targets", dict)


def chosen_target(plan: Plan) -> Target | None:
    """The last one that was asked for, unless an edit has since left it without a meaning."""
    target = _targets().get(_own("Target", plan.network))
    return (
        None
        if target and isinstance(target.goal, str) and target.goal not in goals(plan.network, plan.beta)
        else target
    )
