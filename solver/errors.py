"""The outcomes other than a plan."""

from collections.abc import Sequence
from dataclasses import dataclass

MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Problem:
    """One mistake in the input. `table`, `index` and `field` let a form show it beside the value."""

    place: str
    message: str
    table: str = ""  # "nodes", "arcs", or empty for the file as a whole
    index: int | None = None
    field: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class StowflowError(Exception):
    """Any outcome whose message is written for the user."""


class NetworkError(StowflowError, ValueError):
    """Bad input. `problems` holds the first twenty mistakes."""

    def __init__(self, problems: str | Sequence[Problem]) -> None:
        found = [Problem("", problems)] if isinstance(problems, str) else list(problems)
        distinct: dict[str, Problem] = {}  # one cell can give two arcs, one each way
        for problem in found:
            distinct.setdefault(str(problem), problem)
        self.problems = tuple(distinct.values())[:MOST_PROBLEMS]
        lines = [str(problem) for problem in self.problems]
        if len(found) > MOST_PROBLEMS:
            lines.append(f"There are more problems; these are the first {len(lines)}.")
        super().__init__(problems if isinstance(problems, str) else "\n".join(lines))  # a Phrase keeps its marks


class _BlameError(StowflowError):
    """`arcs` are positions in the network's arc list, and `nodes` are ids."""

    def __init__(self, message: str, arcs: Sequence[int] = (), nodes: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.arcs = tuple(arcs)
        self.nodes = tuple(nodes)


class InfeasibleError(_BlameError):
    """No plan exists: the amount or the minimums are missed by `shortfall`, and `arcs` and `nodes` are in the way."""

    def __init__(
        self, message: str, arcs: Sequence[int] = (), nodes: Sequence[str] = (), shortfall: float = 0.0
    ) -> None:
        super().__init__(message, arcs, nodes)
        self.shortfall = shortfall


class UnboundedError(_BlameError):
    """No limit: `arcs` and `nodes` are a route on which everything is unlimited."""


class ProofError(StowflowError):
    """The engine's answer failed its independent check, so it is withheld."""
