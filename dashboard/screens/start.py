"""The parts of the Start screen: the samples, and a drop box for the user's own files."""

import streamlit as st

from dashboard import samples
from dashboard.parts import frame
from dashboard.parts.drop_box import FORMATS, as_files
from dashboard.session import uploads, workspace
from dashboard.style import literal


def show_gallery(work: workspace.Workspace) -> None:
    with st.grid(len(samples.NAMES), min_column_width=190, border=True):
        for name in samples.NAMES:
            network = samples.sample(name)
            with st.container(gap="xsmall", height="stretch"):
                title = literal.markdown(network.name)
                if st.button(f"**{title}**", key=f"open_{name}", width="stretch"):
                    work.open(network, network.name)
                    st.switch_page(frame.SCREENS["Plan"][0])
                st.caption(literal.markdown(network.description))


def show_drop_box() -> None:
    """It takes its files to the Upload screen's preview."""
    upload = uploads.current()
    key = f"start_files_{upload.deliveries}"
    if files := st.file_uploader("Open your own files", accept_multiple_files=True, key=key, help=FORMATS):
        upload.clear()
        upload.add(as_files(files))
        st.switch_page(frame.SCREENS["Upload"][0])
