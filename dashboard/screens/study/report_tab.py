"""The Report tab. It takes two steps, because a download would not wait for a title that has only just been typed."""

import streamlit as st

from dashboard.parts import amounts, downloads, plan_view, progress
from dashboard.parts.findings import headline
from dashboard.report.contents import gather
from dashboard.report.page import render
from dashboard.screens.study.compare import choices, comparison_of, shown_name
from dashboard.session import controls, workspace
from dashboard.session.settings import MOST_LETTERS, Settings
from solver import Network, Plan
from solver.readable import percent
from solver.words.language.terms import terms_of

_NOTE_HINT = "Who made it, where the estimates come from, what you recommend"


def show_report(plan: Plan) -> None:
    ordered: list[Network] = workspace.remembered("report_ordered_for", list)
    if plan.network in ordered:
        st.button("Change the details", on_click=ordered.clear, icon=":material/arrow_back:", type="tertiary")
        _offer(plan_view.as_chosen(plan), workspace.current().settings)
        return
    _ask(plan)
    if st.button("Make the report", type="primary"):
        ordered[:] = [plan.network]
        st.rerun()


def _ask(plan: Plan) -> None:
    headline("One file to hand over. It opens in any browser, offline, and prints on A4.")
    network = plan.network
    st.markdown(
        "It has the answer, the drawing, what holds the plan back and what would help, the routes, the inputs "
        "and, if there are travel times, how long it takes. It follows what you have chosen on the other screens."
    )
    for box, label, name, hint in (
        (st.text_input, "Title", "report_title", network.name),
        (st.text_area, "Note to the reader", "report_note", _NOTE_HINT),
    ):
        controls.field_for(box, label, name, placeholder=hint, max_chars=MOST_LETTERS[name], width=620)
    whose = "area" if network.areas else terms_of(network).source
    controls.field_for(st.checkbox, f"Add a page for each {whose}, with its routes", "report_by_source")
    others = [name for name in choices() if name != shown_name()]
    controls.menu("Compare with", "report_version", others, placeholder="No other case", width=396)
    with (
        st.expander("Sizes of the improvements to try", width=620),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        amounts.ask_widening(plan)
        amounts.ask_storage(plan)


def _offer(plan: Plan, settings: Settings) -> None:
    network, earlier = plan.network, settings.report_version or ""
    comparison = comparison_of(earlier, shown_name()) if earlier in choices() and earlier != shown_name() else None
    with progress.bar("Working out the report"):
        contents = gather(
            plan,
            *amounts.chosen_sizes(plan),
            settings.minutes,
            amounts.chosen_target(plan),
            settings.use_storage,
            settings.time_answer,
            settings.amount,
        )
    with st.spinner("Drawing the report"):
        page = render(contents, settings.report_title, settings.report_note, comparison, settings.report_by_source)
    headline(f"The report for {percent(plan.beta)} confidence{', with even shares,' * bool(plan.fair)} is ready.")
    name, icon = f"{downloads.file_stem(network)}-report.html", ":material/download:"
    st.download_button("Download the report", page, name, "text/html", on_click="ignore", type="primary", icon=icon)
    st.caption("For a PDF, open the file and print it.")
