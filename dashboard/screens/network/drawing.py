"""Mounts the canvas: takes in its edits, and sends it the network with the plan's flows. Its code is in canvas/."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dashboard.figures.network.findings import timed_scene
from dashboard.figures.network.scene import Scene
from dashboard.screens.network import operations, places, times
from dashboard.screens.network.inbox import Inbox
from dashboard.screens.network.outcome import Outcome
from dashboard.screens.network.rows import FIELDS, fields_of
from dashboard.session import workspace
from dashboard.session.drafts import keeper
from dashboard.style import assets, glossary, palette
from solver import Network, RoutePlan
from solver.curves import LEVELS
from solver.network.bounds import values_at
from solver.network.distributions import LETTERS
from solver.network.fields import TABLES, Field, of_kind
from solver.network.kinds import BOUND, FLAG, MINUTES, NUMBER
from solver.readable import number
from solver.studies.question import main_question
from solver.timing.stocks.request import is_consumed
from solver.words.language.amounts import period
from solver.words.language.durations import duration
from solver.words.language.terms import in_terms, marks, terms_of

MOST_NODES = 1000
MOST_ARCS = 3000
_KEY = "canvas"
_SCRIPTS = "words model link camera shapes picture labels gestures fields bound forms toolbar editor"
_FILES = assets.DOM, *(f"{name}.js" for name in _SCRIPTS.split()), "canvas.css", "forms.css"
_component = assets.component("canvas", Path(__file__).parent / "canvas", *_FILES)
_COLOURS = ("FLOW", "FULL", "STORAGE", "SOURCE", "SINK", "JUNCTION")


def _message() -> dict[str, Any]:
    """What the canvas last said. After a restart it first speaks to a session that is gone, and then again to this."""
    message = (workspace.widget_value(_KEY) or {}).get("message")
    return message if isinstance(message, dict) and message.get("session") == keeper.current().session else {}


def _inbox() -> Inbox:
    return workspace.remembered("canvas_inbox", Inbox)


def receive_edits() -> None:
    match _message():
        case {"client": str(client), "edits": list(edits)}:
            _inbox().receive(workspace.current(), client, edits)


def fits(network: Network) -> bool:
    return len(network.nodes) <= MOST_NODES and len(network.arcs) <= MOST_ARCS


def is_timed(network: Network) -> bool:
    """Whether the forms should ask for times."""
    times = ((table, TABLES[table][name]) for table in TABLES for name in of_kind(table, MINUTES))
    given = (getattr(getattr(network, table), field.attribute) != field.default for table, field in times)
    return bool(network.period) or any(column.any() for column in given)


def _described(network: Network, field: Field) -> dict[str, Any]:
    """For the forms, which lay out some fields by hand and add the others."""
    kind = {BOUND: "bound", MINUTES: "minutes", NUMBER: "number", FLAG: "flag"}.get(field.kind, "text")
    words = {name: getattr(field, name) for name in ("name", "roles", "label")}
    return words | {"kind": kind, "help": in_terms(network, field.help), "blank": field.absent}


def show_drawing(work: workspace.Workspace, result: Outcome) -> None:
    inbox, network, beta = _inbox(), work.network, workspace.beta()
    data = {
        "session": keeper.current().session,
        "client": inbox.client,
        "done": inbox.done,
        "refusals": inbox.refusals,
        "undo": work.past[-1].action if work.past else "",
        "redo": work.future[-1].action if work.future else "",
        "percent": round(beta * 100),
        "unit": network.unit,
        "stretch": places.stretch(network),
        "estimates": _estimates(network, beta, _message().get("selected")),
        "newCapacity": operations.NEW_CAPACITY,
        "letters": LETTERS,
        "terms": {term: glossary.explain(term, network) for term in ("Source", "Sink", "Junction", "Minimum")},
        "marks": marks(terms_of(network)),
        "fields": {t: [_described(network, FIELDS[t][name]) for name in fields_of(network, t)] for t in FIELDS},
        "timed": is_timed(network) or is_consumed(network),
        "overTime": main_question(network) != "plan",
        "consumed": is_consumed(network),
        "period": period(network),
        "patterns": [pattern.name for pattern in network.patterns],
        "colours": {name.lower(): getattr(palette, name) for name in _COLOURS},
        **_scene(network, beta, result),
    }
    _component(key=_KEY, data=data, on_message_change=receive_edits)


def _scene(network: Network, beta: float, result: Outcome) -> dict[str, Any]:
    """The file's records, each with how it looks: `share` is how full a store is, or an arc's part of the most flow."""
    nodes = [times.shown(network, node) for node in network.nodes.records()]
    arcs = [times.shown(network, arc) for arc in network.arcs.records(network.nodes.id)]
    scene = Scene.of_plan(result.plan) if result.plan else Scene.of_network(network, beta)
    if result.timed:  # as wide as all that it carries over time, and labelled with what is edited: its capacity
        labels = {i: scene.arc_label(i) for i in range(len(network.arcs))}
        scene = replace(timed_scene(result.timed, (), (), ""), arc_labels=labels)
    is_store, fullness, stock = network.nodes.is_store, scene.fullness, network.nodes.stock.at(beta)
    room = np.maximum(stock, network.nodes.storage.at(beta))
    for i, (x, y) in enumerate(places.places(network).tolist()):
        nodes[i] |= {"x": x, "y": y}
        if stock[i] and network.nodes.role(i) == "junction" and not result.plan:
            nodes[i] |= {"store": True, "label": f"holds {number(stock[i])}", "share": round(stock[i] / room[i], 2)}
        elif is_store[i]:
            nodes[i] |= {"store": True, "label": scene.node_note(i), "share": round(fullness[i], 2)}
    most = scene.carried.max(initial=0)
    for i, (arc, flow, full) in enumerate(zip(arcs, scene.carried, scene.full, strict=True)):
        arc["label"] = scene.arc_label(i)
        if isinstance(result.timed, RoutePlan):  # routes go by time, and know no costs
            arc["note"] = duration(network.arcs.time[i])
        elif "cost" in arc:
            arc["note"] = f"cost {arc['cost']}"
        if flow:
            arc |= {"share": round(flow / most, 2), "look": "full" if full else "used"}
    for i in result.blamed_arcs:
        arcs[i]["look"] = "full"
    return {"nodes": nodes, "arcs": arcs}


def _estimates(network: Network, beta: float, selected: object) -> dict[str, Any]:
    """The plots for the open form, by how each bound is written."""
    table, chosen = "arcs", operations.arcs_named(network, selected)
    if isinstance(selected, str) and selected in network.nodes.index:
        table, chosen = "nodes", [network.nodes.index[selected]]
    bounds = [getattr(getattr(network, table), field)[i] for i in chosen for field in of_kind(table, BOUND)]
    curves = {str(bound.written()): values_at(bound, *LEVELS) for bound in bounds if bound.kind in LETTERS}
    return {
        written: {"curve": curve, "texts": [number(curve[i]) for i in (0, round(beta * 100) - 1, -1)]}
        for written, curve in curves.items()
    }
