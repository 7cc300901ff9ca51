"""What holds the plan back, what would help most, how two versions compare, and a report to hand over."""

import streamlit as st

from dashboard.parts import outcomes
from dashboard.parts.frame import screen
from dashboard.screens.improve.bottlenecks import show_bottlenecks
from dashboard.screens.improve.compare import show_compare
from dashboard.screens.improve.handover import show_report
from dashboard.screens.improve.options import show_options
from dashboard.session import workspace

# Only versions can be compared without a plan.
TABS = {"Bottlenecks": show_bottlenecks, "What would help most": show_options, "Compare": None, "Report": show_report}

with screen("Improve") as work:
    for tab, show in zip(st.tabs(list(TABS), key="improve_tab", on_change="rerun"), TABS.values(), strict=True):
        if not tab.open:
            continue
        with tab:
            if show is None:
                show_compare()
            elif plan := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
                show(plan)
