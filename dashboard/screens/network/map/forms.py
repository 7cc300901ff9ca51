"""The form beside the map, for whatever has been picked. Each makes one step that can be undone."""

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

import numpy as np
import streamlit as st

from dashboard.screens.network.map.finding import MarkedArea, Node, Road
from dashboard.screens.network.map.map_selection import Closure, MapSelection, NewArea, NewStore
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.network import areas, marking
from solver.network.editing import edited
from solver.phrase import Phrase
from solver.readable import counted, listing
from solver.words.language.terms import in_terms, phrased, terms_of

_ESTIMATE = "A number, or an estimate such as Z(400, 600, 700): lowest, middle, highest."
_MOST_PEOPLE = 10**9
_AS_ROLE = {"supply": Phrase("As {a source}, it has"), "demand": Phrase("As {a sink}, it takes at most")}


class Form:
    """Its buttons act in callbacks, so that the whole screen is drawn from the changed network."""

    def __init__(self, selection: MapSelection) -> None:
        self._selection, self._name = selection, f"map_{selection.form}"
        self._buttons: dict[str, Callable[[], None]] = {}

    def key(self, field: str) -> str:
        return f"{self._name}_{field}"

    def __getitem__(self, field: str) -> Any:
        value = workspace.widget_value(self.key(field))
        return value.strip() if isinstance(value, str) else value

    def needed(self, field: str, what: str) -> Any:
        if self[field] in (None, ""):
            raise NetworkError(f"Type {what}.")
        return self[field]

    def text(self, field: str, label: str, value: object = "", **more: Any) -> None:
        st.text_input(label, str(value), key=self.key(field), **more)

    def button(self, label: str, make: Callable[[], Network], action: Callable[[], str]) -> None:
        def submit() -> None:
            if self._name == f"map_{selection.form}":  # not once it has been cancelled
                selection.is_finished = selection.change(make, action())

        selection = self._selection
        self._buttons[label] = selection.work.once(submit)

    @contextmanager
    def titled(self, title: str) -> Iterator[None]:
        """The buttons follow the fields. The first is the main one."""
        with st.form(self._name, border=False), st.container(gap="xsmall"):
            st.markdown(f"**{literal.markdown(literal.shortened(title, 70))}**")
            yield
            with st.container(horizontal=True, gap="xsmall"):
                for position, (label, submit) in enumerate(self._buttons.items()):
                    st.form_submit_button(label, type="secondary" if position else "primary", on_click=submit)
                st.form_submit_button("Cancel", type="tertiary", on_click=self._selection.choose)


def show_form(selection: MapSelection, network: Network) -> None:
    form = Form(selection)
    match selection.chosen:
        case NewArea(outline):
            _new_area(form, network, outline.tolist())
        case MarkedArea(name):
            _area(form, network, name)
        case NewStore() as store:
            _new_store(form, network, store)
        case Node(node) if network.nodes.is_store[node]:
            _store(form, network, node)
        case Node(node):
            _node(form, network, node)
        case Road(arcs):
            _road(form, network, arcs)
        case Closure(_, arcs):
            _closure(form, network, arcs)


def _free_name(noun: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{noun.capitalize()} {number}") not in taken)


def _area_fields(form: Form, network: Network, name: str, people: int | None, ready: float) -> None:
    form.text("name", "Name", name)
    label = literal.markdown(f"{(network.unit or 'people').capitalize()} in it")
    st.number_input(label, 1, _MOST_PEOPLE, people, 100, key=form.key("people"), placeholder="How many?")
    tip = "How long they need to be warned and to get ready. Nobody leaves before."
    st.number_input("Ready at minute", 0.0, 1e6, ready, 5.0, "%g", key=form.key("ready"), help=tip)


def _new_area(form: Form, network: Network, ring: list[list[float]]) -> None:
    def marked() -> Network:
        people = form.needed("people", "how many are in it")
        return areas.mark_area(network, form["name"], [ring], people, form["ready"])

    with form.titled("A new area to clear"):
        _area_fields(form, network, _free_name("area", {area.name for area in network.areas}), None, 0.0)
        form.button("Add the area", marked, lambda: f"add {form['name']}")


def _area(form: Form, network: Network, name: str) -> None:
    def changed() -> Network:
        typed = form.needed("people", "how many are in it")
        return areas.change_area(network, name, form["name"], people if typed == shown else typed, form["ready"])

    people = areas.population(network, name)
    shown = round(people) if 1 <= people <= _MOST_PEOPLE else None
    with form.titled(name):
        ready = float(network.nodes.ready[areas.members(network, name)].max(initial=0))
        _area_fields(form, network, name, shown, min(1e6, ready))
        form.button("Change", changed, lambda: f"change {name}")
        form.button("Remove", lambda: areas.remove_area(network, name), lambda: f"remove {name}")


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
            change |= {field: form[field] for field in ("time", "closes") if form[field] != str(first.get(field, ""))}
            if "time" in change and record.get("cost") == record.get("time") and network.arcs.time.any():
                change["cost"] = change["time"]
            if record.get("closes") == 0 and change["capacity"] != str(record["capacity"]):
                change.setdefault("closes", None)  # a capacity opens it again
            changes[arc] = change
        return edited(network, arcs=changes)

    with form.titled(name):
        for arc, record in records.items():
            way = "each way" if record.get("two_way") else f"to {literal.shortened(record['to'], 30)}"
            form.text(f"capacity_{arc}", literal.markdown(f"Capacity {way}"), record["capacity"], help=_ESTIMATE)
        with st.container(horizontal=True):
            form.text("time", "Minutes to cross", first.get("time", ""), placeholder="0")
            form.text("closes", "Closes at minute", first.get("closes", ""), placeholder="never")
        form.button("Change", changed, lambda: f"change {name}")
        form.button("Close now", lambda: marking.close_arcs(network, arcs, 0), lambda: f"close {name}")


def _closure(form: Form, network: Network, arcs: tuple[int, ...]) -> None:
    ends = np.sort([network.arcs.tail[list(arcs)], network.arcs.head[list(arcs)]], axis=0)
    these = counted(np.unique(ends, axis=1).shape[1], terms_of(network).arc)
    with form.titled(f"Close {these}"):
        if names := sorted({network.arcs.name[arc] for arc in arcs} - {""}):
            st.caption(literal.markdown(listing([literal.shortened(name, 30) for name in names], 4)))
        st.number_input("At minute", 0.0, 1e6, 0.0, 5.0, "%g", key=form.key("minute"))
        st.caption("0 is now. A later minute counts on the Time screen only.")
        form.button("Close", lambda: marking.close_arcs(network, arcs, form["minute"]), lambda: f"close {these}")
