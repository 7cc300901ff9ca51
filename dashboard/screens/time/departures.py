"""Who leaves when: a bar for each source or area, the timetable to read out, and its downloads."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from dashboard import results
from dashboard.figures.timing import origins_figure
from dashboard.parts import charts, downloads
from dashboard.style import literal
from solver.formats.export import timetable_tables
from solver.formats.geojson import timetable_geojson
from solver.formats.writing import Rows, csv_bytes, workbook_bytes
from solver.network.globe import is_geographic
from solver.timing import Timetable
from solver.words import time_sentences, warden
from solver.words.finding_tables import Table
from solver.words.rewording import worded

_MOST_BARS = 12
_MOST_LINES = 40
_STYLE = """<style>
.timetable { overflow-x: auto; }
.timetable table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.timetable :is(th, td) { padding: 5px 16px 5px 0; text-align: left; vertical-align: top; }
.timetable th { white-space: nowrap; }
.timetable tr { border-top: 1px solid #8a929c30; }
.timetable tr.first { border-top-color: #8a929c; }
.timetable thead tr { border-top: 0; }
.timetable td { min-width: 6em; overflow-wrap: anywhere; }
.timetable td.tight { min-width: 0; white-space: nowrap; }
.timetable .number { text-align: right; }
.timetable td.origin, .timetable td.number { font-weight: 600; }
</style>"""


def show_departures(table: Timetable) -> None:
    network = table.network
    st.subheader(time_sentences.phrases_of(network).who_leaves)
    origins, lines = results.run(warden.overview, table, solves=results.TIMETABLE_SOLVES / 50)
    shown = origins[:_MOST_BARS]
    figure = origins_figure(table, shown, charts.column_width())
    charts.show(figure, "departures", "When each is on the move, from first departure to last arrival")
    if len(shown) < len(origins):
        which = worded(network, "sources")
        st.caption(f"The {len(shown)} of {len(origins):,} {which} with the most left, or the last to be cleared.")
    chosen = _chosen(table, origins)
    if chosen:
        st.markdown(literal.markdown(time_sentences.for_origin(table, chosen)))
        lines = [line for line in lines if line.origin == chosen.name]
    if lines:
        st.html(_STYLE + _html(warden.departures_table(network, lines[:_MOST_LINES], with_origin=not chosen)))
    more = f" These are the first {_MOST_LINES} of {len(lines):,} lines: the download has them all."
    credit = f"\n{network.credit}" * bool(network.credit)
    st.caption(literal.markdown(warden.how_to_read(lines) + more * (len(lines) > _MOST_LINES) + credit))


def _chosen(table: Timetable, origins: Sequence[warden.Origin]) -> warden.Origin | None:
    if len(origins) < 2:
        return None
    by_name = {origin.name: origin for origin in origins}
    everywhere = worded(table.network, "All sources")
    return by_name.get(st.selectbox("Timetable for", sorted(by_name), None, placeholder=everywhere, width=300) or "")


def _html(table: Table) -> str:
    """A real table, since a long route must wrap to be read out. An origin is named on its first line only."""
    kinds = [
        "number tight" if i in table.numeric else "tight" if name in warden.SHORT_COLUMNS else ""
        for i, name in enumerate(table.headers)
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


def _sheets(table: Timetable) -> dict[str, Rows]:
    sheets = {"Timetable": warden.sheet(table)}
    if any(table.sources["area"]):
        sheets["By street"] = warden.sheet(table, by_area=False)
    return sheets | timetable_tables(table)


def workbook(table: Timetable) -> bytes:
    return workbook_bytes(_sheets(table))


def show_downloads(table: Timetable) -> None:
    network = table.network
    files = [
        ("Excel workbook", ".xlsx", lambda: workbook(table)),
        ("Timetable (CSV)", ".csv", lambda: csv_bytes([warden.sheet(table)])),
    ]
    if is_geographic(network):
        files.append((worded(network, "Totals per arc (GeoJSON)"), ".geojson", lambda: timetable_geojson(table)))
    downloads.menu("Download timetable", f"{downloads.file_stem(network)}-timetable-{table.beta * 100:.0f}", files)
