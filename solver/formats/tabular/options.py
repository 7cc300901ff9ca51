"""The choices that settle what a file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Options:
    """The import options of `solver.load`, and `corrections`, which the upload screen's menus make."""

    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    storage: float | str | None = None
    two_way: bool = False
    columns: tuple[tuple[str, str], ...] = ()  # (field, header)
    spread: tuple[float, float] | None = None  # percent below and above
    sheets: tuple[str, ...] = ()
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None
    corrections: Mapping[tuple[str, int], str] = field(default_factory=dict)  # (table's key, column) to its field
