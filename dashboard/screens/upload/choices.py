"""The import options as controls."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.session import workspace
from dashboard.session.uploads import Upload
from dashboard.style import glossary
from solver.formats.epanet.reading import PIPE_SPEED
from solver.formats.reading import Reading
from solver.formats.text.decoding import CODE_PAGES
from solver.network.kinds import PURPOSES
from solver.readable import counted
from solver.words.language.terms import GENERAL, terms_of

READING_TITLE = "Sheets, numbers and letters"
_MOST_LISTED = 5_000  # nodes in a menu; beyond it, names are typed
_MOST_SHOWN = 12  # of the sources or sinks that were found
_DECIMALS = {"point": "Point, as in 1,234.5", "comma": "Comma, as in 1.234,5"}


def control(upload: Upload, name: str, shown: Any, parse: Callable[[Any], Any] = lambda value: value) -> dict[str, Any]:
    """The arguments that tie a widget to an option, which an answer may have set too."""
    key = upload.key(name)
    workspace.set_widget(key, shown)
    return {"key": key, "on_change": lambda: upload.choose(name, parse(workspace.widget_value(key)))}


def _bound(upload: Upload, name: str) -> dict[str, Any]:
    value = getattr(upload.options(), name)
    return control(upload, name, "" if value is None else str(value), lambda text: text.strip() or None)


def pipe_speed(upload: Upload) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.text_input(
            "Speed in pipes (m/s)",
            placeholder=PIPE_SPEED,
            help="A pipe carries its area times this speed. Write a number, or the lowest, likeliest and highest.",
            width=200,
            **_bound(upload, "pipe_speed"),
        )
        st.caption(
            "**Pressures are not modelled.** Each pipe is taken to carry water up to this speed. "
            "The answers show which outages deserve a hydraulic run, and replace none."
        )


def network_choices(upload: Upload, reading: Reading) -> None:
    options = upload.options()
    purpose = reading.draft.purpose if reading.draft else options.purpose
    st.selectbox(
        "What the network is for",
        ["", *PURPOSES],
        format_func=lambda name: name.capitalize() or "General",
        help="It chooses the words and the headline, and changes no figure.",
        **control(upload, "purpose", purpose or ""),
    )
    if reading.commodities and options.commodity in reading.commodities:
        st.selectbox("Commodity to plan", reading.commodities, **control(upload, "commodity", options.commodity))
    terms = terms_of(reading.draft) if reading.draft else GENERAL
    for role in ("source", "sink"):
        _role_menu(upload, reading, role, getattr(terms, role))
    if reading.piped:  # such a file says itself what is stored, how sure each capacity is, and which way it runs
        return
    st.text_input(
        "Storage at every junction",
        placeholder="As in the files",
        help="For files that say nothing about storage. Write 0 for none, a number, or an estimate such as L(50, 80).",
        **_bound(upload, "storage"),
    )
    _spread(upload)
    st.checkbox(f"Make every {terms.arc} two-way", **control(upload, "two_way", options.two_way))


def _spread(upload: Upload) -> None:
    keys = upload.key("below"), upload.key("above")

    def choose() -> None:
        spread = tuple(workspace.widget_value(key) or 0 for key in keys)
        upload.choose("spread", spread if any(spread) else None)

    for key, value in zip(keys, upload.options().spread or (0, 0), strict=True):
        workspace.set_widget(key, int(value))
    meaning = "Makes each fixed capacity an estimate: with 30 below and 10 above, 100 becomes Z(70, 100, 110)."
    with st.container(horizontal=True, wrap=False):
        st.number_input("Spread below (%)", 0, 100, step=5, help=meaning, key=keys[0], on_change=choose)
        st.number_input("Spread above (%)", 0, 1000, step=5, key=keys[1], on_change=choose)


def _role_menu(upload: Upload, reading: Reading, role: str, noun: str) -> None:
    option = f"{role}s"
    found = [name for name, own in reading.nodes.items() if own == role]
    shown = found if len(found) <= _MOST_SHOWN else []
    if option in upload.settings:
        shown = list(getattr(upload.options(), option))
    listed = len(reading.nodes) <= _MOST_LISTED
    st.multiselect(
        f"{noun.capitalize()}s",
        list(dict.fromkeys([*(reading.nodes if listed else found[:_MOST_LISTED]), *shown])),
        placeholder=f"{counted(len(found), noun)}, as found" if found else "Choose" if listed else "Type a name",
        accept_new_options=not listed,
        select_all=False,
        help=glossary.TERMS[role.capitalize()],
        **control(upload, option, shown, tuple),
    )


def amount_choices(upload: Upload) -> None:
    options = upload.options()
    number: dict[str, Any] = {"min_value": 0.01, "value": None, "step": 1.0, "format": "%g"}
    with st.expander("Period, vehicles and missing capacities"), st.container(horizontal=True):
        st.number_input(
            "Time available (minutes)",
            placeholder="As in the headers",
            help="What the files give per hour, or per day, is scaled to it.",
            **number,
            **control(upload, "period", options.period and float(options.period)),
        )
        st.number_input(
            "People or load in a vehicle",
            placeholder="Not converted",
            help="Multiplies what the files give in vehicles.",
            **number,
            **control(upload, "per_vehicle", options.per_vehicle and float(options.per_vehicle)),
        )
        st.text_input("Capacity where none is given", placeholder="Such as 500", **_bound(upload, "capacity"))


def reading_choices(upload: Upload, reading: Reading, asked: bool) -> None:
    """`asked` opens them, where a problem is mended here."""
    options = upload.options()
    with st.expander(READING_TITLE, expanded=asked), st.container(horizontal=True):
        if sheets := list(dict.fromkeys([*reading.sheets, *options.sheets])):
            st.multiselect(
                "Sheets to read",
                sheets,
                placeholder="All that are not hidden",
                **control(upload, "sheets", list(options.sheets), tuple),
            )
        st.selectbox(
            "Decimal mark",
            list(_DECIMALS),
            None,
            _DECIMALS.__getitem__,
            placeholder="As the numbers show",
            **control(upload, "decimal", options.decimal),
        )
        st.selectbox(
            "Encoding of text files",
            list(CODE_PAGES),
            None,
            lambda name: f"{CODE_PAGES[name]} ({name})",
            placeholder="As the letters show",
            **control(upload, "encoding", options.encoding),
        )
