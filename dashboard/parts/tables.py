"""A table on a screen."""

from typing import Any

import pandas as pd
import streamlit as st

from solver.table import Table

MOST_ROWS = 300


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
            columns[key] = cells
            looks[key] = st.column_config.TextColumn(header, alignment="right" if i in table.numeric else "left")
    st.dataframe(pd.DataFrame(columns), hide_index=True, column_config=looks, alt=description)
