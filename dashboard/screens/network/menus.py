"""The ways out of an editor: the Open, Save and Share buttons, and the choice of view."""

from pathlib import Path

import streamlit as st

from dashboard.figures.layout.positions import is_map
from dashboard.parts import downloads, frame
from dashboard.parts.sharing import show_link
from dashboard.parts.teachable import obstacle
from dashboard.screens.network.drawing import MOST_ARCS, MOST_NODES, fits
from dashboard.session import workspace
from dashboard.session.drafts.picker import draft_picker
from dashboard.style import assets, glossary
from solver import Network
from solver.phrase import Phrase
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import in_terms, phrased

MAP, PATTERNS = "Map", "Patterns"
VIEWS = ("Drawing", Phrase("{Arcs}"), Phrase("{Nodes}"), "Bulk changes", "Details")
_OPEN_KEY = "open_menu"
_guard = assets.component("edit_guard", Path(__file__).parent, "guard.js")


def guard_edits() -> None:
    """Makes links and buttons wait for an edit that is still on its way."""
    with st.container(key="unseen_guard"):
        _guard(key="edit_guard")


def views(network: Network) -> list[str]:
    """A map takes the drawing's place where that cannot hold the network."""
    offered = [*VIEWS[:3], *[PATTERNS] * bool(is_consumed(network) or network.patterns), *VIEWS[3:]]
    return [MAP, *offered[0 if fits(network) else 1 :]] if is_map(network) else offered


def choose_view(network: Network) -> str:
    offered = views(network)
    # A map opens on the map, unless it is one that the user has been drawing.
    seen: list[int] = workspace.remembered("network_last_seen", list)
    newly_opened = offered[0] == MAP and workspace.current().present.draft not in seen
    seen[:] = [workspace.current().present.draft]
    if newly_opened or workspace.widget_value(frame.NETWORK_VIEW_KEY) not in offered:
        workspace.set_widget(frame.NETWORK_VIEW_KEY, offered[0])
    view = st.segmented_control(
        "View",
        offered,
        format_func={view: in_terms(network, view) for view in offered}.__getitem__,
        key=frame.NETWORK_VIEW_KEY,
        required=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    return view or offered[0]


def explain_limit(network: Network) -> None:
    limit = phrased(network, "The drawing holds up to {:,} {nodes} and {:,} {arcs}", MOST_NODES, MOST_ARCS)
    st.info(f"This network has {' and '.join(glossary.sizes(network))}. {limit}, so edit this one in the tables.")
    labels = phrased(network, "Open the table of {arcs}"), phrased(network, "Open the table of {nodes}")
    row = st.container(horizontal=True)
    for label, view in zip(labels, ("Arcs", "Nodes"), strict=True):
        row.button(label, on_click=workspace.set_widget, args=(frame.NETWORK_VIEW_KEY, view))


def file_buttons(work: workspace.Workspace) -> None:
    st.button("New", icon=":material/add:", on_click=frame.open_empty_network)
    opening = st.popover("Open", key=_OPEN_KEY, on_change="rerun")
    if opening.open:
        with opening, st.container(gap="xsmall"):
            frame.link("Upload", "Upload a file")
            frame.link("Start", "Pick a sample")
            st.caption("Drafts in this browser")
            draft_picker(_OPEN_KEY)
    downloads.network_downloads(work.whole)
    sharing = st.popover("Share", key="share_menu", on_change="rerun")
    if sharing.open:
        with sharing, st.container(width=380):
            exercise = not obstacle(work.network) and st.toggle("As an exercise for a class", key="share_exercise")
            show_link(work.network if exercise else work.whole, exercise)
