"""What a timetable needs beyond a plan, asked for on the spot: the period, travel times, and the time available."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.parts import frame, outcomes, typed_values
from dashboard.session import controls, workspace
from dashboard.style import literal
from solver import Network
from solver.arrays import Floats
from solver.network.bulk import with_period
from solver.network.distributions import LARGEST
from solver.network.fields import ARCS
from solver.readable import listing, quoted
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import phrased
from solver.words.time.clearance import UNDIRECTED, USUAL_POSTS, Clearance

_PERIOD_KEY = "time_period"
_MOST_TO_TYPE = 200  # arcs


def ask_time_available() -> None:
    tip = "Counted from the start. The answer says who is through by then."
    controls.number("Time available (minutes)", "minutes", step=5.0, placeholder="No limit", help=tip, width=190)


def ask_posts() -> None:
    tip = "How many junctions can be staffed. Each post sends all its traffic one way."
    controls.count("Traffic posts", "posts", placeholder=f"Trying {USUAL_POSTS}", help=tip, width=160)


def ask_answer(times: Clearance) -> str:
    names, chosen = {key: name for key, (name, _) in times.named().items()}, workspace.current().settings.time_answer
    chosen = chosen if chosen in names else UNDIRECTED
    tied = controls.bound("time_answer", chosen, variant=names)
    st.segmented_control(
        "Show",
        list(names),
        default=chosen,
        required=True,
        format_func=names.__getitem__,
        label_visibility="collapsed",
        **tied,
    )
    return chosen


def ask_storage(network: Network) -> bool:
    return not network.nodes.is_store.any() or controls.field_for(
        st.toggle, phrased(network, "Use the {stores}"), "use_storage"
    )


def asks_how_long_it_lasts(work: workspace.Workspace) -> bool:
    """Draws the screen's title, and for what is used up the choice between its two answers."""
    network, once = work.network, work.settings.one_delivery
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Time", width="content")
        if not (is_consumed(network) or (network.horizon and not network.purpose)):
            return False
        names = ["How long it lasts", "One delivery"]
        tied = controls.bound("one_delivery", names[once], read=lambda name: name == names[1])
        st.segmented_control("Answer", names, default=names[once], required=True, label_visibility="collapsed", **tied)
    return not once


def has_period(network: Network) -> bool:
    """If it has none, this asks for it."""
    if not network.period:
        st.markdown("##### For what period are the capacities, the supply and the demand?", anchors=False)
        _ask_period()
        st.button("Use this period", type="primary", on_click=_complete, args=[None, "set the period"])
    return bool(network.period)


def _ask_period() -> None:
    label = "The capacities are for this many minutes"
    st.number_input(label, 0.001, float(LARGEST), 60.0, step=15.0, format="%g", key=_PERIOD_KEY, width=300)
    st.caption("60 if they are per hour, and 1,440 if they are per day.")


def are_complete(work: workspace.Workspace) -> bool:
    """If they are not, this asks for what is missing."""
    network = work.network
    is_finished = len(network.arcs) and network.nodes.is_source.any() and network.nodes.is_sink.any()
    if not is_finished and outcomes.plan_or_reason(network, workspace.beta(), workspace.rule()) is None:
        return False
    needs_times = bool(len(network.arcs)) and not network.arcs.time.any() and not work.settings.instant_travel
    if network.period and not needs_times:
        return True
    missing = ["what period the capacities are for"] * (not network.period)
    missing += [phrased(network, "how long each {arc} takes")] * needs_times
    st.markdown(f"##### To say how long it takes, Stowflow needs to know {', and '.join(missing)}.", anchors=False)
    if not network.period:
        _ask_period()
    if needs_times:
        _ask_times(network)
    else:
        st.button("Use this period", type="primary", on_click=_complete, args=[None, "set the period"])
    return False


def _ask_times(network: Network) -> None:
    arcs = network.arcs
    with st.container(horizontal=True, vertical_alignment="center"):
        if arcs.cost.any():
            likely = not network.cost_unit or "min" in network.cost_unit.lower()
            st.button(
                "Use the costs as minutes",
                type="primary" if likely else "secondary",
                on_click=_complete,
                args=[arcs.cost, "use the costs as minutes"],
            )
        st.button(
            "Go on without travel times",
            on_click=partial(_complete, None, "do without travel times", instant_travel=True),
        )
    if arcs.cost.any():
        unit = f" {network.cost_unit}" * bool(network.cost_unit)
        costs = f"The costs run from {arcs.cost.min():,g} to {arcs.cost.max():,g}{unit}. They stay as they are."
        st.caption(literal.markdown(costs))
    if len(arcs) > _MOST_TO_TYPE:
        frame.link("Network", "Or fill in the time column on the Network screen")
        return
    with st.form("travel_times", border=False, width=620):
        labels = list(map(network.arc_label, range(len(arcs))))
        name = phrased(network, "{Arc}")
        tip = "Such as 4, 2.5, 90 s or 1 h 30 min."
        typed = st.data_editor(
            pd.DataFrame({name: labels, "Minutes": ""}),
            hide_index=True,
            disabled=[name],
            column_config={"Minutes": st.column_config.TextColumn(help=tip, alignment="right", width=90)},
            key=f"travel_times_{network.fingerprint}",
            placeholder="",
        )
        texts = [text.strip() for text in typed["Minutes"].fillna("")]
        messages, buttons = st.container(), st.container(horizontal=True)
        pressed = buttons.form_submit_button("Use these minutes")
        minutes, problems, doubts = read_minutes(labels, texts)
        blank = [label for label, text in zip(labels, texts, strict=True) if not text]
        if problems:
            messages.error(literal.markdown("\n".join(problems)))
            return
        if blank and any(texts):
            risk = "A blank would count as no time at all, and make the answer too quick."
            messages.warning(literal.markdown(f"No time yet for {listing(blank, 10)}. {risk}"))
            pressed = buttons.form_submit_button("Count the blanks as 0")
        elif blank and pressed:
            messages.warning("Type the minutes into the table first.")
        if pressed and any(texts):
            _complete(minutes, "set the travel times", **({} if minutes.any() else {"instant_travel": True}))
            workspace.current().notices += doubts
            st.rerun()


def read_minutes(labels: list[str], texts: list[str]) -> tuple[Floats, list[str], list[str]]:
    """With what cannot be read, and what could have meant something else. A blank is 0."""
    minutes, problems, doubts, mark = np.zeros(len(texts)), [], [], typed_values.decimal_mark(texts)
    for i, (label, text) in enumerate(zip(labels, texts, strict=True)):
        value, doubt = typed_values.minutes(text, mark)
        try:
            minutes[i] = ARCS["time"].parse(value)
        except ValueError:
            problems.append(f"{label}: {quoted(text)} is not a time. Write it like 4, 2.5 or 1 h 30 min.")
        doubts += [f"{label}: {doubt}"] * bool(doubt)
    return minutes, problems, doubts[:3]


def _complete(minutes: Floats | None, action: str, **settings: bool) -> None:
    work = workspace.current()
    network = work.network
    if not network.period:
        network = with_period(network, workspace.widget_value(_PERIOD_KEY) or 60)
    if minutes is not None and len(minutes) == len(network.arcs):
        network = replace(network, arcs=replace(network.arcs, time=minutes.copy()))
    work.change(network, action, **settings)
