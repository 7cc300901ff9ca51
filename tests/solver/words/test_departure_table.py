"""The timetable that is read out."""

import pytest

import solver
from solver.network.areas import mark_area
from solver.words.time import departure_table
from tests.networks import network, one_bridge
from tests.towns import box, town


def test_a_line_says_how_many_when_how_fast_and_where():
    example = one_bridge(purpose="evacuation")
    table = departure_table.departures_table(example, departure_table.overview(solver.timetable(example, 0.5))[1])
    assert table.headers == ["From", "How many", "Leave", "Pace", "To", "By", "Arrive"]
    assert table.rows == [
        ("Town", "700", "0:00 – 1:10", "10 a minute", "Camp", "Town → School → Camp", "0:15 – 1:25"),
        ("Town", "200", "0:00 – 0:10", "20 a minute", "School (shelter)", "Town → School", "0:05 – 0:15"),
    ]


def test_an_area_is_told_by_its_exits_and_can_be_looked_up_by_junction():
    table = solver.timetable(mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1001), 0.5)
    (origin,), lines = departure_table.overview(table)
    assert (origin.name, origin.moved) == ("Harbour", pytest.approx(1001))
    assert sorted(line.destination for line in lines) == ["30", "31", "32", "33"]
    assert sum(line.amount for line in lines) == 1001 and all(line.amount == int(line.amount) for line in lines)
    corners, lines = departure_table.overview(table, by_area=False)
    assert (len(corners), sum(line.amount for line in lines)) == (12, 1001)


def test_many_routes_are_summed_up_and_the_sheet_keeps_each():
    arcs = [("s", "t", 60 + 60 * (i == 3), 0, {"time": 1, "name": f"Lane {i}"}) for i in range(19)]
    table = solver.timetable(network({"s": {"supply": 200}}, arcs, period=60, unit="people"), 0.5)
    _, (line,) = departure_table.overview(table)
    assert (line.amount, line.route) == (200, "10% by Lane 3; the rest by 18 other routes")
    assert [row[1] for row in departure_table.sheet(table).rows] == [20] + [10] * 18
    brief = departure_table.in_brief(departure_table.overview(table, every_route=True)[1], 3)
    assert [(line.amount, line.route) for line in brief] == [(20, "Lane 3"), (10, "Lane 0"), (170, "17 smaller groups")]


def test_whole_people_add_up_from_the_lines_to_the_answer():
    nodes = {name: {"role": "source", "supply": 100} for name in "abc"}
    table = solver.timetable(network(nodes, [(name, "t", 50.5) for name in nodes], period=60, unit="people"), 0.5, 60)
    origins, lines = departure_table.overview(table)
    assert (sum(one.left for one in origins), sum(line.amount for line in lines)) == (149, 151)
    assert [one.left + one.moved for one in origins] == [100, 100, 100]


@pytest.mark.parametrize(("deadline", "left"), [(60, 250), (1, 900)])
def test_the_sheet_names_who_is_left(deadline, left):
    header, rows, *_ = departure_table.sheet(solver.timetable(one_bridge(purpose="evacuation"), 0.5, deadline))
    assert rows[-1][:3] == ["Town", left, "Left behind"]
    assert {len(row) for row in rows} == {len(header)}


def test_the_way_to_a_shelter_is_told_by_streets_and_not_by_its_driveway():
    sample = solver.load("sample_networks/town-map.json")
    _, lines = departure_table.overview(solver.timetable(sample, 0.7))
    steps = {step for line in lines for step in line.route.split(" → ")}
    assert "Guildhall" in {line.destination for line in lines}
    assert steps <= {"…", *sample.arcs.name}
