import math

import pytest

import solver
from solver.improve.widening import nearest_widening
from solver.shortfall import high_side, needed, shortfalls
from tests.networks import network
from tests.programs import NoOptimum, Program, seeded

FLOOD = solver.load("sample_networks/flood-evacuation.json")


@pytest.mark.parametrize("seed", range(90))
def test_the_sum_and_the_cost_match_the_linear_program(seed):
    streets, storage, goal = seeded(seed), seed % 4 > 0, (8 + seed % 17, "supply", "demand")[seed % 3]
    measure = {"supply": "left", "demand": "unmet"}.get(goal)
    if measure and needed(streets, 0.7, measure) is None:
        with pytest.raises(solver.NetworkError, match="does not say how much has to move"):
            solver.least_widening(streets, 0.7, goal, storage)
        return
    cautious = high_side(streets, 0.7, measure) if measure else streets
    program = Program(cautious, 0.7, storage, widen=True)
    wanted, moved = needed(streets, 0.7, measure) if measure else goal, program.total
    if goal == "demand":
        moved = program.sum(name for name in program.having("sink") if program.whole[name] < math.inf)
    try:
        most = -program.least(-moved, [] if goal == "demand" else [(moved, max(wanted, 1000))])
    except NoOptimum:
        with pytest.raises(solver.InfeasibleError, match="minimum"):
            solver.least_widening(streets, 0.7, goal, storage)
        return
    widening, obstacle = nearest_widening(streets, 0.7, goal, storage, True)
    assert widening.amount == pytest.approx(min(most, wanted), abs=1e-6)
    assert (obstacle.shortfall if obstacle else 0) == pytest.approx(max(wanted - most, 0), abs=1e-6)
    assert not obstacle or obstacle.nodes
    program.limit(-moved, 1e-9 - min(most, wanted))
    assert widening.added == pytest.approx(program.settle(program.added), abs=1e-5)

    wider = Program(high_side(widening.apply(), 0.7, measure) if measure else widening.apply(), 0.7, storage)
    wider.limit(-moved, 1e-7 - widening.amount)
    assert wider.least(wider.cost) == pytest.approx(program.least(program.cost), abs=1e-4)


def test_everyone_in_the_flood_needs_roads_that_gain_nothing_alone():
    widening = solver.least_widening(FLOOD, 0.7, "supply")
    assert (widening.added, widening.amount, solver.solve(widening.apply(), 0.7).left) == (1920, 3600, 0)
    assert widening == solver.least_widening(FLOOD, 0.7, 3600)
    assert not solver.least_widening(widening.apply(), 0.7, "supply").arcs
    assert max(option.total for option in solver.rank_widenings(FLOOD, 0.7, 1920).options) < 960


@pytest.mark.parametrize("beta", [0.2, 0.8])
def test_everyone_holds_at_both_sides_of_an_estimate(beta):
    town = network({"s": {"supply": "L(10, 20)"}}, [("s", "t", "LOGN(1, 0.3)")])
    widening = solver.least_widening(town, beta, "supply")
    assert widening.amount == 18
    assert shortfalls(solver.solve(widening.apply(), beta)).left.none_short


def test_a_two_way_arc_counts_once_and_a_minimum_is_made_room_for():
    town = network({}, [("a", "s", 1, 0, {"two_way": True}), ("a", "t", 2, 0, {"minimum": 4})])
    assert solver.least_widening(town, 0.5, 0).arcs == {0: 3, 1: 2}


@pytest.mark.parametrize(
    ("nodes", "arcs", "goal", "said", "blamed"),
    [
        ({"m": {"throughput": 3}}, [("s", "m", 1), ("m", "t", 1)], 5, "2 short of 5. In the way: the throughput", "m"),
        ({"s": {"supply": 3.25}}, [("s", "t", 1)], 1e15, "at most 3.25 can move", "s"),
        ({"s": {"supply": 3}, "x": {"role": "source", "supply": 1}}, [("s", "t", 1)], "supply", "leads out of x", "x"),
        ({"x": {"role": "sink", "demand": 1}}, [("s", "t", 1)], "demand", "No route leads to x. Add a route.", "x"),
    ],
)
def test_what_no_widening_can_mend_is_named(nodes, arcs, goal, said, blamed):
    with pytest.raises(solver.InfeasibleError, match=said) as refusal:
        solver.least_widening(network(nodes, arcs), 0.5, goal)
    assert refusal.value.nodes == (blamed,)


def test_a_closed_arc_can_be_left_closed():
    town = network({}, [("s", "t", 0), ("s", "a", 1), ("a", "t", 1)])
    assert solver.least_widening(town, 0.5, 3).arcs == {0: 2}
    assert solver.least_widening(town, 0.5, 3, reopen=False).arcs == {1: 2, 2: 2}
    with pytest.raises(solver.InfeasibleError, match=r"Closed: s → t\. Reopen what is closed\.") as refusal:
        solver.least_widening(network({}, [("s", "t", 0)]), 0.5, 3, reopen=False)
    assert refusal.value.arcs == (0,)


@pytest.mark.parametrize("amount", [-1, math.nan, math.inf, "all", None])
def test_a_bad_amount_is_refused(amount):
    with pytest.raises(solver.NetworkError, match="The amount must be a number"):
        solver.least_widening(FLOOD, 0.7, amount)
