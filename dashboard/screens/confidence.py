"""The parts of the Confidence screen."""

import numpy as np
import streamlit as st

from dashboard import results
from dashboard.figures.curves import cost_figure, flow_figure
from dashboard.parts import charts, outcomes, plan_view, progress
from dashboard.session import workspace
from dashboard.style import glossary, literal
from solver import Curve, Network
from solver.network.distributions import LARGEST
from solver.readable import number, percent
from solver.words import sentences


def curve_or_reason(network: Network, beta: float, rule: str, amount: float | None = None) -> Curve | None:
    try:
        with progress.bar("Solving every confidence from 1% to 99%"):
            curve = results.curve(network, rule, amount)
        if np.isnan(curve.with_storage.total).all():
            results.plan(network, beta, rule, amount=amount)  # raises, with the reason
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, beta, error)
        return None
    return curve


def summary(curve: Curve) -> str:
    """How far the total falls from the lowest confidence to the highest at which a plan exists."""
    totals, without = curve.with_storage.total, curve.without_storage.total
    last = int(np.flatnonzero(~np.isnan(totals))[-1])
    most = sentences.quantity(curve.network, totals[0])
    if number(totals[0]) == number(totals[last]):
        words = [f"{most} can leave at every confidence{'' if last == 98 else f' up to {percent(curve.beta[last])}'}."]
    else:
        words = [f"{most} can leave at 1% confidence, and {number(totals[last])} at {percent(curve.beta[last])}."]
    if last < 98:
        words.append("Above that, no plan exists.")
    if (moving := without > 0).any():
        ratios = totals[moving] / without[moving]
        low, high = (sentences.gain(ratio, 1) for ratio in (ratios.min(), ratios.max()))
        if ratios.max() < 1 + 1e-9:
            words.append("Storage adds nothing.")
        else:
            words.append(f"Storage adds {low}." if low == high else f"Storage adds between {low} and {high}.")
    if np.isnan(without[last]):
        words.append(f"Without storage, no plan exists from {percent(curve.beta[np.isnan(without)][0])} up.")
    return " ".join(words)


def show_curves(curve: Curve, beta: float) -> None:
    (left, _), (right, _) = charts.side_by_side(0.5, 0.5)
    with left:
        st.container(height=40, border=False, vertical_alignment="center").markdown("**How much can leave**")
        charts.show(flow_figure(curve, beta, 330), "flow-curves", "The total against confidence")
        st.caption("With storage is non-conservative flow; without it, conservative flow.")
    with right:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            st.markdown("**What it costs**", width="stretch")
            per_unit = st.toggle("Per unit", key="cost_per_unit", persist_state="session")
        charts.show(cost_figure(curve, beta, 330, per_unit), "cost-curves", "The cost against confidence")
        st.caption("Where cost falls as confidence rises, it is because less flows. Per unit, it may well rise.")


def show_expected(curve: Curve) -> None:
    first, second = (
        literal.markdown(sentences.expected(curve.network, series.expected_total))
        for series in (curve.with_storage, curve.without_storage)
    )
    words = f"with storage: {first}. Without storage: {second}."
    if first == second:
        words = f"with or without storage: {first}."
    st.markdown(f"**Expected total** {words}", help=glossary.TERMS["Expected total"])


def ask_amount(network: Network) -> float | None:
    unit = literal.markdown(literal.shortened(network.unit or "units", 30))
    return st.number_input(
        f"I need to move ({unit})",
        min_value=0.0,
        max_value=LARGEST,
        value=None,
        step=1.0,
        format="%g",
        placeholder="Type an amount",
        key="amount",
        persist_state="session",
        width=260,
    )


def show_highest(network: Network, amount: float) -> float | None:
    """Returns the highest confidence with storage."""
    with st.spinner("Finding the highest confidence"):
        highest = {storage: results.highest_confidence(network, amount, storage) for storage in (True, False)}
    words = "\n".join(sentences.confidence(network, amount, beta, storage) for storage, beta in highest.items())
    st.markdown(f"**{literal.markdown(words)}**", width="content")
    return highest[True]


def show_plan_for(network: Network, amount: float, highest: float | None) -> None:
    """The cheapest plan at the chosen confidence; if the amount is too much for that, at the highest that works."""
    beta, rule = workspace.beta(), workspace.rule()
    if highest is not None and highest < beta:
        st.caption(f"That is too much for the {percent(beta)} confidence chosen in the sidebar.")
        beta = highest
    plan = outcomes.plan_or_reason(network, beta, rule, amount)
    if plan is None:
        return
    words = (
        f"The cheapest plan at {percent(beta)} confidence delivers {number(plan.delivered)}, stores "
        f"{number(plan.stored)} and costs {sentences.price(network, plan.cost)}."
    )
    st.markdown(literal.markdown(words))
    plan_view.show_drawing(plan, key="amount-plan")
    if beta >= 0.01 and (curve := curve_or_reason(network, beta, rule, amount)):
        st.markdown(f"**What it costs to move {literal.markdown(sentences.quantity(network, amount))}**")
        charts.show(cost_figure(curve, beta, 300), "amount-cost", "The cost of this amount against confidence")
        st.caption(
            "Each line ends where the amount can no longer be moved. Without storage, more confidence never costs "
            "less. With storage it can, because more waits on the way."
        )
    plan_view.show_tables(plan)
