"""The best plan for the chosen confidence: in words, as a drawing, and in tables."""

import streamlit as st

from dashboard.parts import downloads, outcomes, plan_view
from dashboard.parts.frame import screen
from dashboard.session import workspace

VIEWS = ("With storage", "With and without", "Beside the curves")

with screen("Plan") as work:
    if plan := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
        plan_view.show_answer(plan)
        plan_view.show_figures(plan)
        with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="bottom"):
            view = st.segmented_control(
                "Drawing",
                VIEWS,
                default=VIEWS[0],
                required=True,
                key="plan_view",
                label_visibility="collapsed",
                persist_state="session",
            )
            place = plan_view.chosen_place(work.network)
            downloads.plan_downloads(plan)
        if view == "With and without":
            plan_view.show_side_by_side(plan, place)
        elif view == "Beside the curves":
            plan_view.show_beside_curves(plan, place)
        else:
            plan_view.show_drawing(plan, place)
        plan_view.show_tables(plan)
        st.caption("All amounts are for one planning period. Hover over an arc or a node for its details.")
