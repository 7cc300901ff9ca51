"""The patterns by which supply and demand change through the day: one at a time, as a list and as a chart."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from dashboard.figures.charts.curves import GRID
from dashboard.parts import charts, typed_values
from dashboard.screens.network import times
from dashboard.screens.network.inbox import sentence
from dashboard.session import controls, workspace
from dashboard.style import literal, palette
from solver import Network
from solver.formats.tabular.supplies.patterns import factors_of
from solver.network.distributions import plain_number
from solver.network.editing import edited
from solver.network.kinds import Pattern, clean_text
from solver.network.records import parse_setting
from solver.readable import counted, listing, number, quoted
from solver.words.language.terms import phrased, terms_of

_CHOSEN = "chosen_pattern"
_EXAMPLE = {"minutes": 360, "factors": [0.4, 1.4, 1, 1.2]}


def with_pattern(network: Network, old: str | None, new: Mapping[str, Any]) -> Network:
    """`new` holds one pattern by its name, or none. Those who followed the old one follow it. ValueError refuses."""
    known, name = network.settings().get("patterns", {}), next(iter(new), "")
    if name in known and name != old:
        raise ValueError(f"there is a pattern {quoted(name)} already. Give this one another name.")
    entries = [new if key == old else {key: value} for key, value in known.items()] + [new] * (old is None)
    patterns = parse_setting("patterns", {key: value for entry in entries for key, value in entry.items()})
    users = {i: {"pattern": name} for i, own in enumerate(network.nodes.pattern) if own == old != name}
    return replace(edited(network, users), patterns=patterns)


def _change(network: Network, action: str, chosen: str | None) -> None:
    workspace.current().change(network, action)
    if chosen:
        workspace.set_widget(_CHOSEN, chosen)


def _add(network: Network) -> None:
    taken = {pattern.name for pattern in network.patterns}
    name = next(name for i in range(1, len(taken) + 2) if (name := f"Pattern {i}") not in taken)
    _change(with_pattern(network, None, {name: _EXAMPLE}), "add a pattern", name)


def show_patterns(network: Network) -> None:
    patterns = {pattern.name: pattern for pattern in network.patterns}
    left, right = st.columns([2, 3], gap="large")
    with left, st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Pattern", patterns, key=_CHOSEN) if patterns else None
        controls.button("Add a pattern", "add_pattern", lambda: _add(network), icon=":material/add:")
    if name is None:
        st.markdown(
            "A pattern makes a supply or a demand rise and fall, such as homes that use little at night and most in "
            "the morning. This network has none, so every rate is steady."
        )
        return
    with left:
        _form(network, patterns[name])
    with right:
        charts.show(_figure(patterns[name]), "pattern", "The pattern's factors over time")
        _users(network, patterns[name])


def _form(network: Network, pattern: Pattern) -> None:
    work = workspace.current()
    key = f"pattern_{work.revision}_{pattern.name}"
    problem: dict[str, str] = workspace.remembered("pattern_problem", dict)

    def save() -> None:
        name, step, factors = (workspace.widget_value(f"{key}_{part}", "") for part in ("name", "step", "factors"))
        problem.clear()
        try:
            typed = typed_values.minutes(step.strip()).value
            minutes = pattern.minutes if step == times.written(pattern.minutes) else typed
            given = {"minutes": minutes, "factors": factors_of(factors)}
            if isinstance(minutes, str):
                raise ValueError(f"{quoted(step)} is not a length of time. Write it like 30 min, 6 h or 1 day.")
            changed = with_pattern(network, pattern.name, {clean_text(name): given})
        except ValueError as error:
            problem[key] = sentence(str(error))
        else:
            _change(changed, f"change the pattern {pattern.name}", clean_text(name))

    with st.form(key, border=False):
        with st.container(horizontal=True):
            st.text_input("Name", pattern.name, key=f"{key}_name")
            st.text_input("Each factor holds for", times.written(pattern.minutes), key=f"{key}_step")
        listed = ", ".join(str(plain_number(factor)) for factor in pattern.factors)
        tip = "1 is the usual rate, 0.5 is half of it, and 2 is double. You can paste a row or a column of cells."
        st.text_area("Factors, from the start. The list repeats.", listed, key=f"{key}_factors", help=tip)
        if key in problem:
            st.error(literal.markdown(problem[key]))
        st.form_submit_button("Apply", type="primary", on_click=work.once(save))


def _users(network: Network, pattern: Pattern) -> None:
    nodes, name = network.nodes, pattern.name
    users = [quoted(node) for node, own in zip(nodes.id, nodes.pattern, strict=True) if own == name]
    followed = f"It applies to {listing(users)}." if users else phrased(network, "It applies to no {node} yet.")
    where = phrased(network, "Choose each {node}'s pattern in its form, or under {Nodes}.")
    st.caption(literal.markdown(f"Its factors average {number(float(np.mean(pattern.factors)))}. {followed} {where}"))
    steady = {i: {"pattern": name} for i in np.flatnonzero(nodes.is_sink).tolist() if not nodes.pattern[i]}
    with st.container(horizontal=True):
        if steady:
            label = f"Use it for the {counted(len(steady), f'steady {terms_of(network).sink}')}"
            controls.button(label, "use_pattern", lambda: _change(edited(network, steady), "use a pattern", name))
        delete = f"delete the pattern {name}"
        controls.button("Delete it", "delete_pattern", lambda: _change(with_pattern(network, name, {}), delete, None))


def _figure(pattern: Pattern) -> go.Figure:
    size, unit = (1440, "Days") if pattern.minutes * len(pattern.factors) > 3 * 1440 else (60, "Hours")
    edges = np.arange(len(pattern.factors) + 1) * pattern.minutes / size
    line = {"shape": "hv", "color": palette.FLOW}
    steps = go.Scatter(x=edges, y=[*pattern.factors, pattern.factors[-1]], mode="lines", line=line, fill="tozeroy")
    layout = go.Layout(
        template="none",
        height=270,
        margin={"l": 10, "r": 22, "t": 30, "b": 10},
        xaxis=GRID | {"title": f"{unit} from the start", "dtick": 6 if unit == "Hours" and edges[-1] >= 18 else None},
        yaxis=GRID | {"title": "Times the usual rate", "rangemode": "tozero"},
    )
    return go.Figure(steps.update(hovertemplate="%{y}<extra></extra>"), layout)
