"""The questions as a page to print, and their answers as another."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from plotly.offline import get_plotlyjs

from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.report.page import templates
from dashboard.report.pictures import WIDTH
from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.slide_fit import stretched
from dashboard.screens.learn.questions import USUAL, Question, questions
from dashboard.screens.learn.variants import variants
from dashboard.style import glossary
from solver.readable import percent
from solver.table import Table


class Sheet(NamedTuple):
    variant: int  # 0 where there are none
    questions: dict[str, Question]
    limits: Table


def render(case: Case, answers: bool, kinds: Sequence[str] = USUAL, count: int = 0) -> bytes:
    """A sheet for each of `count` variants. Their one key has all the answers, and the working for the first."""
    cases = dict(enumerate(variants(case, count), 1)) if count > 1 else {0: case}
    sheets = [Sheet(n, questions(one, kinds), _limits(one, answers)) for n, one in cases.items()]
    pictures = {f"answer-{kind}": one.revealed.picture for kind, one in sheets[0].questions.items()}
    pictures = pictures if answers else {f"network-{n}": scenes.estimates(one) for n, one in cases.items()}
    page = templates.from_string(Path(__file__).with_suffix(".html").read_text("utf-8")).render(
        name=case.network.name or "Untitled network",
        answers=answers,
        confidence=percent(case.beta),
        rule=glossary.RULES[case.rule],
        sheets=sheets,
        figures={name: _drawing(scene) for name, scene in pictures.items() if isinstance(scene, Scene)},
        plotly=get_plotlyjs(),
    )
    return page.encode()


def _drawing(scene: Scene) -> dict[str, Any]:
    height = 230 if len(scene.network.nodes) <= 6 else 340
    figure = network_figure(replace(scene, network=stretched(scene.network, WIDTH, height, 11)), WIDTH, height, 11)
    figure.update_traces(hovertext=None)  # it would hold the values at β
    return json.loads(figure.update_layout(width=WIDTH, font_family="Helvetica, Arial, sans-serif").to_json())


def _limits(case: Case, answers: bool) -> Table:
    """The values at β are for the students to fill in."""
    table = scenes.limits_table(case)
    return table if answers else table._replace(rows=[(*row[:2], "________", row[3]) for row in table.rows])
