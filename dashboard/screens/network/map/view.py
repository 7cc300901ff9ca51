"""The map with its tools, the search for a street, and the panel beside it."""

from typing import Any

import numpy as np
import streamlit as st

from dashboard import results
from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, frame
from dashboard.parts.names import names_like
from dashboard.screens.network.map import finding, forms, map_selection
from dashboard.screens.network.map.map_selection import AREA, CLOSE, EXIT, SELECT, STORE, MapSelection
from dashboard.screens.network.tables import history_buttons
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network
from solver.arrays import Floats
from solver.network.areas import population, ready_minute
from solver.network.closures import Closure, closures, count_roads
from solver.network.globe import places, project
from solver.phrase import Phrase
from solver.readable import counted, number, quoted
from solver.words.language.terms import in_terms, terms_of

_HEIGHT = 480
_MOST_LISTED = 8
_LEAST_FOCUS = 500  # metres across, so that a short street is shown among its neighbours
_TOOLS = {
    SELECT: ("near_me", "Select", Phrase("Click {an arc}, a junction, {a store} or an area to change it.")),
    AREA: ("lasso_select", "Outline an area", f"Drag round the area to clear, {forms.OUTLINING}"),
    STORE: ("add_home", Phrase("Add {a store}"), Phrase("Click where the {store} is.")),
    EXIT: ("logout", Phrase("{Sinks}"), Phrase("Click a junction to make it {a sink}, or {a sink} to unmake it.")),
    CLOSE: ("block", Phrase("Close {arcs}"), Phrase("Drag round the place whose {arcs} close, {}", forms.OUTLINING)),
}


def show_marking(network: Network) -> None:
    selection = map_selection.current()
    has_areas = network.purpose in ("", "evacuation")
    tools = [tool for tool in map_selection.TOOLS if tool != AREA or has_areas]
    if selection.is_finished:
        workspace.set_widget(map_selection.TOOL_KEY, SELECT)
        selection.is_finished = False
    elif workspace.widget_value(map_selection.TOOL_KEY) not in tools:
        first = AREA if has_areas and not network.nodes.is_source.any() else SELECT
        workspace.set_widget(map_selection.TOOL_KEY, first)
    with st.container(horizontal=True, gap="xsmall", horizontal_alignment="distribute"):
        st.segmented_control(
            "Tool",
            tools,
            format_func=lambda tool: _label(network, tool),
            key=map_selection.TOOL_KEY,
            required=True,
            on_change=selection.choose,
            label_visibility="collapsed",
        )
        with st.container(horizontal=True, gap="xsmall", width="content"):
            history_buttons()
    (left, share), (right, _) = charts.side_by_side(0.73, 0.27)
    with right, st.container(gap="xsmall"):
        found = _search(network)
        if selection.problem:
            st.error(literal.markdown(selection.problem))
        if selection.note:
            st.info(literal.markdown(selection.note))
        if selection.chosen is None or isinstance(selection.chosen, finding.MarkedArea):  # reshaping may raise some
            _doubts(selection)
        if selection.chosen is not None:
            forms.show_form(selection, network)
        else:
            _summary(selection, network)
    with left:
        _map(selection, network, found, charts.column_width(share))


def _label(network: Network, tool: str) -> str:
    icon, name, _ = _TOOLS[tool]
    name = "Exits" if tool == EXIT and network.purpose == "evacuation" else in_terms(network, name)
    return f":material/{icon}: {name}"


def _search(network: Network) -> str:
    """The name that was found, if any."""
    label = "Find a street" if network.purpose in ("", "evacuation") else "Find by name"
    typed = st.text_input(
        label, key="map_search", placeholder=label, label_visibility="collapsed", icon=":material/search:"
    )
    typed = typed.strip()
    names = names_like(network, typed) if typed else []
    if typed and not names:
        st.caption(literal.markdown(f"Nothing on this map is called {quoted(typed)}."))
    if names and (len(names) > 1 or names[0] != typed):
        return st.selectbox("Matches", names, label_visibility="collapsed")
    return names[0] if names else ""


def _doubts(selection: MapSelection) -> None:
    st.html('<style>[class*="st-key-map_"] button[kind="tertiary"] { text-align: left; min-height: 0; }</style>')
    for doubt in selection.open_doubts():
        about: dict[str, Any] = {"icon": ":material/warning:", "on_click": selection.choose, "args": [doubt]}
        st.button(f":orange[**{forms.DOUBTS[doubt.key]}**]", key=f"map_doubt_{doubt.key}", type="tertiary", **about)


def _summary(selection: MapSelection, network: Network) -> None:
    nodes, tool = network.nodes, map_selection.tool()
    (st.caption if tool == SELECT and network.areas else st.info)(in_terms(network, _TOOLS[tool][2]))
    for i, area in enumerate(network.areas):
        ready = ready_minute(network, area.name)
        facts = f"{number(population(network, area.name))} {network.unit or 'people'}"
        facts += f", ready at minute {number(ready)}" if ready else ""
        _entry(selection, f"area_{i}", area.name, facts, "lasso_select", finding.MarkedArea(area.name))
    if network.areas:
        beyond = f"{number(network.safe_distance)} m or more outside" if network.safe_distance else "just outside"
        _entry(selection, "exits", counted(int(nodes.is_sink.sum()), "exit"), beyond, "logout", map_selection.Exits())
    stores = np.flatnonzero(nodes.is_store).tolist()
    for node in stores if len(stores) <= _MOST_LISTED else ():
        room = number(nodes.storage.at(workspace.beta())[node])
        _entry(selection, f"store_{node}", nodes.id[node], f"room for {room}", "home", finding.Node(node))
    listed = results.cached(network, "closures", lambda: closures(network))
    for i, closure in enumerate(listed[:_MOST_LISTED]):
        _closure_entry(selection, network, f"closure_{i}", closure)
    if rest := listed[_MOST_LISTED:]:
        st.caption(f"{counted(len(rest), 'later closure')}: click one on the map.")
    if nodes.is_source.any() and nodes.is_sink.any():
        if network.period:
            frame.link("Time", "How long does it take?")
        frame.link("Plan", "See the plan")


def _closure_entry(selection: MapSelection, network: Network, key: str, closure: Closure) -> None:
    names = {network.arcs.name[arc] for arc in closure.arcs}
    roads = counted(count_roads(network, closure.arcs), terms_of(network).arc)
    when = f"closed from minute {number(closure.closes)}" if closure.closes else "closed now"
    when += f", until minute {number(closure.reopens)}" if np.isfinite(closure.reopens) else ""
    icon = "hourglass_bottom" if closure.closes else "block"
    _entry(selection, key, (len(names) == 1 and names.pop()) or roads, when, icon, closure)


def _entry(selection: MapSelection, key: str, name: str, facts: str, icon: str, chosen: map_selection.Chosen) -> None:
    label = f"**{literal.markdown(literal.shortened(name, 30))}**: {literal.markdown(facts)}"
    st.button(
        label, key=f"map_{key}", icon=f":material/{icon}:", type="tertiary", on_click=selection.choose, args=[chosen]
    )


def _map(selection: MapSelection, network: Network, found: str, width: float) -> None:
    beta = workspace.beta()
    figure = results.cached(
        network, ("marking", beta, width), lambda: network_figure(Scene.of_network(network, beta), width, _HEIGHT)
    )
    sought = [project(line) for line in finding.lines_named(network, found)] if found else []
    selection.moves, selection.sought = selection.moves + (found != selection.sought), found
    chosen = [project(line) for line in map_selection.highlight(network, selection.chosen)]
    outlining = map_selection.tool() in (AREA, CLOSE) or isinstance(selection.chosen, map_selection.Redrawing)
    area = selection.chosen if isinstance(selection.chosen, finding.MarkedArea) else None
    rings = forms.draggable_corners(network, area.name) if area else []
    marking = {
        "pick": "outline" if outlining else "point",
        "corners": [project(np.array(ring)).round(3).tolist() for ring in rings],
        "place": str(places(network)[0]),  # marks are added at the end, so the first node stands for the town
        "highlight": [line.round(1).tolist() for line in chosen + sought],
        "focus": {"number": selection.moves, "extent": _around(np.concatenate(sought))} if sought else None,
        "client": selection.inbox.client,
        "done": selection.inbox.done,
    }
    charts.show(figure, map_selection.MAP_KEY, "The map, to mark areas on", marking, map_selection.receive_picks)


def _around(points: Floats) -> dict[str, float]:
    low, high = points.min(axis=0), points.max(axis=0)
    middle, half = (low + high) / 2, np.maximum(0.65 * (high - low), _LEAST_FOCUS / 2)
    (left, bottom), (right, top) = (middle - half).tolist(), (middle + half).tolist()
    return {"left": left, "bottom": bottom, "right": right, "top": top}
