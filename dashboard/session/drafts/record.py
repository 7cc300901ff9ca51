"""The stored form of a draft. docs/other-formats.md describes it; `storage.js` adds the outer fields."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from dashboard.session import packing
from dashboard.session.settings import Settings
from dashboard.session.workspace import Step, Work, Workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.formats.network_json import loads
from solver.network.scenario_edits import with_scenario
from solver.readable import counted

VERSION = 1
MOST_BYTES = 100_000_000  # of all its networks together, unpacked
ALL_EARLIER = "all earlier changes"
_MOST_EDITS = 20
_MOST_EDITED_RECORDS = 75_000  # a reload reads every network that Undo can bring back


class Draft(NamedTuple):
    work: Work
    past: list[Step]


def kept_steps(work: Workspace) -> list[Step]:
    """The latest steps since the network was opened. Those before them become one, so the original is never lost."""
    steps = [step for step in work.past if step.work.draft == work.present.draft]
    edits, size = work.edits(steps), len(work.whole.nodes) + len(work.whole.arcs)
    most = max(1, min(_MOST_EDITS, _MOST_EDITED_RECORDS // (size + 1)))
    if len(edits) <= most + 1:
        return steps
    return [Step(steps[0].work, ALL_EARLIER), *steps[edits[most][1] + 1 :]]


def outline(work: Workspace) -> tuple[dict[str, Any], list[Network]]:
    """The small part of a draft, and the earlier networks that its steps bring back, the latest first."""
    steps = kept_steps(work)
    edits = {position: step.work.network for step, position in work.edits(steps)}
    undo = [
        {"action": literal.shortened(action, 80), "edit": position in edits, **before.settings.written()}
        for position, (before, action) in enumerate(steps)
    ]
    return {"version": VERSION, **work.settings.written(), "undo": undo}, list(edits.values())


def digest(*parts: object) -> str:
    text = json.dumps(parts, default=lambda network: network.fingerprint)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def content(network: Network, earlier: Sequence[Network], packed: dict[Any, str]) -> dict[str, Any]:
    """The large part of a draft. `packed` remembers what was packed last time."""
    networks, pairs = (network, *earlier), list(pairwise((network, *earlier)))
    files = {one: packed.get(one) or packing.pack(packing.file_text(one)) for one in networks}
    deltas = {(new, old): packed.get((new, old)) or packing.pack_delta(files[old], files[new]) for new, old in pairs}
    packed.clear()
    packed.update(files | deltas)
    return {
        "digest": digest(network, earlier),
        "title": literal.shortened(network.name or "Untitled network", 80),
        "size": f"{counted(len(network.nodes), 'node')}, {counted(len(network.arcs), 'arc')}",
        "network": packed[network],
        "versions": [],  # earlier releases kept copies here, which now open as scenarios
        "earlier": [packed[pair] for pair in pairs],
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
        case {"version": 1, "content": {"network": packed, "versions": list(versions)} as held}:
            settings, file = Settings.read(stored), packing.unpack(packed, MOST_BYTES)
            work, room = Work(loads(file), settings), MOST_BYTES - len(file.encode())
            past = _past(work.network, file, stored.get("undo"), held.get("earlier"), room)
            if not versions:
                return Draft(work, past)
            whole = _with_versions(work.network, versions, room)
            return Draft(work._replace(network=whole), [*past, Step(work, "turn the kept versions into scenarios")])
    raise NetworkError("It is damaged or cut short.")


def _with_versions(network: Network, entries: list[object], room: int) -> Network:
    for entry in entries:
        match entry:
            case [str(name), packed]:
                name = " ".join("".join(letter if letter.isprintable() else " " for letter in name).split())
                network = with_scenario(network, name or "Version", loads(file := packing.unpack(packed, room)))
                room -= len(file.encode())
            case _:
                raise NetworkError("Its list of saved versions is damaged.")
    return network


def _past(network: Network, file: str, undo: Any, earlier: Any, room: int) -> list[Step]:
    """As far back as it can be read: a damaged history is not worth losing the network for."""
    steps: list[Step] = []
    with suppress(NetworkError, TypeError, LookupError):
        deltas = earlier[: _MOST_EDITS + 1]
        for entry in undo[:-1000:-1]:
            if entry["edit"]:
                file = packing.unpack_delta(deltas[0], file, room)
                network, room, deltas = loads(file), room - len(file), deltas[1:]
            steps.append(Step(Work(network, Settings.read(entry)), _shown(entry["action"])))
    return steps[::-1]


def _shown(text: object) -> str:
    return str(text).encode("utf-8", "replace").decode()
