import json
import math
import random
from dataclasses import replace

import pytest

import solver
from solver.commands import build_parser, run
from solver.network.scenarios import bare
from solver.studies.cases import run_study
from solver.words.studies import budget, cases
from tests.solver.formats.files import STORED


def street(projects=(), scenarios=(), pieces=2):
    """600 people, and pieces of road in a row that each admit 10 a minute and take 1."""
    nodes = [{"id": "0", "role": "source", "supply": 600}, *({"id": str(i + 1)} for i in range(pieces))]
    nodes[-1]["role"] = "sink"
    arcs = [{"id": f"a{i}", "from": str(i), "to": str(i + 1), "capacity": 600, "time": 1} for i in range(pieces)]
    lists = {"projects": projects, "scenarios": scenarios}
    return solver.Network.from_dict({"period": 60, "nodes": nodes, "arcs": arcs} | lists)


def widen(name, cost, arc, capacity=1200):
    return {"name": name, "cost": cost, "arcs": [{"id": f"a{arc}", "capacity": capacity}]}


def test_a_row_without_an_answer_stops_no_other():
    endless = {"name": "Endless", "nodes": [{"id": "0", "supply": None}]}
    network = street(scenarios=[endless, {"name": "Snow", "scale": {"capacity": 0.5}}, {"name": "Snow"}])
    rows = solver.study(network, 0.7)
    assert rows["finish"].tolist() == pytest.approx([62, math.nan, 122, math.nan], nan_ok=True)
    assert (rows["worst"].tolist(), "never runs out" in rows["reason"][1]) == ([False, False, True, False], True)
    assert "has this name" in rows["reason"][3]
    sentence = cases.worst_sentence(run_study(network, 0.7))
    assert 'the worst of 2 cases is "Snow"' in sentence
    assert '"Endless" and "Snow" have no answer' in sentence


def test_the_slowest_case_is_named_beside_the_one_that_leaves_most():
    cases_ = [{"name": "Snow", "scale": {"capacity": 0.5}}, {"name": "Flood", "arcs": [{"id": "a0", "closes": 31}]}]
    sentence = cases.worst_sentence(run_study(street(scenarios=cases_), 0.7))
    assert '"Flood": 300 of 600 units are cut off' in sentence
    assert sentence.endswith('The slowest is "Snow", at 2 h 2 min.')


def test_each_area_also_leaves_alone():
    rows = solver.study(bare(solver.load("sample_networks/town-map.json")), 0.7)
    assert dict(zip(rows["area"], rows["total"], strict=True)) == {"": 8000, "Old Town": 5200, "Water Meadows": 2800}


@pytest.mark.parametrize(("money", "names", "finish"), [(4, (), 62), (5, ("A", "B"), 32), (99, ("A", "B"), 32)])
def test_projects_that_help_only_together_and_of_equals_the_cheapest(money, names, finish):
    network = street([widen("A", 2, 0), widen("B", 3, 1), widen("Wider B", 4, 1, 2400)])
    best = solver.best_projects(network, 0.7, money, beyond=True)
    assert (best.names, best.exhaustive, solver.route_plan(best.apply(), 0.7).finish) == (names, True, finish)
    assert [step.cost for step in best.steps] == [0, 5]
    assert ('With 5 for "A" and "B"' in budget.recommendation(best)) == (not names)


def test_projects_that_set_the_same_field_exclude_each_other():
    both = {"name": "Both", "cost": 1, "arcs": [{"id": "a0", "capacity": 1}, {"id": "a1", "capacity": 6000}]}
    assert solver.best_projects(street([both, widen("A", 1, 0, 6000)]), 0.7, 9).names == ()


def test_a_search_says_so_and_finds_a_pair():
    chance = random.Random(1)
    idle = [
        {"name": f"Idle {i}", "cost": chance.randint(1, 4), "nodes": [{"id": "0", "priority": i}]} for i in range(9)
    ]
    network = street([*idle, widen("A", 2, 0), widen("B", 3, 1), {"name": "Paint", "cost": 1}])
    best = solver.best_projects(network, 0.7, 9, most_tries=45)
    assert (best.names, best.exhaustive) == (("A", "B"), False)
    assert "a better one may exist" in budget.effort(best)


@pytest.mark.parametrize("money", [-1, math.nan, "9", None])
def test_a_bad_budget_is_refused(money):
    with pytest.raises(solver.NetworkError, match="The budget must be"):
        solver.best_projects(street(), 0.7, money)


def test_a_project_may_be_what_makes_a_plan_exist():
    forced = street([widen("A", 2, 0)]).to_dict()
    forced["arcs"][1] |= {"minimum": 900, "capacity": 900}
    forced["nodes"][0]["supply"] = 900
    network = replace(solver.Network.from_dict(forced), period=None)
    best = solver.best_projects(network, 0.7, 2)
    assert (best.names, best.before) == (("A",), None)
    with pytest.raises(solver.InfeasibleError):
        solver.best_projects(network, 0.7, 1)


def test_the_commands(capsys):
    def output(*arguments):
        assert run(build_parser("stowflow"), [*arguments, str(STORED / "version-1-study.json"), "--beta", "0.5"]) == 0
        return capsys.readouterr().out

    found = json.loads(output("study", "--budget", "5", "--json"))
    assert ([row["finish"] for row in found["rows"]][::3], found["projects"]["names"]) == ([65, 65], ["Widen"])
    assert 'the best choice is "Widen"' in output("study", "--budget", "5")
    assert json.loads(output("solve", "--scenario", "=Fair day", "--json"))["delivered"] == 300
