"""The Bottlenecks tab: what holds the plan back."""

from collections.abc import Sequence

import streamlit as st

from dashboard import results
from dashboard.figures.network.findings import cut_scene, needs_close_up
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, frame, progress
from dashboard.parts.findings import headline, lead_to_gap, pick, show_place, show_table
from dashboard.parts.tables import MOST_ROWS
from dashboard.style import glossary, literal
from solver import Network, Plan
from solver.improve.cuts import Limit
from solver.words.improve import findings, tables
from solver.words.improve.names import holding, limit_names
from solver.words.plan.shortfalls import lacking, outcome, told

_CHOICES = {"delivered": "For what is delivered", "total": "For the total"}
_FOR_PEOPLE = {"total": "For getting out", "delivered": "For reaching a safe place"}


def show_bottlenecks(plan: Plan) -> None:
    network = plan.network
    with progress.bar("Looking for the bottlenecks"):
        cuts = results.bottlenecks(network, plan.beta)
        gaps = [gap for gap in told(network, results.shortfalls(plan)) if gap.any_short]
    words = st.container()
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="bottom"):
        cut = getattr(cuts, _ask_measure(network)) if len(cuts.distinct) > 1 else cuts.delivered
        limits = holding(network, cut)
        limit = _ask_limit(network, limits) if limits else None
        if gaps:
            lead_to_gap()
    with words:
        headline(findings.bottleneck(network, cut))
        said = [findings.same_for_total(network, cut)] * (len(cuts.distinct) == 1)
        said += [outcome(network, gap, lacking(network, gap)) for gap in gaps]
        if any(said):
            st.markdown(literal.markdown(" ".join(said).strip()))
        if tie := findings.tie(network, cut):
            st.info(literal.markdown(tie))
    if limit is None:
        charts.show_scene(Scene.of_plan(plan), "bottleneck-drawing")
        return
    show_place(cut_scene(plan, cut), "bottleneck-drawing", limit.arc, limit.node)
    show_table(tables.cut_table(network, cut), "The limits in the bottleneck", f"bottleneck-{cut.measure}")
    st.caption(findings.checked(network, cut), help=glossary.explain("Bottleneck", network))


def _ask_measure(network: Network) -> str:
    people = network.purpose == "evacuation"
    choices, key = (_FOR_PEOPLE, "bottleneck_for_people") if people else (_CHOICES, "bottleneck")
    return frame.switch("Bottleneck", choices, key, label_visibility="collapsed")


def _ask_limit(network: Network, limits: Sequence[Limit]) -> Limit:
    """The one to see up close, on a large network."""
    if not needs_close_up(network):
        return limits[0]
    return limits[pick("Look closely at", limit_names(network, limits[:MOST_ROWS]))]
