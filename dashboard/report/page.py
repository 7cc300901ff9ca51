"""Fills the report's template."""

import base64
import datetime
import json
from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from dashboard.figures.drawing import is_detailed
from dashboard.report import listings, pictures
from dashboard.report.contents import Contents
from dashboard.style import glossary
from solver import readable
from solver.formats import network_json
from solver.improve.comparison import Comparison
from solver.network.columns import NODE_BOUNDS
from solver.words import finding_tables, findings, sentences
from solver.words.terms import terms_of

_FOLDER = Path(__file__).parent
_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader([_FOLDER, _FOLDER.parent / "figures"]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(
    glossary=glossary, listings=listings, sentences=sentences, finding_tables=finding_tables, findings=findings
)
_templates.filters.update(number=readable.number, percent=readable.percent, counted=readable.counted)


def render(contents: Contents, title: str = "", note: str = "", comparison: Comparison | None = None) -> str:
    """The whole file, Plotly's script included. `comparison` must end at the plan's network."""
    network, today = contents.plan.network, datetime.date.today()
    figures = {name: json.loads(figure.to_json()) for name, figure in pictures.figures(contents, comparison).items()}
    bounds = (network.arcs.capacity, *(getattr(network.nodes, name) for name in NODE_BOUNDS))
    return _templates.get_template("report.html").render(
        **contents._asdict(),
        network=network,
        t=terms_of(network),
        title=title.strip() or network.name or "Untitled network",
        note=note.strip(),
        date=f"{today.day} {today:%B %Y}",
        comparison=comparison,
        figures=figures,
        labelled=is_detailed(network),
        kinds={bound.kind for column in bounds for bound in column},
        network_file=base64.b64encode(network_json.dumps(network).encode()).decode(),
        plotly=get_plotlyjs(),
    )
