"""How long to plan for, and what is out of service meanwhile."""

import math
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.session import controls, workspace
from dashboard.style import literal
from solver import Network
from solver.network.outages import Outage, outages, ways_out, with_outage
from solver.network.records import parse_setting
from solver.words.endurance.sentences import arc_name, outage_line, outage_name, place_name
from solver.words.language.durations import lasting
from solver.words.language.terms import phrased, terms_of

_UNITS = {"hours": 60.0, "days": 1440.0}
_USUAL_DAYS = (1, 3, 7, 14, 30)
_MOST_LISTED = 6


def _problems(form: str) -> list[str]:
    return workspace.remembered(f"{form} problems", list[str])


def _set_horizon(minutes: float) -> None:
    work = workspace.current()
    work.change(replace(work.network, horizon=minutes), "change the time to plan for")


def _unit(key: str, in_days: bool) -> None:
    st.selectbox("Counted in", list(_UNITS), int(in_days), key=key, width=110)


def _is_long(network: Network) -> bool:
    return (network.horizon or math.inf) > 4 * _UNITS["days"]


def ask_horizon(network: Network) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for days in _USUAL_DAYS:
            label = f"{days} day{'s' * (days > 1)}"
            controls.button(label, f"horizon_{days}", partial(_set_horizon, days * _UNITS["days"]))

    def take() -> None:
        count, unit = (workspace.widget_value(f"horizon_{part}") for part in ("count", "unit"))
        try:
            _set_horizon(parse_setting("horizon", (count or 0) * _UNITS[unit]))
        except ValueError:
            _problems("horizon")[:] = ["Type a number above 0. It can be up to ten years."]

    with st.form("horizon", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Or so long", 0.0, None, None, 1.0, "%g", key="horizon_count", width=150)
        _unit("horizon_unit", _is_long(network))
        st.form_submit_button("Plan for that", on_click=take)
    if _problems("horizon"):
        st.error(_problems("horizon").pop())


def horizon_menu(network: Network) -> None:
    label = f"Plan for {lasting(network.horizon or 0)}"
    with st.popover(label, icon=":material/date_range:", key=f"horizon_menu_{network.horizon}"):
        ask_horizon(network)


def _choices(network: Network) -> dict[str, list[int]]:
    """By label, the arcs that close: each source, then each arc. The pieces of a named road are one."""
    noun, found = terms_of(network).source, {}
    for node in network.nodes.is_source.nonzero()[0].tolist():
        name = place_name(network, node)
        found[name if name.startswith(noun) else f"{name} ({noun})"] = ways_out(network, node)
    pieces: dict[str, list[int]] = {}
    for arc in range(len(network.arcs)):
        pieces.setdefault(arc_name(network, arc), []).append(arc)
    for name, arcs in pieces.items():
        ends = network.arc_label(arcs[0]).removeprefix(network.arcs.name[arcs[0]])
        found[name + (f" (all {len(arcs)} parts)" if arcs[1:] else ends * bool(network.arcs.name[arcs[0]]))] = arcs
        found |= {f"{network.arc_label(arc)}, part {i}": [arc] for i, arc in enumerate(arcs, 1) if arcs[1:]}
    return {label: arcs for label, arcs in found.items() if arcs}


def _take_out(keys: list[str]) -> None:
    work, (label, start, end, unit) = workspace.current(), map(workspace.widget_value, keys)
    network, arcs = work.network, _choices(work.network).get(label)
    start, end = (start or 0) * _UNITS[unit], math.inf if end is None else end * _UNITS[unit]
    if arcs is None:
        _problems("outage")[:] = ["Choose what is out."]
    elif end <= start:
        _problems("outage")[:] = ["Until must be later than From. Count both from the start, or leave Until empty."]
    elif start >= (network.horizon or 0):
        _problems("outage")[:] = [f"That is after the {lasting(network.horizon or 0)} that are planned for."]
    else:
        earlier = [one for one in outages(network) if set(one.arcs) & set(arcs) and one[1:3] != (start, end)]
        work.change(with_outage(network, arcs, start, end), f"take out {label}")
        if earlier:
            work.notices.append(f"Each can be out only once, so this replaces: {outage_line(network, earlier[0])}.")


def outage_menu(network: Network) -> None:
    # New keys after each change close the menu and empty it, and leave a second click nothing to repeat.
    keys = [f"outage_{part}_{workspace.current().revision}" for part in ("what", "from", "until", "unit", "menu")]
    with (
        st.popover("Take something out", icon=":material/block:", key=keys[4]),
        st.form("outage", border=False, width=460),
    ):
        hint = phrased(network, "Choose or type {an arc} or {a source}")
        st.selectbox("What is out?", list(_choices(network)), None, placeholder=hint, key=keys[0])
        with st.container(horizontal=True, wrap=False):
            st.number_input("From", 0.0, 1e5, None, 1.0, "%g", key=keys[1], placeholder="The start")
            st.number_input("Until", 0.0, 1e5, None, 1.0, "%g", key=keys[2], placeholder="For good")
            # Those who count their needs by the hour count an outage so too, however far ahead they plan.
            _unit(keys[3], _is_long(network) and (network.period or 0) >= _UNITS["days"])
        st.caption("Both count from the start: from 2 until 5 is the third, fourth and fifth hour or day.")
        if _problems("outage"):
            st.error(_problems("outage").pop())
        st.form_submit_button(
            "Take it out", type="primary", on_click=workspace.current().once(partial(_take_out, keys[:4]))
        )


def _put_back(found: list[Outage], name: str) -> None:
    work = workspace.current()
    work.change(with_outage(work.network, [arc for outage in found for arc in outage.arcs]), f"put back {name}")


def list_outages(network: Network) -> None:
    found = outages(network)
    if not found:
        st.caption("Nothing is out of service.")
    rows = [([one], outage_line(network, one), outage_name(network, one)) for one in found[:_MOST_LISTED]]
    if rest := found[_MOST_LISTED:]:
        rows.append((rest, f"{len(rest):,} more are out at times", "the rest"))
    with st.container(gap=None):
        for i, (own, words, name) in enumerate(rows):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(literal.markdown(f"{words}."), width="content")
                style = {"type": "tertiary", "icon": ":material/undo:"}
                controls.button("Put back", f"put_back_{i}", partial(_put_back, own, name), **style)
