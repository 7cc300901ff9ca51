"""A network as the bytes of a file."""

import os
import secrets
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from solver.formats import network_json
from solver.formats.graphs import graphml
from solver.formats.limits import refusal
from solver.formats.output.change_sheets import workbook_tables
from solver.formats.output.geojson import geojson_bytes
from solver.formats.output.network_tables import network_tables
from solver.formats.output.writing import csv_bytes, workbook_bytes
from solver.formats.saved_tables import MARKED_START, PLAIN_START
from solver.memory import collector_paused
from solver.network import Network
from solver.readable import listing

WRITERS: dict[str, Callable[[Network], bytes]] = {
    ".json": lambda network: network_json.dumps(network).encode(),
    ".xlsx": lambda network: workbook_bytes(workbook_tables(network)),
    ".csv": lambda network: csv_bytes(network_tables(network).values()).replace(PLAIN_START, MARKED_START, 1),
    ".graphml": lambda network: graphml.dumps(network).encode(),
    ".geojson": geojson_bytes,
}


@collector_paused()
def save(network: Network, path: str | os.PathLike[str]) -> None:
    """Write a .json, .xlsx, .csv, .graphml or .geojson file, which `load` reads back as the same network.

    GeoJSON needs longitude and latitude.
    """
    target = Path(path)
    if (write := WRITERS.get(target.suffix.lower())) is None:
        raise refusal(str(target), f"The name must end in one of {listing(list(WRITERS))}, to say what to write.")
    write_whole(target, write(network))


def write_whole(path: Path, data: bytes) -> None:
    """Beside the file first, and then in its place, so that a write which fails leaves the old file as it was."""
    target = Path(os.path.realpath(path))
    beside = target.with_name(f".stowflow-{secrets.token_hex(6)}.part")
    try:
        if path.exists() and not (
            target.is_file() and os.access(target, os.W_OK) and os.access(target.parent, os.W_OK)
        ):
            path.write_bytes(data)  # a pipe, or nothing can be put beside it; a file that is read-only refuses here
            return
        try:
            with beside.open("xb") as file:
                if target.exists():
                    with suppress(OSError):  # some drives have no modes
                        shutil.copymode(target, beside)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            beside.replace(target)
        finally:
            beside.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(str(path), f"The file cannot be written: {error.strerror}.") from None
