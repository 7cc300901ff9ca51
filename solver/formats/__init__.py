"""Reading and writing networks: one module per file format, and one for each step from a table to a network."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from solver.formats.limits import MOST_BYTES, check_size, refusal
from solver.formats.maps.readers.recognition import companions
from solver.formats.reading import File, read
from solver.formats.saving import save
from solver.formats.tabular.options import Options, RoadClass
from solver.network import Network

__all__ = ["load", "save"]


def load(
    *inputs: Any,
    sources: str | Iterable[str] = (),
    sinks: str | Iterable[str] = (),
    storage: float | str | None = None,
    two_way: bool = False,
    columns: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    spread: tuple[float, float] | None = None,
    sheets: str | Iterable[str] = (),
    decimal: str | None = None,
    encoding: str | None = None,
    capacity: float | str | None = None,
    same: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    without: Iterable[tuple[str, str]] = (),
    without_nodes: str | Iterable[str] = (),
    per_vehicle: float | None = None,
    period: float | None = None,
    purpose: str | None = None,
    ready_range: str | None = None,
    horizon: float | None = None,
    commodity: str | None = None,
    units: Mapping[str, str] | Iterable[tuple[str, str]] = (),
    first_day: int | None = None,
    pipe_speed: float | str | None = None,
    people: float | None = None,
    safe_distance: float | None = None,
    keep_cut_off: bool = False,
    snap: float | None = None,
    crs: str | int | None = None,
    road_classes: Mapping[str, RoadClass] | None = None,
) -> Network:
    """Read one network from files, pandas DataFrames or a NetworkX graph: arcs, and any number of node tables.

    Maps are files too: roads, with any areas to clear and tables of places.

    The keywords are the command line's import options; `columns` maps a field to a header, and `same` a name to the
    node that it means. What was guessed or left out is in the network's `notices`, and in its `doubts` too if it could
    change the answer. Bad input raises NetworkError, which lists the problems and their places; the doubts so far are
    its notes.

    >>> import pandas
    >>> arcs = pandas.DataFrame({"from": ["A", "B"], "to": ["B", "C"], "width": [5, "3-4"]})
    >>> load(arcs, columns={"capacity": "width"})
    <Network '': 3 nodes, 2 arcs>
    """
    keywords = dict(locals())
    del keywords["inputs"]
    if not inputs:
        raise refusal("", "There is nothing to read. Give a file, a DataFrame or a graph.")
    keywords |= {name: _several(keywords[name]) for name in ("sources", "sinks", "sheets", "without_nodes")}
    keywords |= {name: _pairs(keywords[name]) for name in ("columns", "same", "without", "units")}
    keywords |= {"crs": None if crs is None else str(crs), "road_classes": dict(road_classes or {})}
    paths = [Path(given) for given in inputs if isinstance(given, str | os.PathLike)]
    if twice := [path for i, path in enumerate(paths) if path in paths[:i]]:
        raise refusal(str(twice[0]), "The file is given twice. Give it once.")
    inputs += tuple(companions(paths))
    paths += companions(paths)
    distinct = len({path.name for path in paths}) == len(paths)
    opened = [_file(Path(given), distinct) if isinstance(given, str | os.PathLike) else given for given in inputs]
    reading = read(opened, Options(**keywords))
    if reading.network is None:
        error = reading.error or AssertionError()
        for doubt in reading.doubts:
            error.add_note(f"Check: {doubt}")
        raise error
    return reading.network


def _pairs(given: Mapping[str, str] | Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    return tuple((str(key), str(value)) for key, value in (given.items() if isinstance(given, Mapping) else given))


def _several(names: Any) -> tuple[str, ...]:
    if names is None:
        return ()
    return tuple(map(str, names if isinstance(names, Iterable) and not isinstance(names, str) else [names]))


def _file(path: Path, short_name: bool) -> File:
    name = os.fsencode(path.name if short_name else path).decode("utf-8", "replace")
    try:
        check_size(path.stat().st_size, name)
        with path.open("rb") as file:
            return File(name, file.read(MOST_BYTES + 1))  # a pipe has no size
    except OSError as error:
        raise refusal(str(path), f"The file cannot be opened: {error.strerror}.") from None
