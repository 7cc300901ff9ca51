"""An exercise: as a student meets it through its link, and as a teacher hands it out."""

from functools import partial

import streamlit as st

from dashboard.parts import downloads
from dashboard.parts.sharing import show_link
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn import worksheet
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.views import quiz
from dashboard.screens.learn.views.projector import Projector
from dashboard.session import share, workspace
from dashboard.style import literal
from solver import Network
from solver.words.language.terms import in_general_terms


def show(projector: Projector, network: Network) -> None:
    if obstacle(network):  # the link was damaged, and other work is open
        share.end_exercise()
        st.rerun()
    case = Case(in_general_terms(network), workspace.beta(), workspace.rule())
    with st.container(horizontal=True, vertical_alignment="center"):
        name = literal.markdown(literal.shortened(network.name or "Untitled network", 60))
        st.markdown(f"**Exercise: {name}**, at {case.beta:.0%} confidence")
        st.button("Leave the exercise", on_click=share.end_exercise, type="tertiary", icon=":material/logout:")
    quiz.show(projector, case, in_order=True)


def hand_out(case: Case) -> None:
    menu = st.popover("Hand out", key="learn_hand_out", on_change="rerun")
    if menu.open:
        with menu, st.container(width=380):
            show_link(case.network, exercise=True)
            stem = downloads.file_stem(case.network)
            with st.container(horizontal=True, gap="xsmall"):
                for label, ending, key in (("Worksheet", "worksheet", False), ("Answer key", "answer-key", True)):
                    build = partial(worksheet.render, case, key)
                    downloads.download_button(label, f"{stem}-{ending}.html", build, icon=":material/print:")
