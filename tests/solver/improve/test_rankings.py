"""The rankings, against the paper's example and against solving every changed network from scratch."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import solver
from benchmarks.roads import road_network
from solver.flow.rules import RULES
from solver.improve.changes import Change
from solver.improve.rankings import usual_amounts
from tests import reference
from tests.networks import bounds, network, networks

levels = st.sampled_from([0.01, 0.3, 0.5, 0.7, 0.99])


def figures(ranking):
    return {option.label: (option.delivered, option.total) for option in ranking.options}


def without_storage(example):
    document = example.to_dict()
    return solver.Network.from_dict(document | {"nodes": [node | {"storage": None} for node in document["nodes"]]})


def test_one_more_unit_on_each_arc_of_the_example(paper):
    ranking = solver.rank_widenings(paper, 0.7, 1)
    assert list(figures(ranking).items()) == [
        ("3 → 4", (1, 0)),
        ("2 → 4", (0.2, 0)),
        ("1 → 3", (0, 1)),
        ("1 → 2", (0, 1)),
    ]
    assert [option.cost for option in ranking.options] == [3, 1.2, 2, 10]
    assert (ranking.candidates, ranking.tried, ranking.untried) == (5, 4, 0)


def test_storage_where_there_is_none_today(paper):
    assert figures(solver.rank_storage(without_storage(paper), 0.7, math.inf)) == {"3": (0, 1.2), "2": (0, 0.2)}


def test_the_worst_loss_of_the_example(paper):
    assert next(iter(figures(solver.rank_losses(paper, 0.7)).items())) == ("1 → 2", (-4.4, -4.6))


def rank(kind, example, beta, amount, rule, **limits):
    if kind == "lose":
        return solver.rank_losses(example, beta, rule, **limits)
    return (solver.rank_widenings if kind == "widen" else solver.rank_storage)(example, beta, amount, rule, **limits)


def ranked_cold(kind, example, beta, amount, rule):
    """Rows of (position, outcome, delivered, total, cost), from writing each change into the file and solving it."""
    base, sign, rows = solver.solve(example, beta, rule), -1 if kind == "lose" else 1, []
    table, field = ("nodes", "storage") if kind == "store" else ("arcs", "capacity")
    for position, record in enumerate(example.to_dict()[table]):
        if "role" in record:
            continue
        document = example.to_dict()
        bound = 0 if kind == "lose" else reference.quantile(record.get(field, 0), beta) + amount
        document[table][position][field] = "unlimited" if math.isinf(bound) else bound
        try:
            plan = solver.solve(solver.Network.from_dict(document), beta, rule)
        except solver.InfeasibleError:
            rows.append(((math.inf, 0, 0), position, "no plan"))
        except solver.UnboundedError:
            rows.append(((0, math.inf, 0), position, "no limit"))
        else:
            changes = [round(getattr(plan, name) - getattr(base, name), 6) for name in ("delivered", "total", "cost")]
            rows.append(((sign * changes[0], sign * changes[1], -sign * changes[2]), position, "plan", *changes))
    rows.sort(key=lambda row: ([-value for value in row[0]], row[1]))
    return [row[1:] for row in rows if row[0] > (0, 0, 0)]


def assert_as_cold(kind, example, beta, amount, rule):
    expected = ranked_cold(kind, example, beta, amount, rule)
    for top in (None, 1, 3):
        ranking = rank(kind, example, beta, amount, rule, top=top)
        assert [(one.position, one.outcome) for one in ranking.options] == [row[:2] for row in expected[:top]]
        for option, row in zip(ranking.options, expected, strict=False):
            if option.outcome == "plan":
                assert (option.delivered, option.total, option.cost) == pytest.approx(row[2:], abs=2e-6)
    return ranking


@pytest.mark.parametrize("kind", ["widen", "store", "lose"])
@settings(max_examples=50)
@given(networks(), levels, st.sampled_from([0.3, 2, 50]), st.sampled_from(RULES))
def test_rankings_equal_those_from_trying_every_candidate_cold(kind, example, beta, amount, rule):
    assume(not isinstance(reference.best(example, beta), str))
    assert_as_cold(kind, example, beta, math.inf if (kind, amount) == ("store", 50) else amount, rule)


@pytest.mark.parametrize("kind", ["widen", "store", "lose"])
@pytest.mark.parametrize(("seed", "rule"), [(1, "cheapest"), (3, "farthest")])
def test_on_roads_many_candidates_are_ruled_out_and_none_wrongly(kind, seed, rule):
    roads = road_network(130, seed)
    roads["nodes"] = [node | {"supply": None} for node in roads["nodes"]]
    ranking = assert_as_cold(kind, solver.Network.from_dict(roads), 0.7, 200, rule)
    assert ranking.options
    assert ranking.tried < ranking.candidates


def test_a_search_that_is_cut_short_says_what_is_left(paper):
    calls = []
    ranking = solver.rank_widenings(paper, 0.7, 1, most_tries=2, progress=lambda *call: calls.append(call))
    assert (ranking.tried, ranking.untried, calls) == (2, 2, [(1, 1), (2, 0)])


def test_a_loss_that_leaves_no_plan_comes_first():
    forced = network({}, [("s", "t", 9), ("s", "a", 1), ("a", "t", 1, 0, {"minimum": 1})])
    assert [option.outcome for option in solver.rank_losses(forced, 0.5).options] == ["no plan", "no plan", "plan"]


@pytest.mark.parametrize("amount", [0, -1, math.nan, math.inf, "1", None])
def test_an_amount_that_makes_no_sense_is_refused(paper, amount):
    with pytest.raises(solver.NetworkError, match="The amount to widen by must be a number above 0"):
        solver.rank_widenings(paper, 0.7, amount)


@given(bounds, levels, st.sampled_from([0.1, 7]))
def test_an_applied_change_counts_as_exactly_that_much_more(capacity, beta, amount):
    before = network({}, [("s", "t", capacity)])
    after = Change(before, beta, "widen", 0, amount).apply()
    written = after.arc_record(0)["capacity"]
    assert reference.quantile(written, beta) == pytest.approx(reference.quantile(capacity, beta) + amount)
    assert after.arcs.capacity[0].kind == before.arcs.capacity[0].kind


def test_applying_an_option_gives_what_it_promised(paper):
    bare = without_storage(paper)
    for ranking in (rank(kind, bare, 0.7, 1, "cheapest") for kind in ("widen", "store", "lose")):
        option, before = ranking.options[0], solver.solve(bare, 0.7)
        after = solver.solve(option.apply(), 0.7)
        assert (after.total, after.cost) == pytest.approx((before.total + option.total, before.cost + option.cost))


def test_the_first_amounts_suit_the_network(paper):
    assert usual_amounts(solver.solve(paper, 0.7)) == (1, 1)
    town = network({"a": {"storage": 480}}, [("s", "a", 700), ("a", "t", 600)])
    assert usual_amounts(solver.solve(town, 0.7)) == (200, 500)
    assert usual_amounts(solver.solve(network({}, [("s", "t", 0)]), 0.7)) == (1, 1)
