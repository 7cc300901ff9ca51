"""What holds the answer back, what would help most, and what a budget should buy."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.parts import frame, outcomes
from dashboard.parts.findings import GAP_TAB, TAB_KEY, show_pipe_doubt
from dashboard.screens.improve.applying import PROJECTS_TAB, QUESTION_KEY
from dashboard.screens.improve.bottlenecks import show_bottlenecks
from dashboard.screens.improve.gap import show_gap
from dashboard.screens.improve.options import show_options
from dashboard.screens.improve.over_time import HELP_TAB, show_advice, show_limits
from dashboard.screens.improve.projects import show_projects
from dashboard.session import workspace
from solver import Plan
from solver.studies.question import main_question
from solver.words.plan.sentences import when
from solver.words.studies.answer import ABOUT, one_period


def of_the_plan(show: Callable[[Plan], None]) -> None:
    if plan := outcomes.plan_or_reason(workspace.current().network, workspace.beta(), workspace.rule()):
        show(plan)


OVER_TIME = {"What holds it back": show_limits, HELP_TAB: show_advice}
ONE_PERIOD: dict[str, Callable[[], None]] = {
    "Bottlenecks": partial(of_the_plan, show_bottlenecks),
    GAP_TAB: show_gap,
    HELP_TAB: partial(of_the_plan, show_options),
}

with frame.screen("Improve", "") as work:
    question = main_question(work.network)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.title("Improve", width="content")
        names = {"main": ABOUT[question].capitalize(), "plan": f"What can move{when(work.network)}"}
        beside = (
            question != "plan" and frame.switch("Judge by", names, QUESTION_KEY, label_visibility="collapsed") == "plan"
        )
    with st.container():
        show_pipe_doubt(work.network)
    if beside:
        st.markdown(f"**{one_period(work.network)}.**")
    shown = ONE_PERIOD if beside else (ONE_PERIOD if question == "plan" else OVER_TIME) | {PROJECTS_TAB: show_projects}
    for tab, show in zip(st.tabs(list(shown), key=TAB_KEY, on_change="rerun"), shown.values(), strict=True):
        if tab.open:
            with tab:
                show()
