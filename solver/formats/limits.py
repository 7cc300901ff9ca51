"""How much a file may hold."""

from collections.abc import Iterator
from contextlib import contextmanager

from solver.errors import NetworkError, Problem
from solver.network.records import MOST_ARCS

MOST_BYTES = 100 * 2**20
MOST_ROWS = 3 * MOST_ARCS + 1000  # all the arcs, and two nodes for each
MOST_COLUMNS = 2_000  # a capacity matrix has a column for each node
MOST_CELLS = 20_000_000
MOST_DEPTH = 50  # of brackets in JSON, and of elements in XML


def refusal(place: str, message: str) -> NetworkError:
    return NetworkError([Problem(place, message)])


@contextmanager
def refusing(error: NetworkError, *faults: type[Exception]) -> Iterator[None]:
    """Raises `error` for these faults. A refusal from within is a ValueError too, but says more."""
    try:
        yield
    except faults as fault:
        raise fault if isinstance(fault, NetworkError) else error from None


def check_size(size: int, place: str, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        state = " once unpacked" if unpacked else ""
        raise refusal(place, f"The file is larger than the limit of 100 MB{state}. Save only the part that you need.")


def check_arc_count(count: int, place: str) -> None:
    if count > MOST_ARCS:
        raise refusal(place, f"There are more arcs than the limit of {MOST_ARCS:,}. Use a part of the network.")


def check_shape(rows: int, columns: int, place: str) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        limits = f"{MOST_ARCS:,} arcs, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells"
        raise refusal(
            place, f"The table is too large. The limits are {limits}. Delete what is not part of the network."
        )
