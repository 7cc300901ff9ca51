"""The row at the top of Learn, and the view and the network that are chosen in it."""

from collections.abc import Callable

import streamlit as st

from dashboard import samples
from dashboard.parts import frame
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.views import exercise, film, quiz, reference, stepper
from dashboard.screens.learn.views.projector import LARGE_KEY, Projector
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network
from solver.studies.question import main_question
from solver.words.language.terms import in_general_terms

_PAPER, _OWN = "The paper's example", "Your network"
_QUESTIONS = "Predict, then reveal"
_ON_A_NETWORK: dict[str, Callable[[Projector, Case], None]] = {
    "Lesson": stepper.show,
    "Animation": film.show,
    _QUESTIONS: quiz.show,
}
_REFERENCE = {"The published example": reference.show_published, "Glossary": reference.show_glossary}


def show(projector: Projector, network: Network) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        views = {name: name for name in (*_ON_A_NETWORK, *_REFERENCE)}
        view = frame.switch("View", views, "learn_view", label_visibility="collapsed", wrap=True)
        st.space("stretch")
        case = _chosen_case(network) if view in _ON_A_NETWORK else None
        if case and view == _QUESTIONS:
            exercise.hand_out(case)
        st.toggle("Large type", key=LARGE_KEY, persist_state="session")
    if case:
        _ON_A_NETWORK[view](projector, case)
    else:
        _REFERENCE[view](projector)


def _chosen_case(own: Network) -> Case:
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
    return Case(in_general_terms(network), workspace.beta(), workspace.rule(), main_question(network) == "clearance")
