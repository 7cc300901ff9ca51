"""The example networks, and the folder that holds the app."""

import json
from pathlib import Path
from typing import Any

import solver

_INSTALLED = Path(__file__).parent / "site"
APP_FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parent.parent

PAPER = "paper-example"
FIRST = "flood-evacuation"
NAMES = (PAPER, FIRST, "water-supply", "relief-supplies", "city-evacuation", "town-map")


def _file(name: str) -> Path:
    return APP_FOLDER / "sample_networks" / f"{name}.json"


_loaded: dict[str, solver.Network] = {}


def sample(name: str) -> solver.Network:
    return _loaded.get(name) or _loaded.setdefault(name, solver.load(_file(name)))


def is_given(network: solver.Network) -> bool:
    """Whether it is empty or an unchanged sample, and so needs no keeping."""
    return network in list(_loaded.values()) or not (len(network.nodes) or network.settings())


def document(name: str) -> dict[str, Any]:
    """The file as it is written. Unlike `sample` it checks nothing, so that a gallery opens at once."""
    return json.loads(_file(name).read_bytes())
