"""Which network the lesson is about."""

import streamlit as st

from dashboard import samples
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn.case import Case
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network
from solver.words.language.terms import in_general_terms

_PAPER, _OWN = "The paper's example", "Your network"


def chosen_case(own: Network) -> Case:
    """The user's network wherever it can be taught from, unless they ask for the paper's."""
    network = samples.sample(samples.PAPER)
    if reason := obstacle(own):
        with st.popover("Why the paper's example?", type="tertiary", icon=":material/info:"):
            st.markdown(f"{literal.markdown(reason)} So this screen shows the paper's example.")
    elif own != network:
        choice = st.selectbox(
            "Network to learn on",
            (_OWN, _PAPER),
            key="learn_network",
            label_visibility="collapsed",
            width=185,
            persist_state="session",
        )
        network = own if choice == _OWN else network
    return Case(in_general_terms(network), workspace.beta(), workspace.rule())
