"""Many bent lines in two arrays, so that a city's streets are measured and moved without a loop."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Lines:
    """Line i is `points[first[i] : first[i + 1]]`, and has two points or more.

    >>> corner = Lines.of([np.array([(0, 0), (3, 0), (3, 1)])])
    >>> corner.lengths.tolist(), corner.at(0.5)[0].tolist()
    ([4.0], [[2.0, 0.0]])
    """

    points: Floats
    first: Ints

    @classmethod
    def of(cls, runs: Sequence[Floats]) -> "Lines":
        return cls(np.concatenate([np.zeros((0, 2)), *runs]), np.cumsum([0, *map(len, runs)]))

    def __len__(self) -> int:
        return len(self.first) - 1

    def __getitem__(self, line: int) -> Floats:
        return self.points[self.first[line] : self.first[line + 1]]

    @cached_property
    def owner(self) -> Ints:
        """The line of each point."""
        return np.repeat(np.arange(len(self)), np.diff(self.first))

    def take(self, lines: Ints, backwards: Mask | bool = False) -> "Lines":
        counts = np.diff(self.first)[lines]
        first = np.concatenate([[0], np.cumsum(counts)])
        step = np.arange(first[-1]) - np.repeat(first[:-1], counts)
        turned = np.repeat(np.broadcast_to(backwards, counts.shape), counts)
        step = np.where(turned, np.repeat(counts - 1, counts) - step, step)
        return Lines(self.points[np.repeat(self.first[lines], counts) + step], first)

    @cached_property
    def _steps(self) -> Floats:
        """From each point to the next; nothing from a line's last."""
        steps = np.diff(self.points, axis=0, append=self.points[-1:])
        steps[self.first[1:] - 1] = 0
        return steps

    @property
    def segments(self) -> Floats:
        """Each straight piece, as its two ends."""
        starts = np.flatnonzero(self.owner[:-1] == self.owner[1:])
        return np.stack([self.points[starts], self.points[starts + 1]], axis=1)

    @cached_property
    def lengths(self) -> Floats:
        return np.bincount(self.owner, np.hypot(*self._steps.T), len(self)).astype(float)

    def at(self, share: float | Floats) -> tuple[Floats, Floats]:
        """The point that lies this share of the way along each line, and the line's direction there."""
        sizes = np.hypot(*self._steps.T)
        before = np.cumsum(sizes) - sizes
        wanted = before[self.first[:-1]] + share * self.lengths
        piece = np.clip(np.searchsorted(before, wanted, "right") - 1, self.first[:-1], self.first[1:] - 2)
        direction = unit(self._steps[piece])
        return self.points[piece] + (wanted - before[piece])[:, None] * direction, direction

    def shifted(self, right: Floats) -> "Lines":
        """Each line moved so far to its own right."""
        ahead = unit(self._steps)
        along = unit(ahead + np.roll(ahead, 1, axis=0))
        return Lines(self.points + right[self.owner, None] * along[:, ::-1] * (1, -1), self.first)


def unit(steps: Floats) -> Floats:
    return steps / np.maximum(np.hypot(steps[..., 0], steps[..., 1]), 1e-300)[..., None]


def distances(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """From points to straight segments. The three arrays are broadcast against each other."""
    (x, y), (across, up) = np.moveaxis(points - starts, -1, 0), np.moveaxis(ends - starts, -1, 0)
    share = np.clip((x * across + y * up) / np.maximum(across**2 + up**2, 1e-300), 0, 1)
    return np.sqrt((x - share * across) ** 2 + (y - share * up) ** 2)
