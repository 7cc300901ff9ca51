"""The tab that says what would help most, and applies it."""

from collections.abc import Callable

import streamlit as st

import solver
from dashboard import results
from dashboard.figures.findings import change_scene
from dashboard.figures.rankings import ranking_figure, storage_use_figure
from dashboard.parts import charts, progress
from dashboard.screens.improve import amounts
from dashboard.screens.improve.parts import headline, pick, show_place, show_table
from dashboard.session import workspace
from dashboard.style import literal
from solver import NetworkError, Plan
from solver.improve.rankings import affordable_tries
from solver.improve.search import Option, Ranking
from solver.words import finding_tables, findings

_QUESTIONS = ("Widen an arc", "Add storage", "Lose an arc", "Enough storage")
_MOST_BARS = 15


def show_options(plan: Plan) -> None:
    beta, rule = plan.beta, plan.rule
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = st.segmented_control(
            "What if", _QUESTIONS, default=_QUESTIONS[0], required=True, key="question", persist_state="session"
        )
        ask = {"Widen an arc": amounts.ask_widening, "Add storage": amounts.ask_storage}.get(question)
        amount = ask(plan) if ask else 0.0
    _show_applied()
    if question == "Lose an arc":
        _show_ranking(plan, solver.rank_losses, beta, rule)
    elif ask:
        _show_ranking(
            plan, solver.rank_storage if question == "Add storage" else solver.rank_widenings, beta, amount, rule
        )
    else:
        _show_storage_use(plan)


def _show_ranking(plan: Plan, search: Callable[..., Ranking], *settings: float | str) -> None:
    network, key = plan.network, (search.__name__, *settings)
    allowed: dict[object, int] = workspace.remembered("tries_allowed", dict)
    most_tries = allowed.get((network.fingerprint, key), affordable_tries(network))
    with progress.bar("Trying the candidates"):
        solves = min(most_tries, len(network.arcs))
        ranking = results.run(search, network, *settings, most_tries=most_tries, solves=solves)
    headline(findings.best(ranking))
    if ranking.options:
        chosen = _choose(ranking)
        charts.show(ranking_figure(ranking, charts.column_width()), "ranking", "What each option would change")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{findings.effort(ranking)} {findings.ORDER if ranking.options else ''}")
        if ranking.untried:
            st.button("Try more", on_click=allowed.update, args=[{(network.fingerprint, key): 4 * most_tries}])
    if ranking.options:
        place = (None, chosen.label) if chosen.kind == "store" else (chosen.position, None)
        show_place(change_scene(plan, chosen), "option-drawing", *place)


def _choose(ranking: Ranking) -> Option:
    options, work = ranking.options, workspace.current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = options[pick("Option", [option.label for option in options])]
        st.button(
            "Close this arc" if chosen.kind == "lose" else "Apply to the network",
            type="secondary" if chosen.kind == "lose" else "primary",
            # By revision, so that the second half of a double click applies nothing.
            key=f"apply_{work.revision}",
            on_click=_apply,
            args=[chosen],
        )
    return chosen


def _applied() -> list[int]:
    """Holds the revision that the last applied option made."""
    return workspace.remembered("applied_option", list)


def _apply(option: Option) -> None:
    work = workspace.current()
    if work.network != option.network:
        return
    try:
        work.change(option.apply(), findings.action(option))
    except NetworkError as error:
        work.notices.append(f"That could not be applied. {error}")
    else:
        _applied()[:] = [work.revision]


def _show_applied() -> None:
    work, box = workspace.current(), st.container()
    if work.revision in _applied():
        with box, st.container(horizontal=True, vertical_alignment="center"):
            st.success(literal.markdown(f"Applied: {work.past[-1].action}. The Compare tab shows what that changed."))
            st.button("Undo", key="undo_option", on_click=work.undo, icon=":material/undo:")


def _show_storage_use(plan: Plan) -> None:
    network, rule = plan.network, plan.rule
    with progress.bar("Solving every confidence from 1% to 99%"):
        uses = results.run(solver.storage_use, network, rule, solves=results.CURVE_SOLVES)
    headline(findings.enough(network, uses))
    if uses:
        figure = storage_use_figure(network, uses[:_MOST_BARS], charts.column_width())
        charts.show(figure, "storage-use", "What each store keeps at most")
        shown = f" The chart has the {_MOST_BARS} most used of {len(uses):,} stores." * (len(uses) > _MOST_BARS)
        st.caption(
            f"Over every confidence from 1% to 99% at which a plan exists, under the chosen storage rule.{shown}"
        )
        show_table(finding_tables.storage_use_table(uses), "What each store keeps at most")
