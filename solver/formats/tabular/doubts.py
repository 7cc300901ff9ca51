"""Whatever was guessed or left out and could change the answer, as a question that the user can settle."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Answer:
    """`changes` go to `Options.changed`. An answer without any accepts the files as they were read."""

    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)


GO_ON = Answer("Yes, go on")


@dataclass(frozen=True)
class Doubt:
    """
    >>> print(Doubt("storage", "Nothing is said about storage.", "Can junctions store?", "--storage BOUND"))
    Nothing is said about storage. Can junctions store? (--storage BOUND)
    """

    key: str  # the same whenever these files are read, whatever else has been answered
    fact: str  # what was found, and how it was read meanwhile
    question: str
    option: str = ""  # what settles it on the command line; empty if only the file can
    answers: tuple[Answer, ...] = (GO_ON,)
    entry: str = ""  # a field of Options whose value may be typed as the answer
    points: tuple[tuple[float, float], ...] = ()  # where to look, in the network's x and y

    def __str__(self) -> str:
        return f"{self.fact} {self.question}" + (f" ({self.option})" if self.option else "")
