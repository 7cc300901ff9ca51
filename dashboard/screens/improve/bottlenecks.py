"""The Bottlenecks tab: what holds the plan back."""

from collections.abc import Sequence

import streamlit as st

from dashboard import results
from dashboard.figures.drawing import is_detailed
from dashboard.figures.findings import cut_scene
from dashboard.figures.scene import Scene
from dashboard.parts import charts
from dashboard.screens.improve.parts import MOST_ROWS, headline, pick, show_place, show_table
from dashboard.style import glossary, literal
from solver import Network, Plan
from solver.improve.cuts import Limit
from solver.words import finding_tables, findings

_CHOICES = {"delivered": "For what is delivered", "total": "For the total"}


def show_bottlenecks(plan: Plan) -> None:
    network = plan.network
    cuts = results.bottlenecks(network, plan.beta)
    words = st.container()
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="bottom"):
        cut = getattr(cuts, _ask_measure()) if len(cuts.distinct) > 1 else cuts.delivered
        limit = _ask_limit(network, cut.limits) if cut.limits else None
    with words:
        headline(findings.bottleneck(network, cut))
        if len(cuts.distinct) == 1:
            st.markdown(findings.SAME_FOR_TOTAL)
        if cut.tied:
            st.info(literal.markdown(findings.tie(cut)))
    if limit is None:
        charts.show_scene(Scene.of_plan(plan), "bottleneck-drawing")
        return
    show_place(cut_scene(plan, cut), "bottleneck-drawing", limit.arc, limit.node)
    show_table(finding_tables.cut_table(cut), "The limits in the bottleneck")
    st.caption(findings.checked(cut), help=glossary.TERMS["Bottleneck"])


def _ask_measure() -> str:
    return st.segmented_control(
        "Bottleneck",
        list(_CHOICES),
        default="delivered",
        required=True,
        format_func=_CHOICES.__getitem__,
        key="bottleneck",
        label_visibility="collapsed",
        persist_state="session",
    )


def _ask_limit(network: Network, limits: Sequence[Limit]) -> Limit:
    """The one to see up close, on a large network."""
    if is_detailed(network):
        return limits[0]
    return limits[pick("Look closely at", [limit.label for limit in limits[:MOST_ROWS]])]
