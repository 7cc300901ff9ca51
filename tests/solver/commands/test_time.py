import json

import pytest

import solver
from solver.commands import build_parser, run
from tests.route_networks import two_exits
from tests.timed_networks import bridge, timed


@pytest.fixture
def time(capsys, tmp_path):
    def call(network, *options, command="time"):
        solver.save(network, tmp_path / "network.json")
        status = run(build_parser("stowflow"), [command, str(tmp_path / "network.json"), "--beta", "0.5", *options])
        return status, *capsys.readouterr()

    return call


def test_routes_gives_the_three_times_and_the_posts(time):
    status, out, _ = time(two_exits(), "--posts", "2", command="routes")
    assert (status, out.splitlines()[0].partition("min. ")[2]) == (
        0,
        "One traffic post makes it 1 h 8 min. No plan can beat 1 h 6 min.",
    )
    assert "Send traffic along the arc to Far, not the arc to Square." in out
    found = json.loads(time(two_exits(posts=1), "--json", command="routes")[1])
    assert (found["finish"], found["posts"][0]["id"], [row["finish"] for row in found["by_posts"]]) == (
        68,
        "South",
        [125, 68],
    )
    assert time(two_exits(), "--posts", "-1", command="routes")[::2] == (
        2,
        'The number of posts must be a whole number, 0 or more, not "-1".\n',
    )


def test_the_answer_then_the_reason_then_the_timetable(time):
    status, out, _ = time(bridge(closes=45))
    answer, reason, *rest = out.splitlines()
    assert status == 0 and "400 of 900 people" in answer and "School → Camp closes after 45 min" in reason
    assert any("300" in line and "0:00 – 0:30" in line and "Town → School → Camp" in line for line in rest)


def test_as_json(time):
    _, out, _ = time(bridge(), "--deadline", "60", "--step", "5", "--no-storage", "--json")
    table = json.loads(out, parse_constant=pytest.fail)
    assert table.items() >= {"finish": 60, "at_least": None, "step": 5, "delivered": 450, "left": 450}.items()
    assert table["trips"][0].items() >= {"path": ["Town", "School", "Camp"], "minutes": [5, 10], "end": 45}.items()
    assert table["stranded"] == [{"sources": ["Town"], "amount": 450, "cause": "deadline", "arcs": [], "nodes": []}]


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_nothing_moves(time, options):
    status, out, _ = time(bridge(), "--deadline", "0", *options)
    assert status == 0 and "900" in out


def test_no_limit_and_bad_input(time):
    status, out, err = time(timed({}, [("s", "t", 60, 1)]))
    assert (status, out) == (1, "") and "set a deadline" in err
    status, out, err = time(bridge(), "--step", "0")
    assert (status, out) == (2, "") and "above 0" in err
