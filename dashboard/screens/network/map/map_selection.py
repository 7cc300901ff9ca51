"""The tool in hand and what it has picked. Takes in the map's clicks and outlines, each exactly once."""

import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from dashboard import results
from dashboard.screens.network.inbox import Inbox, sentence
from dashboard.screens.network.map import finding
from dashboard.screens.network.map.finding import MarkedArea, Node, Road
from dashboard.session import workspace
from solver import Network, NetworkError
from solver.arrays import Floats
from solver.formats.maps.places.doubts import marking_doubts
from solver.formats.tabular.doubts import Doubt
from solver.network.areas import reshape_area
from solver.network.closures import Closure
from solver.network.globe import places, unproject
from solver.network.marking import with_role
from solver.words.language.amounts import quantity
from solver.words.language.terms import phrased

MAP_KEY, TOOL_KEY = "marking_map", "map_tool"
SELECT, AREA, STORE, EXIT, CLOSE = TOOLS = ("select", "area", "store", "exit", "close")
_MOST_CORNERS = 5_000
_OPTION = re.compile(r" \(--[^()]*\)")  # as the command line settles it


class NewArea(NamedTuple):
    outline: Floats


class NewStore(NamedTuple):
    point: Floats


class NewClosure(NamedTuple):
    arcs: tuple[int, ...]


class Redrawing(NamedTuple):
    name: str  # of the area


class Exits:
    """All of them, whose distance from the outlines can be set."""


Chosen = Node | Road | MarkedArea | NewArea | NewStore | NewClosure | Closure | Redrawing | Exits | Doubt


@dataclass
class MapSelection:
    work: workspace.Workspace  # held here, since a run that is cut short ends at its next look into the session
    chosen: Chosen | None = None
    network: Network | None = None  # in which it was chosen: after an Undo, its positions mean something else
    tool: str = SELECT
    is_finished: bool = False  # a form has been applied, so the tool is put down
    form: str = ""  # in its form's keys, so that each choice starts from its own values
    problem: str = ""
    note: str = ""  # what the last change did besides what was asked
    accepted: set[str] = field(default_factory=set)  # the facts of the doubts that the user has let stand
    inbox: Inbox = field(default_factory=Inbox)
    sought: str = ""  # the street that the map was last moved to
    moves: int = field(default_factory=lambda: secrets.randbelow(10**9))

    def choose(self, chosen: Chosen | None = None, problem: str = "") -> None:
        self.chosen, self.problem, self.note = chosen, problem, ""
        self.network, self.form = self.work.network, secrets.token_hex(4)

    def change(self, make: Callable[[], Network], action: str) -> bool:
        """A refusal leaves the choice and its form as they are. A doubt that the change raises is asked at once."""
        before = self.work.network
        try:
            self.work.change(make(), action)
        except NetworkError as error:
            self.problem = "\n".join(sentence(_OPTION.sub("", problem.message)) for problem in error.problems[:3])
            return False
        known = {doubt.fact for doubt in doubts_of(before)}
        self.choose(next((doubt for doubt in self.open_doubts() if doubt.fact not in known), None))
        self.note = _moved(before, self.work.network)
        return True

    def open_doubts(self) -> list[Doubt]:
        return [doubt for doubt in doubts_of(self.work.network) if doubt.fact not in self.accepted]

    def accept(self, doubt: Doubt) -> None:
        self.accepted.add(doubt.fact)
        self.choose()


def doubts_of(network: Network) -> list[Doubt]:
    return results.cached(network, "marking doubts", lambda: marking_doubts(network))


def _moved(before: Network, after: Network) -> str:
    """Of a change of exits that made the same people start elsewhere."""
    if before.areas != after.areas or before.nodes.id != after.nodes.id:
        return ""
    old, new = (np.where(each.nodes.is_source, each.nodes.supply.at(0.5), 0) for each in (before, after))
    moved = np.maximum(old - new, 0).sum() if np.isfinite(old.sum()) and old.sum() == new.sum() else 0
    return f"{quantity(after, moved)} now start from other junctions of their area." if moved else ""


def current() -> MapSelection:
    selection = workspace.remembered("map_selection", lambda: MapSelection(workspace.current()))
    if selection.network is not selection.work.network:
        selection.choose()
    return selection


def tool() -> str:
    """A browser that missed the run which chose the tool reports none. Then the last one holds."""
    selection = current()
    selection.tool = workspace.widget_value(TOOL_KEY) or selection.tool
    return selection.tool


def receive_picks() -> None:
    match (workspace.widget_value(MAP_KEY) or {}).get("picks"):
        case {"client": str(client), "picks": list(picks)}:
            selection = current()
            for pick in selection.inbox.unread(client, picks):
                take(selection, tool(), pick)


def _on_globe(spots: Any) -> Floats | None:
    try:
        points = np.array(spots, dtype=float)
    except (TypeError, ValueError):
        return None
    usable = points.ndim == 2 and points.shape[1] == 2 and np.abs(points).max(initial=0) < 1e8
    return unproject(points).round(7) if usable else None


def _ring(spots: Any) -> Floats | None:
    return _on_globe(spots) if isinstance(spots, list) and 3 <= len(spots) <= _MOST_CORNERS else None


def take(selection: MapSelection, tool: str, pick: dict[str, Any]) -> None:
    network, chosen = workspace.current().network, selection.chosen
    match pick:
        case {"outline": spots} if (ring := _ring(spots)) is not None:
            if isinstance(chosen, Redrawing):
                _reshape(selection, network, chosen.name, [ring])
            else:
                _outlined(selection, network, tool, ring)
        case {"corners": list(given)} if isinstance(chosen, MarkedArea):
            if rings := [ring for ring in map(_ring, given) if ring is not None]:
                _reshape(selection, network, chosen.name, rings)
        case {"point": spot, "pixel": int(size) | float(size)} if size > 0 and (at := _on_globe([spot])) is not None:
            _clicked(selection, network, tool, at[0], size)


def _reshape(selection: MapSelection, network: Network, name: str, rings: list[Floats]) -> None:
    """The area stays chosen, so that the next corner can be dragged."""
    if selection.change(lambda: reshape_area(network, name, [ring.tolist() for ring in rings]), f"reshape {name}"):
        selection.choose(MarkedArea(name))


def _outlined(selection: MapSelection, network: Network, tool: str, ring: Floats) -> None:
    arcs = np.flatnonzero(finding.streets(network).touching([tuple(map(tuple, ring))]))
    if not arcs.size:
        selection.choose(problem=phrased(network, "There is no {arc} inside that outline. Draw it again."))
    elif tool in (AREA, CLOSE):
        selection.choose(NewArea(ring) if tool == AREA else NewClosure(tuple(arcs.tolist())))


def _clicked(selection: MapSelection, network: Network, tool: str, point: Floats, pixel: float) -> None:
    if tool == STORE:
        selection.choose(NewStore(point))
    elif tool != EXIT:
        selection.choose(finding.thing_at(network, point, pixel))
    elif (node := finding.junction_at(network, point, pixel)) is None:
        selection.choose(problem="There is no junction there. Click nearer to one.")
    else:
        role, verb = ("junction", "unmake") if network.nodes.is_sink[node] else ("sink", "make")
        action = phrased(network, "{} the {sink} {}", verb, network.nodes.id[node])
        if network.nodes.is_source[node] and not network.nodes.area[node]:
            advice = phrased(network, "This is {a source}. To give up its supply, change its role here.")
            selection.choose(Node(node), advice)
        else:
            selection.change(lambda: with_role(network, node, role), action)


def highlight(network: Network, chosen: Chosen | None) -> list[Floats]:
    """Lines of longitude and latitude. One of a single point is drawn as a ring."""
    match chosen:
        case Node(position):
            return [places(network)[[position]]]
        case NewStore(point):
            return [point[None]]
        case Road(arcs) | NewClosure(arcs) | Closure(_, _, arcs):
            return finding.lines_of(network, list(arcs[:_MOST_CORNERS]))
        case NewArea(outline):
            return [np.vstack([outline, outline[:1]])]
        case Exits():
            return list(places(network)[network.nodes.is_sink & ~np.isnan(network.nodes.x), None])
        case Doubt(points=points):
            return [np.array([point]) for point in points]
        case MarkedArea(name) | Redrawing(name):
            rings = (ring for area in network.areas if area.name == name for ring in area.outline)
            return [np.array([*ring, ring[0]]) for ring in rings]
    return []
