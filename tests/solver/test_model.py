"""Cases small enough to solve by hand."""

import math

import numpy as np
import pytest

import solver
from solver.flow.cycles import cancel_cycles
from solver.flow.engine import FlowProblem
from tests.networks import network

ROOT_3_BY_PI = math.sqrt(3) / math.pi


def one_arc(capacity):
    return network({}, [("s", "t", capacity)])


@pytest.mark.parametrize(
    ("capacity", "beta", "value"),
    [
        ("L(4, 8)", 0.75, 5),
        ("Z(2, 3, 5)", 0.1, 4.6),
        ("Z(2, 3, 5)", 0.9, 2.2),
        ("N(10, 2)", 0.1, 10 + 2 * ROOT_3_BY_PI * math.log(9)),
        ("LOGN(1, 0.5)", 0.9, math.exp(1 - 0.5 * ROOT_3_BY_PI * math.log(9))),
        ("E(3: 0.2, 5: 0.6, 9: 0.8)", 0.6, 4),
        ("E(3: 0.2, 5: 0.6, 9: 0.8)", 0.95, 3),
        ("E(3: 0.2, 5: 0.6, 9: 0.8)", 0.05, 9),
    ],
)
def test_each_distribution(capacity, beta, value):
    assert solver.solve(one_arc(capacity), beta).total == pytest.approx(value, rel=1e-12)


def test_an_estimate_below_zero_counts_as_zero_with_a_notice():
    plan = solver.solve(one_arc("N(1, 2)"), 0.95)
    assert plan.total == 0
    assert "capacity of s → t" in plan.notices[0]
    assert solver.solve(one_arc("N(1, 2)"), 0.5).notices == ()


def test_throughput_limits_what_arrives_but_not_a_source_own_supply():
    nodes = {"s": {"throughput": 0}, "a": {"throughput": 5, "storage": 9}}
    plan = solver.solve(network(nodes, [("s", "a", 9), ("a", "t", 3)]), 0.5)
    assert (plan.delivered, plan.stored) == (3, 2)


def test_a_two_way_arc_used_backwards_has_negative_flow():
    plan = solver.solve(network({}, [("t", "s", 4, 2, {"two_way": True}), ("s", "s", 5)]), 0.5)
    assert plan.arcs["flow"].tolist() == [-4, 0]
    assert plan.routes["path"].tolist() == [("s", "t")]
    assert plan.cost == 8


def test_a_minimum_can_force_a_loop():
    plan = solver.solve(network({}, [("s", "t", 1), ("a", "b", 5, 1, {"minimum": 2}), ("b", "a", 5, 1)]), 0.5)
    loop = plan.routes.iloc[-1]
    assert (loop["ends"], loop["path"], loop["amount"], plan.cost) == ("loop", ("a", "b", "a"), 2, 4)


def test_cycles_are_cancelled_and_through_flow_is_kept():
    tail, head = np.array([0, 1, 2, 2, 2, 3]), np.array([1, 2, 1, 3, 4, 1])
    flow = np.array([2, 9, 3, 4, 2, 4])
    problem = FlowProblem(tail, head, flow, np.zeros(6, int), np.array([2, 0, 0, 0, -2]))
    assert cancel_cycles(problem, flow).tolist() == [2, 2, 0, 0, 2, 0]


def test_among_equal_plans_the_choice_does_not_depend_on_earlier_solves():
    tied = network({"s": {"supply": "L(1, 9)"}}, [("s", x, "L(2, 6)") for x in "abc"] + [(x, "t", 4) for x in "abc"])
    first = solver.solve(tied, 0.5).arcs
    solver.curve(tied)
    assert solver.solve(tied, 0.5).arcs.equals(first)


def test_too_large_an_amount_names_the_cut(paper):
    with pytest.raises(solver.InfeasibleError, match=r"at most 7\.2 can move, which is 0\.8 short of 8") as caught:
        solver.solve(paper, 0.7, amount=8)
    assert (caught.value.arcs, caught.value.shortfall) == ((0, 1), pytest.approx(0.8))


@pytest.mark.parametrize(
    ("nodes", "minimums", "options", "shortfall", "arcs", "blamed", "words"),
    [
        ({}, (7, 0), {}, 1, (0,), (), "must carry 7 but can carry only 6"),
        ({"a": {"storage": 1}}, (5, 0), {}, 1, (0, 1), ("a",), "the storage of a at 1"),
        ({"a": {"storage": 9}}, (5, 0), {"storage": False}, 2, (0, 1), ("a",), "can leave or be kept at a"),
        ({"s": {"supply": 1}}, (0, 3), {}, 2, (1,), ("a", "s"), "the supply of s at 1"),
        ({}, (2, 0), {"amount": 0.5}, 1.5, (0,), ("a",), "force more to move than the amount"),
    ],
)
def test_unmet_minimums_say_how_much_and_where(nodes, minimums, options, shortfall, arcs, blamed, words):
    chain = network(nodes, [("s", "a", 6, 1, {"minimum": minimums[0]}), ("a", "t", 3, 1, {"minimum": minimums[1]})])
    with pytest.raises(solver.InfeasibleError, match=words) as caught:
        solver.solve(chain, 0.5, **options)
    assert (caught.value.shortfall, caught.value.arcs, caught.value.nodes) == (shortfall, arcs, blamed)


def test_no_limit_names_the_route():
    open_ended = network({"a": {"storage": "unlimited"}}, [("a", "t", 2), ("s", "a", "unlimited")])
    for ask in (lambda: solver.solve(open_ended, 0.5), lambda: solver.curve(open_ended)):
        with pytest.raises(solver.UnboundedError, match="route s → a and the storage of a") as caught:
            ask()
        assert (caught.value.arcs, caught.value.nodes) == ((1,), ("s", "a"))
    assert solver.solve(open_ended, 0.5, amount=50).stored == 48


@pytest.mark.parametrize(
    ("capacity", "expected"),
    [
        ("Z(1, 2, 7)", 3),
        ("N(20, 1)", 20),
        ("N(0, 1)", ROOT_3_BY_PI * math.log(2)),
        *((f"LOGN(0, {s})", s * math.sqrt(3) / math.sin(s * math.sqrt(3))) for s in (0.3, 1, 1.7)),
        ("LOGN(0, 1.9)", math.inf),
    ],
)
def test_the_expected_total_of_one_arc_is_its_expected_value(capacity, expected):
    assert solver.curve(one_arc(capacity)).with_storage.expected_total == pytest.approx(expected, rel=1e-4)


def test_a_heavy_tail_behind_a_limit_has_a_finite_expected_total():
    capped = network({"s": {"supply": 1}}, [("s", "t", "LOGN(0, 3)")])
    assert 0.5 < solver.curve(capped).with_storage.expected_total < 1


def test_the_expected_total_is_undefined_if_plans_stop_just_below_certainty():
    curve = solver.curve(network({}, [("s", "t", "N(10, 1)", 0, {"minimum": 5})]))
    assert not np.isnan(curve.with_storage.total).any()
    assert curve.with_storage.expected_total is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((70,), "For 70%, write 0.7"),
        ((math.nan,), "between 0 and 1"),
        (("0.7",), "between 0 and 1"),
        ((0.5, "nearest"), "not a storage rule"),
        ((0.5, "cheapest", True, -1), "amount must be"),
        ((0.5, "cheapest", True, math.nan), "amount must be"),
    ],
)
def test_bad_settings(paper, arguments, words):
    with pytest.raises(solver.NetworkError, match=words):
        solver.solve(paper, *arguments)


def test_an_unfinished_network_opens_but_does_not_solve():
    with pytest.raises(solver.NetworkError, match="no sink"):
        solver.solve(network({}, [("s", "a", 1)]), 0.5)
