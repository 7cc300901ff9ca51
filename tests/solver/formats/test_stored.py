"""Users have such files. Never change these: a new version of a format gets a specimen of its own."""

import pytest

import solver
from solver.network import columns
from tests.solver.formats.files import STORED


def test_the_version_1_file_with_every_field_opens_whole():
    network = solver.load(STORED / "version-1.json")
    document = network.to_dict()
    assert network.notices == ()
    assert {field for node in document["nodes"] for field in node} == set(columns.NODE_FIELDS) - {"ready", "area"}
    assert {field for arc in document["arcs"] for field in arc} == set(columns.ARC_FIELDS) - {"time", "closes", "shape"}
    # The sink gets 30 by way of 007 and 4.5 directly. 007 keeps 20, and Depot the 5 that its throughput lets in.
    plan = solver.solve(network, 0.5)
    assert (plan.delivered, plan.stored, plan.cost) == (34.5, 25, 50 * 4 + 30 + 45 + 20 * 2.5)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "graphml"])
def test_the_other_formats_hold_the_same_network(ending):
    assert solver.load(STORED / f"version-1.{ending}") == solver.load(STORED / "version-1.json")
