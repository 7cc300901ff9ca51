import json

import pytest

import solver
from dashboard.samples import APP_FOLDER
from solver.commands import build_parser, run

PAPER = str(APP_FOLDER / "sample_networks" / "paper-example.json")
TOWN = str(APP_FOLDER / "sample_networks" / "town-map.json")


def stowflow(capsys, *arguments):
    return run(build_parser("stowflow"), [*map(str, arguments), "--beta", "0.7"]), *capsys.readouterr()


def test_improve_as_json(capsys):
    status, out, _ = stowflow(
        capsys, "improve", PAPER, "--widen", 2, "--add-storage", "unlimited", "--top", 1, "--json"
    )
    found = json.loads(out, parse_constant=pytest.fail)
    assert (status, [cut["capacity"] for cut in found["bottlenecks"].values()]) == (0, [6, 7.2])
    assert found["widenings"]["options"] == [
        {"label": "3 → 4", "position": 4, "outcome": "plan", "delivered": 1.2, "total": 0, "cost": 2.2}
    ]
    assert (found["storage"]["amount"], found["storage"]["options"]) == ("unlimited", [])
    assert found["storage_use"][0].items() >= {"node": "3", "most": 1.98, "storage": "unlimited"}.items()


def test_improve_in_words(capsys):
    _, out, _ = stowflow(capsys, "improve", PAPER)
    assert "The total that can leave is held to 7.2 units by 1 → 2 and 1 → 3." in out
    assert "Tried 4 of 5 arcs, each by solving again. The bottleneck and the flow rule out the other 1." in out
    _, out, _ = stowflow(capsys, "improve", PAPER, "--most-tries", 1)
    assert "helps most of those tried" in out
    assert "3 more could still belong in the list." in out


@pytest.mark.parametrize("option", ["--widen", "--add-storage", "--top", "--most-tries"])
def test_zero_is_refused(capsys, option):
    status, out, err = stowflow(capsys, "improve", PAPER, option, 0)
    assert (status, out) == (2, "")
    assert 'not "0' in err


def test_compare(capsys, tmp_path, paper):
    solver.save(solver.rank_widenings(paper, 0.7, 1).options[0].apply(), wider := tmp_path / "wider.json")
    found = json.loads(stowflow(capsys, "compare", wider, "--before", PAPER, "--json")[1])
    assert (found["before"]["delivered"], found["after"]["delivered"]) == (6, 7)
    assert [(one["before"], one["after"]) for one in found["differences"]] == [("Z(1, 2, 3)", "Z(2, 3, 4)")]
    assert "Arc 3 → 4  Capacity  Z(1, 2, 3)  Z(2, 3, 4)" in stowflow(capsys, "compare", wider, "--before", PAPER)[1]


def test_both_ways_to_close_the_gap(capsys):
    town = solver.load(TOWN)
    found = json.loads(stowflow(capsys, "improve", TOWN, "--goal", "everyone", "--most-tries", 1, "--json")[1])
    widening, turned = solver.least_widening(town, 0.7, "supply"), solver.reversals(town, 0.7)
    assert {arc["position"]: arc["added"] for arc in found["widening"]["arcs"]} == widening.arcs
    assert (found["widening"]["after"]["left"], found["widening"]["reason"]) == (0, None)
    assert [arc["position"] for arc in found["reversal"]["arcs"]] == list(turned.arcs) != []
    assert found["reversal"]["after"]["total"] == turned.total


def test_a_goal_for_a_network_that_states_none(capsys):
    assert "give it with --goal" in stowflow(capsys, "improve", PAPER)[1]
    out = stowflow(capsys, "improve", PAPER, "--goal", 7, "--goal-without-storage")[1]
    assert "Widen 3 → 4 by 1 unit, and 7 units reach the destination." in out
    for options in (["--goal", "everyone"], ["--reopen"]):
        status, out, err = stowflow(capsys, "improve", PAPER, *options)
        assert (status, out, "does not say how much has to move" in err) == (2, "", True)
