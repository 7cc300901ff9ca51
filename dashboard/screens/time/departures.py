"""Who leaves when: a bar for each source or area, the timetable to read out, and its downloads."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard import results
from dashboard.figures.charts.timing import origins_figure
from dashboard.parts import charts, downloads, progress
from dashboard.parts.tables import show_wrapped
from dashboard.screens.time import files
from dashboard.style import literal
from solver.formats.output.geojson import timed_geojson
from solver.network.globe import is_geographic
from solver.timing import TimedResult
from solver.words.language.terms import phrased
from solver.words.time import departure_table, sentences
from solver.words.time.methods import method_of

_MOST_BARS = 24
_MOST_LINES = 30
_LINES_EACH = 8
_FILE_SOLVES = 100


def show_departures(result: TimedResult) -> None:
    network = result.network
    with progress.bar("Writing the table"):
        origins, lines = results.overview(result)
    figure = origins_figure(result, origins[:_MOST_BARS], charts.column_width())
    charts.show(figure, "departures", "When each is on the move, from first departure to last arrival")
    if len(origins) > _MOST_BARS:
        which = phrased(network, "{sources}")
        st.caption(f"The {_MOST_BARS} of {len(origins):,} {which} with the most left, or the last to be cleared.")
    name = _chosen(result, origins)
    if name and name not in {origin.name for origin in origins}:
        with progress.bar("Writing the table street by street"):
            origins, lines = results.overview(result, by_area=False)
    if name or len(origins) == 1:
        origin = next(origin for origin in origins if origin.name == name or not name)
        st.markdown(literal.markdown(f"{origin.name}: {sentences.for_origin(result, origin)}"))
        own = [line for line in lines if line.origin == origin.name]
        _show_lines(result, departure_table.in_brief(own, _MOST_LINES), False)
    else:
        _show_lines(result, lines if len(lines) <= _MOST_LINES else departure_table.in_brief(lines, _LINES_EACH), True)


def _show_lines(result: TimedResult, lines: list[departure_table.Departure], with_origin: bool) -> None:
    network, shown = result.network, departure_table.first_origins(lines, _MOST_LINES)
    if not shown:
        return
    show_wrapped(departure_table.departures_table(network, shown, with_origin), method_of(result).name)
    more = " For the rest, choose one above, or download it." * (len(shown) < len(lines))
    st.caption(literal.credited(f"{departure_table.how_to_read(shown)}{more}\n{network.credit}".strip()))


def _chosen(result: TimedResult, origins: Sequence[departure_table.Origin]) -> str | None:
    """A source, an area, or a junction in an area, which is how its streets are looked up."""
    corners = sorted(result.sources["id"][result.sources["area"] != ""])
    names = list(dict.fromkeys([*sorted(origin.name for origin in origins), *corners]))
    if len(names) < 2:
        return None
    hint = "Everywhere, or type a street" if corners else phrased(result.network, "All {sources}")
    return st.selectbox(f"{method_of(result).name} for", names, None, placeholder=hint, width=340)


def show_downloads(result: TimedResult) -> None:
    network = result.network

    def build(write: Callable[[TimedResult], bytes]) -> Callable[[], bytes]:
        return partial(results.run_unwatched, write, result, solves=_FILE_SOLVES)

    name = method_of(result).name
    offered = [("Excel workbook", ".xlsx", build(files.workbook)), (f"{name} (CSV)", ".csv", build(files.csv))]
    if is_geographic(network):
        offered.append((phrased(network, "Totals per {arc} (GeoJSON)"), ".geojson", build(timed_geojson)))
    downloads.menu(
        f"Download {name.lower()}", f"{downloads.file_stem(network)}-{name.lower()}-{result.beta * 100:.0f}", offered
    )
