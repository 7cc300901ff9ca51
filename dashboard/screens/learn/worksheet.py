"""The questions as a page to print, and their answers as another."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.report.page import templates
from dashboard.report.pictures import WIDTH
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.slide_fit import stretched
from dashboard.screens.learn.questions import questions
from dashboard.screens.learn.wording import arc_name, node_name
from dashboard.style import glossary
from solver.readable import number, percent
from solver.table import Table


def render(case: Case, answers: bool) -> bytes:
    asked = questions(case)
    pictures = {f"answer-{n}": one.revealed.picture for n, one in enumerate(asked, 1)}
    pictures = pictures if answers else {"network": scenes.capacities(case)}
    page = templates.from_string(Path(__file__).with_suffix(".html").read_text("utf-8")).render(
        name=case.network.name or "Untitled network",
        answers=answers,
        confidence=percent(case.beta),
        rule=glossary.RULES[case.rule],
        questions=asked,
        limits=_limits(case),
        figures={name: _drawing(scene) for name, scene in pictures.items() if isinstance(scene, Scene)},
        plotly=get_plotlyjs(),
    )
    return page.encode()


def _drawing(scene: Scene) -> dict[str, Any]:
    height = 230 if len(scene.network.nodes) <= 6 else 340
    figure = network_figure(replace(scene, network=stretched(scene.network, WIDTH, height, 11)), WIDTH, height, 11)
    return json.loads(figure.update_layout(width=WIDTH, font_family="Helvetica, Arial, sans-serif").to_json())


def _limits(case: Case) -> Table:
    """Every number that the questions need, since a crowded drawing may leave a label out."""
    network, arcs, nodes = case.network, case.network.arcs, case.network.nodes
    rows: list[tuple[object, ...]] = []
    for arc, capacity in enumerate(arcs.capacity.at(case.beta)):
        name = arc_name(network, arc) + f", at least {number(arcs.minimum[arc])}" * bool(arcs.minimum[arc])
        rows.append((name, scenes.written(arcs.capacity[arc]), capacity, arcs.cost[arc]))
    for field in ("storage", *scenes.NODE_LIMITS):
        bounds = getattr(nodes, field)
        for node, limit in enumerate(bounds.at(case.beta)):
            if nodes.is_store[node] if field == "storage" else not bounds.unlimited[node]:
                cost = nodes.storage_cost[node] if field == "storage" else ""
                name = f"The {field} of {node_name(network, node)}"
                rows.append((name, scenes.written(bounds[node]), limit, cost))
    return Table(("Arc or limit", "Estimate", f"At {percent(case.beta)}", "Cost per unit"), rows, numeric=(2, 3))
