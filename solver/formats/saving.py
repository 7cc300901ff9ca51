"""A network as the bytes of a file."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from solver.formats import network_json
from solver.formats.graphs import graphml
from solver.formats.limits import refusal
from solver.formats.output.change_sheets import workbook_tables
from solver.formats.output.geojson import geojson_bytes
from solver.formats.output.network_tables import network_tables
from solver.formats.output.writing import csv_bytes, workbook_bytes
from solver.memory import collector_paused
from solver.network import Network
from solver.readable import listing

WRITERS: dict[str, Callable[[Network], bytes]] = {
    ".json": lambda network: network_json.dumps(network).encode(),
    ".xlsx": lambda network: workbook_bytes(workbook_tables(network)),
    ".csv": lambda network: csv_bytes(network_tables(network).values()),
    ".graphml": lambda network: graphml.dumps(network).encode(),
    ".geojson": geojson_bytes,
}


@collector_paused()
def save(network: Network, path: str | PathLike[str]) -> None:
    """Write a .json, .xlsx, .csv, .graphml or .geojson file, which `load` reads back as the same network.

    GeoJSON needs longitude and latitude.
    """
    target = Path(path)
    if (write := WRITERS.get(target.suffix.lower())) is None:
        raise refusal(str(target), f"The name must end in one of {listing(list(WRITERS))}, to say what to write.")
    try:
        target.write_bytes(write(network))
    except OSError as error:
        raise refusal(str(target), f"The file cannot be written: {error.strerror}.") from None
