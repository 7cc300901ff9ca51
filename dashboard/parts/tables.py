"""A table on a screen."""

from collections.abc import Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from solver.readable import isolated
from solver.table import Table

MOST_ROWS = 300
_STYLE = """<style>
.wrapped { overflow-x: auto; }
.wrapped table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.wrapped :is(th, td) { padding: 5px 1.1vw 5px 0; text-align: left; vertical-align: top; line-height: 1.35; }
.wrapped tr { border-top: 1px solid #8a929c30; }
.wrapped tr.first { border-top-color: #8a929c; }
.wrapped thead tr { border-top: 0; }
.wrapped td { min-width: 6em; overflow-wrap: anywhere; }
.wrapped td.tight { min-width: 0; white-space: nowrap; }
.wrapped .number { text-align: right; }
.wrapped td.origin, .wrapped td.number { font-weight: 600; }
</style>"""


def show_grid(table: Table, description: str) -> None:
    """Its first rows. Plain numbers are sent as numbers, so that they sort."""
    table = table._replace(rows=table.rows[:MOST_ROWS])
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
        shown = zip(kinds, map(isolated, row), strict=True)
        return "".join(f'<{tag} class="{kind}">{escape(text)}</{tag}>' for kind, text in shown)

    rows = []
    for i, row in enumerate(texts):
        same = grouped and i > 0 and row[0] == texts[i - 1][0]
        first = not same and (grouped or not i)
        rows.append(f'<tr class="{"first" * first}">{cells("td", ["", *row[1:]] if same else row)}</tr>')
    head = f"<thead><tr>{cells('th', table.headers)}</tr></thead>"
    st.html(
        _STYLE
        + f'<div class="wrapped"><table aria-label="{description}">{head}<tbody>{"".join(rows)}</tbody></table></div>'
    )
    if table.note:
        st.caption(table.note)
