"""How much to widen by, and how much storage to add. The options and the report share the answers."""

import math

import streamlit as st

from dashboard.session import workspace
from dashboard.style import literal
from solver import Plan
from solver.improve.rankings import usual_amounts
from solver.network.distributions import LARGEST

_UNLIMITED_KEY = "add_unlimited_storage"


def _ask(label: str, plan: Plan, usual: float, disabled: bool = False) -> float:
    """Another network gets a fresh amount. Through edits it stays, so that one step compares with the next."""
    key = f"{label}: {plan.network.name}, {plan.network.unit}"
    first = workspace.remembered(f"First {key}", lambda: usual)
    return st.number_input(
        f"{label} ({literal.markdown(literal.shortened(plan.network.unit or 'units', 20))})",
        min_value=0.0,
        max_value=LARGEST,
        value=first,
        step=10.0 ** math.floor(math.log10(first)),
        format="%g",
        key=key,
        persist_state="session",
        disabled=disabled,
        width=190,
    )


def ask_widening(plan: Plan) -> float:
    return _ask("Widen by", plan, usual_amounts(plan)[0])


def ask_storage(plan: Plan) -> float:
    size = _ask("Storage to add", plan, usual_amounts(plan)[1], disabled=workspace.widget_value(_UNLIMITED_KEY, False))
    return math.inf if st.checkbox("Unlimited", key=_UNLIMITED_KEY, persist_state="session") else size
