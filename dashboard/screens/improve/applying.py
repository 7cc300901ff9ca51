"""Advice is tried as a scenario or kept as a project, so that a what-if never overwrites the user's own network."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.parts import frame, scenarios
from dashboard.parts.findings import TAB_KEY
from dashboard.session import controls, workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.network.changes import Edit
from solver.network.distributions import LARGEST
from solver.network.scenario_edits import with_project, with_scenario
from solver.network.scenarios import free_name, new_name

PROJECTS_TAB = "Projects"
QUESTION_KEY = "improve_question"
_KEEP_KEY = "keep_as_project"


def _applied() -> dict[int, str]:
    """Holds the revision that the last advice made, and as what."""
    return workspace.remembered("applied_option", dict)


def _done(what: str) -> None:
    _applied().clear()
    _applied()[workspace.current().revision] = what


def _title(action: str) -> str:
    return literal.shortened(action[:1].upper() + action[1:], scenarios.MOST_LETTERS)


def try_button(changed: Callable[[], Network], name: str, **style: str) -> None:
    """On top of the scenario on show, if there is one."""
    work = workspace.current()

    def make() -> None:
        title = name if work.scenario is None else f"{work.settings.scenario} + {name}"
        try:
            whole = with_scenario(
                work.whole, title := free_name(work.whole, "scenarios", title), changed(), work.scenario
            )
        except NetworkError as error:
            work.notices.append(f"That could not be applied. {error}")
        else:
            work.change_whole(whole, f"add the scenario {title}", scenario=title)
            _done("scenario")

    controls.button("Try as a scenario", "apply", make, **style)


def offer_change(edit: Callable[[], Edit], action: str, name: str = "", harms: bool = False) -> None:
    """`action` is as Undo names it, and `name` what the scenario or project is called at first."""
    work, name = workspace.current(), _title(name or action)
    try_button(lambda: edit().apply(), name, type="primary")

    def keep(typed: str, cost: float) -> None:
        work.change_whole(with_project(work.whole, typed, cost, edit(), work.scenario), f"add the project {typed}")
        _done("project")

    def apply() -> None:
        try:
            work.change(edit().apply(), action)
        except NetworkError as error:
            work.notices.append(f"That could not be applied. {error}")
        else:
            _done("network")

    if not harms and (keeping := st.popover("Keep as a project", key=_KEEP_KEY, on_change="rerun")).open:
        with keeping, st.container(width=380):
            project_form(_KEEP_KEY, name, keep)
    label = "Apply to the network" if work.scenario is None else "Apply to this scenario"
    controls.button(label, "apply_for_good", apply, type="tertiary")


def project_form(popover: str, name: str, keep: Callable[[str, float], object]) -> None:
    work = workspace.current()
    key, usual = f"{popover}_{work.revision}", free_name(work.whole, "projects", name)

    def submit() -> None:
        typed = new_name(work.whole, "projects", workspace.widget_value(f"{key}_name", "").strip() or usual)
        if (cost := workspace.widget_value(f"{key}_cost")) is None:
            raise NetworkError("Say what it costs to build. A rough figure will do.")
        keep(typed, cost)

    with st.form(f"{popover}_form", border=False):
        st.text_input("Name", key=f"{key}_name", placeholder=usual, max_chars=scenarios.MOST_LETTERS)
        st.number_input("Building cost", 0.0, LARGEST, None, format="%.12g", key=f"{key}_cost")
        scenarios.show_refusal()
        keep_it = work.once(partial(scenarios.attempt, work, submit, popover))
        st.form_submit_button("Keep the project", type="primary", on_click=keep_it)


def show_applied() -> None:
    work, box = workspace.current(), st.container()
    if (what := _applied().get(work.revision)) and work.past:
        with box, st.container(horizontal=True, vertical_alignment="center"):
            st.success(literal.markdown(f"Done: {work.past[-1].action}."))
            if what == "project":
                st.button("See the projects", on_click=_to_projects)
            else:
                frame.button_to("Study", "See what changed", {"study_tab": "Compare"})
            controls.button("Undo", "undo_option", work.undo, icon=":material/undo:")


def _to_projects() -> None:
    workspace.set_widget(QUESTION_KEY, "main")
    workspace.set_widget(TAB_KEY, PROJECTS_TAB)
