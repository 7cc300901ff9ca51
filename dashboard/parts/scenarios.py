"""The sidebar's choice of scenario, and the bar that says on every screen which one is on show."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard import results
from dashboard.session import controls, workspace
from dashboard.session.workspace import Workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.network.changes import Changes, Edit
from solver.network.scenario_edits import without_unapplied
from solver.network.scenarios import BASE, adopted, bare, changes_at, new_name, scenario_at, with_entry
from solver.phrase import Phrase
from solver.studies import starting_points
from solver.timing.stocks.request import is_consumed
from solver.words.improve.changes import described
from solver.words.language.terms import in_terms, phrased, terms_of

_ADD_KEY, _CHANGE_KEY = "add_scenario", "change_scenario"
_SAME, _LOST, _FAILED = "No change yet", Phrase("A lost {arc}"), Phrase("A failed {source}")
_MOST_LINES = 12
MOST_LETTERS = 60


def attempt(work: Workspace, action: Callable[[], object], popover: str = "") -> None:
    """In a callback. A refusal is kept for `show_refusal`, and leaves the `popover` open."""
    try:
        action()
    except NetworkError as error:
        _refusals()[:] = [in_terms(work.network, error)]
    else:
        if popover:
            workspace.set_widget(popover, False)


def _refusals() -> list[str]:
    return workspace.remembered("refusals", list)


def show_refusal() -> None:
    with st.container():
        if _refusals():
            st.error(literal.markdown(_refusals().pop()))


def picker(work: Workspace) -> None:
    names = list(dict.fromkeys(entry.name for entry in work.whole.scenarios))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        if names:
            chosen = work.settings.scenario if work.settings.scenario in names else ""
            options = ["", *names]
            tied = controls.bound("scenario", chosen, read=lambda name: name or None, variant=options)
            index = options.index(chosen or "")
            st.selectbox("Scenario", options, index, lambda name: name or BASE, **tied)
        if len(work.whole.nodes):
            add_button(work, "Add" if names else "Add a scenario", _ADD_KEY, type="tertiary")


def add_button(work: Workspace, label: str, key: str, **style: Any) -> None:
    adding = st.popover(label, icon=":material/add:", key=key, on_change="rerun", **style)
    if adding.open:
        with adding, st.container(width=520):
            _add_form(work, key)


def _add_form(work: Workspace, key: str) -> None:
    network = bare(work.whole)
    assumed = starting_points.assumed(network)
    starts = [_SAME, *assumed, _LOST, *[_FAILED] * (network.purpose != "evacuation")]
    start = st.radio(
        "A new scenario of the base case, starting from",
        starts,
        format_func=lambda name: in_terms(network, name) + " (assumed figures)" * (name in assumed),
        key=f"{key}_start",
        horizontal=True,
    )
    edit, name = Edit(network, assumed.get(start, Changes()), frozenset()), start if start in assumed else ""
    if start == _LOST and (roads := results.cached(network, "roads", partial(starting_points.roads, network))):
        road = st.selectbox(phrased(network, "Which {arc}"), list(roads), key=f"{key}_road")
        edit, name = starting_points.lost_road(network, roads[road]), f"{road} lost"
    sources = [node for node, role in zip(network.nodes.id, network.nodes.roles, strict=True) if role == "source"]
    if start == _FAILED and sources:
        source = st.selectbox(phrased(network, "Which {source}"), sources, key=f"{key}_source")
        edit, name = starting_points.failed_source(network, source), f"{source} fails"
    if start in assumed:
        st.caption(literal.markdown(". ".join(described(edit.changes, network)) + ". You can change these afterwards."))
    typed = f"{key}_name_{work.revision}"

    def add() -> None:
        whole, changes = adopted(work.whole, edit)
        chosen = new_name(whole, "scenarios", workspace.widget_value(typed, "").strip() or name)
        whole = with_entry(whole, "scenarios", None, replace(changes, name=chosen).to_dict())
        work.change_whole(whole, f"add the scenario {chosen}", scenario=chosen)

    with st.form(f"{key}_form", border=False):
        st.text_input("Name", key=typed, placeholder=name or "Market day", max_chars=MOST_LETTERS)
        show_refusal()
        st.form_submit_button("Add the scenario", type="primary", on_click=work.once(partial(attempt, work, add, key)))


def bar(work: Workspace) -> None:
    """Nothing for the base case."""
    names = [entry.name for entry in work.whole.scenarios]
    if (name := work.settings.scenario) is None or name not in names:
        return
    position, shown = names.index(name), f"**{literal.markdown(literal.shortened(name, 40))}**"
    with st.container(key="scenario_bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if work.scenario is None:
            st.markdown(f"Scenario {shown} cannot be used, so this is the base case.", width="stretch")
        else:
            st.markdown(f":material/alt_route: Scenario {shown}. Answers and edits are for it alone.", width="stretch")
        changing = st.popover("Scale, rename or delete", key=_CHANGE_KEY, on_change="rerun", type="tertiary")
        if changing.open:
            with changing, st.container(width=480):
                _change_form(work, position)
        controls.button(f"Back to the {BASE.lower()}", "to_base", partial(work.adjust, "scenario", None))
    try:
        doubts = (scenario_at(work.whole, position) if work.scenario is None else work.network).doubts
    except NetworkError as error:
        st.error(literal.markdown(str(error)))
        return
    if doubts:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal.markdown("\n".join(doubts[:3])))
            mend = partial(without_unapplied, work.whole, position)
            controls.button(
                "Remove", "drop_lost", lambda: work.change_whole(mend(), "remove changes that do not apply")
            )


def _scalable(network: Network) -> dict[str, str]:
    """The labels of the fields that it has any of."""
    nodes, fields = network.nodes, {}
    if not nodes.supply.unlimited[nodes.is_source].all():
        fields["supply"] = "People" if network.purpose == "evacuation" else "Supply"
    if not nodes.demand.unlimited[nodes.is_sink].all() and (is_consumed(network) or not network.purpose):
        fields["demand"] = "Demand"
    return fields | {"capacity": "Capacity"} | ({"time": "Speed"} if network.arcs.time.any() else {})


def _percent(field: str, factor: float) -> float:
    return round(100 / factor if field == "time" else 100 * factor, 2)


def _change_form(work: Workspace, position: int) -> None:
    name, whole, key = work.whole.scenarios[position].name, work.whole, f"scenario_{work.revision}"
    changes = None if work.scenario is None else changes_at(whole, position)
    fields = _scalable(work.network) if changes else {}

    def apply() -> None:
        record, typed = whole.scenarios[position].record(), workspace.widget_value(f"{key}_name", name)
        record["name"] = name if typed.strip() == name else new_name(whole, "scenarios", typed)
        if changes:
            scale = dict(changes.scale)
            for field in fields:
                if (percent := workspace.widget_value(f"{key}_{field}") or 100) != _percent(field, scale.get(field, 1)):
                    scale[field] = round(100 / percent if field == "time" else percent / 100, 6)
            scale = {field: factor for field, factor in scale.items() if factor != 1}
            record = replace(changes, name=record["name"], scale=scale).to_dict()
        changed = with_entry(whole, "scenarios", position, record)
        work.change_whole(changed, f"change the scenario {name}", scenario=record["name"])

    def delete() -> None:
        work.change_whole(with_entry(whole, "scenarios", position, None), f"delete the scenario {name}", scenario=None)
        workspace.set_widget(_CHANGE_KEY, False)

    with st.form("change_scenario_form", border=False):
        st.text_input("Name", name, key=f"{key}_name", max_chars=max(MOST_LETTERS, len(name)))
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            for field, label in fields.items():
                now = _percent(field, changes.scale.get(field, 1) if changes else 1)
                limits = min(1.0, now), max(10_000.0, now)
                st.number_input(f"{label} (%)", *limits, float(now), 5.0, "%g", f"{key}_{field}")
        if fields:
            st.caption(
                f"Of the base case, everywhere. A value that is set for one {terms_of(whole).arc} or place stays."
            )
        show_refusal()
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            st.form_submit_button(
                "Apply", type="primary", on_click=work.once(partial(attempt, work, apply, _CHANGE_KEY))
            )
            st.form_submit_button("Delete the scenario", icon=":material/delete:", on_click=work.once(delete))
    if changes:
        lines = results.cached(whole, ("described", position), partial(described, changes, bare(whole)))
        more = [f"and {len(lines) - _MOST_LINES:,} more"] * (len(lines) > _MOST_LINES)
        listed = "".join(f"\n- {literal.markdown(line)}" for line in [*lines[:_MOST_LINES], *more])
        st.markdown(f"**How it differs from the base case**{listed}" if lines else "It does not differ yet.")
        st.caption(literal.markdown(f"{changes.note} Edit it on the Network screen, as you would the base case."))
