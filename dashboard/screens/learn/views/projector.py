"""Fits a slide to the window, in normal or large type, and turns the slides."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import streamlit as st

from dashboard.figures.layout.labels import extent
from dashboard.figures.network.drawing import network_figure
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts
from dashboard.screens.learn.figures.slide_fit import lettered, stretched
from dashboard.screens.learn.slides import Slide
from dashboard.session import workspace
from dashboard.style import assets, literal
from solver.table import Table

LARGE_KEY = "learn_large"
ROW = 45  # pixels that a row of controls takes, with its gap

_FOLDER = Path(__file__).parent
_STYLE = (_FOLDER / "learn.css").read_text("utf-8")
_WINDOW_KEY = "learn_window_height"
_HEIGHTS = range(200, 10_001)
_MARGINS = 58  # above the first row, under the picture and below the last row
_LEAST_PICTURE = 260
_window = assets.component("learn_window", _FOLDER, "window.js")


@dataclass(frozen=True)
class Projector:
    """Sizes are in pixels."""

    width: float
    height: int
    large: bool

    @property
    def _zoom(self) -> float:
        """Type grows with a window larger than a laptop's, and shrinks a little in a smaller one."""
        return min(max(min(self.width / 1000, self.height / 768), 0.85), 1.5)

    @property
    def narrow(self) -> bool:
        """As on an upright phone."""
        return self.width < 640

    @property
    def type_size(self) -> int:
        return round((26 if self.large else 19) * self._zoom)

    @property
    def label_size(self) -> int:
        return round((19 if self.large else 15) * self._zoom)

    def room(self, rows: int) -> int:
        """The height left by this many rows of controls. The title is one of them, and on a narrow page some wrap."""
        wrapped = 0 if self.width >= 900 else rows // 2 if self.width >= 640 else rows
        return self.height - _MARGINS - ROW * (rows + wrapped) - max(0, round(1.5 * self.type_size) - 39)

    def picture_height(self, slides: Sequence[Slide], rows: int) -> int:
        """The same for all these slides, so that the picture holds still from one to the next."""
        widths = [extent([" ".join(slide.sentences)], self.type_size)[0] for slide in slides]
        words = math.ceil(0.95 * max(widths) / self.width) * 1.3 * self.type_size
        return round(min(max(self.room(rows) - words, _LEAST_PICTURE), 0.8 * self.width + 100))


def set_up() -> Projector:
    height = (workspace.widget_value(_WINDOW_KEY) or {}).get("height")
    height = height if isinstance(height, int) and height in _HEIGHTS else 768
    projector = Projector(charts.column_width(), height, bool(workspace.widget_value(LARGE_KEY)))
    st.html(f"<style>:root {{ --learn-type: {projector.type_size}px; }} {_STYLE}</style>")
    with st.container(key="unseen_window"):
        _window(key=_WINDOW_KEY, data={"height": height}, on_height_change=lambda: None)
    return projector


def title(text: str) -> None:
    st.container(key="learn_title").title(literal.markdown(text), anchor=False)


def turning_buttons(turn: Callable[[int], None], first: bool, last: bool) -> None:
    """`turn` is called with -1 or 1. `window.js` presses these buttons by their keys."""
    with st.container(horizontal=True, wrap=False, width="content", gap="xsmall"):
        st.button("Back", "learn_back", on_click=turn, args=(-1,), disabled=first, icon=":material/arrow_back:")
        st.button(
            "Next",
            "learn_next",
            on_click=turn,
            args=(1,),
            disabled=last,
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
        )


@dataclass
class Bookmark:
    """A place in a plain run of slides."""

    at: int = 0

    def turn(self, by: int) -> None:
        self.at += by

    def within(self, count: int) -> int:
        self.at = min(max(self.at, 0), count - 1)
        return self.at

    def heading(self, text: str, noun: str, count: int, held: bool = False) -> None:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            title(text)
            st.caption(f"{noun} {self.at + 1} of {count}", width="content")
            turning_buttons(self.turn, first=self.at == 0, last=held or self.at == count - 1)


def show(projector: Projector, slide: Slide, height: int) -> None:
    """The picture, at this height, and the sentences beneath it."""
    picture, description = slide.picture, f"{slide.title}. The text beneath describes this picture."
    if isinstance(picture, Scene):
        scene = replace(picture, network=stretched(picture.network, projector.width, height, projector.label_size))
        charts.show(network_figure(scene, projector.width, height, projector.label_size), "lesson", description)
    elif callable(picture):
        charts.show(lettered(picture(height), projector.label_size + 1), "lesson", description)
    else:
        _show_table(projector, picture, height)
    st.container(key="learn_words").markdown(literal.markdown(" ".join(slide.sentences)))


def _show_table(projector: Projector, table: Table, height: int) -> None:
    rows = len(table.rows) + 1.5
    size = max(min(projector.type_size, height / rows / 1.6, projector.width / len(table.headers) / 4.3), 11)
    line = min(height / rows - 6, 2.4 * size)
    st.html(f"<style>:root {{ --learn-table-type: {size:.0f}px; --learn-table-line: {line:.0f}px; }}</style>")
    with st.container(key="learn_table"):
        plain_table(table)


def plain_table(table: Table) -> None:
    lines = [map(literal.markdown, line) for line in (table.headers, *table.texts())]
    columns = {header: cells for header, *cells in zip(*lines, strict=True)}
    st.table(columns, border="horizontal", hide_index=True)
