"""The example networks, and the folder that holds the app."""

from functools import cache
from pathlib import Path

import solver

_INSTALLED = Path(__file__).parent / "site"
APP_FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parent.parent

PAPER = "paper-example"
FIRST = "flood-evacuation"
NAMES = (PAPER, FIRST, "water-supply", "relief-supplies", "city-evacuation", "town-map")


@cache
def sample(name: str) -> solver.Network:
    return solver.load(APP_FOLDER / "sample_networks" / f"{name}.json")
