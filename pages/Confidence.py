"""How the answer changes with confidence, and how sure one can be of moving a given amount."""

import streamlit as st

from dashboard.parts import downloads, frame
from dashboard.screens.confidence import one_period as view
from dashboard.screens.confidence.over_time import show_by_confidence
from dashboard.session import workspace
from solver import Network


def show_one_period(network: Network, beta: float) -> None:
    curve = view.curve_or_reason(network, beta, workspace.rule())
    if curve:
        view.show_answer(curve, beta)
        with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
            view.show_expected(curve)
            downloads.curve_downloads(curve)
        view.show_curves(curve, beta)
    if network.nodes.is_source.any() and network.nodes.is_sink.any():
        st.subheader("How sure can I be of moving an amount?")
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            amount = view.ask_amount(network)
            highest = None if amount is None else view.show_highest(network, amount)
        if amount is not None:
            view.show_plan_for(network, amount, highest)


with frame.screen("Confidence", heading="") as work:
    show = show_one_period if frame.title_and_question("Confidence", work.network) else show_by_confidence
    show(work.network, workspace.beta())
