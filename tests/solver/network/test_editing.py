import numpy as np
import pytest
from hypothesis import given, settings

import solver
from solver.network.bulk import with_period
from solver.network.editing import edited, without_nodes
from tests.networks import networks


def test_an_edit_gives_what_the_edited_file_would(paper):
    new_node, new_arc = {"id": "Hall", "storage": "L(1, 2)"}, {"from": "3", "to": "Hall", "capacity": 4, "time": 2}
    document = paper.to_dict()
    document["nodes"][1]["storage"] = None
    document["arcs"][2] |= {"to": "4", "closes": 9}
    document["nodes"].append(new_node)
    document["arcs"].append(new_arc)
    changed = edited(paper, {4: new_node, 1: {"storage": None}}, {2: {"to": "4", "closes": 9}, 5: new_arc})
    assert changed == solver.Network.from_dict(document)
    assert without_nodes(edited(paper, {4: new_node}, {5: new_arc}), [4]) == paper
    assert [without_nodes(paper, [1]).arc_label(i) for i in (0, 1)] == ["1 → 3", "3 → 4"]


@pytest.mark.parametrize(
    ("nodes", "arcs", "words"),
    [
        ({4: {"id": "2"}}, {}, "already the name of another node"),
        ({1: {"supply": 3}}, {}, '"2", supply: only a source'),
        ({}, {0: {"capacity": "lots"}}, '"1" to "2", capacity: "lots"'),
        ({}, {0: {"to": "9"}}, 'no node "9"'),
    ],
)
def test_an_edit_is_checked(paper, nodes, arcs, words):
    with pytest.raises(solver.NetworkError, match=words):
        edited(paper, nodes, arcs)


@settings(max_examples=40)
@given(networks())
def test_another_period_keeps_every_rate_and_every_amount(network):
    hour = with_period(network, 60)
    longer = with_period(hour, 150)
    assert (hour.arcs is network.arcs, longer.period) == (True, 150)
    assert longer.arcs.minimum == pytest.approx(2.5 * hour.arcs.minimum)
    for beta in (0.1, 0.8):
        assert longer.arcs.capacity.at(beta) == pytest.approx(2.5 * hour.arcs.capacity.at(beta))
        assert longer.nodes.throughput.at(beta) == pytest.approx(2.5 * hour.nodes.throughput.at(beta))
        for amount in ("supply", "demand", "storage"):
            assert np.array_equal(getattr(longer.nodes, amount).at(beta), getattr(hour.nodes, amount).at(beta))
