"""Draw and edit the network."""

import streamlit as st

from dashboard.parts.frame import screen, show_waiting_rows
from dashboard.screens.network import bulk, details, drawing, menus, patterns, tables
from dashboard.screens.network.map.map_selection import receive_picks
from dashboard.screens.network.map.view import show_marking
from dashboard.screens.network.outcome import outcome, show_outcome

with screen("Network", "") as work:
    # A run that is cut short may not have reached its callbacks.
    drawing.receive_edits()
    tables.receive_rows()
    details.receive_texts()
    receive_picks()
    tables.carry_waiting_rows(work)
    menus.guard_edits()

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title("Network", width=125)
        view = menus.choose_view(work.network)
        st.space("stretch")
        with st.container(horizontal=True, width="content", gap="xsmall"):
            menus.file_buttons(work)
    result = outcome(work.network)
    show_outcome(work.network, result)
    with st.container(key="waiting"):
        show_waiting_rows(work, but=view)

    with st.container(key=f"view_{(*menus.VIEWS, menus.MAP, menus.PATTERNS).index(view)}"):
        if view == menus.MAP:
            show_marking(work.network)
        elif view == "Drawing" and drawing.fits(work.network):
            drawing.show_drawing(work, result)
        elif view == "Drawing":
            menus.explain_limit(work.network)
        elif view in ("Arcs", "Nodes"):
            tables.show_table(work, view.lower())
        elif view == menus.PATTERNS:
            with st.container(horizontal=True):
                tables.history_buttons()
            patterns.show_patterns(work.network)
        else:
            with st.container(horizontal=True):
                tables.history_buttons()
            left, right = st.columns(2, border=view == "Bulk changes")
            if view == "Bulk changes":
                with left:
                    bulk.spread_form(work.network)
                with right:
                    bulk.storage_form(work.network)
            else:
                with left:
                    details.story_form(work.network)
                with right:
                    details.units_form(work.network)
