import numpy as np
import pytest

import solver
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.figures.animation import animation_figure
from dashboard.screens.learn.figures.belief import distribution_figure
from dashboard.screens.learn.figures.intervals import intervals_figure
from dashboard.screens.learn.figures.slide_fit import stretched_places
from dashboard.screens.learn.moments import moments
from solver.confidence import bisection
from solver.network.distributions import parse_bound
from tests.networks import network


def frames(drawn, betas):
    film = [moment for moment in moments(Case(drawn, 0.73, "cheapest")) if moment.beta in betas]
    return animation_figure(film, solver.curve(drawn), 0, 1000, 600, 14).frames


def test_a_frame_moves_the_drawing_and_the_dots_together(paper):
    early, own = frames(paper, (0.1, 0.73))
    assert (early.name, own.name) == ("10%", "73%")
    assert "7.2 delivered + 3.2 stored = 10.4, cost 102" in early.layout.title.text
    assert "5.8 / 5.8" in [text for trace in early.data for text in trace.text or ()]
    dots = [(trace.xaxis, *trace.x, *trace.y) for trace in early.data[-2:]]
    assert dots == [("x2", 0.1, 0.1, 7.2, 10.4), ("x3", 0.1, 0.1, 84.4, 102)]


def test_the_animation_runs_on_where_no_plan_exists():
    tight = network({}, [("s", "a", "L(0, 10)"), ("a", "t", 9, 0, {"minimum": 4})])
    last_plan, none = frames(tight, (0.6, 0.73))
    assert "4 delivered" in last_plan.layout.title.text
    assert "no plan exists:<br>the minimums are missed by 1.3" in none.layout.title.text
    assert not any(" / " in text for trace in none.data for text in trace.text or ())


@pytest.mark.parametrize("written", ["Z(2, 3, 5)", "N(1, 3)", "LOGN(1, 0.5)", "E(1: 0.2, 4: 0.9)"])
def test_the_reading_lies_on_the_distribution(written):
    curve, dot = distribution_figure(parse_bound(written), 0.4, "", 300).data
    assert dot.y[0] == 0.6
    assert np.interp(0.6, curve.y, curve.x) == pytest.approx(dot.x[0], rel=1e-3)


def test_the_intervals_halve(paper):
    bars = intervals_figure(list(bisection(paper, 7.2))[:7], 3, None, 300).data[0]
    assert (bars.base, bars.x) == ((0, 0.5, 0.5, 0.625), (1, 0.5, 0.25, 0.125))


def test_a_drawing_is_stretched_only_so_far(paper):
    assert np.ptp(stretched_places(paper, 900, 300), axis=0).tolist() == [900, 300]
    assert np.ptp(stretched_places(paper, 5000, 300), axis=0).tolist() == [1080, 300]
