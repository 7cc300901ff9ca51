"""The main answer over time, against confidence."""

import streamlit as st

from dashboard.parts import charts, findings, leading, outcomes, progress
from dashboard.parts.tables import show_wrapped
from dashboard.report.confidence import against_confidence
from dashboard.style import literal
from solver import Network


def show_by_confidence(network: Network, beta: float) -> None:
    try:
        with progress.bar("Trying other confidences"):
            found = against_confidence(network, beta)
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, beta, error)
        return
    leading.show_answer(network, beta)
    st.markdown(literal.markdown(found.sentence))
    if found.table.rows:
        (left, _), (right, _) = charts.side_by_side(0.5, 0.5)
        with left:
            charts.show(found.figure(340), "by-confidence", "The main answer against confidence")
        with right:
            show_wrapped(found.table, "The main answer at each confidence")
            findings.offer_answers(found.table, "by-confidence")
