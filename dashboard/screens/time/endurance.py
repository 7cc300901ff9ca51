"""How long water or supplies last, from top to bottom."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import results
from dashboard.figures.charts.endurance import MOST_STRIPS, lasting_figure, levels_figure, strips_figure
from dashboard.figures.network.drawing import is_detailed
from dashboard.figures.network.stock_film import stock_film
from dashboard.parts import charts, downloads, frame, outcomes, progress
from dashboard.parts.tables import MOST_ROWS, show_grid, show_wrapped
from dashboard.screens.time import files, inputs, outages, player
from dashboard.session import controls
from dashboard.style import literal
from solver import Network, NetworkError
from solver.network.globe import is_geographic
from solver.timing import Endurance
from solver.words.endurance import sentences, tables
from solver.words.language.amounts import period
from solver.words.language.terms import phrased

_CHART_HEIGHT = 300
_FILE_SOLVES = 100


def show_endurance(network: Network, beta: float) -> None:
    if network.nodes.is_sink.any() and not inputs.has_period(network):
        return
    if network.nodes.is_sink.any() and network.horizon is None:
        st.markdown("##### For how long should the supplies last?", anchors=False)
        outages.ask_horizon(network)
        return
    doubt, top, bad_news = st.container(), st.container(key="answer"), st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        if network.horizon:
            outages.horizon_menu(network)
            outages.outage_menu(network)
        label = phrased(network, "Use the {stores}")
        storage = not sentences.has_stores(network) or controls.field_for(st.toggle, label, "use_storage")
        st.space("stretch")
        files_box = st.container(width="content")
    try:
        with top, progress.bar("Working out how long it lasts"):
            story = results.endurance_story(network, beta, storage)
    except NetworkError as error:
        with top:
            outcomes.show_reason(network, beta, error)
        return
    run = story.run
    _alert(doubt.warning, [sentences.doubt(story)])
    top.markdown(f"##### {literal.markdown(sentences.headline(story))}", anchors=False)
    _alert(top.markdown, [sentences.spared(run)])
    _alert(bad_news.warning, sentences.reasons(story))
    _alert(bad_news.info, sentences.notices(run))
    outages.list_outages(network)
    charts.show(strips_figure(run, charts.column_width()), "shortages", "When each is short, and what is out")
    boxes = charts.side_by_side(0.58, 0.42) if run.holders.any() else [(st.container(), 1.0)]
    if run.holders.any():
        with boxes[0][0]:
            figure = levels_figure(run, charts.column_width(boxes[0][1]), _CHART_HEIGHT)
            charts.show(figure, "levels", "What each store holds, against time")
    st.caption(literal.markdown("\n".join(sentences.small_print(run))))
    _show_shortages(run)
    film = st.container()
    every = _show_dispatch(run)
    with files_box:
        _show_downloads(run, every)
    with film:
        player.play(stock_film, run, "As time goes by")
        labels = f", and its label is its rate for {period(network)}" * is_detailed(network)
        st.caption(phrased(network, "A thicker {arc} carries more{}. Hover over it for its totals.", labels))
    with boxes[-1][0]:
        with progress.bar("Trying other confidences"):
            runs = results.endurance_by_confidence(network, beta)
        charts.show(lasting_figure(runs, beta, _CHART_HEIGHT), "lasting", "How long it lasts, against confidence")


def _alert(alert: Callable[[str], object], lines: list[str]) -> None:
    if words := "\n".join(filter(None, lines)):
        alert(literal.markdown(words))


def _show_shortages(run: Endurance) -> None:
    if table := tables.shortages_table(run, MOST_ROWS) if run.unmet else None:
        st.subheader("Who runs short")
        if len(table.rows) <= MOST_STRIPS:
            show_wrapped(table, "Who runs short")
        else:
            show_grid(table, "Who runs short")
            st.caption(table.note)


def _show_dispatch(run: Endurance) -> float:
    """Returns the length of its spells."""
    lengths = dict(zip(("long", "short"), tables.spell_lengths(run), strict=False))
    every = lengths["long"]
    if not run.operation.sent.any():
        return every
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("What to send", width="content")
        if len(lengths) > 1:
            names = {key: f"By {tables.spell_name(minutes)}" for key, minutes in lengths.items()}
            every = lengths[frame.switch("Dispatch", names, "dispatch_by", label_visibility="collapsed")]
    table = tables.dispatch_table(run, every, MOST_ROWS)
    show_grid(table, "What to send")
    st.caption(literal.markdown(f"{table.note}\n{run.network.credit}".strip()))
    return every


def _show_downloads(run: Endurance, every: float) -> None:
    def build(write: Callable[[Endurance], bytes]) -> Callable[[], bytes]:
        return partial(results.run_unwatched, write, run, solves=_FILE_SOLVES)

    offered = [("Excel workbook", ".xlsx", build(files.dispatch_workbook))]
    offered.append(
        (f"What to send, by {tables.spell_name(every)} (CSV)", ".csv", partial(files.dispatch_csv, run, every))
    )
    if is_geographic(run.network):
        offered.append(("Totals (GeoJSON)", ".geojson", build(files.endurance_geojson)))
    downloads.menu("Download", f"{downloads.file_stem(run.network)}-dispatch-{run.beta * 100:.0f}", offered)
