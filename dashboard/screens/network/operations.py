"""The edits that the canvas and its forms send. Each makes a new Network, or is refused with the reason.

An edit names a node by its id and an arc by [from, to, how many such arcs come before it]. Positions in the lists would
hit the wrong thing when an undo gets in between.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.figures.layout import positions
from dashboard.parts import typed_values
from dashboard.screens.network import times
from dashboard.screens.network.places import places
from solver import Network, NetworkError
from solver.arrays import Floats
from solver.errors import Problem
from solver.network import globe
from solver.network.distributions import LETTERS, parse_number, plain_number
from solver.network.editing import edited, turned, without_nodes
from solver.network.fields import ARCS, BY_ROLE, NODES, Field
from solver.network.kinds import ROLES
from solver.readable import counted
from solver.words.language.terms import a, terms_of

NEW_CAPACITY = 10
_NEW_NODES: dict[str, dict[str, str]] = {
    "source": {"role": "source"},
    "junction": {},
    "store": {"storage": "unlimited"},
    "sink": {"role": "sink"},
}
_GONE = "That part of the network is no longer there."

FormerRoles = dict[str, dict[str, dict[str, Any]]]  # by node and role, its record when it last had that role


def apply(network: Network, edit: object, former: FormerRoles | None = None) -> tuple[Network, str]:
    """The edited network, and the step's name for Undo."""
    former = {} if former is None else former
    if isinstance(edit, dict) and edit.get("do") == "tidy":
        # Bends and outlines belong to the old positions.
        straight = replace(network.arcs, shape=((),) * len(network.arcs))
        return _placed(replace(network, arcs=straight, areas=()), positions.tidy(network)), "tidy the layout"
    # The positions on show are written down, or a new arc would rearrange an automatic layout under the mouse.
    network = _placed(network, places(network))
    nodes, terms = network.nodes, terms_of(network)
    match edit:
        case {"do": "add_node", "id": str(name), "kind": str(kind), "x": x, "y": y} if kind in _NEW_NODES:
            former.pop(name, None)
            return edited(network, {len(nodes): {"id": name, "x": x, "y": y, **_NEW_NODES[kind]}}), f"add {name}"
        case {"do": "add_arc", "from": str(tail), "to": str(head)}:
            new = {"from": tail, "to": head, "capacity": NEW_CAPACITY}
            return edited(network, arcs={len(network.arcs): new}), f"connect {tail} to {head}"
        case {"do": "move", "places": dict(moved)}:
            rows = {}
            for i, name in enumerate(nodes.id):
                match moved.get(name):
                    case [x, y]:
                        rows[i] = {"x": x, "y": y}
            return edited(network, rows), f"move {_named(list(moved), terms.node)}"
        case {"do": "delete", "nodes": list(names), "arcs": list(references)}:
            doomed = {_arc(network, reference) for reference in references}
            what = _named(names, terms.node) if names else counted(len(doomed), terms.arc)
            return without_nodes(network, [_node(network, name) for name in names], doomed), f"delete {what}"
        case {"do": "reverse", "arc": reference}:
            i = _arc(network, reference)
            return edited(network, arcs={i: turned(network.arc_record(i))}), f"reverse {a(terms.arc)}"
        case {"do": "set", "node": name, "field": "id", "value": str(value)}:
            # A space is refused as a blank name, not as a missing field.
            network = edited(network, {(i := _node(network, name)): {"id": value or " "}})
            former[network.nodes.id[i]] = former.get(name, {})
            return network, f"rename {name}"
        case {"do": "set", "node": name, "field": "role", "value": str(role)}:
            i, noun = _node(network, name), getattr(terms, role) if role in ROLES else "node"
            return _with_role(network, i, role, former.setdefault(name, {})), f"make {name} {a(noun)}"
        case {"do": "set", "node": name, "field": str(field), "value": value} if field in NODES:
            network = edited(network, {_node(network, name): {field: _written(network, NODES[field], value)}})
            return network, f"change {field.replace('_', ' ')} of {name}"
        case {"do": "set", "arc": reference, "field": str(field), "value": typed} if field in ARCS:
            i, value = _arc(network, reference), _written(network, ARCS[field], typed)
            row = {field: str(value), "shape": None} if field in ("from", "to") else {field: value}
            row = times.taken(network.arc_record(i), row, {field: typed})
            arc = network.arc_record(i) | row
            return edited(network, arcs={i: row}), f"change {field.replace('_', '-')} of {arc['from']} → {arc['to']}"
    raise NetworkError("This edit was not understood. Reload the page.")


def _with_role(network: Network, i: int, role: str, former: dict[str, dict[str, Any]]) -> Network:
    """A node that goes back to a role gets back what it had to give up."""
    old = network.nodes.role(i)
    former[old] = network.nodes.record(i)
    had = former.get(role, {})
    row = {field.name: None for field in BY_ROLE if role not in field.roles}
    row |= {field.name: had.get(field.name) for field in BY_ROLE if role in field.roles and old not in field.roles}
    if role != old:
        row["area"] = had["area"] if had.get("area") in [area.name for area in network.areas] else None
    return edited(network, {i: {"role": role, **row}})


def _placed(network: Network, points: Floats) -> Network:
    moved = np.flatnonzero((points != globe.places(network)).any(axis=1)).tolist()
    return edited(network, {i: {"x": x, "y": y} for i, (x, y) in zip(moved, points[moved].tolist(), strict=True)})


def _named(names: list[Any], noun: str) -> str:
    return names[0] if len(names) == 1 else counted(len(names), noun)


def _node(network: Network, name: Any) -> int:
    if name not in network.nodes.id:
        raise NetworkError(_GONE)
    return network.nodes.index[name]


def _arc(network: Network, reference: object) -> int:
    if not (found := arcs_named(network, reference)):
        raise NetworkError(_GONE)
    return found[0]


def arcs_named(network: Network, reference: object) -> list[int]:
    """The one that the canvas means, or none if it is gone."""
    index, arcs = network.nodes.index, network.arcs
    match reference:
        case [str(tail), str(head), int(rank)] if tail in index and head in index and rank >= 0:
            return np.flatnonzero((arcs.tail == index[tail]) & (arcs.head == index[head]))[rank : rank + 1].tolist()
    return []


def _written(network: Network, field: Field, value: object) -> object:
    """A form's value as the network file holds it. A bound arrives as its kind and the text of each box."""
    match value:
        case {"kind": "fixed", "boxes": [text]}:
            read = typed_values.read(network, field, str(text)).value  # a range will do too
            return read if read == "unlimited" or str(read).endswith(")") else _box_number(read, 0)
        case {"kind": str(kind), "boxes": list(texts)} if kind in LETTERS:
            numbers = [_box_number(text, box) for box, text in enumerate(texts)]
            if kind != "expert":
                return f"{LETTERS[kind]}({', '.join(map(str, numbers))})"
            points = list(zip(numbers[::2], numbers[1::2], strict=False))
            for i, (_, belief) in enumerate(points):
                if not 0 <= belief <= 100:
                    raise _refusal("A belief is a percentage from 0 to 100.", 2 * i + 1)
            return f"E({', '.join(f'{amount}: {belief / 100:.15g}' for amount, belief in points)})"
    return typed_values.read(network, field, value).value if isinstance(value, str) else value


def _box_number(text: object, box: int) -> float:
    if not str(text).strip():
        raise _refusal("Fill in a number.", box)
    try:
        return plain_number(parse_number(typed_values.amount(str(text)).value))
    except ValueError as error:
        raise _refusal(str(error), box) from None


def _refusal(message: str, box: int) -> NetworkError:
    return NetworkError([Problem("", message, "boxes", box)])
