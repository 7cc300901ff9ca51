"""The Compare tab: two versions side by side."""

from contextlib import suppress

import streamlit as st

from dashboard import results
from dashboard.figures.charts.curves import overlaid_curves
from dashboard.figures.network.findings import differences_scene
from dashboard.parts import charts, outcomes, progress
from dashboard.screens.improve import versions
from dashboard.screens.improve.parts import headline, show_table
from dashboard.session import workspace
from solver import Network
from solver.improve.comparison import Comparison, compare
from solver.words.improve import findings, tables
from solver.words.plan.sentences import has_costs

_COMPARISON_SOLVES = 10  # two plans, and every record of both versions read


def comparison_of(networks: dict[str, Network], first: str, second: str) -> Comparison:
    before, after, beta, rule = networks[first], networks[second], workspace.beta(), workspace.rule()
    with progress.bar("Comparing"):
        return results.run(compare, before, after, (first, second), beta, rule, solves=_COMPARISON_SOLVES)


def show_compare() -> None:
    versions.show_versions()
    networks = versions.choices()
    names = list(networks)
    if len(names) < 2:
        st.info(
            "There is nothing to compare yet. Change the network, or apply a suggestion, and see here what that did."
        )
        return
    with st.container(horizontal=True):
        first, second = map(_pick, ("From", "To"), (names, names), versions.usual_pair(networks))
    comparison = comparison_of(networks, first, second)
    headline(findings.verdict(comparison))
    show_table(tables.figures_table(comparison), "The figures of both versions", "comparison")
    if comparison.same_units:
        _show_curves(comparison)
    if comparison.differences:
        st.subheader("What differs")
        show_table(tables.differences_table(comparison), "What differs", "differences")
        if len(comparison.after.network.nodes):
            charts.show_scene(differences_scene(comparison), "differences")


def _pick(label: str, names: list[str], usual: str) -> str:
    """Starts afresh when the versions change, since the one that was picked may be gone."""
    key = f"compare_{label}_{names}"
    return st.selectbox(label, names, names.index(usual), key=key, persist_state="session", width=290)


def _show_curves(comparison: Comparison) -> None:
    curves = []
    for name, network, *_ in (comparison.before, comparison.after):
        # A version with no plan at this confidence may have one at a lower.
        with progress.bar("Solving every confidence from 1% to 99%"), suppress(*outcomes.NoPlan):
            curves.append((name, results.curve(network, workspace.rule())))
    if not curves:
        return
    measures = ["delivered", "total"] + ["cost"] * any(has_costs(curve.network) for _, curve in curves)
    for (box, _), measure in zip(charts.side_by_side(*[1 / len(measures)] * len(measures)), measures, strict=True):
        with box:
            figure = overlaid_curves(curves, measure, comparison.beta)
            charts.show(figure, f"compare-{measure}", f"Both versions against confidence: {measure}")
