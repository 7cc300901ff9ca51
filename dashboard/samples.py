"""The example networks, and the folder that holds the app."""

import json
from functools import cache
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


@cache
def sample(name: str) -> solver.Network:
    return solver.load(_file(name))


def document(name: str) -> dict[str, Any]:
    """The file as it is written. Unlike `sample` it checks nothing, so that a gallery opens at once."""
    return json.loads(_file(name).read_bytes())
