"""Who is left and what is unmet, on networks small enough to solve by hand."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import solver
from solver.shortfall import SIDE, confidence_for_all, has_estimates, high_side, needed, shares, shortfalls
from tests.networks import network, networks

SOURCE, SINK = {"role": "source"}, {"role": "sink"}


def test_a_low_estimate_of_supply_does_not_make_everyone_safe():
    """At 75% the plan counts on 85 people, and the road takes 100. But there may be 115."""
    town = network({"s": {"supply": "L(70, 130)"}}, [("s", "t", 100)])
    left = shortfalls(solver.solve(town, 0.75)).left
    assert (left.whole, left.short, left.high.whole, left.high.short, left.none_short) == (85, 0, 115, 15, False)
    assert (needed(town, 0.75), confidence_for_all(town)) == (115, 0.5)


def test_a_high_demand_is_tried_with_a_low_supply():
    valley = network({"s": {"supply": "L(80, 120)"}, "t": {"demand": "L(60, 100)"}}, [("s", "t", 500)])
    unmet = shortfalls(solver.solve(valley, 0.9)).unmet
    assert (unmet.short, unmet.high.whole, unmet.high.served, unmet.none_short) == (0, 96, 84, False)
    assert confidence_for_all(valley, "unmet") == 0.75


def test_a_source_without_a_limit_is_never_emptied():
    town = network({"s": {"supply": 4}, "u": SOURCE}, [("s", "t", 9), ("u", "t", 9)])
    left = shortfalls(solver.solve(town, 0.5)).left
    assert (left.whole, left.short, left.partial, left.none_short, needed(town, 0.5)) == (4, 0, True, False, None)
    with pytest.raises(solver.NetworkError, match="every source a supply"):
        confidence_for_all(town)


@pytest.mark.parametrize("minimum", [0, 1])
def test_demand_comes_before_a_cheaper_sink_without_a_limit(minimum):
    arcs = [("s", "a", "L(0, 10)"), ("a", "t", 9, 5), ("a", "spill", 99, 0, {"minimum": minimum})]
    valley = network({"t": {"demand": 4}, "spill": SINK}, arcs)
    assert confidence_for_all(valley, "unmet") == pytest.approx(0.6 - minimum / 10, abs=2e-7)


def test_the_sources_of_an_area_are_told_together():
    nodes = {name: SOURCE | {"supply": 10, "area": area} for name, area in (("a", "Quay"), ("b", "Quay"), ("Quay", ""))}
    town = network(nodes, [("a", "t", 10), ("b", "t", 2), ("Quay", "t", 5)])
    assert shares(solver.solve(town, 0.5)) == (("Quay", 10, 5, 5, False), ("Quay", 20, 12, 8, True))


@pytest.mark.parametrize(
    ("capacity", "estimated"), [(4, False), ("Z(4, 4, 4)", False), ("N(4, 0)", False), ("E(3: 0, 4: 0.001)", True)]
)
def test_an_estimate_without_a_range_is_none(capacity, estimated):
    assert has_estimates(network({}, [("s", "t", capacity)])) is estimated


@settings(max_examples=60)
@given(networks(), st.sampled_from(["left", "unmet"]))
def test_the_confidence_for_all_is_where_the_shortfall_begins(example, measure):
    def none_short(beta):
        try:
            return not getattr(solver.solve(high_side(example, beta, measure), beta, fair=SIDE[measure]), measure)
        except solver.InfeasibleError:
            return False
        except solver.UnboundedError:
            assume(False)

    assume(needed(example, 0.5, measure) is not None)
    none_short(0.5)
    beta = confidence_for_all(example, measure)
    assert beta is None or none_short(beta)
    assert (beta or 0) > 0.999 or not none_short((beta or 0) + 0.001)
