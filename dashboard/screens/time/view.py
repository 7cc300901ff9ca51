"""The Time screen from top to bottom. What takes longest is solved last, and filled in above."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import results
from dashboard.figures.charts import timing
from dashboard.parts import charts, outcomes, progress
from dashboard.screens.time import departures, inputs, player
from dashboard.style import literal
from solver import Network, UnboundedError
from solver.readable import percent
from solver.timing import Timetable
from solver.words.language.terms import phrased, terms_of
from solver.words.time import sentences

_LEVELS = (0.9, 0.5, 0.7, 0.3, 0.1)  # in the order in which a planner wants them
_MOST_ARCS_FOR_ALL_LEVELS = 10_000
_CHART_HEIGHT = 290


class _Slot:
    """A place that is filled again and again. Until it is first filled, it keeps what the last run left there."""

    def __init__(self, box: DeltaGenerator) -> None:
        self.place: Callable[[], DeltaGenerator] = cache(box.container().empty)
        self._fillings = 0

    def chart(self, figure: go.Figure, name: str, description: str, is_final: bool) -> None:
        self._fillings += 1
        with self.place().container():
            charts.show(figure, name if is_final else f"{name}-so-far-{self._fillings}", description)


@dataclass
class _Known:
    """The timetables that have been solved so far."""

    table: Timetable
    without: Timetable | None = None
    quickest: Timetable | None = None  # without the deadline, if there is one
    levels: dict[float, Timetable] = field(default_factory=dict)


def show_answer(network: Network, beta: float, deadline: float | None) -> None:
    top, answer, bad_news = st.container(), _Slot(st.container(key="answer")), st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.ask_time_available()
        storage = inputs.ask_storage(network)
        st.space("stretch")
        downloads = st.container(width="content")
    try:
        with top, progress.bar("Working out the timetable"):
            known = _Known(results.timetable(network, beta, deadline, storage))
    except outcomes.NoPlan as error:
        words = phrased(network, "This never ends. Set a time available, or say how much each {source} has.")
        is_endless = isinstance(error, UnboundedError) and deadline is None
        _say(answer, words if is_endless else "There is no timetable.")
        outcomes.show_reason(network, beta, error)
        return
    table = known.table
    with bad_news:
        _show_bad_news(table)
    st.caption(literal.markdown("\n".join(sentences.small_print(table))))
    if not table.total:
        known.quickest = results.timetable_if_any(network, beta, None, storage) if deadline is not None else None
        _show_answer(known, answer)
        player.show_obstacles(table)
        return
    (left, share), (right, _) = charts.side_by_side(0.58, 0.42)
    arrivals, finish = _Slot(left), _Slot(right)

    def show_so_far(is_final: bool = False) -> None:
        _show_answer(known, answer)
        width = charts.column_width(share)
        figure = timing.arrivals_figure(table, known.without, known.quickest, width, _CHART_HEIGHT)
        arrivals.chart(figure, "arrivals", "Arrivals against time", is_final)

    _show_answer(known, answer)
    with top:
        with progress.bar(f"Working it out without {terms_of(network).storage}", show_so_far):
            known.without = results.timetable_without_storage(table)
        if deadline is not None:
            with progress.bar("Working it out with no limit on time", show_so_far):
                known.quickest = results.timetable_if_any(network, beta, None, storage)
    show_so_far(is_final=True)
    film = st.container()
    departures.show_departures(table)
    with downloads:
        departures.show_downloads(table)
    with film:
        player.show_film(table)
    with right:
        _show_levels(known, finish)


def _show_answer(known: _Known, slot: _Slot) -> None:
    _say(slot, sentences.headline(known.table, known.without, known.quickest))


def _say(slot: _Slot, words: str) -> None:
    slot.place().markdown(f"##### {literal.markdown(words)}", anchors=False)


def _show_bad_news(table: Timetable) -> None:
    """Each has its place even when empty: an earlier warning would linger until the last level is solved."""
    notices = [*sentences.notices(table), sentences.queues(table)]
    for alert, lines in ((st.warning, sentences.reasons(table)), (st.info, notices)):
        if words := "\n".join(filter(None, lines)):
            alert(literal.markdown(words))
        else:
            st.empty()


def _show_levels(known: _Known, slot: _Slot) -> None:
    table, network = known.table, known.table.network
    finishes = table.deadline is None or known.quickest is not None
    known.levels[table.beta] = known.quickest or table

    def show(is_final: bool) -> None:
        if finishes:
            figure = timing.finish_figure(known.levels, table.beta, table.deadline, _CHART_HEIGHT)
        else:
            figure = timing.moved_figure(known.levels, table.beta, _CHART_HEIGHT)
        slot.chart(figure, "finish", "The finish against confidence", is_final)

    for level in _LEVELS if len(network.arcs) <= _MOST_ARCS_FOR_ALL_LEVELS else _LEVELS[:3]:
        if abs(level - table.beta) < 0.045:  # its label would cover that of the user's own
            continue
        with progress.bar(f"Adding {percent(level)} confidence", partial(show, is_final=False)):
            if found := results.timetable_if_any(network, level, None if finishes else table.deadline, table.storage):
                known.levels[level] = found
    show(is_final=True)
