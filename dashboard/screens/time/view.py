"""The Time screen from top to bottom. What takes longest is solved last, and filled in above."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import results
from dashboard.figures.charts import timing
from dashboard.parts import charts, leading, outcomes, progress
from dashboard.screens.time import departures, inputs, player, routes
from dashboard.screens.time.setting_off import ask_departure
from dashboard.style import literal
from solver import Network, UnboundedError
from solver.readable import percent
from solver.timing import RoutePlan, TimedResult
from solver.words.language.terms import phrased, terms_of
from solver.words.time import clearance, sentences
from solver.words.time.clearance import BEST, Clearance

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
    """What has been solved so far. `times` are there if the three are told; `answer` says which the `table` is."""

    table: TimedResult
    times: Clearance | None
    answer: str
    without: TimedResult | None = None
    quickest: TimedResult | None = None  # without the deadline, if there is one
    levels: dict[float, TimedResult] = field(default_factory=dict)


def show_answer(network: Network, beta: float, deadline: float | None) -> None:
    top, headline, bad_news = st.container(), _Slot(st.container(key="answer")), st.container()
    with top:
        leading.show_doubts(network)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.ask_time_available()
        if clearance.applies(network):
            inputs.ask_posts()
        if clearance.applies(network) or network.departure:
            ask_departure(network)
        storage = inputs.ask_storage(network)
        st.space("stretch")
        downloads = st.container(width="content")
    try:
        with top:
            times = _three_times(network, beta, deadline, storage, headline) if clearance.applies(network) else None
        answer = inputs.ask_answer(times) if times else BEST
        with top, progress.bar("Working out the timetable"):
            known = _Known(
                times.named()[answer][1] if times else results.timetable(network, beta, deadline, storage),
                times,
                answer,
            )
    except outcomes.NoPlan as error:
        words = phrased(network, "This never ends. Set a time available, or say how much each {source} has.")
        _say(headline, words if isinstance(error, UnboundedError) and deadline is None else "There is no timetable.")
        outcomes.show_reason(network, beta, error)
        return
    table, chosen = known.table, _Slot(st.container(key="chosen")) if times else headline
    with bad_news:
        _show_bad_news(known)
    if table.deadline is not None and not table.total:
        known.quickest = results.if_any(results.timetable, network, beta, None, storage)
    _show_answer(known, chosen)
    if not table.total:
        st.caption(literal.markdown("\n".join(sentences.small_print(table))))
        player.show_obstacles(table)
        return
    (left, share), (right, _) = charts.side_by_side(0.58, 0.42)
    st.caption(literal.markdown("\n".join(sentences.small_print(table))))
    arrivals, finish = _Slot(left), _Slot(right)

    def show_so_far(is_final: bool = False) -> None:
        _show_answer(known, chosen)
        size = charts.column_width(share), _CHART_HEIGHT
        if times:
            figure = timing.clearance_figure(times, answer, known.without, *size)
        else:
            figure = timing.arrivals_figure(table, known.without, known.quickest, *size)
        arrivals.chart(figure, "arrivals", "Arrivals against time", is_final)

    with top:
        with progress.bar(f"Working it out without {terms_of(network).storage}", show_so_far):
            known.without = results.without_storage(table, answer)
        if table.deadline is not None:
            with progress.bar("Working it out with no limit on time", show_so_far):
                known.quickest = results.if_any(results.timetable, network, beta, None, storage)
    show_so_far(is_final=True)
    film = st.container()
    if isinstance(table, RoutePlan) and times and times.directed:
        routes.show_details(table, times.directed)
    else:
        st.subheader(sentences.phrases_of(network).who_leaves)
        departures.show_departures(table)
    with downloads:
        departures.show_downloads(table)
    with film:
        player.show_film(table)
    with right:
        _show_levels(known, finish)


def _three_times(network: Network, beta: float, deadline: float | None, storage: bool, slot: _Slot) -> Clearance:
    """The cautious one is told while the others are worked out."""
    found: list[Clearance] = []

    def say() -> None:
        if found:
            _say(slot, clearance.headline(found[-1]))

    solving = results.clearance(network, beta, deadline, storage)
    for doing in ("Following the routes", "Placing traffic posts", "Working out the best timetable"):
        with progress.bar(doing, say):
            found.append(next(solving))
    say()
    return found[-1]


def _show_answer(known: _Known, slot: _Slot) -> None:
    table, words = known.table, sentences.headline(known.table, known.without, known.quickest)
    if isinstance(table, RoutePlan):
        without = sentences.comparison(table, known.without) if known.without else ""
        words = " ".join(filter(None, [*clearance.explained(table), without]))
    elif known.times:
        words = f"This needs everyone to follow a timetable. {words}"
    _say(slot, words, "" if known.times else "##### ")


def _say(slot: _Slot, words: str, style: str = "##### ") -> None:
    slot.place().markdown(style + literal.markdown(words), anchors=False)


def _show_bad_news(known: _Known) -> None:
    """Each has its place even when empty: an earlier warning would linger until the last level is solved."""
    table, late = known.table, clearance.in_time(known.times) if known.times else ""
    whose = f"{known.times.named()[known.answer][0]}: " if known.times else ""
    once = sentences.delivered_once(table.network)
    notices = [f"{once} For that, choose “How long it lasts” above." * bool(once)]
    notices += [*sentences.notices(table), sentences.queues(table) if known.answer == BEST else ""]
    for alert, lines in (
        (st.warning, [late, *(whose + reason for reason in sentences.reasons(table))]),
        (st.info, notices),
    ):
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
            figure = timing.finish_figure(
                known.levels, table.beta, known.times.deadline if known.times else table.deadline, _CHART_HEIGHT
            )
        else:
            figure = timing.moved_figure(known.levels, table.beta, _CHART_HEIGHT)
        slot.chart(figure, "finish", "The finish against confidence", is_final)

    for level in _LEVELS if len(network.arcs) <= _MOST_ARCS_FOR_ALL_LEVELS else _LEVELS[:3]:
        if abs(level - table.beta) < 0.045:  # its label would cover that of the user's own
            continue
        with progress.bar(f"Adding {percent(level)} confidence", partial(show, is_final=False)):
            if found := results.if_any(
                results.over_time, network, level, known.answer, None if finishes else table.deadline, table.storage
            ):
                known.levels[level] = found
    show(is_final=True)
