"""Links that carry a small network and its settings, so that nothing is stored on the server."""

from collections.abc import Mapping
from dataclasses import replace
from urllib.parse import quote_plus, urlencode

import streamlit as st

from dashboard.session import packing, workspace
from dashboard.session.settings import WORDS, Settings
from solver import Network, NetworkError
from solver.formats import network_json

VERSION = "1"
MOST_CHARACTERS = 8000  # common proxies refuse a request line beyond 8 KB
MOST_BYTES = 500_000
_PARAMETERS = ("beta", "rule", "network", "v")  # the version comes last, so that any cut shows
_EXERCISE = "exercise"


def write_link(address: str, network: Network, settings: Settings, exercise: bool = False) -> str:
    """NetworkError says that the work does not fit."""
    if len(network.arcs) < MOST_CHARACTERS and len((text := packing.file_text(network)).encode()) <= MOST_BYTES:
        query = ({_EXERCISE: "1"} if exercise else {}) | replace(settings, variant=0, answers="").written()
        query |= {"network": packing.pack(text), "v": VERSION}
        if len(link := f"{address}?{urlencode(query)}") <= MOST_CHARACTERS:
            return link
        if len(link) - len(quote_plus(settings.report_note)) <= MOST_CHARACTERS:
            raise NetworkError("With the report's note, this is too long for a link. Shorten the note on Study.")
    raise NetworkError(
        f"This network is too large for a link, which holds {MOST_CHARACTERS:,} characters: a few hundred arcs. "
        "Press Save and send the file instead."
    )


def read_link(query: Mapping[str, str]) -> tuple[Network, Settings]:
    """The work in a link's query. NetworkError says what is wrong with it."""
    if not all(query.get(name) for name in _PARAMETERS):
        raise NetworkError("It is cut short.")
    if query["v"] != VERSION:
        later = query["v"].isdecimal()
        raise NetworkError("It comes from a later Stowflow: update this one." if later else "Its end is damaged.")
    if len(query["network"]) > MOST_CHARACTERS:
        raise NetworkError("It is longer than any link that Stowflow makes.")
    settings = Settings.read(query)
    return network_json.loads(packing.unpack(query["network"], MOST_BYTES)), settings


def open_link(work: workspace.Workspace) -> None:
    """Open the link in the address bar, if there is one. Call it before the sidebar is drawn."""
    if "network" not in st.query_params:
        return
    query = st.query_params.to_dict()
    try:
        network, settings = read_link(query)
    except NetworkError as error:
        work.notices.append(
            f"This link could not be opened. {error}\nAsk for the whole link again, or for the network's file. "
            "Your own work is unchanged."
        )
    else:
        # A student who follows the same link again goes on where they were.
        own = replace(settings, variant=work.settings.variant, answers=work.settings.answers)
        work.open(network, "the link", own if (network, own) == (work.whole, work.settings) else settings)
    # Otherwise a reload would open the link again, over the changes made since. keeper.js does as much for Back.
    st.query_params.from_dict({name: value for name, value in query.items() if name not in (*_PARAMETERS, *WORDS)})


def is_exercise() -> bool:
    """The mark stays in the address bar, so a reload shows no answers either."""
    return _EXERCISE in st.query_params


def end_exercise() -> None:
    st.query_params.pop(_EXERCISE, None)
