"""The import options as controls."""

from typing import Any

import streamlit as st

from dashboard.session import workspace
from dashboard.session.uploads import Upload
from dashboard.style import glossary
from solver.formats.decoding import CODE_PAGES
from solver.formats.reading import Reading
from solver.formats.tabular.options import Options
from solver.readable import counted

READING_TITLE = "Sheets, numbers and letters"
_MOST_LISTED = 5_000  # nodes in a menu; beyond it, names are typed
_MOST_SHOWN = 12  # of the sources or sinks that were found
_DECIMALS = {"point": "Point, as in 1,234.5", "comma": "Comma, as in 1.234,5"}


def options(upload: Upload) -> Options:
    """From the controls, which are drawn later because they depend on what is read."""

    def value(name: str) -> Any:
        return workspace.widget_value(upload.key(name))

    spread = (value("below") or 0, value("above") or 0)
    return Options(
        storage=(value("storage") or "").strip() or None,
        two_way=bool(value("two_way")),
        spread=spread if any(spread) else None,
        sheets=tuple(value("sheets") or ()),
        decimal=value("decimal"),
        encoding=value("encoding"),
    )


def _kept(upload: Upload, name: str) -> dict[str, Any]:
    return {"key": upload.key(name), "persist_state": "session"}


def network_choices(upload: Upload, reading: Reading) -> None:
    for role in ("source", "sink"):
        _role_menu(upload, reading, role)
    st.text_input(
        "Storage at every junction",
        placeholder="As in the files, or else unlimited",
        help="For files that say nothing about storage. Write 0 for none, a number, or an estimate such as L(50, 80).",
        **_kept(upload, "storage"),
    )
    spread = "Makes each fixed capacity an estimate: with 30 below and 10 above, 100 becomes Z(70, 100, 110)."
    with st.container(horizontal=True, wrap=False):
        st.number_input("Spread below (%)", 0, 100, step=5, help=spread, **_kept(upload, "below"))
        st.number_input("Spread above (%)", 0, 1000, step=5, **_kept(upload, "above"))
    st.checkbox("Make every arc two-way", **_kept(upload, "two_way"))


def _role_menu(upload: Upload, reading: Reading, role: str) -> None:
    key = upload.key(role)
    found = [name for name, own in reading.nodes.items() if own == role]
    shown = upload.roles.get(role, found if len(found) <= _MOST_SHOWN else [])
    listed = len(reading.nodes) <= _MOST_LISTED

    def choose() -> None:
        upload.roles[role] = list(workspace.widget_value(key))

    workspace.set_widget(key, shown)
    st.multiselect(
        f"{role.capitalize()}s",
        list(dict.fromkeys([*(reading.nodes if listed else found[:_MOST_LISTED]), *shown])),
        key=key,
        on_change=choose,
        placeholder=f"{counted(len(found), role)}, as found" if found else "Choose" if listed else "Type a name",
        accept_new_options=not listed,
        select_all=False,
        help=glossary.TERMS[role.capitalize()],
    )


def reading_choices(upload: Upload, reading: Reading, asked: bool) -> None:
    """`asked` opens them, where a problem is mended here."""
    with st.expander(READING_TITLE, expanded=asked), st.container(horizontal=True):
        if sheets := list(dict.fromkeys([*reading.sheets, *options(upload).sheets])):
            st.multiselect("Sheets to read", sheets, placeholder="All that are not hidden", **_kept(upload, "sheets"))
        st.selectbox(
            "Decimal mark",
            list(_DECIMALS),
            None,
            _DECIMALS.__getitem__,
            placeholder="As the numbers show",
            **_kept(upload, "decimal"),
        )
        st.selectbox(
            "Encoding of text files",
            list(CODE_PAGES),
            None,
            lambda name: f"{CODE_PAGES[name]} ({name})",
            placeholder="As the letters show",
            **_kept(upload, "encoding"),
        )
