"""The main answer over time, for the screens that lead with it or point to it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import results
from dashboard.parts import findings, frame, outcomes, progress
from dashboard.style import literal
from solver import Network
from solver.studies.question import Answer, answer_of, main_question
from solver.words.plan.sentences import when
from solver.words.studies.answer import ABOUT, said


def show_doubts(network: Network) -> None:
    findings.show_pipe_doubt(network)
    if doubts := results.doubts_about_people(network):
        st.warning(literal.markdown("\n".join(doubts) + " To settle this, see the map on the Network screen."))


def show_answer(network: Network, beta: float) -> None:
    show_doubts(network)
    words = literal.markdown(results.leading_words(network, beta))
    st.container(key="answer").markdown(f"##### {words}", anchors=False)


def show_posts_instead(network: Network, built: Answer, box: DeltaGenerator) -> None:
    """Call it last, since placing posts takes a while in a city."""
    with box:
        with progress.bar("Trying traffic posts"):
            words = results.posts_instead(network, built.beta, built)
        if words:
            st.info(literal.markdown(f"{words} The Time screen says where they stand."))


def title_for_one_period(network: Network, beta: float) -> None:
    """Plan's title, and where another question leads, a line that points to its answer."""
    if (question := main_question(network)) == "plan":
        st.title("Plan")
        return
    st.title(f"Plan: what can move{when(network)}")
    try:
        with progress.bar("Working out the main answer"):
            # A run of supplies would take longer than all the rest of this screen.
            result = results.live_result(network, beta) if question == "clearance" else None
    except outcomes.NoPlan:
        result = None
    leaves_out = "stock, outages and travel times" if question == "endurance" else "travel times, queues and closures"
    answer = f": {said(network, answer_of(result))}" if result else " is under Time"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="main_answer"):
        words = f"This counts one period, without {leaves_out}. The answer to act on{answer}."
        st.caption(literal.markdown(words), width="stretch")
        frame.link("Time", ABOUT[question].capitalize())
