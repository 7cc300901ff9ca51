"""What a lesson is made of. All text is plain, except a step's `maths`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from dashboard.figures.network.scene import Scene
from solver.table import Table

Plot = Callable[[int], go.Figure]  # takes the height


@dataclass(frozen=True)
class Slide:
    """One idea: a picture and two or three sentences."""

    title: str
    picture: Scene | Plot | Table
    sentences: Sequence[str]


@dataclass(frozen=True)
class Step:
    """`maths` is Markdown with LaTeX, and never holds a user's text. `table` has the numbers behind the slides."""

    slides: Sequence[Slide]
    maths: str
    table: Table | None = None
