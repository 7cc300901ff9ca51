"""What holds the answer back, what would help most, and what a budget should buy."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.parts import frame, outcomes, plan_view
from dashboard.parts.findings import GAP_TAB, TAB_KEY, show_pipe_doubt
from dashboard.screens.improve.applying import PROJECTS_TAB
from dashboard.screens.improve.bottlenecks import show_bottlenecks
from dashboard.screens.improve.gap import show_gap
from dashboard.screens.improve.options import show_options
from dashboard.screens.improve.over_time import HELP_TAB, show_advice, show_limits
from dashboard.screens.improve.projects import show_projects
from dashboard.session import workspace
from solver import Plan
from solver.studies.question import main_question


def of_the_plan(show: Callable[[Plan], None]) -> None:
    if plan := outcomes.plan_or_reason(workspace.current().network, workspace.beta(), workspace.rule()):
        show(plan_view.as_chosen(plan))


OVER_TIME = {"What holds it back": show_limits, HELP_TAB: show_advice}
ONE_PERIOD: dict[str, Callable[[], None]] = {
    "Bottlenecks": partial(of_the_plan, show_bottlenecks),
    GAP_TAB: show_gap,
    HELP_TAB: partial(of_the_plan, show_options),
}

with frame.screen("Improve", "") as work:
    shown = ONE_PERIOD if frame.title_and_question("Improve", work.network) else OVER_TIME
    with st.container():
        show_pipe_doubt(work.network)
    if shown is OVER_TIME or main_question(work.network) == "plan":
        shown = shown | {PROJECTS_TAB: show_projects}
    for tab, show in zip(st.tabs(list(shown), key=TAB_KEY, on_change="rerun"), shown.values(), strict=True):
        if tab.open:
            with tab:
                show()
