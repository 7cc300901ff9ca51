"""The Compare tab: any two cases side by side."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import takewhile

import streamlit as st

from dashboard import results
from dashboard.figures.charts.curves import overlaid_curves
from dashboard.figures.network.findings import differences_scene
from dashboard.parts import charts, outcomes, progress
from dashboard.parts.findings import headline, show_table
from dashboard.parts.tables import show_wrapped
from dashboard.session import workspace
from dashboard.session.drafts.record import ALL_EARLIER
from dashboard.style import literal
from solver import Network
from solver.improve.comparison import Comparison, compare
from solver.network.scenarios import BASE, changes_at, position_of
from solver.words.improve import findings, tables
from solver.words.plan.sentences import has_costs
from solver.words.studies import cases
from solver.words.studies.answer import one_period

PREVIOUS, UNDONE = "Before the last change", "With the undone change"
_COMPARISON_SOLVES = 60  # two answers, and every record of both cases read


def shown_name() -> str:
    work = workspace.current()
    return BASE if work.scenario is None else work.whole.scenarios[work.scenario].name


def choices() -> dict[str, Callable[[], Network]]:
    """Everything that can be compared, by name: the cases, and earlier states of the one on show.

    The history counts only as far as it is this network's: the one that was open before it is no version of it.
    """
    work = workspace.current()

    def is_own(step: workspace.Step) -> bool:
        return step.work.draft == work.present.draft or step.work.network.name == work.whole.name != ""

    past, undone = (
        [step._replace(work=step.work._replace(settings=work.settings)) for step in takewhile(is_own, own)]
        for own in ((step for step, _ in work.edits(steps)) for steps in (work.past, work.future))
    )
    found: dict[str, Callable[[], Network]] = {BASE: lambda: work.whole}
    found |= {entry.name: partial(work.whole.scenario, entry.name) for entry in work.whole.scenarios}
    if past:
        found.setdefault(PREVIOUS, past[0].work.shown)
    if len(past) > 1:
        count = "all the" if past[-1].action == ALL_EARLIER else f"the last {len(past)}"
        found.setdefault(f"Before {count} changes", past[-1].work.shown)
    if undone:
        found.setdefault(UNDONE, undone[0].work.shown)
    return found


def _usual_pair(names: list[str]) -> tuple[str, str]:
    """The scenario on show against the base case; or else the last edit; or else the first scenario."""
    if (shown := shown_name()) != BASE:
        return BASE, shown
    if PREVIOUS in names and comparison_of(PREVIOUS, BASE).differences:
        return PREVIOUS, BASE
    return BASE, UNDONE if UNDONE in names else names[1]


def comparison_of(first: str, second: str) -> Comparison:
    found, beta, rule = choices(), workspace.beta(), workspace.rule()
    with progress.bar("Comparing"):
        return results.run(
            compare, found[first](), found[second](), (first, second), beta, rule, solves=_COMPARISON_SOLVES
        )


def show_compare() -> None:
    if len(names := list(choices())) < 2:
        st.info("There is nothing to compare yet. Add a scenario, or change the network, and see here what that does.")
        return
    with st.container(horizontal=True):
        first, second = map(_pick, ("From", "To"), (names, names), _usual_pair(names))
    comparison = comparison_of(first, second)
    whole, scaled = workspace.current().whole, False
    for name in dict.fromkeys([first, second]).keys() & {entry.name for entry in whole.scenarios}:
        scaled |= bool(changes_at(whole, position_of(whole, name)).scale)
        if doubts := whole.scenario(name).doubts:
            st.warning(literal.markdown("\n".join(doubts[:3])))
    if verdict := cases.verdict(comparison):
        headline(verdict)
        show_wrapped(cases.comparison_table(comparison), "The main answer in both cases")
        beside = st.expander(one_period(comparison.after.network), key="compare_one_period", on_change="rerun")
        if beside.open:
            with beside:
                _show_plans(comparison)
    else:
        _show_plans(comparison)
    if comparison.differences:
        st.subheader("What differs")
        if scaled:  # every arc differs, so the table alone would hide the point
            assumed = results.run(cases.assumptions_table, whole, solves=10 * len(whole.scenarios))
            show_wrapped(assumed._replace(rows=[row for row in assumed.rows if row[0] in (first, second)]), "In short")
        show_table(tables.differences_table(comparison), "What differs", "differences")
        if len(comparison.after.network.nodes) and not scaled:
            charts.show_scene(differences_scene(comparison), "differences")


def _pick(label: str, names: list[str], usual: str) -> str:
    """Starts afresh when the cases change, since the one that was picked may be gone."""
    key = f"compare_{label}_{names}_{shown_name()}"
    return st.selectbox(label, names, names.index(usual), key=key, persist_state="session", width=290)


def _show_plans(comparison: Comparison) -> None:
    headline(findings.verdict(comparison))
    show_table(tables.figures_table(comparison), "The figures of both cases", "comparison")
    if comparison.same_units:
        _show_curves(comparison)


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
