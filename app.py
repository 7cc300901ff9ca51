"""The start page: `streamlit run app.py`."""

import streamlit as st

from dashboard.parts import frame, outcomes, plan_view
from dashboard.screens import start
from dashboard.session import workspace

with frame.screen("Start", "Stowflow") as work:
    st.markdown(
        "Stowflow tells you how much can get out of a network of roads or pipes, by which routes and at what least "
        "cost, when you know the capacities only as estimates. Choose how confident you want to be, and see how much "
        "more can leave when some of it may wait in shelters, tanks or warehouses on the way."
    )
    with st.container(border=True, gap="xsmall"):
        if plan := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
            plan_view.show_answer(plan)
            plan_view.show_preview(plan)
    st.subheader("Open a sample")
    start.show_gallery(work)
    st.subheader("Or use your own network")
    start.show_drop_box()
    frame.start_drawing()
