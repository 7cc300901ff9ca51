"""The start page: `streamlit run app.py`."""

import streamlit as st

from dashboard.parts import frame
from dashboard.screens import start
from dashboard.session import workspace

with frame.screen("Start", "Stowflow") as work:
    st.caption(
        "How long an evacuation takes, how long water or relief lasts, and what a budget should buy, when you know the "
        "roads or pipes only from estimates."
    )
    with st.container(border=True, gap="xsmall"):
        start.show_story(work.network, workspace.beta())
    st.subheader("Open a sample")
    start.show_gallery(work)
    st.subheader("Use your own network")
    start.show_drop_box()
    frame.start_drawing()
