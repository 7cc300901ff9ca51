"""The parts of a plan that several screens show: the answer, the drawing and the tables."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import results
from dashboard.figures.network.drawing import is_detailed
from dashboard.figures.network.findings import cut_scene
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, progress
from dashboard.parts.tables import MOST_ROWS, show_grid
from dashboard.session import workspace
from dashboard.style import literal
from solver import Plan
from solver.shortfall import SIDE, Measure
from solver.table import Table
from solver.words.language.terms import phrased, terms_of
from solver.words.plan import even_shares, sentences, tables
from solver.words.plan.cautions import cautions
from solver.words.plan.shortfalls import counted_as, told


def with_even_shares(cheapest: Plan, side: str) -> Plan:
    with progress.bar("Evening out the shares"):
        return results.plan(cheapest.network, cheapest.beta, cheapest.rule, fair=side)


def as_chosen(cheapest: Plan) -> Plan:
    """With even shares, if the user has asked for them and there is a shortfall to share."""
    side = workspace.current().settings.fair
    if side and side in even_shares.sides(cheapest, results.shortfalls(cheapest)):
        return with_even_shares(cheapest, side)
    return cheapest


def show_answer(plan: Plan) -> None:
    found = results.shortfalls(plan)
    first, rest = sentences.movement(plan, found), literal.markdown(sentences.shortfall(plan, found))
    alarming = any(gap.any_short for gap in told(plan.network, found))
    second = f"\n##### {f':red[{rest}]' if alarming else rest}" if rest else ""
    st.container(key="answer").markdown(f"##### {literal.markdown(first)}{second}", anchors=False)
    for caution in results.run(cautions, plan):
        st.warning(literal.markdown(caution))
    for notice in plan.notices:
        st.info(literal.markdown(notice))


def scene_of(plan: Plan, place: int | None = None) -> Scene:
    """Round one node, or the whole. Among a city's hundreds of full arcs, those that hold back delivery are marked."""
    if place is not None:
        return Scene.of_plan(plan).around(place)
    if is_detailed(plan.network) or plan.amount is not None or not plan.storage:
        return Scene.of_plan(plan)
    return cut_scene(plan, results.bottlenecks(plan.network, plan.beta).delivered)


def show_drawing(plan: Plan, place: int | None = None, key: str = "plan") -> None:
    charts.show_scene(scene_of(plan, place), key)


def show_tables(plan: Plan, cheapest: Plan | None = None) -> None:
    """The shortfall first. Only the open tab is computed and sent."""
    network, terms = plan.network, terms_of(plan.network)
    gaps = [gap.measure for gap in told(network, results.shortfalls(plan))]
    ends: dict[Measure, str] = {"left": phrased(network, "{Sources}"), "unmet": phrased(network, "{Sinks}")}
    several = {"left": network.nodes.is_source.sum() > 1, "unmet": network.nodes.is_sink.sum() > 1}
    views: dict[str, Callable[[], None]] = {
        getattr(terms, one): partial(_show_shares, plan, one, cheapest) for one in gaps
    }
    views["Routes"] = lambda: _show_table(tables.route_table(plan, MOST_ROWS), "The routes")
    for measure, name in ends.items():
        if measure not in gaps and several[measure]:
            views[name] = partial(_show_ends, plan, measure)
    if (plan.nodes["storage"] > 0).any():
        views[terms.storage.capitalize()] = lambda: _show_table(tables.storage_table(plan, MOST_ROWS), "The stores")
    views[phrased(network, "{Arcs}")] = lambda: _show_table(tables.arc_table(plan, MOST_ROWS), "The flows")
    for tab, show in zip(st.tabs(list(views), key="plan_table", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                show()


def _show_shares(plan: Plan, measure: Measure, cheapest: Plan | None) -> None:
    beside = cheapest if plan.fair == SIDE[measure] else None
    _show_table(tables.share_table(plan, measure, beside, MOST_ROWS), "The shares, the smallest first")
    _show_high_side(plan, measure)


def _show_ends(plan: Plan, measure: Measure) -> None:
    _show_table(tables.end_table(plan, measure, MOST_ROWS), "The amounts, the largest first")


def _show_high_side(plan: Plan, measure: Measure) -> None:
    gap = getattr(results.shortfalls(plan), measure)
    if gap and (words := counted_as(plan.network, gap)):
        st.caption(literal.markdown(words))


def _show_table(table: Table, description: str) -> None:
    if not table.rows:
        st.caption("Nothing flows.")
        return
    show_grid(table, description)
    if len(table.rows) == MOST_ROWS:
        st.caption(f"The first {MOST_ROWS} rows. The download has them all.")
