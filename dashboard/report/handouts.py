"""Pages to print and hand out: the residents' map, and a sheet for each traffic post."""

import json

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.figures.network.route_map import post_figure, residents_map
from dashboard.report.page import templates
from dashboard.report.pictures import WIDTH
from solver.timing import RoutePlan
from solver.words.time import route_tables

_MAP_HEIGHT, _KEY_ROW, _MOST_EXITS = 880, 13, 44  # pixels of an A4 page, and the rows that leave the map most of them


def residents_page(plan: RoutePlan) -> bytes:
    exits = route_tables.exits_table(plan).texts()
    height = _MAP_HEIGHT - _KEY_ROW * (min(len(exits), _MOST_EXITS) + 1) // 2
    figures = {"map": residents_map(plan, WIDTH, height)}
    return _page(plan, figures, exits=exits[:_MOST_EXITS], more=len(exits) - _MOST_EXITS, posts=[])


def post_pages(plan: RoutePlan) -> bytes:
    posts = route_tables.posts(plan)
    return _page(plan, {f"post-{i + 1}": post_figure(plan, i, WIDTH, 420) for i in range(len(posts))}, posts=posts)


def _page(plan: RoutePlan, figures: dict[str, go.Figure], **contents: object) -> bytes:
    style = {"width": WIDTH, "font": {"family": "Helvetica, Arial, sans-serif", "color": "#1f2933"}}
    drawn = {name: json.loads(figure.update_layout(style).to_json()) for name, figure in figures.items()}
    page = templates.get_template("handouts.html")
    return page.render(plan=plan, figures=drawn, plotly=get_plotlyjs(), **contents).encode("utf-8", "replace")
