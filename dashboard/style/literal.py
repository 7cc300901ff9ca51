"""Keeps users' text as text. Streamlit reads Markdown in nearly every string, and Plotly reads some HTML."""

import html
import re

from solver.network.kinds import OSM_LICENCE
from solver.readable import isolated

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds emoji codes, arrows, dashes and web addresses after it has undone the backslashes.
_REWRITTEN = re.compile(r":(?=[\w+/-])|(?<=www)\.|@|<(?=[-=])|[->~](?=[>=-])", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def markdown(text: str) -> str:
    """For st.markdown, alerts, captions, labels, metrics and toasts."""
    broken_up = _REWRITTEN.sub(lambda match: match[0] + _WORD_JOINER, isolated(text))
    return _PUNCTUATION.sub(r"\\\1", broken_up).replace("\n", "  \n")


def credited(text: str) -> str:
    """As `markdown`, for a text with a network's credit in it. Only OpenStreetMap's licence is a link."""
    return f"[openstreetmap.org/copyright]({OSM_LICENCE})".join(map(markdown, text.split(OSM_LICENCE)))


def plotly(text: str) -> str:
    """For any text in a figure. Pass it as data, never inside a hovertemplate."""
    return html.escape(isolated(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
