"""The lesson, a slide at a time."""

import sys
from dataclasses import dataclass

import streamlit as st

from dashboard.screens.learn import lesson
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.steps.halving import suggested_amount
from dashboard.screens.learn.views import projector as slides
from dashboard.screens.learn.views.projector import Projector
from dashboard.session import workspace
from solver.network.distributions import LARGEST

_STEP_KEY = "learn_step"


@dataclass
class Place:
    step: int = 0
    slide: int = 0
    slides: int = 1  # in the step, when it was last shown
    steps: int = 1

    def turn(self, by: int) -> None:
        if 0 <= self.slide + by < self.slides:
            self.slide += by
        elif 0 <= self.step + by < self.steps:
            self.step, self.slide = self.step + by, 0 if by > 0 else sys.maxsize

    def jump(self) -> None:
        self.step, self.slide = workspace.widget_value(_STEP_KEY), 0


def show(projector: Projector, case: Case) -> None:
    place = workspace.remembered("learn_place", Place)
    names = lesson.steps(case)
    place.steps, place.step = len(names), min(place.step, len(names) - 1)
    workspace.set_widget(_STEP_KEY, place.step)
    controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    heading = st.container(horizontal=True, vertical_alignment="center")
    title = heading.container()
    with heading:
        amount = _amount(case) if place.step == lesson.BISECTION else None
    with controls:
        st.segmented_control(
            "Step",
            range(len(names)),
            format_func=lambda step: f"{step + 1} {names[step]}",
            key=_STEP_KEY,
            required=True,
            on_change=place.jump,
            label_visibility="collapsed",
            wrap=True,
        )
        st.space("stretch")
    step = lesson.step(case, place.step, amount)
    place.slides, place.slide = len(step.slides), min(place.slide, len(step.slides) - 1)
    with controls:
        last = place.step == len(names) - 1 and place.slide == place.slides - 1
        slides.turning_buttons(place.turn, first=place.step == place.slide == 0, last=last)
    with title:
        slides.title(step.slides[place.slide].title)
    heading.caption(f"Step {place.step + 1}, slide {place.slide + 1} of {place.slides}", width="content")
    slides.show(projector, step.slides[place.slide], projector.picture_height(step.slides, rows=4))
    if step.maths:
        with st.expander("The maths", type="compact"), st.container(key="learn_reading"):
            st.markdown(step.maths)
            if step.table and step.table.rows:
                slides.plain_table(step.table)


def _amount(case: Case) -> float:
    st.markdown("Amount to move", width="content")
    suggested = suggested_amount(case.network)
    amount = st.number_input(
        "Amount to move",
        0.0,
        float(LARGEST),
        suggested,
        step=10.0 ** int(f"{suggested:e}".partition("e")[2]) / 10,
        format="%g",
        key=f"learn_amount_{case.network.fingerprint}",
        label_visibility="collapsed",
        width=150,
        persist_state="session",
    )
    return suggested if amount is None else amount
