"""How the method works, step by step, for a teacher to project."""

import streamlit as st

from dashboard.parts.frame import screen
from dashboard.screens.learn.views import film, quiz, reference, stepper
from dashboard.screens.learn.views.choice import chosen_case
from dashboard.screens.learn.views.projector import LARGE_KEY, set_up

ON_A_NETWORK = {"Lesson": stepper.show, "Animation": film.show, "Predict, then reveal": quiz.show}
REFERENCE = {"The published example": reference.show_published, "Glossary": reference.show_glossary}

with screen("Learn", heading="") as work, st.container(gap="xsmall"):
    projector = set_up()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        view = st.segmented_control(
            "View",
            [*ON_A_NETWORK, *REFERENCE],
            default="Lesson",
            required=True,
            key="learn_view",
            label_visibility="collapsed",
            wrap=True,
            persist_state="session",
        )
        st.space("stretch")
        case = chosen_case(work.network) if view in ON_A_NETWORK else None
        st.toggle("Large type", key=LARGE_KEY, persist_state="session")
    if case:
        ON_A_NETWORK[view](projector, case)
    else:
        REFERENCE[view](projector)
