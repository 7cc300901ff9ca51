"""Fills the report's template."""

import base64
import datetime
import html
import json
from collections.abc import Sequence
from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from dashboard.figures.network.drawing import is_detailed
from dashboard.report import listings, pictures, sources
from dashboard.report.contents import Contents
from dashboard.style import glossary
from solver import readable
from solver.formats import network_json
from solver.improve.comparison import Comparison
from solver.network.columns import NODE_BOUNDS
from solver.network.kinds import OSM_LICENCE
from solver.words.confidence import sentences as by_confidence
from solver.words.improve import findings, tables
from solver.words.improve import gap as finding_gap
from solver.words.language.amounts import period
from solver.words.language.terms import terms_of
from solver.words.plan import even_shares, sentences
from solver.words.plan.cautions import cautions
from solver.words.plan.key_figures import key_figures
from solver.words.plan.shortfalls import at_high_side, told


def _credited(credit: str) -> str:
    """As HTML, to end a line with. OpenStreetMap's licence is a link."""
    return credit and f" · {html.escape(credit)}".replace(OSM_LICENCE, f'<a href="{OSM_LICENCE}">{OSM_LICENCE}</a>')


_FOLDER = Path(__file__).parent
templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader([_FOLDER, _FOLDER.parent / "figures"]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: (
        readable.isolated(value) if isinstance(value, str) and not hasattr(value, "__html__") else value
    ),
)
templates.globals.update(glossary=glossary, listings=listings, sentences=sentences, even_shares=even_shares)
templates.globals.update(findings=findings, finding_tables=tables, finding_gap=finding_gap)
templates.globals.update(at_high_side=at_high_side, by_confidence=by_confidence)
templates.filters.update(number=readable.number, percent=readable.percent, counted=readable.counted)
templates.filters.update(credited=_credited)


def render(
    contents: Contents,
    title: str = "",
    note: str = "",
    comparison: Comparison | None = None,
    by_source: bool = False,
    doubts: Sequence[str] = (),
) -> str:
    """The whole file, Plotly's script included. `comparison` must end at the plan's network.

    `by_source` adds a page for each source or area. `doubts` are the reader's, where nobody has settled them.
    """
    plan, network, today = contents.plan, contents.plan.network, datetime.date.today()
    source_pages = sources.pages(plan) if by_source else []
    drawn = pictures.figures(contents, comparison) | pictures.source_figures(plan, source_pages)
    figures = {name: json.loads(figure.to_json()) for name, figure in drawn.items()}
    bounds = (network.arcs.capacity, *(getattr(network.nodes, name) for name in NODE_BOUNDS))
    return templates.get_template("report.html").render(
        **contents._asdict(),
        network=network,
        t=terms_of(network),
        title=title.strip() or network.name or "Untitled network",
        note=note.strip(),
        date=f"{today.day} {today:%B %Y}",
        comparison=comparison,
        doubts=doubts,
        cautions=cautions(plan),
        period=period(network),
        gaps=[
            gap
            for gap in contents.shortfalls
            if gap and (gap in told(network, contents.shortfalls) or gap.measure in contents.even)
        ],
        key_figures=key_figures(plan, contents.without, contents.shortfalls),
        source_pages=source_pages,
        most_source_drawings=pictures.MOST_SOURCE_DRAWINGS,
        figures=figures,
        labelled=is_detailed(network),
        kinds={bound.kind for column in bounds for bound in column},
        network_file=base64.b64encode(network_json.dumps(network).encode()).decode(),
        plotly=get_plotlyjs(),
    )
