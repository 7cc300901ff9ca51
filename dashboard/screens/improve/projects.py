"""The Projects tab: what a budget should buy, and the projects to choose among."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import results
from dashboard.figures.charts.study import budget_figure
from dashboard.parts import charts, downloads, findings, leading, outcomes, progress, scenarios
from dashboard.parts.tables import show_wrapped
from dashboard.screens.improve.applying import project_form, show_applied, try_button
from dashboard.session import controls, workspace
from dashboard.session.workspace import Workspace
from dashboard.style import literal
from solver import NetworkError
from solver.formats.output.change_sheets import change_table
from solver.formats.output.writing import workbook_bytes
from solver.formats.reading import File, with_changes_from
from solver.network.changes import difference
from solver.network.distributions import LARGEST, plain_number
from solver.network.named_changes import LISTS
from solver.network.scenario_edits import with_project
from solver.network.scenarios import changes_at, new_name, with_entry
from solver.readable import listing, quoted
from solver.words.studies import budget as words

_ADD_KEY, _EDIT_KEY = "add_project", "edit_project"
_LAST_EDIT, _SCENARIO, _SHEET = "My last edit", "A scenario", "A sheet"


def show_projects() -> None:
    work = workspace.current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if work.whole.projects:
            controls.number("Budget", "budget", placeholder="Such as 2000000", width=240)
        _popover("Add a project", ":material/add:", _ADD_KEY, _add_form)
        if work.whole.projects:
            _popover("Change a project", ":material/edit:", _EDIT_KEY, _edit_form)
    show_applied()
    if not work.whole.projects:
        st.info(
            "A project is a change with a building cost. Keep an option from *What would help most* as one, or add "
            "one here. Then give a budget, and see which of them to build."
        )
        return
    _show_best(work)
    st.subheader("The projects")
    show_wrapped(results.run(words.projects_table, work.whole, solves=10 * len(work.whole.projects)), "The projects")


def _popover(label: str, icon: str, key: str, form: Callable[[Workspace], None]) -> None:
    popover = st.popover(label, icon=icon, key=key, on_change="rerun")
    if popover.open:
        with popover, st.container(width=420):
            form(workspace.current())


def _show_best(work: Workspace) -> None:
    network, budget = work.network, work.settings.budget
    patient: list[object] = workspace.remembered("every_set_wanted", list)
    key = network.fingerprint, budget
    try:
        with progress.bar("Trying sets of projects"):
            best = results.best_projects(network, workspace.beta(), budget or 0.0, key in patient)
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, workspace.beta(), error)
        return
    if best.doubts:
        st.warning(literal.markdown("\n".join(best.doubts[:5])))
    findings.headline("Give a budget, to see what it should buy." if budget is None else words.choice(best))
    if cheaper := words.nearly_as_good(best):
        st.markdown(literal.markdown(cheaper))
    posts = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        if best.names:
            try_button(best.apply, literal.shortened(f"With {listing(best.names)}", scenarios.MOST_LETTERS))
        if not best.exhaustive and key not in patient and len(network.projects) <= 12:
            st.button("Try every set", on_click=patient.append, args=[key], help="It may take many minutes.")
        st.caption(words.effort(best), width="stretch")
    if len(best.steps) > 1:
        charts.show(budget_figure(best, mark_budget=budget is not None), "budget", "The answer against the budget")
        show_wrapped(words.steps_table(best), "What each budget buys")
    if budget is not None:
        leading.show_posts_instead(network, best.answer, posts)


def _add_form(work: Workspace) -> None:
    edits = [step for step, _ in work.edits(work.past)[:1] if step.work.draft == work.present.draft]
    edited = any(all(getattr(step.work.network, name) == getattr(work.whole, name) for name in LISTS) for step in edits)
    ways = [_LAST_EDIT] * edited + [_SCENARIO] * bool(work.whole.scenarios) + [_SHEET]
    way = st.radio("From", ways, horizontal=True) if len(ways) > 1 else _SHEET
    if way == _LAST_EDIT:
        before, action = edits[0].work.network, edits[0].action
        st.caption(literal.markdown(f"{quoted(action)} is taken back from the network, and kept as a project."))

        def keep(name: str, cost: float) -> None:
            work.change_whole(
                with_project(before, name, cost, difference(before, work.whole)), f"add the project {name}"
            )

        project_form(_ADD_KEY, action[:1].upper() + action[1:], keep)
    elif way == _SCENARIO:
        names = [entry.name for entry in work.whole.scenarios]
        position = st.selectbox("Scenario", range(len(names)), work.scenario or 0, format_func=names.__getitem__)
        st.caption("Its changes become a project, and it is a scenario no more.")
        project_form(_ADD_KEY, names[position], partial(_from_scenario, work, position))
    else:
        _sheet_form(work)


def _from_scenario(work: Workspace, position: int, name: str, cost: float) -> None:
    record = replace(changes_at(work.whole, position), name=name).to_dict() | {"cost": plain_number(cost)}
    whole = with_entry(with_entry(work.whole, "scenarios", position, None), "projects", None, record)
    shown = None if position == work.scenario else work.settings.scenario
    work.change_whole(whole, f"add the project {name}", scenario=shown)


def _sheet_form(work: Workspace) -> None:
    key = f"project_sheet_{work.revision}"

    def read() -> None:
        if file := workspace.widget_value(key):
            whole = with_changes_from(work.whole, File(file.name, file.getvalue()))
            work.change_whole(whole, f"read {file.name}")
            work.notices.extend(whole.notices)

    st.markdown(
        "A row for each change, under the headers **Project**, **Cost**, **Road** (or **From** and **To**, or "
        "**Place**) and a field such as **Capacity**. Write a value, or a factor such as × 1.5."
    )
    st.file_uploader("Excel or CSV", key=key, on_change=work.once(partial(scenarios.attempt, work, read, _ADD_KEY)))
    scenarios.show_refusal()
    if work.whole.projects:
        sheet = partial(change_table, work.whole, "projects")
        name = f"{downloads.file_stem(work.whole)}-projects.xlsx"
        downloads.download_button("The projects as a sheet", name, lambda: workbook_bytes({"Projects": sheet()}))


def _edit_form(work: Workspace) -> None:
    whole, names = work.whole, [entry.name for entry in work.whole.projects]
    position = st.selectbox("Project", range(len(names)), format_func=names.__getitem__)
    record, key = whole.projects[position].record(), f"project_{work.revision}_{position}"
    cost = record.get("cost")

    def apply() -> None:
        name, typed = workspace.widget_value(f"{key}_name", ""), workspace.widget_value(f"{key}_cost")
        name = names[position] if name.strip() == names[position] else new_name(whole, "projects", name)
        if typed is None:
            raise NetworkError("Say what it costs to build. A rough figure will do.")
        changed = with_entry(whole, "projects", position, record | {"name": name, "cost": plain_number(typed)})
        work.change_whole(changed, f"change the project {name}")

    def delete() -> None:
        work.change_whole(with_entry(whole, "projects", position, None), f"delete the project {names[position]}")

    with st.form("edit_project_form", border=False):
        st.text_input("Name", names[position], key=f"{key}_name")
        known = float(cost) if isinstance(cost, int | float) and 0 <= cost <= LARGEST else None
        st.number_input("Building cost", 0.0, LARGEST, known, format="%.12g", key=f"{key}_cost")
        scenarios.show_refusal()
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            for label, action in (("Apply", apply), ("Delete the project", delete)):
                act = work.once(partial(scenarios.attempt, work, action, _EDIT_KEY))
                st.form_submit_button(label, on_click=act, type="primary" if action is apply else "secondary")
