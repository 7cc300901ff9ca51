"""The tab that closes the gap: the least widening for a goal, or the lanes to reverse."""

import streamlit as st

from dashboard import results
from dashboard.figures.network.findings import needs_close_up, remedy_scene
from dashboard.figures.network.scene import Scene
from dashboard.parts import amounts, charts, frame, outcomes, plan_view, progress
from dashboard.parts.findings import headline, pick, show_place, show_table
from dashboard.screens.improve.applying import offer_change, show_applied
from dashboard.session import workspace
from dashboard.style import literal
from solver import InfeasibleError, Network, NetworkError, UnboundedError
from solver.improve.gap import AnyRemedy, by_reversal, by_widening
from solver.improve.reversal import turnable
from solver.improve.widening import Widening
from solver.words.improve import gap, tables
from solver.words.improve.gap import Advice
from solver.words.language.terms import in_terms, phrased
from solver.words.plan import sentences

_WIDENING_SOLVES = 12
_REVERSAL_SOLVES = 40


def show_gap() -> None:
    network, beta = workspace.current().network, workspace.beta()
    try:
        with progress.bar("Working out the plan"):
            before = results.plan(network, beta, workspace.rule())
        shown = plan_view.as_chosen(before)
        st.markdown(literal.markdown(sentences.answer(shown, results.shortfalls(shown))))
    except InfeasibleError as error:  # either way may still make room for the minimums
        before = None
        st.warning(literal.markdown(in_terms(network, error)))
    except (NetworkError, UnboundedError) as error:
        outcomes.show_reason(network, beta, error)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target = amounts.ask_target(network, beta, before) if _ask_way(network) == "widening" else None
    show_applied()
    try:
        with progress.bar("Looking for the least widening" if target else "Looking for what to reverse"):
            remedy: AnyRemedy
            if target:
                remedy = results.run(by_widening, network, beta, workspace.rule(), target, solves=_WIDENING_SOLVES)
                advice = gap.widening_advice(remedy, target, before)
            else:
                remedy = results.run(by_reversal, network, beta, workspace.rule(), solves=_REVERSAL_SOLVES)
                advice = gap.reversal_advice(remedy, before)
    except outcomes.NoPlan as error:
        _say(gap.refusal(network, error, widening=bool(target)))
        if not isinstance(error, NetworkError):
            outcomes.show_blame(network, beta, error, "gap-obstacle")
    else:
        _say(advice)
        _show_remedy(remedy, advice)


def _ask_way(network: Network) -> str:
    if not turnable(network).any():
        return "widening"
    ways = {"widening": phrased(network, "Widen {arcs}"), "reversal": gap.reversal_name(network)}
    return frame.switch("How", ways, "way")


def _say(advice: Advice) -> None:
    if advice.warning:
        st.warning(literal.markdown(advice.warning))
    headline(advice.headline)


def _show_remedy(remedy: AnyRemedy, advice: Advice) -> None:
    change, network, arcs = remedy.change, remedy.change.network, remedy.arcs
    if not arcs:
        if remedy.obstacle:
            outcomes.show_blame(network, change.beta, remedy.obstacle, "gap-obstacle")
        else:
            charts.show_scene(Scene.of_plan(remedy.after), "gap-drawing")
        return
    table = tables.remedy_table(remedy)
    st.markdown(literal.markdown(advice.outcome))
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_change(lambda: change.edit, gap.action(change))
    drawing = st.container()
    chosen = pick("Look closely at", [row[0] for row in table.rows]) if needs_close_up(network) else 0
    with drawing:
        show_place(remedy_scene(remedy), "gap-drawing", arcs[chosen], None)
    name = "widening" if isinstance(change, Widening) else "reversal"
    show_table(table, f"What the {name} changes", name)
    st.caption(literal.markdown(advice.note))
