"""A menu for each column of each table, above its first values."""

import streamlit as st

from dashboard.session import workspace
from dashboard.session.uploads import Upload
from dashboard.style import literal
from solver.formats.tabular.detect.fields import FIELDS, UNUSED, Columns
from solver.formats.tabular.tables import text_of
from solver.network.fields import ARCS, NODES
from solver.readable import counted

LABELS = {name: field.label for name, field in (ARCS | NODES).items()} | {
    UNUSED: "Not used",
    "ends": "From and to",
    "low": "Low capacity",
    "middle": "Middle capacity",
    "high": "High capacity",
    "sigma": "Capacity's σ",
    "distribution": "Kind of estimate",
    "one_way": "One-way (yes or 1)",
    "closed": "Closed (yes or 1)",
    "open": "Open (yes or 1)",
    "lanes": "Lanes, to multiply by",
    "speed": "Speed",
    "payload": "Payload of a vehicle",
    "served": "People, to multiply by",
    "closes": "Closed from",
    "reopens": "Closed until",
    "capacity_back": "Capacity, way back",
    "low_back": "Low, way back",
    "middle_back": "Middle, way back",
    "high_back": "High, way back",
    "lanes_back": "Lanes, way back",
    "cost_back": "Cost, way back",
    "time_back": "Time, way back",
    "balance": "Supply or demand",
    "limit": "Limit, by role",
    "is_source": "Is a source",
    "is_sink": "Is a sink",
}
_MOST_TABLES = 20
_MOST_COLUMNS = 60
_SAMPLE_ROWS = 3


def correctable(tables: list[Columns]) -> list[Columns]:
    """Not those of a network file, whose fields leave nothing open. The ones in use come first."""
    open_to_doubt = [each for each in tables if each.table.typed or not each.table.exact]
    return sorted(open_to_doubt, key=lambda each: ("arcs", "nodes", "").index(each.kind))


def show_tables(upload: Upload, tables: list[Columns]) -> None:
    for columns in tables[:_MOST_TABLES]:
        table = columns.table
        use = f"read as {columns.kind}" if columns.kind else "not used"
        title = f"{literal.markdown(table.place)}: {counted(len(table), 'row')}, **{use}**"
        with st.expander(title, expanded=bool(columns.kind) or bool(columns.chosen)):
            _menus(upload, columns)
    if len(tables) > _MOST_TABLES:
        st.caption(f"These are the first {_MOST_TABLES} of {len(tables):,} tables.")


def _menus(upload: Upload, columns: Columns) -> None:
    filled = columns.filled()
    shown = sorted(sorted(filled, key=lambda column: columns.field_at(column) == UNUSED)[:_MOST_COLUMNS])
    with st.container(horizontal=True):
        for column in shown:
            with st.container(width=184, gap="xxsmall"):
                _menu(upload, columns, column)
                first = [" ".join(text_of(cell).split()) for cell in columns.sample(column)[:_SAMPLE_ROWS]]
                st.caption(literal.markdown("\n".join(literal.shortened(text, 24) for text in first)))
    if len(shown) < len(filled):
        st.caption(f"These are {len(shown)} of {len(filled):,} columns. Delete some from the file to reach the rest.")


def _menu(upload: Upload, columns: Columns, column: int) -> None:
    table = columns.table
    key = upload.key(f"{table.key}_{column}")
    kinds = [table.kind] if table.kind else sorted(FIELDS, key=lambda kind: kind != columns.kind)
    header = table.headers[column]
    if not header or table.headers.count(header) > 1:
        header = f"Column {table.letter(column)} {header}".strip()
    labels = LABELS | {"id": ARCS["id"].label} if columns.kind == "arcs" and table.exact else LABELS
    workspace.set_widget(key, columns.chosen.get(column, columns.field_at(column)))
    st.selectbox(
        literal.markdown(literal.shortened(header, 24)),
        [UNUSED, *dict.fromkeys(name for kind in kinds for name in FIELDS[kind]), *table.own_fields],
        format_func=labels.__getitem__,
        key=key,
        on_change=lambda: upload.correct(table.key, column, workspace.widget_value(key)),
    )
