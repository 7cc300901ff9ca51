"""How long people take to set off, asked as three minutes."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.figures.charts.timing import departure_figure
from dashboard.session import controls, workspace
from solver import Network
from solver.network.kinds import Departure
from solver.words.language.durations import duration
from solver.words.time.sentences import first_half_last

_LABELS = ("The first leave at minute", "Half have left by minute", "The last leave at minute")
_PRESETS = {"By day, with sirens": (5, 25, 60), "At night": (10, 45, 120), "Slow to believe it": (15, 90, 240)}


def curve(first: float, half: float, last: float) -> Departure:
    """
    >>> curve(5, 25, 60), curve(5, 5, 60), curve(5, 5, 5), curve(0, 0, 0)
    (((5, 0.0), (25, 0.5), (60, 1.0)), ((5, 0.5), (60, 1.0)), ((5, 1.0),), ())
    """
    if not (first <= half < last or first == half == last):
        raise ValueError(
            "Half cannot have left before the first, and the last leave later than that. Put them in order."
        )
    return tuple({first: 0.0, half: 0.5, last: 1.0}.items()) if last else ()


def _set(departure: Departure) -> None:
    work = workspace.current()
    work.change(replace(work.network, departure=departure), "change how people set off")


def ask_departure(network: Network) -> None:
    first, _, last = three = first_half_last(network)
    told = (
        f"{duration(first) if first else 'at once'} to {duration(last)}" if last > first else f"after {duration(last)}"
    )
    label = f"Setting off: {told if last else 'all at once'}"
    with st.popover(label, icon=":material/door_open:", key="setting_off"), st.container(width=520, gap="xsmall"):
        st.markdown("**How long do people take to get out of the door?**")
        _ask_minutes(network, three)
        if network.departure:
            st.plotly_chart(
                departure_figure(network.departure, 130), config={"staticPlot": True}, alt="Who has set off by when"
            )
        st.caption("Minutes count from when each place is ready. Or start from one of these assumptions:")
        with st.container(horizontal=True, gap="xsmall"):
            for name, minutes in ({"All at once": (0, 0, 0)} | _PRESETS).items():
                controls.button(name, f"preset_{name}", partial(_set, curve(*map(float, minutes))))


def _ask_minutes(network: Network, three: list[float]) -> None:
    keys, problems = (
        [f"departure_{label}_{network.departure}" for label in _LABELS],
        workspace.remembered("departure", list[str]),
    )

    def take() -> None:
        try:
            _set(curve(*(float(workspace.widget_value(key)) for key in keys)))
        except ValueError as error:
            problems[:] = [str(error)]

    with st.form("departure", border=False), st.container(gap="xsmall"):
        with st.container(horizontal=True, wrap=False):
            for label, minute, key in zip(_LABELS, three, keys, strict=True):
                st.number_input(label, 0.0, max(1e6, minute), minute, 5.0, "%g", key=key)
        if problems:
            st.error(problems.pop())
        st.form_submit_button("Use these minutes", type="primary", on_click=take)
