"""What the Improve and Study screens share."""

from collections.abc import Sequence

import streamlit as st

from dashboard import results
from dashboard.figures.network.findings import close_up, needs_close_up, uncluttered
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, downloads
from dashboard.parts.tables import MOST_ROWS, show_grid
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network
from solver.formats.output.writing import credited_csv
from solver.studies.question import main_question
from solver.table import Table
from solver.words.endurance.sentences import doubt

TAB_KEY = "improve_tab"
GAP_TAB = "Close the gap"


def headline(sentence: str) -> None:
    st.markdown(f"##### {literal.markdown(sentence)}", anchors=False)


def show_pipe_doubt(network: Network) -> None:
    """Before any answer for an EPANET file that falls short with nothing out of service."""
    if network.pipe_speed and main_question(network) == "endurance":
        story = results.if_any(results.endurance_story, network, workspace.beta())
        if story and (words := doubt(story)):
            st.warning(literal.markdown(words))


def pick(label: str, names: Sequence[str]) -> int:
    """The position of the chosen name. They are numbered, since parallel arcs share theirs."""
    numbered = [f"{place}. {literal.shortened(name, 70)}" for place, name in enumerate(names[:MOST_ROWS], 1)]
    return numbered.index(st.selectbox(label, numbered, width=420))


def lead_to_gap() -> None:
    st.button(GAP_TAB, on_click=workspace.set_widget, args=[TAB_KEY, GAP_TAB], icon=":material/arrow_forward:")


def show_place(scene: Scene, key: str, arc: int | None, node: str | None) -> None:
    """The drawing, and where that cannot name what is marked, a close-up of this arc or node too."""
    if not needs_close_up(scene.network):
        charts.show_scene(uncluttered(scene), key)
        return
    (whole, share), (part, _) = charts.side_by_side(0.5, 0.5)
    with whole:
        charts.show_scene(uncluttered(scene), key, share, 500)
    with part:
        charts.show_scene(close_up(scene, arc, node), f"{key}-close-up", share, 500)


def show_table(table: Table, description: str, name: str) -> None:
    """With its download, whose file takes `name`."""
    with st.container(gap="xxsmall"):
        show_grid(table, description)
        with st.container(horizontal=True, vertical_alignment="center"):
            offer_table(table, name)
            if len(table.rows) > MOST_ROWS:
                st.caption(f"The first {MOST_ROWS} of {len(table.rows):,} rows. The download has them all.")


def offer_answers(table: Table, name: str) -> None:
    """A table of answers gives its times in words, and its download in minutes."""
    offer_table(
        table._replace(headers=[f"{one} (min)" if i in table.forms else one for i, one in enumerate(table.headers)]),
        name,
    )


def offer_table(table: Table, name: str) -> None:
    network = workspace.current().network
    downloads.download_button(
        "Download (CSV)",
        f"{downloads.file_stem(network)}-{name}-{workspace.beta() * 100:.0f}.csv",
        lambda: credited_csv(table, network.credit),
        key=f"download_{name}",
        type="tertiary",
        icon=":material/download:",
    )
