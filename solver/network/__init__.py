"""The network: immutable, checked once by `solver.network.records`, and stored by column."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solver.network.columns import FORMAT, VERSION, Arcs, Nodes
from solver.network.fields import SETTINGS, TABLES, FileFields
from solver.network.records import Locate, Record, check_document, check_records


@dataclass(frozen=True, eq=False, repr=False)
class Network(FileFields):
    """Make one with `solver.load` or `Network.from_dict`. Two networks are equal when their content is.

    It may be unfinished (no source, no arcs): only solving it is then refused. `notices` says what was guessed or
    left out while it was read, and `doubts` are those of them that could change the answer. Neither is part of
    its content.
    """

    nodes: Nodes
    arcs: Arcs
    notices: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @staticmethod
    def from_dict(document: object) -> "Network":
        """Check a parsed network file.

        >>> Network.from_dict({"nodes": [{"id": "A"}, {"id": "B"}], "arcs": [{"from": "A", "to": "B", "capacity": 4}]})
        <Network '': 2 nodes, 1 arcs>
        """
        return from_document(document)

    def to_dict(self) -> dict[str, Any]:
        """A fresh copy in the shape of the network file. Change it and pass it to `from_dict` to edit."""
        return {
            "format": FORMAT,
            "version": VERSION,
            **self.settings(),
            "nodes": self.nodes.records(),
            "arcs": self.arcs.records(self.nodes.id),
        }

    def settings(self) -> dict[str, Any]:
        """What the network file says of the network as a whole, without the fields that are absent."""
        values = ((field, getattr(self, field.attribute)) for field in SETTINGS.values())
        return {field.name: field.kind.written(value) for field, value in values if value != field.default}

    def scenario(self, name: str) -> "Network":
        """The network as this scenario has it. Its `doubts` name the changes that could not be made."""
        from solver.network.scenarios import position_of, scenario_at  # which are built on this class

        return scenario_at(self, position_of(self, name))

    def arc_record(self, i: int) -> dict[str, Any]:
        return self.arcs.record(i, self.nodes.id)

    def arc_label(self, i: int) -> str:
        """How every message and screen names an arc: "A → B", or "Mill Road (A → B)"."""
        arcs, ids = self.arcs, self.nodes.id
        ends = f"{ids[arcs.tail[i]]} {'↔' if arcs.two_way[i] else '→'} {ids[arcs.head[i]]}"
        return f"{arcs.name[i]} ({ends})" if arcs.name[i] else ends

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content, for cache keys."""
        digest = hashlib.sha256(json.dumps(self.settings()).encode())
        for table, declared in TABLES.items():
            for column in (getattr(getattr(self, table), field.attribute) for field in declared.values()):
                digest.update(column.tobytes() if isinstance(column, np.ndarray) else json.dumps(list(column)).encode())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and (self is other or self.fingerprint == other.fingerprint)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {len(self.nodes)} nodes, {len(self.arcs)} arcs>"


def build_network(
    nodes: Sequence[Record],
    arcs: Sequence[Record],
    texts: Record | None = None,
    notices: Sequence[str] = (),
    locate: Locate | None = None,
    origin: str = "",
) -> Network:
    """Check records that use the network file's field names. None and "" count as absent.

    `texts` holds the fields of the file as a whole. Problems are placed by `locate`, or else by `origin` (a file's
    name) and the record's number.
    """
    fields = check_records(nodes, arcs, texts or {}, locate, origin)
    return Network(**fields, notices=tuple(notices))


def from_document(document: Any, origin: str = "") -> Network:
    """Check a parsed network file. `origin` is the file's name, for messages."""
    notices = check_document(document, origin)
    return build_network(document["nodes"], document["arcs"], document, notices, origin=origin)
