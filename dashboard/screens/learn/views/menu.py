"""The row at the top of Learn, and the view that is chosen in it."""

from collections.abc import Callable

import streamlit as st

from dashboard.screens.learn.case import Case
from dashboard.screens.learn.views import exercise, film, quiz, reference, stepper
from dashboard.screens.learn.views.choice import chosen_case
from dashboard.screens.learn.views.projector import LARGE_KEY, Projector
from solver import Network

_QUESTIONS = "Predict, then reveal"
_ON_A_NETWORK: dict[str, Callable[[Projector, Case], None]] = {
    "Lesson": stepper.show,
    "Animation": film.show,
    _QUESTIONS: quiz.show,
}
_REFERENCE = {"The published example": reference.show_published, "Glossary": reference.show_glossary}


def show(projector: Projector, network: Network) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        view = st.segmented_control(
            "View",
            [*_ON_A_NETWORK, *_REFERENCE],
            default="Lesson",
            required=True,
            key="learn_view",
            label_visibility="collapsed",
            wrap=True,
            persist_state="session",
        )
        st.space("stretch")
        case = chosen_case(network) if view in _ON_A_NETWORK else None
        if case and view == _QUESTIONS:
            exercise.hand_out(case)
        st.toggle("Large type", key=LARGE_KEY, persist_state="session")
    if case:
        _ON_A_NETWORK[view](projector, case)
    else:
        _REFERENCE[view](projector)
