"""The ways to look at a plan's drawing."""

import streamlit as st

from dashboard import results
from dashboard.figures.charts.curves import flow_figure
from dashboard.figures.network.drawing import is_detailed, network_figures
from dashboard.parts import charts, plan_view, progress
from dashboard.style import literal
from solver import Network, Plan
from solver.readable import quoted
from solver.words.language.amounts import price, quantity
from solver.words.language.terms import phrased, terms_of
from solver.words.plan.sentences import has_costs

ALONE, BOTH, CURVES = "With storage", "With and without", "Beside the curves"
_FEW_NODES = 20
_MOST_CHOICES = 400  # a longer list of places is searched by typing, so that it need not be sent to the browser


def choose_view(network: Network) -> tuple[str, int | None]:
    """The view, and the node to see up close."""
    labels = {ALONE: "The plan alone", BOTH: f"With and without {terms_of(network).storage}", CURVES: CURVES}
    with st.popover("View", icon=":material/visibility:", type="tertiary"):
        view = st.radio("Drawing", labels, format_func=labels.__getitem__, key="plan_view", persist_state="session")
        return view, _chosen_place(network)


def _chosen_place(network: Network) -> int | None:
    if is_detailed(network) and len(network.nodes) <= _FEW_NODES:
        return None
    label, index = "Look closely at a place", network.nodes.index
    if len(index) <= _MOST_CHOICES:
        name = st.selectbox(label, list(index), index=None, placeholder="Whole network", width=260)
        return None if name is None else index[name]
    name = st.text_input(label, placeholder="Type its name", width=260).strip()
    if not name or name in index:
        return index.get(name)
    wanted = name.casefold()
    found = next((i for i, other in enumerate(index) if wanted in other.casefold()), None)
    if found is None:
        st.caption(literal.markdown(phrased(network, "No {node}'s name contains {}.", quoted(name))))
    return found


def show_view(plan: Plan, view: str, place: int | None) -> None:
    {ALONE: plan_view.show_drawing, BOTH: _show_side_by_side, CURVES: _show_beside_curves}[view](plan, place)


def _show_side_by_side(plan: Plan, place: int | None) -> None:
    network, terms = plan.network, terms_of(plan.network)
    without = results.plan_without_storage(network, plan.beta, fair=plan.fair)
    if without is None:
        st.info(f"Without {terms.storage} no plan exists at this confidence: the minimums need the {terms.store}s.")
        plan_view.show_drawing(plan, place)
        return
    (left, share), (right, _) = charts.side_by_side(0.5, 0.5)
    scenes = [plan_view.scene_of(one, place) for one in (without, plan)]
    figures = network_figures(scenes, charts.column_width(share), text_size=12)
    headings = (f"**Without {terms.storage}** (conservative)", f"**With {terms.storage}** (non-conservative)")
    for box, heading, shown, figure in zip((left, right), headings, (without, plan), figures, strict=True):
        with box:
            cost = f", {terms.cost.lower()} {price(network, shown.cost)}" * has_costs(network)
            st.markdown(f"{heading}: {literal.markdown(quantity(network, shown.total) + cost)}")
            charts.show(figure, "with-storage" if shown.storage else "without-storage", "A drawing of the plan")


def _show_beside_curves(plan: Plan, place: int | None, height: int = 380) -> None:
    (left, share), (right, _) = charts.side_by_side(0.62, 0.38)
    with left:
        charts.show_scene(plan_view.scene_of(plan, place), "plan", share, height)
    with right:
        with progress.bar("Solving every confidence from 1% to 99%"):
            curve, needs = results.curve(plan.network, plan.rule), results.needs(plan.network)
        charts.show(flow_figure(curve, plan.beta, height, needs), "flow-curves", "The total against confidence")
