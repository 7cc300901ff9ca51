"""The stored form of a draft. docs/other-formats.md describes it; `shelf.js` adds the outer fields."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from dashboard.session import packing, workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.readable import counted

VERSION = 1
MOST_BYTES = 100_000_000  # of all its networks together, unpacked


class Draft(NamedTuple):
    network: Network
    versions: dict[str, Network]
    beta: float
    rule: str
    options: workspace.Options
    cover: dict[str, str]


def digest(network: Network, versions: Mapping[str, Network]) -> str:
    parts = [network.fingerprint, [(name, version.fingerprint) for name, version in versions.items()]]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def content(network: Network, versions: Mapping[str, Network], packed: dict[str, str]) -> dict[str, Any]:
    """The large part of a draft. `packed` remembers the networks packed last time, by fingerprint."""
    wanted = {one.fingerprint: one for one in (network, *versions.values())}
    texts = {key: packed.get(key) or packing.pack(one) for key, one in wanted.items()}
    packed.clear()
    packed.update(texts)
    return {
        "digest": digest(network, versions),
        "title": literal.shortened(network.name or "Untitled network", 80),
        "size": f"{counted(len(network.nodes), 'node')}, {counted(len(network.arcs), 'arc')}",
        "network": texts[network.fingerprint],
        "versions": [[name, texts[version.fingerprint]] for name, version in versions.items()],
    }


def read(text: str) -> Draft:
    """The text comes from a browser, so it is untrusted. NetworkError says what is wrong with it."""
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError):
        stored = None
    match stored:
        case {"version": int(version)} if version > VERSION:
            raise NetworkError("It comes from a later Stowflow: update this one.")
        case {"version": 1, "beta": beta, "rule": rule, "content": {"network": packed, "versions": list(versions)}}:
            settings = workspace.checked_settings(beta, rule)
            network, size = packing.unpack(packed, MOST_BYTES)
            more = workspace.checked_options(stored), workspace.checked_cover(stored)
            return Draft(network, _versions(versions, MOST_BYTES - size), *settings, *more)
    raise NetworkError("It is damaged or cut short.")


def _versions(entries: list[object], room: int) -> dict[str, Network]:
    versions = {}
    for entry in entries:
        match entry:
            case [str(name), packed]:
                versions[name.encode("utf-8", "replace").decode()], size = packing.unpack(packed, room)
                room -= size
            case _:
                raise NetworkError("Its list of saved versions is damaged.")
    return versions
