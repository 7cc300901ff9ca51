"""The tables of arcs and nodes.

The grid is given the same rows on every run, and reports all that differs from them. Giving it back its own output
would drop every second edit. It gets fresh rows only when something else has changed the network.
"""

import math
import secrets
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from dashboard.figures.layout.positions import has_coordinates, held_still
from dashboard.screens.network import times
from dashboard.screens.network.inbox import sentence
from dashboard.screens.network.sheet import FIELDS, Row, Sheet, edited_rows, fields_of, heading
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.errors import Problem
from solver.network.kinds import BOUND
from solver.phrase import Phrase
from solver.readable import counted
from solver.words.language.terms import in_terms, terms_of

PAGE_ROWS = 1000
_BOUND = (
    'A number, "unlimited", L(lowest, highest), Z(lowest, middle, highest), N(e, σ), LOGN(e, σ) or E(3: 0.1, 8: 0.9).'
)
_EXAMPLES = {
    "arcs": "A capacity is a number, *unlimited*, or an estimate such as Z(4, 5, 6): lowest, middle, highest.",
    "nodes": Phrase(
        "A role is *{source}*, *{sink}* or *junction*. Renaming {a node} keeps its {arcs}; deleting it deletes them."
    ),
}


@dataclass
class Grid:
    sheet: Sheet
    view: tuple[str, int]  # the search and the page
    network: Network  # the workspace's, as this grid last knew it
    latest: list[Row]
    given: list[Row] = field(init=False)
    key: str = field(init=False)
    problems: list[str] = field(default_factory=list)
    paste_problem: str = ""

    def __post_init__(self) -> None:
        self.hand_over()

    def hand_over(self) -> None:
        """Start a new widget from the latest rows. A counter's keys would come round again after a restart."""
        self.key, self.given = f"grid_{secrets.token_hex(4)}", self.latest

    def take(self, work: workspace.Workspace, rows: list[Row]) -> None:
        table = self.sheet.table
        try:
            network = self.sheet.network(rows)
        except NetworkError as error:
            own = [problem for problem in error.problems if problem.table == table] or error.problems
            self.problems = [str(replace(problem, message=sentence(_in_table_words(problem)))) for problem in own]
        else:
            if not has_coordinates(self.sheet.base):
                network = held_still(work.network, network)
            work.change(network, f"edit the {_noun(network, table)}s")
            self.network, self.problems = work.network, []
        self.latest = rows


def _noun(network: Network, table: str) -> str:
    return getattr(terms_of(network), table[:-1])


def _grids() -> dict[str, Grid]:
    return workspace.remembered("grids", dict)


def receive_rows() -> None:
    work = workspace.current()
    for table, grid in _grids().items():
        changes = workspace.widget_value(grid.key)
        current = changes is not None and grid.network == work.network
        if current and (rows := edited_rows(grid.given, table, changes)) != grid.latest:
            grid.take(work, rows)


def _paste(grid: Grid, key: str) -> None:
    """`key` is the grid's when the button was drawn. It changes with each paste, even one that waits to be mended."""
    table, work = grid.sheet.table, workspace.current()
    text = workspace.widget_value(f"pasted_{table}", "")
    try:
        with work.lock:
            if key == grid.key:
                grid.take(work, grid.sheet.with_pasted(grid.latest, text))
                grid.hand_over()
    except NetworkError as error:
        grid.paste_problem = str(error)
        return
    grid.paste_problem = ""
    workspace.set_widget(f"pasted_{table}", "")
    workspace.set_widget(f"paste_{table}", False)


def _in_table_words(problem: Problem) -> str:
    """The network file's words, as the table has them."""
    message = times.explained(problem)
    return message.replace('"id" is', "the name is").replace(
        "true or false. Write true or false, without quotes.", "yes or no. Write one of the two."
    )


def matching(network: Network, table: str, search: str) -> list[int]:
    wanted = search.strip().casefold()
    found = [wanted in name.casefold() for name in network.nodes.id]
    if table == "nodes":
        return [i for i, hit in enumerate(found) if hit]
    arcs = zip(network.arcs.tail.tolist(), network.arcs.head.tolist(), network.arcs.name, strict=True)
    return [i for i, (tail, head, name) in enumerate(arcs) if found[tail] or found[head] or wanted in name.casefold()]


def show_table(work: workspace.Workspace, table: str) -> None:
    grid = _grids().get(table)
    if grid and grid.network != work.network:
        grid = None
    with st.container(horizontal=True, vertical_alignment="center"):
        history_buttons()
        paste = st.popover("Paste rows", icon=":material/content_paste:", key=f"paste_{table}", on_change="rerun")
        shown, view = _choose_rows(work.network, table, locked=bool(grid and grid.problems))
    if grid is None or grid.view != view:
        sheet = Sheet(work.network, table, shown)
        grid = _grids()[table] = Grid(sheet, view, work.network, sheet.rows())
    if workspace.widget_value(grid.key) is None:  # new, or back on the screen without what was typed
        grid.hand_over()
    with paste:
        _paste_form(grid)
    terms = terms_of(work.network)
    columns = {}
    for name in fields_of(grid.sheet.base, table):
        declared = FIELDS[table][name]
        tip = in_terms(work.network, declared.help) + f" {_BOUND}" * (declared.kind is BOUND)
        tip += " You can also write 6 h or 2 days." * (name in times.TIMES)
        columns[name] = st.column_config.TextColumn(heading(name, terms), help=tip or None)
    rows = [{"row": "new" if row.origin is None else str(row.origin + 1), **row.cells} for row in grid.given]
    st.data_editor(
        pd.DataFrame(rows, columns=["row", *columns], dtype=str),
        key=grid.key,
        on_change=receive_rows,
        num_rows="dynamic",
        hide_index=True,
        row_height=35,  # no argument may follow the edits: a grid with other arguments is a new one, without them
        placeholder="",
        alt=f"The {table} of the network",
        column_config={"row": st.column_config.TextColumn("Row", disabled=True, default="new", width=50), **columns},
    )
    if grid.problems:
        with st.container(horizontal=True):
            st.error(literal.markdown("\n".join([*grid.problems, "The network stays as it was until this is mended."])))
            st.button("Discard these changes", on_click=_discard, args=(table,))
    elif grid.sheet.notes:
        st.info(literal.markdown("\n".join(grid.sheet.notes[-5:])))
    st.caption(
        "**Edit** a cell by double-clicking it. **Add** a row by clicking the empty one at the end. **Delete** rows by "
        f"ticking them at the left edge and pressing Delete.  \n{in_terms(work.network, _EXAMPLES[table])}"
    )


def _discard(table: str) -> None:
    _grids().pop(table, None)


def _paste_form(grid: Grid) -> None:
    table = grid.sheet.table
    with st.form(f"paste_form_{table}", border=False, width=420):
        st.text_area("Copy rows in your spreadsheet, and paste them here", key=f"pasted_{table}", height=130)
        if grid.paste_problem:
            st.error(literal.markdown(grid.paste_problem))
        order = ", ".join(heading(name, terms_of(grid.network)) for name in fields_of(grid.sheet.base, table))
        st.caption(f"The columns are {order}. With these headings as the first row, any order will do.")
        st.form_submit_button(
            "Add the rows", type="primary", key=f"add_{grid.key}", on_click=_paste, args=(grid, grid.key)
        )


def _choose_rows(network: Network, table: str, locked: bool) -> tuple[list[int], tuple[str, int]]:
    label = f"Find {_noun(network, table)}s by name"
    search = st.text_input(
        label,
        key=f"find_{table}",
        placeholder=label,
        label_visibility="collapsed",
        icon=":material/search:",
        disabled=locked,
        width=240,
        persist_state="session",
    )
    found = matching(network, table, search)
    pages, page = range(math.ceil(len(found) / PAGE_ROWS)), 0
    if len(pages) > 1:
        page = st.selectbox(
            "Rows on show",
            pages,
            format_func=lambda page: f"Rows from {page * PAGE_ROWS + 1:,}",
            key=f"page_{table}",
            label_visibility="collapsed",
            disabled=locked,
            width=180,
            persist_state="session",
        )
    st.caption(counted(len(found), _noun(network, table)) + (" found" if search else ""), width="content")
    return found[page * PAGE_ROWS : (page + 1) * PAGE_ROWS], (search, page)


def history_buttons() -> None:
    work = workspace.current()
    for label, steps, move in (("Undo", work.past, work.undo), ("Redo", work.future, work.redo)):
        st.button(label, key=label.lower(), icon=f":material/{label.lower()}:", disabled=not steps, on_click=move)
