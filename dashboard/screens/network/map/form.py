"""A form beside the map. Each of its buttons makes one step that can be undone."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from dashboard.screens.network.map.map_selection import MapSelection
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, NetworkError

_LATEST = 1e7  # minutes


class Form:
    """Its buttons act in callbacks, so that the whole screen is drawn from the changed network."""

    def __init__(self, selection: MapSelection) -> None:
        self._selection, self._name = selection, f"map_{selection.form}"
        self._buttons: dict[str, Callable[[], None]] = {}

    def key(self, field: str) -> str:
        return f"{self._name}_{field}"

    def __getitem__(self, field: str) -> Any:
        value = workspace.widget_value(self.key(field))
        return value.strip() if isinstance(value, str) else value

    def needed(self, field: str, what: str) -> Any:
        if self[field] in (None, ""):
            raise NetworkError(f"Type {what}.")
        return self[field]

    def text(self, field: str, label: str, value: object = "", **more: Any) -> None:
        st.text_input(label, str(value), key=self.key(field), **more)

    def minutes(self, field: str, label: str, value: float | None, **more: Any) -> None:
        shown = None if value is None or value == math.inf else min(float(value), _LATEST)
        st.number_input(label, 0.0, _LATEST, shown, 5.0, "%g", key=self.key(field), **more)

    def link(self, label: str, act: Callable[[], None]) -> None:
        """A button that changes nothing in the network."""
        self._buttons[label] = act

    def button(self, label: str, make: Callable[[], Network], action: Callable[[], str]) -> None:
        def submit() -> None:
            if self._name == f"map_{selection.form}":  # not once it has been cancelled
                selection.is_finished = selection.change(make, action())

        selection = self._selection
        self._buttons[label] = selection.work.once(submit)

    @contextmanager
    def titled(self, title: str) -> Iterator[None]:
        """The buttons follow the fields. The first is the main one."""
        with st.form(self._name, border=False), st.container(gap="xsmall"):
            st.markdown(f"**{literal.markdown(literal.shortened(title, 70))}**")
            yield
            with st.container(horizontal=True, gap="xsmall"):
                for position, (label, submit) in enumerate(self._buttons.items()):
                    st.form_submit_button(label, type="secondary" if position else "primary", on_click=submit)
                st.form_submit_button("Cancel", type="tertiary", on_click=self._selection.choose)
