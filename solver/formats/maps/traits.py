"""What the Upload screen needs to know of a map."""

from dataclasses import dataclass


@dataclass
class MapTraits:
    classes: bool = False  # whether the table of road classes applies
    lines: bool = False  # whether lines were joined by where they lie
