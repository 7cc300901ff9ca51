"""The animation."""

import plotly.graph_objects as go
import streamlit as st

from dashboard import results
from dashboard.parts import charts
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.animation import animation_figure
from dashboard.screens.learn.lesson import without_a_plan
from dashboard.screens.learn.moments import moments
from dashboard.screens.learn.views import projector as slides
from dashboard.screens.learn.views.projector import Projector
from solver import UnboundedError

_LEAST_HEIGHT = 480


def show(projector: Projector, case: Case) -> None:
    try:
        with st.spinner("Solving at every confidence…"):
            key = ("animation", case.beta, case.rule, projector)
            figure = results.cached(case.network, key, lambda: _figure(projector, case))
    except UnboundedError as error:
        slide = without_a_plan(case, error, "nothing to animate")
        slides.title(slide.title)
        slides.show(projector, slide, projector.picture_height([slide], rows=2))
        return
    slides.title("As confidence rises")
    charts.show(figure, "animation", "The plan, and its place on the curves of total and cost, at each confidence")


def _figure(projector: Projector, case: Case) -> go.Figure:
    film, curve = moments(case), results.curve(case.network, case.rule)
    start = [moment.beta for moment in film].index(case.beta)
    height = max(projector.room(rows=2), _LEAST_HEIGHT)
    return animation_figure(film, curve, start, projector.width, height, projector.label_size - 1)
