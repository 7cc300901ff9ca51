"""The start page: `streamlit run app.py`."""

import streamlit as st

from dashboard.parts import frame, outcomes
from dashboard.screens import start
from dashboard.session import workspace

with frame.screen("Start", "Stowflow") as work:
    st.caption(
        "How many get out, or how much gets through, by which routes and how fast, when you know the roads or pipes "
        "only from estimates."
    )
    with st.container(border=True, gap="xsmall"):
        if plan := outcomes.plan_or_reason(work.network, workspace.beta(), workspace.rule()):
            start.show_story(plan)
    st.subheader("Open a sample")
    start.show_gallery(work)
    st.subheader("Use your own network")
    start.show_drop_box()
    frame.start_drawing()
