"""The Scenarios tab: the main answer for every case, and the worst."""

import streamlit as st

from dashboard import results
from dashboard.figures.charts.study import study_figure
from dashboard.parts import charts, findings, leading, outcomes, progress, scenarios
from dashboard.parts.tables import show_wrapped
from dashboard.session import workspace
from dashboard.style import literal
from solver.words.studies import cases

_MOST_PROBLEMS = 6


def show_cases() -> None:
    work, beta = workspace.current(), workspace.beta()
    with progress.bar("Solving the scenarios"):
        study = results.study(work.whole, beta)
    if not study.worst and isinstance(reason := study.cases[0].reason, outcomes.NoPlan):
        outcomes.show_reason(work.whole, beta, reason)
        return
    leading.show_doubts(work.whole)
    findings.headline(cases.worst_sentence(study))
    if problems := cases.problems(study):
        more = [f"And {len(problems) - _MOST_PROBLEMS:,} more."] * (len(problems) > _MOST_PROBLEMS)
        st.warning(literal.markdown("\n".join(problems[:_MOST_PROBLEMS] + more)))
    if work.whole.scenarios:
        charts.show(study_figure(study, charts.column_width()), "study", "The main answer in each scenario")
    else:
        st.info(
            "Add scenarios, such as bad weather or a loss, to see here how the answer changes from one to the next."
        )
    table = cases.study_table(study)
    show_wrapped(table, cases.title(study))
    with st.container(horizontal=True, vertical_alignment="center"):
        scenarios.add_button(work, "Add a scenario", "study_add_scenario")
        findings.offer_answers(table, "study")
    if work.whole.scenarios:
        st.subheader("What each scenario assumes")
        assumed = results.run(cases.assumptions_table, work.whole, solves=10 * len(work.whole.scenarios))
        show_wrapped(assumed, "What each scenario assumes")
        st.caption("To change one, choose it in the sidebar and go to the Network screen.")
