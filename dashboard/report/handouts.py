"""Pages to print and hand out: the residents' map, and a sheet for each traffic post."""

import json
import math

import numpy as np
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.figures.layout.viewport import what_matters
from dashboard.figures.network.route_map import post_figure, residents_map, totals_scene
from dashboard.report.page import templates
from dashboard.report.pictures import WIDTH
from solver.timing import RoutePlan
from solver.words.time import route_tables

_LONG_SIDE = 1000  # pixels within an A4 page's margins; the short side is WIDTH
_TITLE, _TEXT_LINE, _KEY_LINE, _LETTER = 66, 20, 13, 8.5
_MOST_EXITS = 48


def residents_page(plan: RoutePlan) -> bytes:
    """The page lies on its side if the map is wide. A short key has two lines for each exit."""
    exits, (across, up) = route_tables.exits_table(plan).texts(), np.ptp(what_matters([totals_scene(plan)]), axis=0)
    width, height, columns = (_LONG_SIDE, WIDTH - 20, 3) if across > 1.2 * up else (WIDTH, _LONG_SIDE, 2)
    lines = 2 if len(exits) <= 12 else 1
    words = {"reading": route_tables.how_to_read(plan), "warnings": " ".join(route_tables.warnings(plan))}
    height -= sum(6 + _TEXT_LINE * math.ceil(_LETTER * len(text) / width) for text in words.values() if text)
    height -= _TITLE + _KEY_LINE * lines * math.ceil((min(len(exits), _MOST_EXITS) + 1) / columns)
    key = {"exits": exits[:_MOST_EXITS], "more": len(exits) - _MOST_EXITS, "columns": columns, "lines": lines}
    return _page(plan, {"map": residents_map(plan, width, height)}, width, posts=[], **key, **words)


def post_pages(plan: RoutePlan) -> bytes:
    posts = route_tables.posts(plan)
    return _page(
        plan, {f"post-{i + 1}": post_figure(plan, i, WIDTH, 420) for i in range(len(posts))}, WIDTH, posts=posts
    )


def _page(plan: RoutePlan, figures: dict[str, go.Figure], width: int, **contents: object) -> bytes:
    style = {"width": width, "font": {"family": "Helvetica, Arial, sans-serif", "color": "#1f2933"}}
    drawn = {name: json.loads(figure.update_layout(style).to_json()) for name, figure in figures.items()}
    page = templates.get_template("handouts.html")
    return page.render(plan=plan, width=width, figures=drawn, plotly=get_plotlyjs(), **contents).encode(
        "utf-8", "replace"
    )
