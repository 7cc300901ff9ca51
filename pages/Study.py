"""How the answer changes from one scenario to the next, any two compared, and the report."""

import streamlit as st

from dashboard.parts.frame import screen
from dashboard.screens.study.cases import show_cases
from dashboard.screens.study.compare import show_compare
from dashboard.screens.study.report_tab import show_report

with screen("Study") as work:
    cases, compare, report = st.tabs(("Scenarios", "Compare", "Report"), key="study_tab", on_change="rerun")
    if cases.open:
        with cases:
            show_cases()
    elif compare.open:
        with compare:
            show_compare()
    else:
        with report:
            show_report(work.network, work.settings)
