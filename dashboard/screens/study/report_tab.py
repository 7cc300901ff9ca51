"""The Report tab. It takes two steps, because a download would not wait for a title that has only just been typed."""

from dataclasses import replace

import streamlit as st

from dashboard import results
from dashboard.parts import amounts, downloads, outcomes, plan_view, progress
from dashboard.parts.findings import headline
from dashboard.report.contents import gather
from dashboard.report.page import render
from dashboard.screens.study.compare import choices, comparison_of, shown_name
from dashboard.session import controls, workspace
from dashboard.session.settings import MOST_LETTERS, Settings
from solver import Network, Plan
from solver.readable import percent
from solver.studies.question import main_question
from solver.words.language.terms import terms_of
from solver.words.plan.sentences import when

_NOTE_HINT = "Who made it, where the estimates come from, what you recommend"


def _has_plan(network: Network, settings: Settings) -> bool:
    """Where another question leads, the plan for one period is added if the user has asked anything of it."""
    question, asked = main_question(network), settings.fair or settings.amount is not None or amounts.has_goal(settings)
    return question == "plan" or bool(asked or settings.report_one_period)


def show_report(network: Network, settings: Settings) -> None:
    plan = None
    try:
        if main_question(network) != "plan":
            results.timed_result(network, settings.beta)
        if _has_plan(network, settings):
            plan = results.plan(network, settings.beta, settings.rule)
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, settings.beta, error)
        if settings.report_one_period:
            _ask_one_period(network)
        return
    ordered: list[Network] = workspace.remembered("report_ordered_for", list)
    if network in ordered:
        st.button("Change the details", on_click=ordered.clear, icon=":material/arrow_back:", type="tertiary")
        _offer(network, plan and plan_view.as_chosen(plan), settings)
        return
    _ask(network, plan)
    if st.button("Make the report", type="primary"):
        ordered[:] = [network]
        st.rerun()


def _ask_one_period(network: Network) -> None:
    controls.field_for(st.checkbox, f"Add the plan for what can move{when(network)}", "report_one_period")


def _ask(network: Network, plan: Plan | None) -> None:
    headline("One file to hand over. It opens in any browser, offline, and prints on A4.")
    st.markdown(
        "Its first page has the answer, the worst scenario, the recommendation and the assumptions. The rest has what "
        "they rest on. It follows what you have chosen on the other screens."
    )
    for box, label, name, hint in (
        (st.text_input, "Title", "report_title", network.name),
        (st.text_area, "Note to the reader", "report_note", _NOTE_HINT),
    ):
        controls.field_for(box, label, name, placeholder=hint, max_chars=MOST_LETTERS[name], width=620)
    if network.projects:
        controls.number("Budget for the projects", "budget", placeholder="None", width=240)
    if (question := main_question(network)) != "endurance":
        whose = "area" if network.areas else terms_of(network).source
        controls.field_for(st.checkbox, f"Add a page for each {whose}, with its routes", "report_by_source")
    if question != "plan" and not _has_plan(network, replace(workspace.current().settings, report_one_period=False)):
        _ask_one_period(network)
    if others := [name for name in choices() if name != shown_name()]:
        controls.menu("Compare with", "report_version", others, placeholder="No other case", width=396)
    if plan and question == "plan":
        with (
            st.expander("Sizes of the improvements to try", width=620),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            amounts.ask_widening(plan)
            amounts.ask_storage(plan)


def _offer(network: Network, plan: Plan | None, settings: Settings) -> None:
    work, earlier, question = workspace.current(), settings.report_version or "", main_question(network)
    comparison = comparison_of(earlier, shown_name()) if earlier in choices() and earlier != shown_name() else None
    with progress.bar("Working out the report"):
        contents = gather(
            network,
            settings.beta,
            plan,
            *(amounts.chosen_sizes(plan) if plan and question == "plan" else (settings.widen_by, settings.add_storage)),
            settings.minutes,
            amounts.chosen_target(plan) if plan else None,
            settings.use_storage,
            settings.time_answer,
            settings.amount,
            settings.budget,
            work.whole,
            None if work.scenario is None else shown_name(),
        )
    by_source = settings.report_by_source and question != "endurance"
    with st.spinner("Drawing the report"):
        page = render(contents, settings.report_title, settings.report_note, comparison, by_source)
    even = ", with even shares," * bool(plan and plan.fair and question == "plan")
    headline(f"The report for {percent(settings.beta)} confidence{even} is ready.")
    name, icon = f"{downloads.file_stem(network)}-report.html", ":material/download:"
    st.download_button("Download the report", page, name, "text/html", on_click="ignore", type="primary", icon=icon)
    st.caption("For a PDF, open the file and print it.")
