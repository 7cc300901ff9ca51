"""Route plans small enough to work out by hand."""

import pickle
from dataclasses import replace

import pytest

import solver
from solver.network.editing import edited
from solver.timing import RouteSeries, Stranded
from solver.timing.routes.check import check
from tests.route_networks import two_exits
from tests.timed_networks import bridge, timed


def test_with_nobody_directing_all_take_the_nearest_exit():
    plan = solver.route_plan(two_exits(), 0.5)
    assert (plan.finish, plan.time_for(0.9), plan.mean_arrival, plan.total, plan.left) == (125, 113, 65, 1200, 0)
    assert dict(zip(plan.nodes["id"], plan.nodes["next_arc"], strict=True)) == {
        "North": 0,
        "South": 1,
        "Square": 2,
        "Near": -1,
        "Far": -1,
    }
    # At minute 32 all 1,200 have reached the square, and 300 have left it.
    assert plan.queues.set_index("arc").loc[2, ["most", "longest"]].tolist() == pytest.approx([900, 90])
    last = plan.last_out
    assert (last.arc, last.drains, last.queueing, last.who) == (2, 122, 120, {"North": 600, "South": 600})


def test_one_post_sends_the_south_to_the_far_exit_and_a_second_gains_nothing():
    plan = solver.route_plan(two_exits(posts=5), 0.5)
    (post,) = plan.posts.itertuples()
    assert (plan.finish, post.id, post.arc, post.usual_arc, post.saves) == (68, "South", 3, 1, 57)
    assert (post.amount, post.start, post.end) == (600, 0, 60)
    assert solver.route_plan(two_exits(posts=5), 0.5, posts=0).finish == 125
    assert solver.route_plan(two_exits(), 0.5, posts=10**12).finish == 68


@pytest.mark.parametrize(
    ("changes", "storage", "figures"),
    [
        ({}, True, (91 + 2 / 3, 700, 200)),
        ({}, False, (105, 900, 0)),
        ({"departure": ((0, 0), (120, 1))}, True, (135, 700, 200)),
        ({"departure": ((10, 1),)}, False, (115, 900, 0)),
    ],
)
def test_a_store_keeps_the_first_who_come(changes, storage, figures):
    plan = solver.route_plan(replace(bridge(), **changes), 0.5, storage=storage)
    assert (plan.finish, plan.delivered, plan.stored) == pytest.approx(figures)


def test_a_closure_leaves_those_who_wait_for_it_unless_there_is_a_detour():
    plan = solver.route_plan(bridge(closes=45), 0.5)
    assert (plan.finish, plan.delivered, plan.left) == pytest.approx((45, 700 / 3, 1400 / 3))
    assert plan.stranded == (Stranded(("Town",), pytest.approx(1400 / 3), "closes", (1,), ()),)
    assert plan.left_at.to_numpy().tolist() == [["School", pytest.approx(1400 / 3), 35]]
    detour = edited(bridge(closes=45), arcs={2: {"from": "School", "to": "Camp", "capacity": 300, "time": 30}})
    plan = solver.route_plan(detour, 0.5)
    assert (plan.finish, plan.left) == pytest.approx((158 + 1 / 3, 0))
    assert list(zip(plan.trips["arcs"], plan.trips["amount"].round(1), strict=True)) == [
        ((0,), 200),
        ((0, 1), 233.3),
        ((0, 2), 466.7),
    ]


def test_a_full_sink_turns_everyone_elsewhere_and_strands_those_who_have_no_other_way():
    # Near is full at minute 15. South has sent 300 by then, and sends the other 300 to Far.
    plan = solver.route_plan(two_exits(near={"demand": 100}), 0.5)
    assert (plan.finish, plan.total, plan.left) == (53, 400, 800)
    assert [(group.cause, group.nodes) for group in plan.stranded] == [("full", ("Near",))]


def test_a_shelter_up_a_side_street_fills_only_by_posts():
    nodes = {"s": {"supply": 100}, "Hall": {"storage": 100}}
    side_street = timed(nodes, [("s", "t", 60, 1), ("s", "Hall", 600, 2, {"two_way": True})])
    assert [(score.total, score.finish) for score in RouteSeries(side_street, 0.5, 2).scores] == [
        (100, 101),
        (100, 101),
        (100, 12),
    ]
    assert sorted(solver.route_plan(side_street, 0.5, 2).posts["arc"]) == [-1, 1]


def test_a_post_keeps_people_from_a_road_that_will_close():
    arcs = [("s", "a", 600, 1), ("a", "t", 60, 1, {"closes": 11}), ("s", "t", 600, 30)]
    trap = timed({"s": {"supply": 100}}, arcs)
    assert [solver.route_plan(trap, 0.5, posts).left for posts in (0, 1)] == [91, 0]
    assert solver.route_plan(trap, 0.5, 1).posts["moves"].tolist() == [91]


def test_unlimited_arcs_take_a_crowd_at_once_and_a_throughput_holds_it():
    arcs = [("s", "a", "unlimited", 2), ("a", "t", "unlimited", 3)]
    plan = solver.route_plan(timed({"s": {"supply": 100}, "a": {"storage": 30}}, arcs), 0.5)
    assert (plan.finish, plan.time_for(0.3), plan.time_for(0.31), plan.trips["amount"].tolist()) == (5, 2, 5, [30, 70])
    plan = solver.route_plan(timed({"s": {"supply": 100}, "a": {"throughput": 600}}, arcs), 0.5)
    assert (plan.finish, plan.last_out.node, plan.last_out.arc) == (15, "a", -1)


def test_an_arc_without_capacity_is_no_way():
    plan = solver.route_plan(timed({"s": {"supply": 9}}, [("s", "t", 0, 1)]), 0.5, 3)
    assert (plan.finish, plan.time_for(0.9), plan.stranded) == (0, 0, (Stranded(("s",), 9, "no route", (0,), ()),))


@pytest.mark.parametrize(
    ("network", "options", "error", "words"),
    [
        (timed({}, [("s", "t", 1, 1)]), {}, solver.UnboundedError, "Give each source a supply"),
        (timed({}, [("a", "t", 1, 1)]), {}, solver.NetworkError, "no source"),
        (replace(bridge(), period=None), {}, solver.NetworkError, "--period 60"),
        *(
            (bridge(), {"posts": bad}, solver.NetworkError, "whole number")
            for bad in (-1, 1.5, "3", True, float("nan"))
        ),
    ],
)
def test_bad_input_names_the_mend(network, options, error, words):
    with pytest.raises(error, match=words):
        solver.route_plan(network, 0.5, **options)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("departure", [[0, 0], [40, 50], [100, 100]], "the last share is 100, and must be 1"),
        ("departure", [[0, 0], [0, 1]], "Give each minute once"),
        ("departure", [[0, 0.5], [9, 0.2], [20, 1]], "falls from 0.5 to 0.2"),
        ("departure", [[-5, 0], [9, 1]], "negative"),
        ("departure", [5, 40, 100], "Write it like"),
        ("departure", "15-120", "Write it like"),
        ("posts", 2.5, "Give a whole number"),
    ],
)
def test_a_bad_setting_names_the_mend(field, value, words):
    with pytest.raises(solver.NetworkError, match=f"{field}: .*{words}"):
        solver.Network.from_dict(bridge().to_dict() | {field: value})


def too_fast(simulation, school):
    school.sent[0] = (*school.sent[0][:2], 11, 0)


def too_early(simulation, school):
    school.sent[:] = [(minute - 5, *rest) for minute, *rest in school.sent]


def too_few(simulation, school):
    simulation.lanes.people[0] += 1


def in_a_loop(simulation, school):
    simulation.lanes.head[1] = 0


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (too_fast, "rate is exceeded"),
        (too_early, "before they have reached"),
        (too_few, "unaccounted"),
        (in_a_loop, "loop"),
    ],
)
def test_the_check_finds_a_spoilt_plan(spoil, words):
    simulation = pickle.loads(pickle.dumps(solver.route_plan(bridge(), 0.5)))._simulation
    spoil(simulation, simulation.places[1])
    with pytest.raises(solver.ProofError, match=words):
        check(simulation)


def test_a_plan_that_beats_the_bound_is_withheld():
    plan = solver.route_plan(bridge(), 0.5)
    plan.check_against(901, 200)
    with pytest.raises(solver.ProofError, match="beats the proved bound"):
        plan.check_against(900, 92)
