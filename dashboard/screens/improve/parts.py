"""What the tabs of the Improve screen share."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.figures.drawing import is_detailed
from dashboard.figures.findings import close_up, uncluttered
from dashboard.figures.scene import Scene
from dashboard.parts import charts
from dashboard.style import literal
from solver.words.finding_tables import Table

MOST_ROWS = 300


def headline(sentence: str) -> None:
    st.markdown(f"##### {literal.markdown(sentence)}", anchors=False)


def pick(label: str, names: Sequence[str]) -> int:
    """The position of the chosen name. They are numbered, since parallel arcs share theirs."""
    numbered = [f"{place}. {literal.shortened(name, 70)}" for place, name in enumerate(names, 1)]
    return numbered.index(st.selectbox(label, numbered, width=380))


def show_place(scene: Scene, key: str, arc: int | None, node: str | None) -> None:
    """The drawing, and for a network too large for labels, a close-up of this arc or node too."""
    if is_detailed(scene.network):
        charts.show_scene(scene, key)
        return
    (whole, share), (part, _) = charts.side_by_side(0.5, 0.5)
    with whole:
        charts.show_scene(uncluttered(scene), key, share, 500)
    with part:
        charts.show_scene(close_up(scene, arc, node), f"{key}-close-up", share, 500)


def show_table(table: Table, description: str) -> None:
    # Columns go by position, since two versions' names may equal other headings.
    keys = [f"column {i}" for i in range(len(table.headers))]
    columns = {
        key: st.column_config.TextColumn(header, alignment="right" if i in table.numeric else "left")
        for i, (key, header) in enumerate(zip(keys, table.headers, strict=True))
    }
    rows = pd.DataFrame(table.rows[:MOST_ROWS], columns=keys)
    st.dataframe(rows, hide_index=True, column_config=columns, alt=description)
    if len(table.rows) > MOST_ROWS:
        st.caption(f"The first {MOST_ROWS} of {len(table.rows):,} rows.")
