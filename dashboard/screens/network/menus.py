"""The Open, Save and Share buttons, and the choice of view."""

import streamlit as st

from dashboard.parts import frame
from dashboard.session import share, workspace
from dashboard.session.drafts.picker import draft_picker
from solver import Network
from solver.words.rewording import worded

VIEWS = ("Drawing", "Arcs", "Nodes", "Bulk changes", "Details")
_OPEN_KEY = "open_menu"


def choose_view(network: Network) -> str:
    workspace.remembered(frame.NETWORK_VIEW_KEY, lambda: VIEWS[0])
    view = st.segmented_control(
        "View",
        VIEWS,
        format_func=lambda view: worded(network, view),
        key=frame.NETWORK_VIEW_KEY,
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    return view or VIEWS[0]


def view_button(label: str, view: str) -> None:
    st.button(label, on_click=workspace.set_widget, args=(frame.NETWORK_VIEW_KEY, view))


def file_buttons(work: workspace.Workspace) -> None:
    st.button("New", icon=":material/add:", on_click=frame.open_empty_network)
    opening = st.popover("Open", key=_OPEN_KEY, on_change="rerun")
    if opening.open:
        with opening, st.container(gap="xsmall"):
            frame.link("Upload", "Upload a file")
            frame.link("Start", "Pick a sample")
            st.caption("Drafts in this browser")
            draft_picker(_OPEN_KEY)
    frame.save_button(work, key="save_network")
    sharing = st.popover("Share", key="share_menu", on_change="rerun")
    if sharing.open:
        with sharing, st.container(width=380):
            share.share_panel(work.network)
