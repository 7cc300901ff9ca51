"""The plan for one period against confidence: the curves, and how sure one can be of an amount."""

import numpy as np
import streamlit as st

from dashboard import results
from dashboard.figures.charts.curves import cost_figure, flow_figure
from dashboard.parts import charts, outcomes, plan_view, progress
from dashboard.session import controls, workspace
from dashboard.style import glossary, literal
from solver import Curve, Network
from solver.cautious import counts_delivery
from solver.readable import percent
from solver.shortfall import Measure, needed
from solver.words.confidence import sentences as by_confidence
from solver.words.language.amounts import clause, quantity
from solver.words.language.terms import terms_of
from solver.words.plan import sentences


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


def show_answer(curve: Curve, beta: float) -> None:
    """How sure one can be of everyone, or of all demand, comes first where the network says how much that is."""
    network, summary = curve.network, by_confidence.summary(curve)
    first, second = [], []
    with progress.bar("Finding the highest confidence"):
        for measure in by_confidence.goals(network):
            highest = results.confidence_for_all(network, measure)
            first += [by_confidence.for_all(network, measure, highest), _at_chosen(curve, measure, beta, highest)]
            if highest and measure == "left" and network.nodes.is_store.any():
                without = results.confidence_for_all(network, measure, False)
                second.append(by_confidence.for_all(network, measure, without, storage=False))
    headline = " ".join(filter(None, first)) or summary
    st.container(key="answer").markdown(f"##### {literal.markdown(headline)}", anchors=False)
    if first:
        st.markdown(literal.markdown(" ".join([summary, *second])))


def _at_chosen(curve: Curve, measure: Measure, beta: float, highest: float | None) -> str:
    try:
        gap = getattr(results.shortfalls(results.plan(curve.network, beta, curve.rule)), measure)
    except outcomes.NoPlan:
        return f"At {percent(beta)}, no plan exists."
    return by_confidence.at_level(curve.network, gap, beta, highest)


def show_curves(curve: Curve, beta: float) -> None:
    network, costs = curve.network, sentences.has_costs(curve.network)
    boxes = [box for box, _ in charts.side_by_side(0.5, 0.5)] if costs else [st.container()]
    with boxes[0]:
        heading = "How many get out" if network.purpose == "evacuation" else f"How much {terms_of(network).leave}"
        st.container(height=40, border=False, vertical_alignment="center").markdown(f"**{heading}**")
        with progress.bar("Solving every confidence from 1% to 99%"):
            needs = results.needs(network)
        charts.show(flow_figure(curve, beta, 330, needs), "flow-curves", "The total against confidence")
        st.caption(by_confidence.key(network, needs))
    if not costs:
        return
    with boxes[1]:
        with st.container(height=40, border=False, horizontal=True, vertical_alignment="center"):
            st.markdown(
                "**What the journeys cost**" if network.purpose == "evacuation" else "**What moving it costs**",
                width="stretch",
            )
            per_unit = st.toggle("Per unit", key="cost_per_unit", persist_state="session")
        charts.show(cost_figure(curve, beta, 330, per_unit), "cost-curves", "The cost against confidence")
        st.caption("Where cost falls as confidence rises, it is because less flows. Per unit, it may well rise.")


def show_expected(curve: Curve) -> None:
    storage = terms_of(curve.network).storage
    first, second = (
        literal.markdown(sentences.expected(curve.network, series.expected_total))
        for series in (curve.with_storage, curve.without_storage)
    )
    words = f"with {storage}: {first}. Without {storage}: {second}."
    if not curve.network.nodes.is_store.any():
        words = f"over every confidence: {first}."
    elif first == second:
        words = f"with or without {storage}: {first}."
    st.markdown(f"**Expected total** {words}", help=glossary.TERMS["Expected total"])


def ask_amount(network: Network) -> float | None:
    unit = literal.markdown(literal.shortened(network.unit or "units", 30))
    label = f"I need to {'deliver' if counts_delivery(network) else 'move'} ({unit})"
    return controls.number(label, "amount", step=1.0, placeholder="Type an amount", width=260)


def show_highest(network: Network, amount: float) -> float | None:
    """Returns the highest confidence with storage."""
    with st.spinner("Finding the highest confidence"):
        highest = results.highest_confidences(network, amount)
    words = "\n".join(sentences.confidence(network, amount, beta, storage) for storage, beta in highest.items())
    st.markdown(f"**{literal.markdown(words)}**", width="content")
    return highest[True]


def _less_to_move(network: Network, beta: float, amount: float) -> bool:
    """An estimate of what must be served is smaller at a lower confidence."""
    whole = needed(network, beta, terms_of(network).headline) if network.purpose else None
    return whole is not None and whole < amount


def show_plan_for(network: Network, amount: float, highest: float | None) -> None:
    """The cheapest plan at the chosen confidence; if the amount is too much for that, at the highest that works."""
    beta, rule = workspace.beta(), workspace.rule()
    if highest is not None and highest < beta:
        st.caption(f"That is too much for the {percent(beta)} confidence chosen in the sidebar.")
        beta = highest
    elif highest is not None and _less_to_move(network, beta, amount):
        st.caption(f"At the {percent(beta)} confidence chosen in the sidebar, there is less than that to move.")
        beta = highest
    plan = outcomes.plan_or_reason(network, beta, rule, amount)
    if plan is None:
        return
    terms = terms_of(network)
    moves = clause(plan.delivered, terms.arrive) + f" and {clause(plan.stored, terms.wait)}" * plan.storage
    words = f"In the cheapest plan at {percent(beta)} confidence, {moves}. {sentences.cost(plan)}"
    st.markdown(literal.markdown(words))
    plan_view.show_drawing(plan, key="amount-plan")
    if beta >= 0.01 and sentences.has_costs(network) and (curve := curve_or_reason(network, beta, rule, amount)):
        st.markdown(f"**What it costs to move {literal.markdown(quantity(network, amount))}**")
        figure = cost_figure(curve, beta, 300, storage=plan.storage)
        charts.show(figure, "amount-cost", "The cost of this amount against confidence")
        st.caption(
            f"Each line ends where the amount can no longer be moved. Without {terms.storage}, more confidence never "
            f"costs less. With {terms.storage} it can, because less goes the whole way."
            if plan.storage
            else "The line ends where the amount can no longer be delivered."
        )
    plan_view.show_tables(plan)
