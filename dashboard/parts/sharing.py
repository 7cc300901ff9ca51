"""A link to hand out: to the network, or to an exercise on it."""

from urllib.parse import urljoin, urlsplit

import streamlit as st

from dashboard.session import share, workspace
from dashboard.session.settings import Settings
from dashboard.style import literal
from solver import Network, NetworkError

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
# Streamlit shows its copy button only under a mouse.
_STYLE = "<style>.st-key-share_link pre + div { opacity: 1; visibility: visible; pointer-events: auto; }</style>"


def show_link(network: Network, exercise: bool) -> None:
    address, settings = st.context.url or "", workspace.current().settings
    address = urljoin(address, "Learn") if exercise else address
    try:
        link = share.write_link(address, network, settings, exercise)
    except NetworkError as error:
        st.warning(literal.markdown(str(error)))
        return
    if exercise:
        st.markdown(
            f"This link opens on the questions at **{settings.beta:.0%} confidence**, and shows no answer unasked."
            + f" It first asks for the student's variant, from 1 to {settings.variants}." * (settings.variants > 1)
        )
    else:
        carried = ", with your other settings" * (settings != Settings(settings.beta))
        carried += " and the report's title and note" * bool(settings.report_title or settings.report_note)
        st.markdown(f"This link opens a copy of the network at **{settings.beta:.0%} confidence**{carried}.")
    st.html(_STYLE)
    with st.container(key="share_link"):
        st.code(link, language=None)
    st.caption("Copy it with the button at its right. The network is inside the link, so later changes need a new one.")
    if urlsplit(address).hostname in _LOOPBACK:
        st.caption(
            "Stowflow is running on your own computer, so whoever opens the link needs it running on theirs, "
            "at the same address."
        )
