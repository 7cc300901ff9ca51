"""What follows the answer: its remarks and figures, even shares, and where to go next."""

import streamlit as st

from dashboard import results
from dashboard.parts import downloads, frame, plan_view
from dashboard.session import controls
from dashboard.style import glossary, literal
from solver import Plan
from solver.shortfall import cut_off, has_estimates
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import phrased
from solver.words.plan import even_shares, sentences
from solver.words.plan.key_figures import key_figures
from solver.words.plan.shortfalls import told

_MOST_ARCS_TO_TRY = 10_000  # beyond these, even shares are worked out only when the user asks


def show_remarks_and_figures(plan: Plan) -> None:
    without, found = results.plan_without_storage(plan.network, plan.beta), results.shortfalls(plan)
    if remarks := sentences.remarks(plan, without, found):
        st.markdown(literal.markdown(remarks))
    with st.container(horizontal=True, key="figures"):
        for term, label, value, note, alarming in key_figures(plan, without, found):
            st.metric(
                label,
                f":red[{value}]" if alarming else value,
                help=glossary.explain(term, plan.network),
                delta_description=literal.markdown(literal.shortened(note, 24)) or None,
                width="stretch",
            )


def show_even_shares(cheapest: Plan, plan: Plan) -> None:
    """Only where there is a shortfall to share."""
    network, sides = plan.network, even_shares.sides(cheapest, results.shortfalls(cheapest))
    for side in sides:
        chosen = plan.fair == side
        among = phrased(network, " among {sources}" if side == "sources" else " among {sinks}")
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.toggle(
                "Even shares" + among * (len(sides) > 1),
                chosen,
                **controls.bound("fair", chosen, read={True: side, False: None}.get, variant=side),
                help=glossary.TERMS["Even shares"],
                width=150 if len(sides) == 1 else 245,
            )
            words = "The cheapest plan fails those who are dearest to serve. Switch this on to share the shortfall."
            if chosen or len(network.arcs) <= _MOST_ARCS_TO_TRY:
                words = even_shares.effect(cheapest, plan_view.with_even_shares(cheapest, side))
            st.caption(literal.markdown(words), width="stretch")


def show_next_steps(plan: Plan) -> None:
    """The first button is the one that this plan calls for."""
    network, found = plan.network, results.shortfalls(plan)
    steps: list[tuple[str, str, dict[str, str]]] = []
    gaps = [gap for gap in told(network, found) if gap.any_short]
    if not plan.total or any(cut_off(plan, gap.measure).any() for gap in gaps):
        steps.append(("Network", "Edit the network", {}))
    if plan.total and gaps:
        steps.append(("Improve", "Close the gap", {"improve_tab": "Close the gap", "improve_question": "plan"}))
    if sentences.unknown_need(network, found):
        steps.append(("Network", "Say how much must move", {frame.NETWORK_VIEW_KEY: "Nodes"}))
    if not has_estimates(network):
        steps.append(("Network", "Add a range", {frame.NETWORK_VIEW_KEY: "Bulk changes"}))
    timed = network.purpose == "evacuation" or network.arcs.time.any()
    if is_consumed(network) and not network.horizon:
        steps.append(("Time", "How long will it last?", {}))
    elif timed and found.left and plan.total and frame.answer_screen(network) == "Plan":
        steps.append(("Time", "How long will it take?", {}))
    if not steps:
        steps.append(
            ("Improve", "What would help most?", {"improve_tab": "What would help most", "improve_question": "plan"})
        )
    for position, (screen, label, showing) in enumerate(steps):
        frame.button_to(
            screen, label, showing, type="secondary" if position else "primary", icon=frame.SCREENS[screen][1]
        )
    frame.button_to("Study", "Report", {"study_tab": "Report"}, icon=":material/description:")
    downloads.plan_downloads(plan)


def show_small_print(plan: Plan) -> None:
    network = plan.network
    scope = "" if sentences.is_about_journeys(network) else sentences.scope(network)
    if words := "\n".join(filter(None, [scope, network.credit])):
        st.caption(literal.credited(words))
