"""The tabs for a main question over time: what holds the answer back, and what would help most."""

import streamlit as st

from dashboard import results
from dashboard.figures.charts.study import advice_figure
from dashboard.figures.network.findings import timed_scene
from dashboard.parts import amounts, charts, findings, frame, leading, outcomes, progress
from dashboard.parts.tables import show_wrapped
from dashboard.screens.improve.applying import offer_change, show_applied
from dashboard.session import workspace
from dashboard.style import literal
from solver.studies.advice import Advice, Option
from solver.studies.limits import Limits
from solver.words.language.terms import phrased, terms_of
from solver.words.studies import advice as words
from solver.words.studies.answer import headline

HELP_TAB = "What would help most"


def _limits() -> Limits | None:
    network, beta = workspace.current().network, workspace.beta()
    try:
        with progress.bar("Looking for what holds it back"):
            return results.limits(network, beta)
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, beta, error)
        return None


def show_limits() -> None:
    if not (found := _limits()):
        return
    first, *rest = words.holds_back(found)
    findings.headline(first)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(literal.markdown(" ".join([*rest, headline(found.network, found.before)])), width="stretch")
        st.button(
            HELP_TAB, on_click=workspace.set_widget, args=[findings.TAB_KEY, HELP_TAB], icon=":material/arrow_forward:"
        )
    arcs, name = words.to_blame(found)
    scene = timed_scene(found.result, arcs, (), name)
    if arcs:
        findings.show_place(scene, "limits-drawing", arcs[0], None)
    else:
        charts.show_scene(scene, "limits-drawing")
    st.caption(phrased(found.network, "Each {arc} is drawn with all that it carries, from the start to the end."))
    for table, about in (
        (words.limits_table(found), "Each kind of limit lifted"),
        (words.full_table(found), "What is full"),
    ):
        if table.rows:
            show_wrapped(table, about)


def show_advice() -> None:
    if not (found := _limits()):
        return
    network, offered = found.network, words.kinds(found.network)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names: dict[str, str] = {kind: words.kind_name(network, kind) for kind in offered}
        picked = frame.switch("What if", names, f"measure_{'_'.join(offered)}")
        kind = offered[list(names).index(picked)]
        amount = amounts.ask_over_time(found.result, kind == "widen") if kind in ("widen", "store") else None
    show_applied()
    allowed: dict[object, int] = workspace.remembered("tries_allowed", dict)
    key = network.fingerprint, kind
    with progress.bar("Trying the candidates"):
        advice = results.advice(network, workspace.beta(), kind, amount, allowed.get(key))
    top = st.container()
    chosen = _choose(advice) if advice.options else None
    with top:
        findings.headline(words.outcome(advice, chosen) if chosen else words.best(advice))
    if chosen:
        charts.show(advice_figure(advice, charts.column_width()), "ranking", "What each option would change")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(literal.markdown(words.effort(advice)))
        if advice.untried:
            st.button("Try more", on_click=allowed.update, args=[{key: 4 * allowed.get(key, max(advice.solves, 12))}])
        if chosen:
            findings.offer_answers(words.advice_table(advice), f"{kind}-options")
    if chosen:
        name = {"widen": "To widen", "reverse": "Lanes to reverse", "protect": "To keep open", "lose": "Lost"}
        scene = timed_scene(found.result, chosen.arcs, chosen.nodes, name.get(kind, f"New {terms_of(network).room}"))
        place = (chosen.arcs[0], None) if chosen.arcs else (None, network.nodes.id[chosen.nodes[0]])
        findings.show_place(scene, "option-drawing", *place)
        if len(chosen.arcs) > 1:
            show_wrapped(words.pieces_table(chosen), "The pieces of this option")
    if kind != "lose":
        leading.show_posts_instead(network, advice.options[0].answer if chosen else advice.before, top)


def _choose(advice: Advice) -> Option:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = advice.options[findings.pick("Option", words.option_names(advice))]
        offer_change(
            lambda: chosen.edit, words.action(chosen), words.short_title(chosen), advice.measure.kind == "lose"
        )
    return chosen
