"""An answer over time as a table of departures: how many, from when until when, by which roads, to where."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

import numpy as np

from solver.cautious import is_countable
from solver.network import Network
from solver.network.areas import whole_shares
from solver.readable import counted, listing, number
from solver.shortfall import Group, groups
from solver.table import Table
from solver.timing import TimedResult
from solver.words.language.directions import by_roads, is_driveway
from solver.words.language.durations import duration, span
from solver.words.language.terms import terms_of
from solver.words.time.methods import method_of

T = TypeVar("T")
Overview = tuple[list["Origin"], list["Departure"]]
Trip = Any  # a row of `TimedResult.trips`

_SHORT_BREAK = 0.1  # of the whole time: a route that is idle for less is told as one spell
_MOST_STREETS = 2
_MOST_ROUTES = 12


class Departure(NamedTuple):
    """One line of the timetable. `origin` is a source or an area, and `streets` say where in an area."""

    origin: str
    amount: float
    start: float
    end: float
    first_arrival: float
    last_arrival: float
    destination: str
    stored: bool
    route: str
    summed: bool  # whether it stands for several routes
    streets: str = ""
    queue: str = ""
    is_order: bool = True


class Origin(NamedTuple):
    """A source, or all those of an area. Its times are NaN if nothing leaves."""

    name: str
    is_area: bool
    moved: float
    left: float
    first_departure: float
    last_departure: float
    last_arrival: float


def how_much(network: Network) -> str:
    return "how many" if is_countable(network) else "how much"


def counts_heads(result: TimedResult) -> bool:
    """Whether amounts are told in whole numbers. Small ones may be thousands, and keep their decimals."""
    return is_countable(result.network) and result.total + result.left >= 100


def left(result: TimedResult, amount: float) -> float:
    """Part of a person left behind is a person."""
    return math.ceil(amount - 1e-6) if counts_heads(result) else amount


def moved(result: TimedResult, amount: float) -> float:
    return math.floor(amount + 1e-6) if counts_heads(result) else amount


def told_parts(result: TimedResult, amounts: Sequence[float], whole: float) -> Sequence[float]:
    """Whole people, if they are counted so, who add up to the `whole` that has been told."""
    if not (counts_heads(result) and any(amounts)):
        return amounts
    return whole_shares(int(whole), np.array(amounts, dtype=float))


def told_trips(result: TimedResult) -> Any:
    """The trips, with each one's amount as it is `told`."""
    return result.trips.assign(told=result.whole_counts.trips if counts_heads(result) else result.trips["amount"])


def told_sources(result: TimedResult) -> Any:
    """The sources, in whole people if they are counted so."""
    if not counts_heads(result):
        return result.sources
    sources, trips, nodes = result.sources, told_trips(result), result.network.nodes
    start = np.array([nodes.index[path[0]] for path in trips["path"]], dtype=np.int64)
    delivered, stored = (
        np.bincount(start, trips["told"] * (trips["ends"] == end), len(nodes))[nodes.is_source]
        for end in ("sink", "storage")
    )
    gone, stuck = delivered + stored, result.whole_counts.left[nodes.is_source]
    supply = np.where(np.isinf(sources["supply"]), np.inf, gone + stuck)
    return sources.assign(supply=supply, moved=gone, delivered=delivered, stored=stored, left=stuck)


def origins(result: TimedResult, by_area: bool = True) -> list[Origin]:
    """Those with most left first, and then the last to be safe."""
    nodes, sources = result.network.nodes, told_sources(result)
    rows = sources.set_index("id").reindex(nodes.id)[list(Origin._fields[2:])].to_numpy(dtype=float)

    def origin(group: Group) -> Origin:
        moved, left, first, *last = rows[group.nodes].T
        times = np.fmin.reduce(first), *map(np.fmax.reduce, last)
        return Origin(group.name, group.is_area, *map(float, (moved.sum(), left.sum(), *times)))

    alone = (Group(name, np.array([nodes.index[name]]), False) for name in sources["id"])
    found = list(map(origin, groups(result.network) if by_area else alone))
    return sorted(found, key=lambda one: (-one.left, -np.nan_to_num(one.last_arrival)))


def overview(result: TimedResult, by_area: bool = True, every_route: bool = False) -> Overview:
    """The origins, and in the same order a line for each spell on each route, whatever its changes of pace.

    An area has its lines by destination. So has a source with too many routes to read out, unless `every_route`.
    """
    network, nodes = result.network, result.network.nodes
    starting: dict[tuple[str, bool], list[Trip]] = defaultdict(list)
    for trip in told_trips(result).itertuples():
        area = nodes.area[nodes.index[trip.path[0]]] if by_area else ""
        starting[area or trip.path[0], bool(area)].append(trip)
    pause = max(1.5 * result.resolution, _SHORT_BREAK * result.finish)
    found, departures = origins(result, by_area), []
    for origin in found:
        trips = starting[origin.name, origin.is_area]
        spells = [spell for route in grouped(trips, lambda trip: trip.arcs) for spell in _spells(route, pause)]
        if origin.is_area or (len(spells) > _MOST_ROUTES and not every_route):
            spells = grouped(trips, lambda trip: trip.path[-1])
        lines = [_line(network, origin, spell)._replace(amount=sum(trip.told for trip in spell)) for spell in spells]
        if not method_of(result).gives_orders:
            lines = [line._replace(queue="", is_order=False) for line in lines]
        lines.sort(key=lambda line: (math.floor(line.start + 1e-6), -line.amount))
        departures += [line for line in lines if line.amount]
    return found, departures


def grouped(items: Iterable[T], key: Callable[[T], object]) -> list[list[T]]:
    found = defaultdict(list)
    for item in items:
        found[key(item)].append(item)
    return list(found.values())


def _amount(trips: Sequence[Trip]) -> float:
    return sum(trip.amount for trip in trips)


def _totals(parts: Sequence[Trip | Departure]) -> tuple[float, float, float, float, float]:
    """The amount and the four times of a line for all of these."""
    leave = min(part.start for part in parts), max(part.end for part in parts)
    arrive = min(part.first_arrival for part in parts), max(part.last_arrival for part in parts)
    return _amount(parts), *leave, *arrive


def _spells(trips: list[Trip], pause: float) -> list[list[Trip]]:
    spells: list[list[Trip]] = []
    end = -math.inf
    for trip in sorted(trips, key=lambda trip: trip.start):
        if trip.start > end + pause:
            spells.append([])
        spells[-1].append(trip)
        end = max(end, trip.end)
    return spells


def _line(network: Network, origin: Origin, trips: Sequence[Trip]) -> Departure:
    wait, place = max((wait, stop) for trip in trips for wait, stop in zip(trip.waits, trip.path[1:], strict=True))
    return Departure(
        origin.name,
        *_totals(trips),
        trips[0].path[-1],
        trips[0].ends == "storage",
        _last_stretch(network, trips) if origin.is_area else _main_route(network, trips),
        any(trip.arcs != trips[0].arcs for trip in trips),
        _streets(network, trips) if origin.is_area else "",
        f"up to {duration(wait)} at {place}" if wait >= 1 else "",
    )


def _main_route(network: Network, trips: Sequence[Trip]) -> str:
    routes = grouped(trips, lambda trip: trip.arcs)
    main = max(routes, key=_amount)
    way = by_roads(network, main[0].path, main[0].arcs)
    if len(routes) == 1:
        return way
    return f"{_amount(main) / _amount(trips):.0%} by {way}; the rest by {counted(len(routes) - 1, 'other route')}"


def _last_stretch(network: Network, trips: Sequence[Trip]) -> str:
    """What most of these trips share. It begins with … unless it is the whole of every one of them."""
    half, sharing, length = _amount(trips) / 2, trips, 0
    least = 1 + is_driveway(network, trips[0].arcs[-1])  # one real road
    while True:
        amounts: Counter[int] = Counter()
        for trip in sharing:
            if len(trip.arcs) > length:
                amounts[trip.arcs[-1 - length]] += trip.amount
        if not amounts or (length >= least and max(amounts.values()) < half):
            break
        arc = amounts.most_common(1)[0][0]
        sharing = [trip for trip in sharing if len(trip.arcs) > length and trip.arcs[-1 - length] == arc]
        length += 1
    whole = len(sharing) == len(trips) and all(len(trip.arcs) == length for trip in trips)
    return "… → " * (not whole) + by_roads(network, sharing[0].path[-1 - length :], sharing[0].arcs[-length:])


def _streets(network: Network, trips: Sequence[Trip]) -> str:
    amounts: Counter[str] = Counter()
    for trip in trips:
        amounts[network.arcs.name[trip.arcs[0]] or trip.path[0]] += trip.amount
    return listing([name for name, _ in amounts.most_common()], _MOST_STREETS)


def _pace(line: Departure) -> str:
    """On average, to two digits."""
    rate, unit = line.amount / max(line.end - line.start, 1e-9), "a minute"
    if line.end - line.start <= 1:
        return "at once"
    for factor, longer in ((60, "an hour"), (24, "a day")):
        rate, unit = (factor * rate, longer) if rate < 1 else (rate, unit)
    return f"{number(float(f'{rate:.2g}'))} {unit}"


def departures_table(network: Network, lines: Sequence[Departure], with_origin: bool = True) -> Table:
    """Times are hours and minutes from the start. A column with nothing in it is left out."""
    store = terms_of(network).store
    columns = {
        "From": [line.origin * with_origin for line in lines],
        how_much(network).capitalize(): [number(line.amount) for line in lines],
        "Leave": [span(line.start, line.end) for line in lines],
        "Pace": [_pace(line) * line.is_order for line in lines],
        "To": [
            line.destination + f" ({store})" * (line.stored and store not in line.destination.lower()) for line in lines
        ],
        "By": [line.route for line in lines],
        "Queue": [line.queue for line in lines],
        "Arrive": [span(line.first_arrival, line.last_arrival) for line in lines],
        "Starting in": [line.streets for line in lines],
    }
    headers = [name for name, cells in columns.items() if any(cells)]
    numeric = [i for i, name in enumerate(headers) if name.startswith("How")]
    unbroken = [i for i, name in enumerate(headers) if name in ("Leave", "Pace", "Arrive")]
    return Table(headers, list(zip(*(columns[name] for name in headers), strict=True)), numeric, unbroken)


def in_brief(lines: Sequence[Departure], most: int) -> list[Departure]:
    """At most so many lines for each origin: its smallest are summed up in a last one."""
    brief = []
    for origin, group in groupby(lines, key=lambda line: line.origin):
        own = list(group)
        small = sorted(own, key=lambda line: -line.amount)[most - 1 :] if len(own) > most else []
        brief += [line for line in own if line not in small]
        if small:
            goals = {line.destination for line in small}
            goal = (small[0].destination, small[0].stored) if len(goals) == 1 else (f"{len(goals):,} places", False)
            brief.append(
                Departure(
                    origin, *_totals(small), *goal, f"{len(small):,} smaller groups", True, is_order=own[0].is_order
                )
            )
    return brief


def first_origins(lines: Sequence[Departure], most: int) -> list[Departure]:
    """About so many lines. No origin is cut in two."""
    names = {line.origin for line in lines[:most]}
    return [line for line in lines if line.origin in names]


def how_to_read(lines: Sequence[Departure], in_full: str = "The workbook") -> str:
    pace = ", and a pace is an average" * any(line.is_order for line in lines)
    days = ", or from the start of the day" * any(line.last_arrival > 2 * 1440 for line in lines)
    notes = [f"Times are hours and minutes from the start{days}{pace}."]
    if any(line.route.startswith("…") for line in lines):
        notes.append("A route that begins with … is the last stretch, which most of that line share.")
    if any(line.summed for line in lines):
        notes.append(f"{in_full} has every route.")
    return " ".join(notes)


def sheet(result: TimedResult, by_area: bool = True) -> Table:
    """For a spreadsheet: amounts as numbers, and after the lines those who are left."""
    found, lines = overview(result, by_area, every_route=True)
    told = departures_table(result.network, lines)
    rows = [[row[0], line.amount, *row[2:]] for row, line in zip(told.rows, lines, strict=True)]
    rows += [[one.name, left(result, one.left), terms_of(result.network).left] for one in found if one.left]
    headers = told.headers or ["From", how_much(result.network).capitalize(), "Leave"]
    return Table(headers, [[*row, *[""] * (len(headers) - len(row))] for row in rows])
