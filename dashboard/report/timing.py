"""The report's answer over time: its words, figures and tables."""

from typing import NamedTuple

import plotly.graph_objects as go

from dashboard import results
from dashboard.figures.charts.timing import arrivals_figure, clearance_figure, origins_figure
from dashboard.figures.network.route_map import residents_map
from solver import Network, NetworkError, UnboundedError
from solver.shortfall import groups
from solver.table import Table
from solver.timing import RoutePlan, TimedResult
from solver.words.language.terms import in_terms
from solver.words.time import clearance, departure_table, route_tables, sentences
from solver.words.time.clearance import BEST, POSTS, UNDIRECTED, Clearance
from solver.words.time.methods import method_of

_MOST_BARS = 20
_MOST_ARCS_IN_MAPS = 12_000
_MOST_LINES = 40  # in the section; each source's own page has more of its own
_LINES_EACH, _LINES_BESIDE_A_MAP, _LINES_ON_A_PAGE = 6, 8, 16


class Timing(NamedTuple):
    table: TimedResult
    without: TimedResult | None
    quickest: TimedResult | None  # without the deadline, if there is one
    origins: list[departure_table.Origin]
    lines: list[departure_table.Departure]
    times: Clearance | None = None  # the three, if they are told; `answer` says which the `table` is
    answer: str = BEST

    @property
    def headline(self) -> str:
        if self.times:
            return f"{clearance.headline(self.times)} {clearance.in_time(self.times)}".strip()
        return sentences.headline(self.table, self.without, self.quickest)

    @property
    def title(self) -> str:
        """Of the answer that the figures and tables show."""
        return (
            f"{method_of(self.table).name}: {self.times.named()[self.answer][0].lower()}"
            if self.times
            else "The timetable"
        )

    @property
    def posts(self) -> Table | None:
        directed = self.times.directed if self.times else None
        return route_tables.posts_table(directed) if directed and directed.posts_used else None

    @property
    def caveats(self) -> list[str]:
        table = self.table
        if not self.times:
            return [*sentences.caveats(table), *sentences.notices(table), sentences.unlike_plan(table.network)]
        own = [sentences.headline(table, self.without, self.quickest), *clearance.explained(table), self.assumption]
        return list(
            filter(None, [*own, *sentences.reasons(table), sentences.destinations(table), sentences.queues(table)])
        )

    @property
    def limits(self) -> list[str]:
        return list(filter(None, [method_of(self.table).accuracy, *sentences.notices(self.table)]))

    @property
    def routes(self) -> RoutePlan | None:
        """Those of the residents' map."""
        return self.table if isinstance(self.table, RoutePlan) and self.table.total else None

    @property
    def assumption(self) -> str:
        return method_of(self.table).assumption

    def listing(self) -> Table:
        several = len(self.origins) > 1
        most = _LINES_EACH if several and len(self.lines) > _MOST_LINES else _MOST_LINES
        # The residents' map has every exit already.
        lines = departure_table.in_brief(self.lines, min(most, _LINES_BESIDE_A_MAP) if self.routes else most)
        shown = departure_table.first_origins(lines, _MOST_LINES)
        rest = " It is cut short here, after those with the most left or the last to be cleared."
        note = departure_table.how_to_read(shown) + rest * (len(shown) < len(lines))
        return departure_table.departures_table(self.table.network, shown, several)._replace(note=note)

    def for_origin(self, name: str) -> tuple[str, Table]:
        """A source's or an area's own sentence and lines."""
        origin = next(origin for origin in self.origins if origin.name == name)
        lines = departure_table.in_brief([line for line in self.lines if line.origin == name], _LINES_ON_A_PAGE)
        table = departure_table.departures_table(self.table.network, lines, with_origin=False)
        return sentences.for_origin(self.table, origin), table._replace(note=departure_table.how_to_read(lines))

    def figures(self, width: int) -> dict[str, go.Figure]:
        if not self.table.total:
            return {}
        drawn = {
            "arrivals": clearance_figure(self.times, self.answer, self.without, width, 260)
            if self.times
            else arrivals_figure(self.table, self.without, self.quickest, width, 260),
            "departures": origins_figure(self.table, self.origins[:_MOST_BARS], width),
        }
        if self.routes:
            drawn["residents"] = residents_map(self.routes, width, 620 if self.routes.network.areas else 400)
        return {name: figure.update_layout(width=width, font_size=11) for name, figure in drawn.items()}

    def origin_figures(self, width: int) -> dict[str, go.Figure]:
        """The residents' map with each origin's routes picked out. A city's is too large to repeat."""
        routes, nodes = self.routes, self.table.network.nodes
        if not routes or len(self.origins) * len(routes.network.arcs) > _MOST_ARCS_IN_MAPS or len(self.origins) > 40:
            return {}
        starts = {group.name: group.nodes.tolist() for group in groups(routes.network)}
        height = 520 if len(nodes) > 20 else 340
        return {
            f"origin-{i}": residents_map(routes, width, height, starts[origin.name]).update_layout(width=width)
            for i, origin in enumerate(self.origins, 1)
        }


def gather_timing(
    network: Network, beta: float, deadline: float | None, storage: bool, answer: str
) -> tuple[Timing | None, str]:
    """Where there is none, the words say why. A network without times needs no words."""
    if not (network.period and (network.arcs.time.any() or deadline is not None)):
        return None, ""
    try:
        times = list(results.clearance(network, beta, deadline, storage))[-1] if clearance.applies(network) else None
        answer = POSTS if network.posts and answer == UNDIRECTED else answer  # those that are staffed are followed
        answer = BEST if not times else answer if answer in times.named() else UNDIRECTED
        table = times.named()[answer][1] if times else results.timetable(network, beta, deadline, storage)
    except (NetworkError, UnboundedError) as error:
        return None, f"No timetable could be made. {in_terms(network, error)}"
    quickest = None if table.deadline is None else results.if_any(results.timetable, network, beta, None, storage)
    return Timing(table, results.without_storage(table, answer), quickest, *results.overview(table), times, answer), ""
