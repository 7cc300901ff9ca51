"""The network at any minute. Its slider and Play run in the browser."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from dashboard import results
from dashboard.figures.network.drawing import is_detailed
from dashboard.figures.network.film import film
from dashboard.figures.network.reel import Film
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, progress
from dashboard.style import assets
from solver.timing import Endurance, TimedResult
from solver.words.language.terms import phrased
from solver.words.time.departure_table import how_much

_FILM_SOLVES = 1_000
_player = assets.component("player", Path(__file__).parent, "player.js", "player.css")


def play(make: Callable[..., Film], result: TimedResult | Endurance, title: str) -> None:
    st.subheader(title)
    nodes = len(result.network.nodes)
    height = 300 if nodes <= 6 else 460 if nodes <= 20 else 560
    with progress.bar("Drawing the film"):
        poster, reel = results.run(make, result, charts.column_width(), height, solves=_FILM_SOLVES)
    with st.container(key="film_and_player", gap="xsmall"):
        _player(key="player", data=reel)
        charts.show(poster, "film", "The network at the chosen minute")


def show_film(result: TimedResult) -> None:
    network = result.network
    play(film, result, "Minute by minute")
    labels = f", and its label says {how_much(network)} it holds" * is_detailed(network)
    st.caption(phrased(network, "A thicker {arc} carries more{}. Hover over it for its totals.", labels))


def show_obstacles(result: TimedResult) -> None:
    """In place of the film, where nothing moves."""
    arcs = [arc for group in result.stranded for arc in group.arcs]
    nodes = [node for group in result.stranded for node in group.nodes]
    charts.show_scene(Scene.of_network(result.network, result.beta).marking(arcs, nodes, "In the way"), "obstacles")
