"""A table on a screen."""

from collections.abc import Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.session import workspace
from solver.readable import isolated
from solver.table import Table

MOST_ROWS = 300
_PHONE = 480  # pixels
_MOST_ON_A_PHONE = 3  # columns
_STYLE = """<style>
.wrapped { overflow-x: auto; container-type: inline-size; }
.wrapped table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.wrapped :is(th, td) { padding: 5px max(12px, 1.1vw) 5px 0; text-align: left; vertical-align: top; line-height: 1.35; }
.wrapped tr { border-top: 1px solid #8a929c30; }
.wrapped tr.first { border-top-color: #8a929c; }
.wrapped thead tr { border-top: 0; }
.wrapped td { min-width: 6em; overflow-wrap: anywhere; }
.wrapped td.tight { min-width: 0; white-space: nowrap; }
.wrapped .number { text-align: right; }
.wrapped td.origin, .wrapped td.number { font-weight: 600; }
.wrapped :is(th, td):last-child { padding-right: 0; }
.wrapped .number + :not(.number) { padding-left: 8px; }
/* On a phone, each row of a wide table is a block, with the headings beside its cells. */
@container (max-width: 480px) {
  .wrapped .wide thead { position: absolute; clip-path: inset(50%); width: 1px; height: 1px; overflow: hidden; }
  .wrapped .wide tbody, .wrapped .wide tbody tr { display: block; padding: 5px 0; }
  .wrapped .wide tr td[class] { display: flex; gap: 12px; padding: 1px 0; text-align: left; white-space: normal; }
  .wrapped .wide tr td[class]:empty { display: none; }
  .wrapped .wide td::before { content: attr(data-heading); flex: 0 0 38%; font-weight: 400; opacity: .7; }
  .wrapped .wide td:first-child { font-weight: 600; }
}
</style>"""


def show_grid(table: Table, description: str) -> None:
    """Its first rows. Plain numbers are sent as numbers, so that they sort."""
    table = table._replace(rows=table.rows[:MOST_ROWS])
    if workspace.current().width <= _PHONE:  # a grid would hide its last columns, and cut its names short
        with st.container(height=420 if len(table.rows) > 8 else "content", border=False):
            show_wrapped(table._replace(note=""), description)
        return
    texts = table.texts()
    columns: dict[str, list[Any]] = {}
    looks = {}
    for i, header in enumerate(table.headers):
        key, cells = f"column {i}", [row[i] for row in texts]
        if table.is_plain_numbers(i):
            columns[key] = [float(cell.replace(",", "").replace("–", "nan")) for cell in cells]
            # Streamlit's format with thousands separators keeps three decimals, so finer columns do without.
            finer = any(value != round(value, 3) for value in columns[key])
            looks[key] = st.column_config.NumberColumn(header, format="plain" if finer else "localized")
        else:
            columns[key] = list(map(isolated, cells))
            looks[key] = st.column_config.TextColumn(header, alignment="right" if i in table.numeric else "left")
    st.dataframe(pd.DataFrame(columns), hide_index=True, column_config=looks, alt=description)


def show_wrapped(table: Table, description: str) -> None:
    """A real table, since a long route must wrap to be read out. An origin is named on its first line only."""
    texts, kinds = (
        table.texts(),
        [
            "number tight" if i in table.numeric else "tight" if i in table.unbroken else ""
            for i in range(len(table.headers))
        ],
    )
    grouped = table.headers[0] == "From"
    kinds[0] += " origin" * grouped

    def cells(tag: str, row: Sequence[str]) -> str:
        shown = zip(kinds, map(escape, table.headers), map(escape, map(isolated, row)), strict=True)
        return "".join(f'<{tag} class="{kind}" data-heading="{name}">{text}</{tag}>' for kind, name, text in shown)

    rows = []
    for i, row in enumerate(texts):
        same = grouped and i > 0 and row[0] == texts[i - 1][0]
        first = not same and (grouped or not i)
        rows.append(f'<tr class="{"first" * first}">{cells("td", ["", *row[1:]] if same else row)}</tr>')
    head = f"<thead><tr>{cells('th', table.headers)}</tr></thead>"
    start = f'<table class="{"wide" * (len(kinds) > _MOST_ON_A_PHONE)}" aria-label="{escape(description)}">'
    st.html(f'{_STYLE}<div class="wrapped">{start}{head}<tbody>{"".join(rows)}</tbody></table></div>')
    if table.note:
        st.caption(table.note)
