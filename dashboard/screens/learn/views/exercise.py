"""An exercise: as a student meets it through its link, and as a teacher hands it out."""

from functools import partial

import streamlit as st

from dashboard.parts import downloads
from dashboard.parts.sharing import show_link
from dashboard.parts.teachable import obstacle
from dashboard.screens.learn import worksheet
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.questions import KINDS, chosen, questions
from dashboard.screens.learn.variants import variants
from dashboard.screens.learn.views import quiz
from dashboard.screens.learn.views.projector import Projector, title
from dashboard.session import controls, share, workspace
from dashboard.session.settings import MOST_VARIANTS
from dashboard.style import literal
from solver import Network
from solver.words.language.terms import in_general_terms


def show(projector: Projector, network: Network) -> None:
    if obstacle(network):  # the link was damaged, and other work is open
        share.end_exercise()
        st.rerun()
    settings = workspace.current().settings
    case = Case(in_general_terms(network), settings.beta, settings.rule)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = literal.markdown(literal.shortened(network.name or "Untitled network", 60))
        st.markdown(f"**Exercise: {name}**, at {case.beta:.0%} confidence")
        if settings.variants > 1:
            _ask_variant(settings.variants, settings.variant)
        st.button("Leave the exercise", on_click=share.end_exercise, type="tertiary", icon=":material/logout:")
    if settings.variants <= 1:
        quiz.show(projector, case, in_order=True)
    elif 0 < settings.variant <= settings.variants:
        quiz.show(projector, variants(case, settings.variant)[-1], in_order=True)
    else:
        title("Which variant is yours?")
        st.markdown("Choose the number that your teacher gave you, above. Each variant has figures of its own.")


def _ask_variant(count: int, own: int) -> None:
    st.selectbox(
        "Your variant",
        range(1, count + 1),
        own - 1 if 0 < own <= count else None,
        format_func="Variant {}".format,
        placeholder="Your variant",
        label_visibility="collapsed",
        width=150,
        **controls.bound("variant", own or None, read=lambda number: number or 0),
    )


def hand_out(case: Case) -> None:
    menu = st.popover("Hand out", key="learn_hand_out", on_change="rerun")
    if not menu.open:
        return
    settings = workspace.current().settings
    with menu, st.container(width=420, gap="xsmall"):
        kinds = _choose_questions(case, chosen(settings.questions))
        count = max(settings.variants, 1)
        tied = controls.bound("variants", count, read=lambda count: count if count > 1 else 0)
        tip = "Each variant is this network with other round figures. One link and one key serve them all."
        st.number_input("Numbered variants", 1, MOST_VARIANTS, count, help=tip, width=180, **tied)
        if count > 1 and (different := len({one.network for one in variants(case, count)})) < count:
            st.caption(f"This network has so few figures to vary that only {different} of the variants differ.")
        stem = downloads.file_stem(case.network)
        with st.container(horizontal=True, gap="xsmall"):
            sheets = "Worksheets" if count > 1 else "Worksheet"
            for label, ending, key in ((sheets, "worksheet", False), ("Answer key", "answer-key", True)):
                build = partial(worksheet.render, case, key, kinds, count)
                downloads.download_button(label, f"{stem}-{ending}.html", build, icon=":material/print:")
        show_link(case.network, exercise=True)


def _choose_questions(case: Case, kinds: list[str]) -> list[str]:
    """Only what can be asked of this network is offered."""
    offered = [kind for kind in questions(case, list(KINDS)) if kind in KINDS]
    shown = [kind for kind in questions(case, kinds) if kind in KINDS]
    if len(offered) > 1:
        tied = controls.bound("questions", shown, read="-".join, variant=offered)
        st.pills("Questions", offered, selection_mode="multi", default=shown, format_func=KINDS.__getitem__, **tied)
    return kinds
