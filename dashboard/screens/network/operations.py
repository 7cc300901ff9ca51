"""The edits that the canvas and its forms send. Each makes a new Network, or is refused with the reason.

An edit names a node by its id and an arc by [from, to, how many such arcs come before it]. Positions in the lists would
hit the wrong thing when an undo gets in between.
"""

from collections.abc import Collection
from typing import Any

from dashboard.figures.layout import positions
from dashboard.screens.network.places import placed_document, places
from solver import Network, NetworkError
from solver.errors import Problem
from solver.network.distributions import LETTERS, parse_number, plain_number
from solver.network.editing import turned
from solver.network.fields import ARCS, BY_ROLE, NODES
from solver.network.kinds import ROLES
from solver.readable import counted
from solver.words.language.terms import a, phrased, terms_of

Document = dict[str, Any]

NEW_CAPACITY = 10
_NEW_NODES: dict[str, dict[str, str]] = {
    "source": {"role": "source"},
    "junction": {},
    "store": {"storage": "unlimited"},
    "sink": {"role": "sink"},
}
_GONE = "That part of the network is no longer there."


def apply(network: Network, edit: object) -> tuple[Network, str]:
    """The edited network, and the step's name for Undo."""
    if isinstance(edit, dict) and edit.get("do") == "tidy":
        document = placed_document(network, positions.tidy(network))
        # Bends and outlines belong to the old positions.
        arcs = [arc | {"shape": None} for arc in document["arcs"]]
        return Network.from_dict(document | {"arcs": arcs, "areas": None}), "tidy the layout"
    # The positions on show are written down, or a new arc would rearrange an automatic layout under the mouse.
    document = placed_document(network, places(network))
    action = _edit(network, document, edit)
    return Network.from_dict(document), action


def _edit(network: Network, document: Document, edit: object) -> str:
    nodes, arcs, terms = document["nodes"], document["arcs"], terms_of(network)
    match edit:
        case {"do": "add_node", "id": str(name), "kind": str(kind), "x": x, "y": y} if kind in _NEW_NODES:
            nodes.append({"id": name, "x": x, "y": y, **_NEW_NODES[kind]})
            return f"add {name}"
        case {"do": "add_arc", "from": str(tail), "to": str(head)}:
            arcs.append({"from": tail, "to": head, "capacity": NEW_CAPACITY})
            return f"connect {tail} to {head}"
        case {"do": "move", "places": dict(moved)}:
            for node in nodes:
                match moved.get(node["id"]):
                    case [x, y]:
                        node.update(x=x, y=y)
            return f"move {next(iter(moved)) if len(moved) == 1 else counted(len(moved), terms.node)}"
        case {"do": "delete", "nodes": list(names), "arcs": list(references)}:
            doomed = {_arc_index(arcs, reference) for reference in references}
            document["arcs"] = [arc for i, arc in enumerate(arcs) if i not in doomed]
            remove_nodes(document, {_node(nodes, name)["id"] for name in names})
            if names:
                return f"delete {names[0] if len(names) == 1 else counted(len(names), terms.node)}"
            return f"delete {counted(len(doomed), terms.arc)}"
        case {"do": "reverse", "arc": reference}:
            arc = arcs[_arc_index(arcs, reference)]
            arc |= turned(arc)
            return phrased(network, "reverse {an arc}")
        case {"do": "set", "node": name, "field": "id", "value": str(value)}:
            _node(nodes, name)["id"] = value or " "  # refused as a blank name, not as a missing field
            rename_ends(arcs, {name: value})
            return f"rename {name}"
        case {"do": "set", "node": name, "field": "role", "value": str(role)}:
            _set_role(_node(nodes, name), role)
            return f"make {name} {a(getattr(terms, role) if role in ROLES else 'node')}"
        case {"do": "set", "node": name, "field": str(field), "value": value} if field in NODES:
            _node(nodes, name)[field] = _written(value)
            return f"change {field.replace('_', ' ')} of {name}"
        case {"do": "set", "arc": reference, "field": str(field), "value": value} if field in ARCS:
            arc = arcs[_arc_index(arcs, reference)]
            arc[field] = _written(value)
            if field in ("from", "to"):
                arc.pop("shape", None)
            return f"change {field.replace('_', '-')} of {arc['from']} → {arc['to']}"
    raise NetworkError("This edit was not understood. Reload the page.")


def _set_role(node: dict[str, Any], role: str) -> None:
    """Drops the fields that the new role cannot have."""
    if role != node.get("role", "junction"):
        node.pop("area", None)
    node["role"] = role
    node |= {field.name: None for field in BY_ROLE if role not in field.roles}


def rename_ends(arcs: list[dict[str, Any]], names: dict[str, str]) -> None:
    for arc in arcs:
        for end in ("from", "to"):
            arc[end] = names.get(arc[end], arc[end])


def remove_nodes(document: Document, names: Collection[str]) -> None:
    document["nodes"] = [node for node in document["nodes"] if node["id"] not in names]
    document["arcs"] = [arc for arc in document["arcs"] if arc["from"] not in names and arc["to"] not in names]


def _node(nodes: list[dict[str, Any]], name: object) -> dict[str, Any]:
    for node in nodes:
        if node["id"] == name:
            return node
    raise NetworkError(_GONE)


def _arc_index(arcs: list[dict[str, Any]], reference: object) -> int:
    match reference:
        case [tail, head, int(rank)]:
            parallel = [i for i, arc in enumerate(arcs) if arc["from"] == tail and arc["to"] == head]
            if 0 <= rank < len(parallel):
                return parallel[rank]
    raise NetworkError(_GONE)


def _written(value: object) -> object:
    """A form's value as the network file holds it. A bound arrives as its kind and the text of each box."""
    match value:
        case {"kind": "fixed", "boxes": [text]}:
            return _box_number(text, 0)
        case {"kind": str(kind), "boxes": list(texts)} if kind in LETTERS:
            numbers = [_box_number(text, box) for box, text in enumerate(texts)]
            if kind != "expert":
                return f"{LETTERS[kind]}({', '.join(map(str, numbers))})"
            points = list(zip(numbers[::2], numbers[1::2], strict=False))
            for i, (_, belief) in enumerate(points):
                if not 0 <= belief <= 100:
                    raise _refusal("A belief is a percentage from 0 to 100.", 2 * i + 1)
            return f"E({', '.join(f'{amount}: {belief / 100:.15g}' for amount, belief in points)})"
    return value.strip() if isinstance(value, str) else value


def _box_number(text: object, box: int) -> float:
    if not str(text).strip():
        raise _refusal("Fill in a number.", box)
    try:
        return plain_number(parse_number(text))
    except ValueError as error:
        raise _refusal(str(error), box) from None


def _refusal(message: str, box: int) -> NetworkError:
    return NetworkError([Problem("", message, "boxes", box)])
