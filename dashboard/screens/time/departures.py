"""Who leaves when: a bar for each source or area, the timetable to read out, and its downloads."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape

import streamlit as st

from dashboard import results
from dashboard.figures.charts.timing import origins_figure
from dashboard.parts import charts, downloads, progress
from dashboard.screens.time import files
from dashboard.style import literal
from solver.formats.output.geojson import timetable_geojson
from solver.network.globe import is_geographic
from solver.table import Table
from solver.timing import TimedResult
from solver.words.language.terms import phrased
from solver.words.time import departure_table, sentences

_MOST_BARS = 24
_MOST_LINES = 30
_LINES_EACH = 8
_FILE_SOLVES = 100
_STYLE = """<style>
.timetable { overflow-x: auto; }
.timetable table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.timetable :is(th, td) { padding: 5px 1.1vw 5px 0; text-align: left; vertical-align: top; line-height: 1.35; }
.timetable tr { border-top: 1px solid #8a929c30; }
.timetable tr.first { border-top-color: #8a929c; }
.timetable thead tr { border-top: 0; }
.timetable td { min-width: 4.6em; overflow-wrap: anywhere; }
.timetable td.tight { min-width: 0; white-space: nowrap; }
.timetable .number { text-align: right; }
.timetable td.origin, .timetable td.number { font-weight: 600; }
</style>"""


def show_departures(result: TimedResult) -> None:
    network = result.network
    st.subheader(sentences.phrases_of(network).who_leaves)
    with progress.bar("Writing the timetable"):
        origins, lines = results.overview(result)
    figure = origins_figure(result, origins[:_MOST_BARS], charts.column_width())
    charts.show(figure, "departures", "When each is on the move, from first departure to last arrival")
    if len(origins) > _MOST_BARS:
        which = phrased(network, "{sources}")
        st.caption(f"The {_MOST_BARS} of {len(origins):,} {which} with the most left, or the last to be cleared.")
    name = _chosen(result, origins)
    if name and name not in {origin.name for origin in origins}:
        with progress.bar("Writing the timetable street by street"):
            origins, lines = results.overview(result, by_area=False)
    if name or len(origins) == 1:
        origin = next(origin for origin in origins if origin.name == name or not name)
        st.markdown(literal.markdown(f"{origin.name}: {sentences.for_origin(result, origin)}"))
        own = [line for line in lines if line.origin == origin.name]
        _show_lines(result, departure_table.in_brief(own, _MOST_LINES), False)
    else:
        _show_lines(result, lines if len(lines) <= _MOST_LINES else departure_table.in_brief(lines, _LINES_EACH), True)


def _show_lines(result: TimedResult, lines: list[departure_table.Departure], with_origin: bool) -> None:
    network, shown = result.network, departure_table.first_origins(lines, _MOST_LINES)
    if not shown:
        return
    st.html(_STYLE + _html(departure_table.departures_table(network, shown, with_origin)))
    more = " For the rest, choose one above, or download the timetable." * (len(shown) < len(lines))
    st.caption(literal.markdown(f"{departure_table.how_to_read(shown)}{more}\n{network.credit}".strip()))


def _chosen(result: TimedResult, origins: Sequence[departure_table.Origin]) -> str | None:
    """A source, an area, or a junction in an area, which is how its streets are looked up."""
    corners = sorted(result.sources["id"][result.sources["area"] != ""])
    names = list(dict.fromkeys([*sorted(origin.name for origin in origins), *corners]))
    if len(names) < 2:
        return None
    hint = "Everywhere, or type a street" if corners else phrased(result.network, "All {sources}")
    return st.selectbox("Timetable for", names, None, placeholder=hint, width=340)


def _html(table: Table) -> str:
    """A real table, since a long route must wrap to be read out. An origin is named on its first line only."""
    kinds = [
        "number tight" if i in table.numeric else "tight" if i in table.unbroken else ""
        for i in range(len(table.headers))
    ]
    grouped = table.headers[0] == "From"
    kinds[0] += " origin" * grouped

    def cells(tag: str, texts: Sequence[str]) -> str:
        return "".join(f'<{tag} class="{kind}">{escape(text)}</{tag}>' for kind, text in zip(kinds, texts, strict=True))

    rows = []
    for i, row in enumerate(table.rows):
        same = grouped and i > 0 and row[0] == table.rows[i - 1][0]
        first = not same and (grouped or not i)
        rows.append(f'<tr class="{"first" * first}">{cells("td", ["", *row[1:]] if same else row)}</tr>')
    head = f"<thead><tr>{cells('th', table.headers)}</tr></thead>"
    return f'<div class="timetable"><table aria-label="Timetable">{head}<tbody>{"".join(rows)}</tbody></table></div>'


def show_downloads(result: TimedResult) -> None:
    network = result.network

    def build(write: Callable[[TimedResult], bytes]) -> Callable[[], bytes]:
        return partial(results.run_unwatched, write, result, solves=_FILE_SOLVES)

    offered = [("Excel workbook", ".xlsx", build(files.workbook)), ("Timetable (CSV)", ".csv", build(files.csv))]
    if is_geographic(network):
        offered.append((phrased(network, "Totals per {arc} (GeoJSON)"), ".geojson", build(timetable_geojson)))
    downloads.menu("Download timetable", f"{downloads.file_stem(network)}-timetable-{result.beta * 100:.0f}", offered)
