"""A timetable's film and charts."""

import gzip
import json

import numpy as np

import solver
from dashboard.figures.charts import timing
from dashboard.figures.network import film
from tests.networks import network, one_bridge


def stills(table, *minutes):
    return film.scenes(table, np.array(minutes), table.at(minutes))


def test_sources_empty_arcs_carry_stores_fill_and_closed_arcs_are_struck_out():
    table = solver.timetable(one_bridge(bridge={"closes": 45}, purpose="evacuation"), 0.5)
    early, late, end = stills(table, 10, 40, 45)
    assert (early.node_note(0), early.node_note(1), early.arc_label(0)) == ("600 waiting", "holds 100 of 200", "150")
    # Nobody enters the bridge any more, but fifty are still on it.
    assert (late.flow.round(6).tolist(), late.arc_label(1), late.node_note(1)) == ([0, 300], "50", "full: 200")
    assert [scene.closed.tolist() for scene in (late, end)] == [[False, False], [False, True]]
    assert (end.shares.note(0), late.shares.short.any()) == ("400 of 900 left behind", False)


def test_a_two_way_arc_keeps_its_direction_until_it_is_empty():
    example = network({"s": {"supply": 10}}, [("t", "s", 60, 0, {"time": 10, "two_way": True})], period=60)
    assert [scene.flow[0] for scene in stills(solver.timetable(example, 0.5), 5, 15)] == [-60, -30]


def test_the_reel_has_every_minute_and_its_people_add_up():
    poster, packed = film.film(solver.timetable(one_bridge(901), 0.53, step=1), 900, 300, lambda share: None)
    reel = json.loads(gzip.decompress(packed))
    assert [still["time"] for still in reel["stills"][:3]] == ["0 min", "1 min", "2 min"]
    assert {sum(int(word) for word in still["state"].split() if word.isdecimal()) for still in reel["stills"]} == {901}
    opening = [reel["traces"][number] for number in reel["stills"][reel["opening"]]["traces"]]
    shown = poster.data[reel["beneath"] :][: len(opening)]
    assert [trace.get("text") for trace in opening] == [trace.text and list(trace.text) for trace in shown]


def test_a_finish_that_leaves_some_behind_is_marked():
    example = one_bridge(600, {"closes": 60})
    tables = {beta: solver.timetable(example, beta) for beta in (0.9, 0.5)}
    line, short = timing.finish_figure(tables, 0.5, None, 300).data
    assert (line.x, line.y, short.x, short.text) == ((0.5, 0.9), (55, 60), (0.9,), ("130",))
