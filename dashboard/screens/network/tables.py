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
from dashboard.parts import frame
from dashboard.screens.network import times
from dashboard.screens.network.inbox import sentence
from dashboard.screens.network.matching import carried, differences, renames
from dashboard.screens.network.rows import FIELDS, Row, edited_rows, fields_of, heading
from dashboard.screens.network.sheet import Sheet
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.errors import Problem
from solver.network.kinds import BOUND
from solver.phrase import Phrase
from solver.readable import counted
from solver.words.language.terms import in_terms, phrased, terms_of

PAGE_ROWS = 1000
_MOST_LINES = 1000
_BOUND = 'A number, "unlimited", 400-700, Z(lowest, middle, highest), N(e, σ), LOGN(e, σ) or E(3: 0.1, 8: 0.9).'
_EXAMPLES = {
    "arcs": "A capacity is a number, *unlimited*, a range such as 400-700, or Z(4, 5, 6): lowest, middle, highest.",
    "nodes": Phrase(
        "A role is *{source}*, *{sink}*, *{store}* or *junction*. "
        "Renaming {a node} keeps its {arcs}; deleting it deletes them."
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
    earlier: list[list[Row]] = field(default_factory=list)  # the rows before each edit that still waits
    paste_problem: str = ""

    def __post_init__(self) -> None:
        self.hand_over()

    def hand_over(self) -> None:
        """Start a new widget from the latest rows. A counter's keys would come round again after a restart."""
        self.key, self.given = f"grid_{secrets.token_hex(4)}", self.latest

    def waiting(self) -> list[tuple[Row | None, Row | None]]:
        """What was typed and is not in the network."""
        return differences(self.sheet.taken, self.latest) if self.sheet.problems or self.sheet.unfinished else []

    def take(self, work: workspace.Workspace, rows: list[Row]) -> None:
        sheet, self.earlier, self.latest = self.sheet, [*self.earlier, self.latest], rows
        try:
            network = sheet.network(rows)
        except NetworkError:
            return
        if network != work.network and not has_coordinates(sheet.base):
            network = held_still(work.network, network)
        work.change(network, f"edit the {_noun(network, sheet.table)}s")
        if work.network != self.network or not sheet.unfinished:
            self.network, self.earlier = work.network, []
        if sheet.resorted:  # the rows on show no longer stand for what their numbers say
            self.start_again(work, self.view)
            self.sheet.notes = sheet.notes

    def start_again(self, work: workspace.Workspace, view: tuple[str, int]) -> None:
        """From the network as it is now. What waits is carried over."""
        waiting, names, table = self.waiting(), renames(self.network, work.network), self.sheet.table
        self.sheet = Sheet(work.network, table, _rows_in(work.network, table, view))
        self.view, self.network, self.latest = view, work.network, self.sheet.taken
        if waiting:
            self.take(work, self.sheet.changed(self.latest, lambda rows: carried(waiting, rows, names)))
        self.earlier = []
        self.hand_over()

    def step_back(self, work: workspace.Workspace) -> None:
        *earlier, rows = self.earlier
        self.take(work, rows)
        self.earlier = earlier
        self.hand_over()


def _noun(network: Network, table: str) -> str:
    return getattr(terms_of(network), table[:-1])


def _grids() -> dict[str, Grid]:
    """Each network and scenario has its own, so that rows wait with the one that they were typed for."""
    work = workspace.current()
    every: dict[object, dict[str, Grid]] = workspace.remembered("grids", dict)
    own = work.present.draft, work.settings.scenario
    for other in [key for key in every if key != own and not any(grid.waiting() for grid in every[key].values())]:
        del every[other]
    return every.setdefault(own, {})


def receive_rows() -> None:
    work = workspace.current()
    with work.lock:
        for table, grid in _grids().items():
            changes = workspace.widget_value(grid.key)
            current = changes is not None and grid.network == work.network
            if current and (rows := edited_rows(grid.given, table, changes)) != grid.latest:
                grid.take(work, rows)


def carry_waiting_rows(work: workspace.Workspace) -> None:
    """Over any edit made elsewhere. Every screen is told of those that still wait."""
    told = {}
    with work.lock:
        for table, grid in _grids().items():
            if grid.network != work.network and grid.waiting():
                grid.start_again(work, grid.view)
            if count := len(grid.waiting()):
                rows = f"{counted(count, 'row')} of {_noun(work.network, table)}s {'is' if count == 1 else 'are'}"
                told[table.capitalize()] = f"{rows} waiting to be mended, and not in these figures."
    frame.waiting_rows(work).clear()
    frame.waiting_rows(work).update(told)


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


def _rows_in(network: Network, table: str, view: tuple[str, int]) -> list[int]:
    search, page = view
    return matching(network, table, search)[page * PAGE_ROWS : (page + 1) * PAGE_ROWS]


def show_table(work: workspace.Workspace, table: str) -> None:
    grid = _grids().get(table)
    with st.container(horizontal=True, vertical_alignment="center"):
        history_buttons(grid)
        paste = st.popover("Paste rows", icon=":material/content_paste:", key=f"paste_{table}", on_change="rerun")
        view = _choose_rows(work.network, table)
        if grid and (count := len(grid.waiting())):
            st.container(key="waiting_rows_here", width="content").badge(
                f"{counted(count, 'row')} waiting", color="orange"
            )
    if grid is None:
        sheet = Sheet(work.network, table, _rows_in(work.network, table, view))
        grid = _grids()[table] = Grid(sheet, view, work.network, sheet.taken)
    elif (grid.view, grid.network) != (view, work.network):
        grid.start_again(work, view)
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
    with st.container():
        _report(work, grid)
    st.caption(
        "**Edit** a cell by double-clicking it. **Add** a row by clicking the empty one at the end. **Delete** rows by "
        f"ticking them at the left edge and pressing Delete.  \n{in_terms(work.network, _EXAMPLES[table])}"
    )


def _report(work: workspace.Workspace, grid: Grid) -> None:
    sheet = grid.sheet
    if waiting := len(grid.waiting()):
        with st.container(horizontal=True, vertical_alignment="center"):
            if sheet.repeats:
                st.markdown(phrased(sheet.base, "**New figures for the {arcs} that are there, or separate {arcs}?**"))
                for label, merge in (("Use the new figures", True), ("Add them as separate", False)):
                    st.button(label, key=f"{merge}_{grid.key}", on_click=_settle_repeats, args=(grid, grid.key, merge))
            elif sheet.problems:
                st.markdown(f"**Held back until this is mended: {counted(waiting, 'row')}.**", width="content")
            st.button("Discard what is waiting", on_click=_discard, args=(sheet.table,))
    problems = [str(replace(problem, message=sentence(_in_table_words(problem)))) for problem in sheet.problems]
    for show, lines in ((st.error, problems), (st.warning, sheet.unfinished), (st.info, sheet.notes)):
        if lines:
            more = [f"There are {len(lines) - _MOST_LINES:,} more."] * (len(lines) > _MOST_LINES)
            with st.container(height=170 if len(lines) > 6 else "content", border=False):
                show(literal.markdown("\n".join([*lines[:_MOST_LINES], *more])))


def _settle_repeats(grid: Grid, key: str, merge: bool) -> None:
    work, sheet = workspace.current(), grid.sheet
    with work.lock:
        if key == grid.key:
            sheet.separate.update(repeat.names for repeat, _ in sheet.repeats if not merge)
            grid.take(work, sheet.with_repeats_merged(grid.latest) if merge else grid.latest)
            grid.hand_over()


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


def _choose_rows(network: Network, table: str) -> tuple[str, int]:
    label = f"Find {_noun(network, table)}s by name"
    search = st.text_input(
        label,
        key=f"find_{table}",
        placeholder=label,
        label_visibility="collapsed",
        icon=":material/search:",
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
            width=180,
            persist_state="session",
        )
    st.caption(counted(len(found), _noun(network, table)) + (" found" if search else ""), width="content")
    return search, page


def history_buttons(grid: Grid | None = None) -> None:
    """In a table, Undo first takes back what was typed there and still waits."""
    work = workspace.current()

    def undo() -> None:
        if grid and grid.earlier and grid.network == work.network:
            grid.step_back(work)
        else:
            work.undo()

    typed = grid.earlier if grid else []
    for label, steps, move in (("Undo", work.past or typed, undo), ("Redo", work.future, work.redo)):
        st.button(label, key=label.lower(), icon=f":material/{label.lower()}:", disabled=not steps, on_click=move)
