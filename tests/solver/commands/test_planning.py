import json

import pytest

from dashboard.samples import APP_FOLDER
from solver.commands import build_parser, run

PAPER = str(APP_FOLDER / "sample_networks" / "paper-example.json")
FLOOD = str(APP_FOLDER / "sample_networks" / "flood-evacuation.json")


@pytest.fixture
def stowflow(capsys):
    def call(*arguments):
        status = run(build_parser("stowflow"), arguments)
        return status, *capsys.readouterr()

    return call


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_solve_as_json(stowflow):
    status, out, _ = stowflow("solve", PAPER, "--beta", "0.7", "--rule", "farthest", "--json")
    plan = strict(out)
    assert (status, plan["beta"], plan["delivered"], plan["total"], plan["cost"]) == (0, 0.7, 6, 7.2, 82.6)
    assert plan["arcs"][0].items() >= {"from": "1", "to": "2", "capacity": 4.6, "flow": 4.6}.items()
    assert plan["nodes"][2].items() >= {"id": "3", "stored": 1.2, "storage": "unlimited"}.items()


def test_solve_as_tables(stowflow):
    _, out, _ = stowflow("solve", PAPER, "--beta", "0.7", "--no-storage")
    assert out.startswith("At 70% confidence and without storage, 6 units can leave")
    assert "4.4 4 (sink) 1 → 2 → 4 16 70.4" in " ".join(out.split())


def test_curve_has_null_where_no_plan_exists(stowflow):
    status, out, err = stowflow("curve", PAPER, "--amount", "8", "--json")
    curve = strict(out)
    assert status == 0
    assert curve["with_storage"]["total"] == [8] * 50 + [None] * 49
    assert curve["without_storage"]["expected_total"] is None
    assert "With storage, no plan exists from 51% confidence up" in err


def test_curve_as_a_table(stowflow):
    assert "Expected total with storage: 8.25 units." in stowflow("curve", PAPER)[1]


def test_confidence(stowflow):
    assert strict(stowflow("confidence", PAPER, "--amount", "8", "--json")[1]) == {"beta": 0.5}
    assert strict(stowflow("confidence", PAPER, "--amount", "8", "--no-storage", "--json")[1]) == {"beta": None}
    assert "up to 50% confidence" in stowflow("confidence", PAPER, "--amount", "8")[1]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ((PAPER, "--beta", "0.7", "--amount", "8"), 1, "No plan exists"),
        ((PAPER, "--beta", "70"), 2, "write 0.7"),
        (("missing.json", "--beta", "0.7"), 2, "missing.json"),
    ],
)
def test_exit_status(stowflow, arguments, status, words):
    got, out, err = stowflow("solve", *arguments)
    assert (got, out) == (status, "")
    assert words in err


def test_solve_with_even_shares(stowflow):
    plan = strict(stowflow("solve", FLOOD, "--beta", "0.7", "--fair", "sources", "--json")[1])
    assert (plan["fair"], plan["left"], plan["left_at_high_side"]) == ("sources", 960, None)
    assert plan["cost"] == pytest.approx(44_256.67, abs=0.01)
    assert [one["fraction"] for one in plan["shares"]["sources"]] == pytest.approx([2640 / 3600] * 2)
    assert "add --fair sources" in stowflow("solve", FLOOD, "--beta", "0.7")[1]
    assert (
        "rises from 44,150 to 44,257 person-minutes"
        in stowflow("solve", FLOOD, "--beta", "0.7", "--fair", "sources")[1]
    )


def test_confidence_without_an_amount_is_for_everyone(stowflow):
    assert strict(stowflow("confidence", FLOOD, "--json")[1]) == {"beta": 0.2058823}
    status, _, err = stowflow("confidence", PAPER)
    assert (status, "--amount" in err) == (2, True)
