"""The three times, what sets the finish, and the instructions, as a planner reads them."""

from dataclasses import replace

import pytest

import solver
from dashboard import samples
from solver.network.areas import mark_area
from solver.network.editing import edited
from solver.words.time import clearance, route_tables, sentences
from tests.route_networks import two_exits
from tests.timed_networks import bridge, timed
from tests.towns import box, town


def evacuation(network, **settings):
    return replace(network, purpose="evacuation", **settings)


def times(network, deadline=None):
    plans = (solver.route_plan(network, 0.5, posts) for posts in (0, network.posts or 10))
    return clearance.Clearance(
        *plans, solver.timetable(network, 0.5), deadline, solver.timetable(network, 0.5, deadline)
    )


TRAP = timed({"s": {"supply": 100}}, [("s", "a", 600, 1), ("a", "t", 60, 1, {"closes": 11}), ("s", "t", 600, 30)])


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            two_exits(posts=3),
            "plan on 2 h 5 min if nobody directs the traffic; nine in ten are out after 1 h 53 min. "
            "One traffic post makes it 1 h 8 min. No plan can beat 1 h 6 min.",
        ),
        (two_exits(), "One traffic post would make it 1 h 8 min."),
        (bridge(), "No traffic post was found that gets the last out sooner. No plan can beat 1 h 25 min."),
        (
            TRAP,
            "91 of 100 people are cut off if nobody directs the traffic. The other 9 are out after 11 min. "
            "One traffic post would get them all out, in 40 min. No plan can beat 39 min.",
        ),
        (bridge(closes=45), "A strict timetable leaves 400, with the rest out after 45 min."),
    ],
)
def test_the_headline(network, words):
    assert words in clearance.headline(times(evacuation(network)))


def test_the_time_available_is_held_against_all_three():
    assert clearance.in_time(times(evacuation(two_exits()), 67)) == (
        "After the 1 h 7 min available, 580 of 1,200 people are not out if nobody directs the traffic; "
        "with 1 post, 10; at best, none."
    )
    assert clearance.in_time(times(evacuation(two_exits()), 125)) == ""


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            two_exits(),
            "The queue for the road to Near at Square sets the finish: it drains after 2 h 2 min. "
            "1,200 people from North (600) and South (600) go",
        ),
        (
            timed({"s": {"supply": 600}}, [("s", "t", 60, 5, {"name": "Farm Lane"})]),
            "s is slow to clear: its 600 people all take Farm Lane, the last after 10 h.",
        ),
        (two_exits(departure=((0, 0), (300, 1))), "Getting ready is what takes the time"),
        (timed({"s": {"supply": 10}}, [("s", "t", 600, 50)]), "The distance sets the finish"),
        (edited(two_exits(), {0: {"supply": 1200}, 2: {"supply": 20, "ready": 100}}), "The queue for the road to Near"),
        (bridge(closes=45), "Left with no way out: 467 at School (from 35 min on)."),
        (
            edited(bridge(), {3: {"id": "Hall", "storage": 50}}),
            "Hall stays empty: a shelter off the routes fills only if a post",
        ),
    ],
)
def test_what_sets_the_finish(network, words):
    assert words in " ".join(clearance.explained(solver.route_plan(evacuation(network), 0.5)))


def test_a_route_plan_never_says_never_and_says_what_it_assumes():
    said = " ".join(sentences.caveats(solver.route_plan(evacuation(TRAP), 0.5)))
    assert "91 people from s are cut off: a → t closes after 11 min." in said and "never" not in said
    assert "everyone leaves at once" in said and "Queues take up no room" in said
    slow = solver.route_plan(two_exits(departure=((0, 0), (120, 1))), 0.5)
    assert "It assumes that the first set off at once, half after 1 h and the last after 2 h." in sentences.caveats(
        slow
    )


def test_a_post_s_order_names_both_roads():
    named = edited(evacuation(two_exits()), arcs={1: {"name": "High Street"}, 3: {"name": "Mill Road"}})
    assert route_tables.posts(solver.route_plan(named, 0.5, 1)) == [
        ("South", "Send traffic along Mill Road, not High Street.", "Saves 57 min", "0:00 – 1:00", "600 people")
    ]


def test_a_street_that_leaves_a_junction_twice_is_told_by_the_compass():
    ends = {0: {"role": "sink"}, 4: {"role": "source", "supply": 10}, 20: {"role": "sink"}}
    network = edited(town(), ends | {8: {"role": "source", "supply": 900}})
    row_only = edited(network, arcs={i: {"capacity": 0} for i, name in enumerate(network.arcs.name) if name != "Row 0"})
    assert (
        route_tables._pointed(row_only, solver.route_plan(row_only, 0.5).nodes["next_arc"][8], "20")
        == "Row 0 to the west"
    )


def test_directions_and_the_map_tell_of_a_road_that_closes_and_of_those_cut_off():
    plan = solver.route_plan(samples.sample("flood-evacuation"), 0.7)
    assert [row[1] for row in route_tables.exits_table(plan).rows] == ["Hilltop Camp", "Fairground"]
    first, turned, stuck, total = route_tables.directions(plan, "Old Town")
    assert "Causeway, to exit 2, Fairground" in first and turned.endswith("Hill Road, to exit 1, Hilltop Camp.")
    assert int(stuck.split()[0]) + int(total.split()[2].replace(",", "")) == 1700
    assert route_tables.warnings(plan) == [
        "Causeway closes after 1 h. From then on, take the quickest way that is open.",
        "35 people would have no way out, at Abbey Bridge.",
    ]


def test_a_street_is_told_its_route_and_its_total():
    plan = solver.route_plan(mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000), 0.5)
    assert [row[3] for row in route_tables.exits_table(plan).rows] == ["Row 1", "Row 2", "Row 0", "Row 3"]
    way, total = route_tables.directions(plan, "Row 1")[0 :: len(route_tables.directions(plan, "Row 1")) - 1]
    assert way.endswith("Row 1, to exit 1, 31. That is 3 min on empty roads.")
    assert route_tables.directions(plan, "Column 5")[0].startswith("From near")
    assert total.startswith(f"In all, {plan.nodes.set_index('id')['delivered']['31']:.0f} people get out by Row 1,")
