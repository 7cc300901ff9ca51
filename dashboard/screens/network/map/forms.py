"""The form beside the map for whatever has been picked."""

import math
from collections.abc import Callable, Container, Mapping
from functools import partial
from itertools import count
from typing import Any

import numpy as np
import streamlit as st

from dashboard.screens.network.map.finding import MarkedArea, Node, Road
from dashboard.screens.network.map.form import Form
from dashboard.screens.network.map.map_selection import Exits, MapSelection, NewArea, NewClosure, NewStore, Redrawing
from dashboard.style import literal
from solver import Network
from solver.formats.maps.places.doubts import keep_cut_off
from solver.formats.tabular.doubts import Doubt
from solver.network import areas, marking
from solver.network.closures import Closure, close_arcs, count_roads
from solver.network.editing import edited
from solver.network.shapes import Line
from solver.network.streets import BARRIER
from solver.phrase import Phrase
from solver.readable import counted, listing, number
from solver.words.language.terms import in_terms, phrased, terms_of

_ESTIMATE = "A number, or an estimate such as Z(400, 600, 700): lowest, middle, highest."
_MOST_PEOPLE = 10**9
_MOST_DRAGGED = 300  # corners
_ROAD_TIMES = ("time", "closes", "reopens")
OUTLINING = "or click its corners and then the first one again. Esc starts over."
DOUBTS = {
    "trapped": "Some streets reach no exit",
    "no exit": "There is no exit",
    "near exits": "An exit is at the very edge",
    "pockets": "Some roads out lead nowhere",
    "far": "A place is far from any road",
    "stranded": "A place is on an island",
    "unreachable": "A place is cut off",
    "beyond": "A shelter lies beyond the exits",
}
_AS_ROLE = {"supply": Phrase("As {a source}, it has"), "demand": Phrase("As {a sink}, it takes at most")}


def show_form(selection: MapSelection, network: Network) -> None:
    form = Form(selection)
    match selection.chosen:
        case NewArea(outline):
            _new_area(form, network, [tuple(map(tuple, outline.tolist()))])
        case MarkedArea(name):
            _area(form, network, name, lambda: selection.choose(Redrawing(name)))
        case Redrawing(name):
            with form.titled(f"Draw {name} again"):
                st.caption(f"Drag round it, {OUTLINING}")
        case Exits():
            _exits(form, network)
        case Doubt() as doubt:
            _doubt(form, network, doubt, lambda: selection.accept(doubt))
        case NewStore() as store:
            _new_store(form, network, store)
        case Node(node) if network.nodes.is_store[node]:
            _store(form, network, node)
        case Node(node):
            _node(form, network, node)
        case Road(arcs):
            _road(form, network, arcs)
        case NewClosure(arcs):
            _closure(form, network, Closure(0, math.inf, arcs), is_new=True)
        case Closure() as closure:
            _closure(form, network, closure, is_new=False)


def _free_name(noun: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{noun.capitalize()} {number}") not in taken)


def _area_fields(form: Form, network: Network, name: str, people: int | None, ready: float) -> None:
    form.text("name", "Name", name)
    label = literal.markdown(f"{(network.unit or 'people').capitalize()} in it")
    st.number_input(label, 1, _MOST_PEOPLE, people, 100, key=form.key("people"), placeholder="How many?")
    tip = "How long they need to be warned and to get ready. Nobody leaves before."
    form.minutes("ready", "Ready at minute", ready, help=tip)


def _new_area(form: Form, network: Network, outline: list[Line]) -> None:
    def marked() -> Network:
        people = form.needed("people", "how many are in it")
        return areas.mark_area(network, form["name"], outline, there if people == shown else people, form["ready"] or 0)

    taken = areas.living_in(network, outline)
    there, names = areas.people_at(network, taken), dict.fromkeys(network.nodes.area[i] for i in taken.tolist())
    shown = round(there) if 1 <= there <= _MOST_PEOPLE else None
    with form.titled("A new district" if names else "A new area to clear"):
        if names:
            told = f"{number(there)} of {listing(list(names), 2)} live here. They become this district's."
            st.caption(literal.markdown(f"{told} Another number replaces them."))
        name = _free_name("district" if names else "area", {area.name for area in network.areas})
        _area_fields(form, network, name, shown, float(network.nodes.ready[taken].max(initial=0)))
        form.button("Add the area", marked, lambda: f"add {form['name']}")


def _area(form: Form, network: Network, name: str, redraw: Callable[[], None]) -> None:
    def changed() -> Network:
        typed = form.needed("people", "how many are in it")
        return areas.change_area(network, name, form["name"], people if typed == shown else typed, form["ready"] or 0)

    people, outline = areas.population(network, name), areas.area_named(network, name).outline
    shown = round(people) if 1 <= people <= _MOST_PEOPLE else None
    with form.titled(name):
        _area_fields(form, network, name, shown, areas.ready_minute(network, name))
        if draggable_corners(network, name):
            st.caption("Drag a corner to reshape it, or the middle of a side to add one.")
        if larger := areas.around(network, outline):
            st.caption(literal.markdown(f"If it is removed, its people go back to {larger[0].name}."))
        form.button("Change", changed, lambda: f"change {name}")
        form.link("Draw again", redraw)
        form.button("Remove", lambda: areas.remove_area(network, name), lambda: f"remove {name}")


def draggable_corners(network: Network, name: str) -> list[Line]:
    """None if there are too many to tell apart."""
    rings = [ring[: -1 if ring[0] == ring[-1] else None] for ring in areas.area_named(network, name).outline]
    return rings if sum(map(len, rings)) <= _MOST_DRAGGED else []


def _exits(form: Form, network: Network) -> None:
    with form.titled("The exits"):
        st.caption("They are the first junctions this far beyond every outline, on roads that go on.")
        label, metres = "Safe beyond the outline (metres)", float(network.safe_distance or 0)
        st.number_input(label, 0.0, 1e5, metres, 50.0, "%g", key=form.key("metres"))
        st.caption("A road that stops at the map's edge is no exit until you make it one, with the tool Exits.")
        form.button("Change", lambda: areas.with_safe_distance(network, form["metres"]), lambda: "move the exits")


def _doubt(form: Form, network: Network, doubt: Doubt, accept: Callable[[], None]) -> None:
    with form.titled(DOUBTS[doubt.key]):
        st.markdown(f"{literal.markdown(doubt.fact)} **{literal.markdown(doubt.question)}**")
        for answer in doubt.answers:
            if answer.changes:
                form.button(answer.label, partial(_answered, network, answer.changes), lambda: "answer a question")
            else:
                form.link(answer.label, accept)


def _answered(network: Network, changes: Mapping[str, Any]) -> Network:
    """What the same answer does to the reading of files."""
    for name in changes.get("sinks", ()):
        network = _as_sink(network, network.nodes.index[name])
    network = keep_cut_off(network) if changes.get("keep_cut_off") else network
    return areas.with_safe_distance(network, changes["safe_distance"]) if "safe_distance" in changes else network


def _as_sink(network: Network, store: int) -> Network:
    return marking.with_role(network, store, "sink", network.nodes.storage[store].written())


def _room(network: Network) -> str:
    return "Beds" if network.purpose == "evacuation" else terms_of(network).room.capitalize()


def _new_store(form: Form, network: Network, store: NewStore) -> None:
    def added() -> Network:
        return marking.add_store(network, form["name"], store.point, form.needed("room", "how much it holds"))

    with form.titled(phrased(network, "A new {store}")):
        form.text("name", "Name", _free_name(terms_of(network).store, network.nodes.index))
        form.text("room", _room(network), placeholder="How many?", help=_ESTIMATE)
        form.button(phrased(network, "Add the {store}"), added, lambda: f"add {form['name']}")


def _store(form: Form, network: Network, node: int) -> None:
    def changed() -> Network:
        room = form.needed("room", "how much it holds")
        return edited(network, {node: {"id": form.needed("name", "a name"), "storage": room}})

    name = network.nodes.id[node]
    with form.titled(name):
        form.text("name", "Name", name)
        form.text("room", _room(network), network.nodes.storage[node].written(), help=_ESTIMATE)
        form.button("Change", changed, lambda: f"change {name}")
        form.button("Remove", lambda: marking.remove_store(network, node), lambda: f"remove {name}")
        form.button(phrased(network, "Make it {a sink}"), lambda: _as_sink(network, node), lambda: f"change {name}")


def _node(form: Form, network: Network, node: int) -> None:
    def changed() -> Network:
        role = form["role"]
        amount = {"source": form["supply"], "sink": form["demand"]}.get(role)
        return marking.with_role(network, node, role, amount)

    record, terms = network.nodes.record(node), terms_of(network)
    roles = ["junction", "source", "sink"]
    with form.titled(record["id"]):
        role = roles.index(network.nodes.role(node))
        st.radio("Role", roles, role, lambda name: getattr(terms, name).capitalize(), key=form.key("role"))
        for field, label in _AS_ROLE.items():
            form.text(field, in_terms(network, label), record.get(field, ""), placeholder="unlimited", help=_ESTIMATE)
        form.button("Change", changed, lambda: f"change {record['id']}")


def _road(form: Form, network: Network, arcs: tuple[int, ...]) -> None:
    records = {arc: network.arc_record(arc) for arc in arcs}
    first = records[arcs[0]]
    name = first.get("name") or network.arc_label(arcs[0])

    def changed() -> Network:
        changes = {}
        for arc, record in records.items():
            change = {"capacity": form.needed(f"capacity_{arc}", "a capacity, or 0 to close it")}
            change |= {field: form[field] for field in _ROAD_TIMES if form[field] != str(first.get(field, ""))}
            if "time" in change and record.get("cost") == record.get("time") and network.arcs.time.any():
                change["cost"] = change["time"]
            if record.get("closes") == record["capacity"] == 0 and change["capacity"] != "0":
                change.setdefault("closes", None)  # as roads were closed once: a capacity opens it again
            changes[arc] = change
        return edited(network, arcs=changes)

    with form.titled(name):
        for arc, record in records.items():
            way = "each way" if record.get("two_way") else f"to {literal.shortened(record['to'], 30)}"
            form.text(f"capacity_{arc}", literal.markdown(f"Capacity {way}"), record["capacity"], help=_ESTIMATE)
        if first.get("road_form") == BARRIER and not first["capacity"]:
            st.caption("A bollard, a block or a locked gate shuts it. If a crew opens it, give it a capacity.")
        form.text("time", "Minutes to cross", first.get("time", ""), placeholder="0")
        with st.container(horizontal=True, wrap=False):
            form.text("closes", "Closes at minute", first.get("closes", ""), placeholder="never")
            form.text("reopens", "Reopens at", first.get("reopens", ""), placeholder="never")
        form.button("Change", changed, lambda: f"change {name}")
        if not network.arcs.shut[list(arcs)].all():
            form.button("Close now", lambda: close_arcs(network, arcs, 0), lambda: f"close {name}")
        if any("closes" in record and record["capacity"] for record in records.values()):
            form.button("Keep open", lambda: close_arcs(network, arcs, None), lambda: f"open {name}")


def _closure(form: Form, network: Network, closure: Closure, is_new: bool) -> None:
    def closed() -> Network:
        return close_arcs(network, arcs, form.needed("minute", "the minute, or 0 for now"), form["reopens"])

    arcs, noun = closure.arcs, terms_of(network).arc
    these = counted(count_roads(network, arcs), noun)
    with form.titled(f"Close {these}" if is_new else f"The closure of {these}"):
        if names := sorted({network.arcs.name[arc] for arc in arcs} - {""}):
            st.caption(literal.markdown(listing([literal.shortened(name, 30) for name in names], 4)))
        with st.container(horizontal=True, wrap=False):
            form.minutes("minute", "At minute", closure.closes)
            form.minutes("reopens", "Until minute", closure.reopens, placeholder="for good")
        st.caption("0 is now, and counts in every answer. Other minutes count on the Time screen only.")
        if is_new and (earlier := [arc for arc in arcs if np.isfinite(network.arcs.closes[arc])]):
            first = number(network.arcs.closes[earlier].min())
            st.caption(
                f"This replaces the closure of {counted(count_roads(network, earlier), noun)} from minute {first}."
            )
        form.button("Close" if is_new else "Change", closed, lambda: f"close {these}")
        if not is_new:
            form.button("Remove", lambda: close_arcs(network, arcs, None), lambda: f"open {these}")
