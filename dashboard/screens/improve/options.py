"""The tab that says what would help most, and applies it."""

from collections.abc import Callable

import streamlit as st

import solver
from dashboard import results
from dashboard.figures.charts.rankings import ranking_figure, storage_use_figure
from dashboard.figures.network.findings import change_scene
from dashboard.parts import amounts, charts, frame, progress
from dashboard.parts import findings as parts
from dashboard.screens.improve.applying import offer_change, show_applied
from dashboard.session import workspace
from dashboard.style import literal
from solver import Plan
from solver.improve.rankings import affordable_tries
from solver.improve.search import Option, Ranking
from solver.phrase import Phrase
from solver.words.improve import findings, tables
from solver.words.language.terms import in_terms, phrased
from solver.words.plan.shortfalls import told

_QUESTIONS = (Phrase("Widen {an arc}"), Phrase("Add {storage}"), Phrase("Lose {an arc}"), Phrase("Enough {storage}"))
_MOST_BARS = 15


def show_options(plan: Plan) -> None:
    beta, rule = plan.beta, plan.rule
    names = {str(name): in_terms(plan.network, name) for name in _QUESTIONS}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = frame.switch("What if", names, "question")
        ask = {"Widen an arc": amounts.ask_widening, "Add storage": amounts.ask_storage}.get(question)
        amount = ask(plan) if ask else 0.0
    show_applied()
    if question == "Lose an arc":
        _show_ranking(plan, solver.rank_losses, beta, rule)
    elif ask:
        search = solver.rank_storage if question == "Add storage" else solver.rank_widenings
        _show_ranking(plan, search, beta, amount, rule)
    else:
        _show_storage_use(plan)


def _show_ranking(plan: Plan, search: Callable[..., Ranking], *settings: float | str) -> None:
    network, key = plan.network, (search.__name__, *settings)
    allowed: dict[object, int] = workspace.remembered("tries_allowed", dict)
    most_tries = allowed.get((network.fingerprint, key), affordable_tries(network))
    with progress.bar("Trying the candidates"):
        solves = min(most_tries, len(network.arcs))
        ranking = results.run(search, network, *settings, high_side=True, most_tries=most_tries, solves=solves)
    parts.headline(findings.best(ranking))
    alone = any(option.delivered or option.total for option in ranking.options)
    short = plan.total and any(gap.short for gap in told(network, results.shortfalls(plan)))
    if ranking.kind == "widen" and short and not alone:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(phrased(network, "No {arc} moves more when widened alone. Several together may."))
            parts.lead_to_gap()
    if ranking.options:
        chosen = _choose(ranking)
        charts.show(ranking_figure(ranking, charts.column_width()), "ranking", "What each option would change")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(literal.markdown(f"{findings.effort(ranking)} {findings.order(network) if ranking.options else ''}"))
        if ranking.untried:
            st.button("Try more", on_click=allowed.update, args=[{(network.fingerprint, key): 4 * most_tries}])
        if ranking.options:
            parts.offer_table(tables.ranking_table(ranking), f"{ranking.kind}-options")
    if ranking.options:
        place = (None, chosen.label) if chosen.kind == "store" else (chosen.position, None)
        parts.show_place(change_scene(plan, chosen), "option-drawing", *place)


def _choose(ranking: Ranking) -> Option:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = ranking.options[parts.pick("Option", findings.option_names(ranking))]
        offer_change(lambda: chosen.edit, findings.action(chosen), harms=chosen.kind == "lose")
    return chosen


def _show_storage_use(plan: Plan) -> None:
    network, rule = plan.network, plan.rule
    with progress.bar("Solving every confidence from 1% to 99%"):
        uses = results.run(solver.storage_use, network, rule, high_side=True, solves=results.CURVE_SOLVES)
    parts.headline(findings.enough(network, uses))
    if uses:
        figure = storage_use_figure(network, uses[:_MOST_BARS], charts.column_width())
        description = phrased(network, "What each {store} keeps at most")
        charts.show(figure, "storage-use", description)
        shown = phrased(network, " The chart has the {} most used of {:,} {stores}.", _MOST_BARS, len(uses))
        st.caption(
            "Over every confidence from 1% to 99% at which a plan exists, under the rule chosen in the sidebar."
            + shown * (len(uses) > _MOST_BARS)
        )
        parts.show_table(tables.storage_use_table(network, uses), description, "storage-use")
