from dataclasses import replace

import pytest

import solver
from solver.formats.saving import WRITERS
from solver.network.areas import change_area, mark_area, remove_area
from solver.network.bulk import with_period
from solver.network.changes import as_edit
from solver.network.editing import edited, without_nodes
from solver.network.scenario_edits import with_project, with_scenario, with_scenario_edited
from solver.network.scenarios import bare, faults
from tests.solver.formats.files import loaded

NODES = [{"id": "Town", "role": "source", "supply": 600}, {"id": "Mill"}, {"id": "Camp", "role": "sink"}]
ARCS = [
    {"from": "Town", "to": "Mill", "capacity": 600, "id": "a"},
    {"from": "Mill", "to": "Camp", "capacity": 500},
    {"from": "Mill", "to": "Camp", "capacity": 100},
]
SNOW = {"name": "Snow", "scale": {"capacity": 0.5}}


def town(*scenarios, projects=()):
    lists = {"scenarios": scenarios, "projects": projects}
    return solver.Network.from_dict({"period": 60, "nodes": NODES, "arcs": ARCS} | lists)


def capacities(network):
    return network.arcs.capacity.at(0.5).tolist()


def test_each_faulty_one_is_named_and_kept():
    network = town(
        SNOW,
        {"name": "Snow"},
        {"name": "Lost", "arcs": [{"id": "b", "capacity": 0}]},
        {"name": "Typo", "scale": {"capasity": 2}},
        {"name": "Wrong", "nodes": [{"id": "Camp", "supply": 5}]},
        projects=[{"name": "Free"}],
    )
    words = ["has this name", 'no arc "b"', 'Did you mean "capacity"', "only a source", '"Free", cost: it is missing']
    assert [word in fault for word, fault in zip(words, faults(network), strict=True)] == [True] * 5
    again = loaded(WRITERS[".json"](network))
    assert (again, len(again.doubts), capacities(again.scenario("Snow"))) == (network, 5, [300, 250, 50])
    with pytest.raises(solver.NetworkError, match='Did you mean "Snow"'):
        network.scenario("snow")


def test_a_renamed_node_and_a_new_period_reach_them():
    road = {"id": "new", "from": "Town", "to": "Camp", "capacity": 60}
    network = town({"name": "Fair", "nodes": [{"id": "Town", "supply": 9}]}, projects=[{"cost": 1, "arcs": [road]}])
    document = with_period(edited(network, {0: {"id": "City"}}), 30).to_dict()
    assert document["scenarios"][0]["nodes"] == [{"id": "City", "supply": 9}]
    assert document["projects"] == [{"name": "Project 1", "cost": 1, "arcs": [road | {"from": "City", "capacity": 30}]}]


def test_an_edit_keeps_the_scale_and_only_what_differs():
    lost = {"id": "gone", "capacity": 0}
    network = town(SNOW | {"arcs": [lost]})
    shown = network.scenario("Snow")
    network = with_scenario_edited(network, 0, edited(shown, arcs={2: {"capacity": 7}}))
    # As a table does, the second edit starts from the network without the id that the first gave.
    network = with_scenario_edited(network, 0, edited(shown, arcs={2: {"capacity": 8}}))
    assert network.to_dict()["scenarios"] == [SNOW | {"arcs": [{"id": "Mill to Camp", "capacity": 8}, lost]}]
    assert (capacities(network), capacities(network.scenario("Snow"))) == ([600, 500, 100], [300, 250, 8])


def test_names_and_places_are_the_same_in_every_scenario():
    network = town({"name": "Fair", "nodes": [{"id": "Town", "supply": 9}]})
    after = replace(edited(network.scenario("Fair"), {0: {"id": "City", "x": 1, "y": 2}}), unit="people")
    network = with_scenario_edited(network, 0, after)
    assert (network.nodes.record(0), network.unit) == (NODES[0] | {"id": "City", "x": 1, "y": 2}, "people")
    assert network.to_dict()["scenarios"] == [{"name": "Fair", "nodes": [{"id": "City", "supply": 9}]}]


def test_versions_that_change_parallel_arcs_stay_apart():
    network = base = town()
    versions = [edited(base, arcs={i: {"capacity": 1}}) for i in (2, 1)] + [without_nodes(base, [1])]
    for version in versions:
        network = with_scenario(network, "V", version)
    for name, version in zip(["V", "V (2)", "V (3)"], versions, strict=True):
        assert solver.differences(version, network.scenario(name)) == []


def test_an_areas_people_take_one_row():
    network = bare(solver.load("sample_networks/town-map.json"))
    network = with_scenario(network, "Fair", change_area(network, "Old Town", "Old Town", 7000, 0))
    assert network.to_dict()["scenarios"] == [{"name": "Fair", "areas": [{"name": "Old Town", "people": 7000}]}]
    assert change_area(network, "Old Town", "Centre", 5200, 0).scenario("Fair").doubts == ()


def test_a_scenario_may_remove_an_area_for_which_a_street_was_cut():
    network = bare(solver.load("sample_networks/town-map.json"))
    (x, y), d = max(network.arcs.shape[-30:], key=len)[1], 1e-4
    marked = mark_area(network, "Farm", [[[x - d, y - d], [x + d, y - d], [x + d, y + d], [x - d, y + d]]], 30)
    version = remove_area(marked, "Farm")
    assert len(version.nodes) < len(marked.nodes)
    version = edited(version, arcs={len(version.arcs) - 1: {"capacity": 7}})
    assert solver.differences(version, with_scenario(marked, "Gone", version).scenario("Gone")) == []


def test_a_project_made_within_a_scenario_is_for_the_network():
    network = town(SNOW | {"arcs": [{"id": "a", "remove": True}]})
    network = with_project(network, "Widen", 5, as_edit(network.scenario("Snow"), arcs={1: {"capacity": 80}}), 0)
    assert network.arcs.id == ("a", "", "Mill to Camp")
    assert network.to_dict()["projects"][0]["arcs"] == [{"id": "Mill to Camp", "capacity": 160}]
    assert network.scenario("Snow").to_dict()["projects"][0]["arcs"] == [{"id": "Mill to Camp", "capacity": 80}]


def test_a_project_does_not_bring_back_what_a_scenario_takes():
    widen = {"name": "Widen", "cost": 1, "arcs": [{"id": "a", "capacity": 900}]}
    lost = town({"name": "Lost", "arcs": [{"id": "a", "capacity": 0}]}, projects=[widen]).scenario("Lost")
    assert solver.best_projects(lost, 0.5, 9).answer.total == 0
