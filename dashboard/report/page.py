"""Fills the report's template."""

import base64
import datetime
import gzip
import html
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from dashboard.figures.network.drawing import is_detailed
from dashboard.report import listings, pictures, sources
from dashboard.report.contents import Contents
from dashboard.report.one_period import OnePeriod
from dashboard.style import glossary
from solver import readable
from solver.formats import network_json
from solver.improve.comparison import Comparison
from solver.network.columns import NODE_BOUNDS
from solver.network.kinds import OSM_LICENCE
from solver.words.confidence import sentences as by_confidence
from solver.words.endurance import sentences as lasts
from solver.words.endurance import tables as stock_tables
from solver.words.improve import findings, tables
from solver.words.improve import gap as finding_gap
from solver.words.language.amounts import period
from solver.words.language.terms import terms_of
from solver.words.plan import even_shares, sentences
from solver.words.plan.cautions import cautions
from solver.words.plan.key_figures import key_figures
from solver.words.plan.shortfalls import counted_as, told
from solver.words.studies import advice as advice_words
from solver.words.studies import answer as answer_words
from solver.words.studies import budget as budget_words
from solver.words.studies import cases
from solver.words.time import route_tables


def _credited(credit: str) -> str:
    """As HTML, to end a line with. OpenStreetMap's licence is a link."""
    return credit and f" · {html.escape(credit)}".replace(OSM_LICENCE, f'<a href="{OSM_LICENCE}">{OSM_LICENCE}</a>')


def _as_text(value: object) -> object:
    """A right-to-left name reorders nothing around it, and a time such as 2 h 22 min stays on one line."""
    if not isinstance(value, str) or hasattr(value, "__html__"):
        return value
    return _TIME.sub(lambda time: time[0].replace(" ", "\u00a0"), readable.isolated(value))


_TIME = re.compile(r"\b\d+ (?:h(?: \d+ min)?|min|hours?|minutes?|days?)\b")
_FOLDER = Path(__file__).parent
templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader([_FOLDER, _FOLDER.parent / "figures"]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=_as_text,
)
templates.globals.update(glossary=glossary, listings=listings, sentences=sentences, even_shares=even_shares)
templates.globals.update(findings=findings, finding_tables=tables, finding_gap=finding_gap)
templates.globals.update(counted_as=counted_as, by_confidence=by_confidence)
templates.globals.update(lasts=lasts, stock_tables=stock_tables, route_tables=route_tables)
templates.globals.update(advice_words=advice_words, answer_words=answer_words, budget_words=budget_words, cases=cases)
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
    """The whole file, Plotly's script included. `comparison` must end at the report's network.

    `by_source` adds a page for each source or area. `doubts` are the reader's, where nobody has settled them.
    """
    network, today, one_period = contents.network, datetime.date.today(), contents.one_period
    by_routes = contents.timing if by_source and contents.question == "clearance" else None
    source_pages = sources.pages(one_period.plan) if by_source and one_period and not by_routes else []
    drawn = pictures.figures(contents, comparison) | (by_routes.origin_figures(pictures.WIDTH) if by_routes else {})
    drawn |= pictures.source_figures(one_period.plan, source_pages) if one_period else {}
    bounds = (network.arcs.capacity, *(getattr(network.nodes, name) for name in NODE_BOUNDS))
    return templates.get_template("report.html").render(
        **contents._asdict(),
        **(_of_the_plan(one_period) if one_period else {"plan": None}),
        t=terms_of(network),
        title=title.strip() or network.name or "Untitled network",
        note=note.strip(),
        date=f"{today.day} {today:%B %Y}",
        comparison=comparison,
        doubts=[*doubts, *(own for own in contents.doubts() if not any(own in doubt for doubt in doubts))],
        assumptions=contents.assumptions(),
        period=period(network),
        by_routes=by_routes,
        source_pages=source_pages,
        most_source_drawings=pictures.MOST_SOURCE_DRAWINGS,
        figures={name: json.loads(figure.to_json()) for name, figure in drawn.items()},
        labelled=is_detailed(network),
        kinds={bound.kind for column in bounds for bound in column},
        network_file=base64.b64encode(gzip.compress(network_json.dumps(contents.whole).encode(), 6, mtime=0)).decode(),
        plotly=get_plotlyjs(),
    )


def _of_the_plan(found: OnePeriod) -> dict[str, Any]:
    first = told(found.plan.network, found.shortfalls)
    return found._asdict() | {
        "cautions": cautions(found.plan),
        "gaps": [gap for gap in found.shortfalls if gap and (gap in first or gap.measure in found.even)],
        "key_figures": key_figures(found.plan, found.without, found.shortfalls),
    }
