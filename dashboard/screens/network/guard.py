"""Makes links and buttons wait for an edit that is still on its way. The work is done in `guard.js`."""

from pathlib import Path

import streamlit as st

from dashboard.style import assets

_component = assets.component("edit_guard", Path(__file__).parent, "guard.js")
_STYLE = "<style>.st-key-guard, :has(> .st-key-guard) { display: none; }</style>"


def guard_edits() -> None:
    st.html(_STYLE)
    with st.container(key="guard"):
        _component(key="edit_guard")
