"""The parts of a plan on a screen: the answer, its figures, the drawing and the tables."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import results
from dashboard.figures.curves import flow_figure
from dashboard.figures.drawing import is_detailed, network_figures
from dashboard.figures.findings import cut_scene
from dashboard.figures.scene import Scene
from dashboard.parts import charts, progress
from dashboard.style import glossary, literal
from solver import Network, Plan
from solver.readable import number, quoted
from solver.words import plan_tables, sentences

_MOST_ROWS = 300
_FEW_NODES = 20
_MOST_ARCS_TO_PREVIEW = 3_000
_MOST_CHOICES = 400  # a longer list of places is searched by typing, so that it need not be sent to the browser


def show_answer(plan: Plan) -> None:
    without = results.plan_without_storage(plan.network, plan.beta)
    sentence = f"{sentences.answer(plan, results.shortfalls(plan))} {sentences.comparison(plan, without)}"
    st.container(key="answer").markdown(f"##### {literal.markdown(sentence.strip())}", anchors=False)
    for notice in plan.notices:
        st.info(literal.markdown(notice))


def show_figures(plan: Plan) -> None:
    network, without = plan.network, results.plan_without_storage(plan.network, plan.beta)
    gain = "–"
    if without is not None:
        gain = f"+{sentences.gain(plan.total, without.total)}" if without.total else f"+{number(plan.total)}"
    figures = {
        "Delivered": (number(plan.delivered), network.unit),
        "Stored": (number(plan.stored), network.unit),
        "Gain": (gain, "over no storage"),
        "Cost": (number(plan.cost), network.cost_unit),
    }
    with st.container(horizontal=True, key="figures"):
        for name, (value, unit) in figures.items():
            note = literal.markdown(literal.shortened(unit, 24)) or None
            st.metric(name, value, help=glossary.TERMS[name], delta_description=note, width="stretch")


def chosen_place(network: Network) -> int | None:
    """On a large network, lets the user pick a node to see up close."""
    if is_detailed(network) and len(network.nodes) <= _FEW_NODES:
        return None
    label, index = "Look closely at a place", network.nodes.index
    if len(index) <= _MOST_CHOICES:
        name = st.selectbox(label, list(index), index=None, placeholder="Whole network", width=260)
        return None if name is None else index[name]
    name = st.text_input(label, placeholder="Type a node's name", width=260).strip()
    if not name or name in index:
        return index.get(name)
    wanted = name.casefold()
    found = next((i for i, other in enumerate(index) if wanted in other.casefold()), None)
    if found is None:
        st.caption(literal.markdown(f"No node's name contains {quoted(name)}."))
    return found


def _scenes(plans: list[Plan], place: int | None) -> list[Scene]:
    if place is not None:
        return [Scene.of_plan(plan).around(place) for plan in plans]
    return [_whole_scene(plan) for plan in plans]


def _whole_scene(plan: Plan) -> Scene:
    """Among a city's hundreds of full arcs, the few that hold back delivery are marked."""
    if is_detailed(plan.network) or plan.amount is not None or not plan.storage:
        return Scene.of_plan(plan)
    return cut_scene(plan, results.bottlenecks(plan.network, plan.beta).delivered)


def show_drawing(plan: Plan, place: int | None = None, key: str = "plan") -> None:
    charts.show_scene(_scenes([plan], place)[0], key)


def show_side_by_side(plan: Plan, place: int | None) -> None:
    without = results.plan_without_storage(plan.network, plan.beta)
    if without is None:
        st.info("Without storage no plan exists at this confidence: the minimums need the stores.")
        show_drawing(plan, place)
        return
    (left, share), (right, _) = charts.side_by_side(0.5, 0.5)
    figures = network_figures(_scenes([without, plan], place), charts.column_width(share), text_size=12)
    headings = ("**Without storage** (conservative)", "**With storage** (non-conservative)")
    for box, heading, shown, figure in zip((left, right), headings, (without, plan), figures, strict=True):
        with box:
            summary = f"{sentences.quantity(plan.network, shown.total)}, cost {number(shown.cost)}"
            st.markdown(f"{heading}: {literal.markdown(summary)}")
            charts.show(figure, "with-storage" if shown.storage else "without-storage", "A drawing of the plan")


def show_beside_curves(plan: Plan, place: int | None = None, height: int = 380) -> None:
    (left, share), (right, _) = charts.side_by_side(0.62, 0.38)
    with left:
        charts.show_scene(_scenes([plan], place)[0], "plan", share, height)
    with right:
        with progress.bar("Solving every confidence from 1% to 99%"):
            curve = results.curve(plan.network, plan.rule)
        charts.show(flow_figure(curve, plan.beta, height), "flow-curves", "The total against confidence")


def show_preview(plan: Plan) -> None:
    """For the Start screen, which must not keep the user waiting for a city's curves."""
    if len(plan.network.arcs) <= _MOST_ARCS_TO_PREVIEW:
        count = len(plan.network.nodes)
        crowded = count > _FEW_NODES and is_detailed(plan.network)
        show_beside_curves(plan, height=620 if crowded else 290 if count <= 6 else 380)
    else:
        charts.show_scene(_whole_scene(plan), "plan", height=380)


def show_tables(plan: Plan) -> None:
    """Only the open tab is computed and sent."""
    builders = {"Routes": plan_tables.route_table, "Storage": plan_tables.storage_table, "Arcs": plan_tables.arc_table}
    for tab, (name, build) in zip(
        st.tabs(list(builders), key="plan_table", on_change="rerun"), builders.items(), strict=True
    ):
        if not tab.open:
            continue
        table = build(plan, _MOST_ROWS)
        with tab:
            if table.empty:
                st.caption("No junction has storage." if name == "Storage" else "Nothing flows.")
                continue
            st.dataframe(table, hide_index=True, column_config=_number_formats(table), alt=f"{name} of the plan")
            if len(table) == _MOST_ROWS:
                st.caption(f"The first {_MOST_ROWS} rows. The download has them all.")


def _number_formats(table: pd.DataFrame) -> dict[str, Any]:
    """Streamlit's format with thousands separators keeps three decimals, so finer columns do without."""
    return {
        name: st.column_config.NumberColumn(format="localized" if np.array_equal(column, column.round(3)) else "plain")
        for name, column in table.select_dtypes(float).items()
    }
