"""The best plan for the chosen confidence: in words, as a drawing, and in tables."""

import streamlit as st

from dashboard.parts import leading, outcomes, plan_view
from dashboard.parts.frame import screen
from dashboard.screens.plan import summary, views
from dashboard.session import workspace

with screen("Plan", heading="") as work:
    leading.title_for_one_period(work.network, workspace.beta())
    if cheapest := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
        with st.container(gap="xsmall"):
            plan = plan_view.as_chosen(cheapest)
            plan_view.show_answer(plan)
            summary.show_remarks_and_figures(plan)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                summary.show_next_steps(plan)
                st.space("stretch")
                view, place = views.choose_view(work.network)
            summary.show_even_shares(cheapest, plan)
            views.show_view(plan, view, place)
        plan_view.show_tables(plan, cheapest)
        summary.show_small_print(plan)
