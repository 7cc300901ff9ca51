"""The Report tab. It takes two steps, because a download would not wait for a title that has only just been typed."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from dashboard.parts import downloads, plan_view, progress
from dashboard.report.contents import gather
from dashboard.report.page import render
from dashboard.screens.improve import amounts, versions
from dashboard.screens.improve.compare import comparison_of
from dashboard.screens.improve.parts import headline
from dashboard.session import workspace
from solver import Plan
from solver.readable import percent
from solver.words.language.terms import terms_of

_NOTE_HINT = "Who made it, where the estimates come from, what you recommend"


class _Order(NamedTuple):
    title: str
    note: str
    by_source: bool
    widen: float
    store: float
    earlier: str | None  # the version to compare with


def show_report(plan: Plan) -> None:
    work = workspace.current()
    orders: dict[object, _Order] = workspace.remembered("report_order", dict)
    state = (work.revision, *work.versions)  # once this changes, the order may no longer fit
    if state in orders:
        st.button("Change the details", on_click=orders.clear, icon=":material/arrow_back:", type="tertiary")
        _offer(plan_view.as_chosen(plan), orders[state])
        return
    order = _ask(plan)
    if st.button("Make the report", type="primary"):
        orders.clear()
        orders[state] = order
        st.rerun()


def _typed(field: Callable[..., str], label: str, name: str, hint: str) -> str:
    """The draft keeps it, so that it survives a reload."""
    text, key, most = workspace.cover().get(name, ""), workspace.setting_key(name), workspace.MOST_LETTERS[name]
    return field(label, text, placeholder=hint, max_chars=most, key=key, persist_state="session", width=620)


def _ask(plan: Plan) -> _Order:
    headline("One file to hand over. It opens in any browser, offline, and prints on A4.")
    network = plan.network
    st.markdown(
        "It has the answer, the drawing, what holds the plan back and what would help, the routes, the inputs "
        "and, if there are travel times, the timetable. It follows the sidebar, and the choice of even shares on Plan."
    )
    title = _typed(st.text_input, "Title", workspace.TITLE_KEY, network.name)
    note = _typed(st.text_area, "Note to the reader", workspace.NOTE_KEY, _NOTE_HINT)
    whose = "area" if network.areas else terms_of(network).source
    by_source = st.checkbox(
        f"Add a page for each {whose}, with its routes", key="report_by_source", persist_state="session"
    )
    earlier = st.selectbox(
        "Compare with",
        [name for name in versions.choices() if name != versions.CURRENT],
        index=None,
        placeholder="No other version",
        key="report_version",
        persist_state="session",
        width=396,
    )
    with (
        st.expander("Sizes of the improvements to try", width=620),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        widen, store = amounts.ask_widening(plan), amounts.ask_storage(plan)
    return _Order(title, note, by_source, widen, store, earlier)


def _offer(plan: Plan, order: _Order) -> None:
    network = plan.network
    comparison = comparison_of(versions.choices(), order.earlier, versions.CURRENT) if order.earlier else None
    with progress.bar("Working out the report"):
        contents = gather(plan, order.widen, order.store, workspace.minutes(), amounts.chosen_target(plan))
    with st.spinner("Drawing the report"):
        page = render(contents, order.title, order.note, comparison, order.by_source)
    headline(f"The report for {percent(plan.beta)} confidence{', with even shares,' * bool(plan.fair)} is ready.")
    name, icon = f"{downloads.file_stem(network)}-report.html", ":material/download:"
    st.download_button("Download the report", page, name, "text/html", on_click="ignore", type="primary", icon=icon)
    st.caption("For a PDF, open the file and print it.")
