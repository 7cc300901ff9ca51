"""What holds the plan back, how to close the gap, what would help most, how versions compare, and a report."""

import streamlit as st

from dashboard.parts import outcomes
from dashboard.parts.frame import screen
from dashboard.screens.improve.bottlenecks import show_bottlenecks
from dashboard.screens.improve.compare import show_compare
from dashboard.screens.improve.gap import show_gap
from dashboard.screens.improve.options import show_options
from dashboard.screens.improve.parts import GAP_TAB, TAB_KEY
from dashboard.screens.improve.report_tab import show_report
from dashboard.session import workspace

TABS = ("Bottlenecks", GAP_TAB, "What would help most", "Compare", "Report")
OF_A_PLAN = {"Bottlenecks": show_bottlenecks, "What would help most": show_options, "Report": show_report}
EVEN_WITHOUT_A_PLAN = {GAP_TAB: show_gap, "Compare": show_compare}

with screen("Improve") as work:
    for tab, name in zip(st.tabs(TABS, key=TAB_KEY, on_change="rerun"), TABS, strict=True):
        if not tab.open:
            continue
        with tab:
            if name in EVEN_WITHOUT_A_PLAN:
                EVEN_WITHOUT_A_PLAN[name]()
            elif plan := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
                OF_A_PLAN[name](plan)
