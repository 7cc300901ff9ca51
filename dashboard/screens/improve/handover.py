"""The Report tab. It takes two steps, because a download would not wait for a title that has only just been typed."""

from typing import NamedTuple

import streamlit as st

from dashboard.parts import downloads, progress
from dashboard.report.contents import gather
from dashboard.report.page import render
from dashboard.screens.improve import amounts, versions
from dashboard.screens.improve.compare import comparison_of
from dashboard.screens.improve.parts import headline
from dashboard.session import workspace
from solver import Plan
from solver.readable import percent


class _Order(NamedTuple):
    title: str
    note: str
    widen: float
    store: float
    earlier: str | None  # the version to compare with


def show_report(plan: Plan) -> None:
    work = workspace.current()
    orders: dict[object, _Order] = workspace.remembered("report_order", dict)
    state = (work.revision, *work.versions)  # once this changes, the order may no longer fit
    if state in orders:
        st.button("Change the details", on_click=orders.clear, icon=":material/arrow_back:", type="tertiary")
        _offer(plan, orders[state])
        return
    order = _ask(plan)
    if st.button("Make the report", type="primary"):
        orders.clear()
        orders[state] = order
        st.rerun()


def _ask(plan: Plan) -> _Order:
    headline("One file to hand over. It opens in any browser, offline, and prints on A4.")
    st.markdown(
        "It has the answer in words, the drawing, the bottlenecks, the best improvements, both curves, the routes, "
        "the storage, the assumptions and the whole network, at the confidence chosen in the sidebar."
    )
    title = st.text_input(
        "Title", placeholder=plan.network.name, max_chars=120, key="report_title", persist_state="session", width=620
    )
    note = st.text_area(
        "Note to the reader",
        placeholder="Who made it, where the estimates come from, what you recommend",
        max_chars=2000,
        key="report_note",
        persist_state="session",
        width=620,
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        widen, store = amounts.ask_widening(plan), amounts.ask_storage(plan)
    earlier = st.selectbox(
        "Compare with",
        [name for name in versions.choices() if name != versions.CURRENT],
        index=None,
        placeholder="No other version",
        key="report_version",
        persist_state="session",
        width=396,
    )
    return _Order(title, note, widen, store, earlier)


def _offer(plan: Plan, order: _Order) -> None:
    network = plan.network
    comparison = comparison_of(versions.choices(), order.earlier, versions.CURRENT) if order.earlier else None
    with progress.bar("Working out the report"):
        contents = gather(plan, order.widen, order.store, workspace.minutes())
    with st.spinner("Drawing the report"):
        page = render(contents, order.title, order.note, comparison)
    headline(f"The report for {percent(plan.beta)} confidence is ready.")
    name, icon = f"{downloads.file_stem(network)}-report.html", ":material/download:"
    st.download_button("Download the report", page, name, "text/html", on_click="ignore", type="primary", icon=icon)
    st.caption("For a PDF, open the file and print it.")
