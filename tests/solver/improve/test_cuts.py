import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import solver
from solver.improve.residual import Residual
from solver.words.improve import findings
from tests import reference
from tests.networks import network, networks


def held_by(cut):
    return {limit.label: limit.value for limit in cut.limits}


def test_the_cuts_of_the_example(paper):
    delivered, total = solver.bottlenecks(paper, 0.7)
    assert (held_by(delivered), delivered.capacity, delivered.tied) == ({"2 → 4": 4.4, "3 → 4": 1.6}, 6, False)
    assert (held_by(total), total.capacity, total.tied) == ({"1 → 2": 4.6, "1 → 3": 2.6}, 7.2, False)
    assert findings.tie(paper, total) == ""


def test_limits_of_nodes_can_be_in_a_cut():
    nodes = {
        "s2": {"role": "source", "supply": 1},
        "t2": {"role": "sink", "demand": 2},
        "gate": {"throughput": 3},
        "hall": {"storage": 4},
    }
    arcs = [("s2", "t", 9), ("s", "t2", 9), ("s", "gate", 9), ("gate", "t", 9), ("s", "hall", 9)]
    example = network(nodes, arcs)
    delivered, total = solver.bottlenecks(example, 0.5)
    assert held_by(delivered) == {"the supply of s2": 1, "the demand of t2": 2, "the throughput of gate": 3}
    assert held_by(total) == held_by(delivered) | {"the storage of hall": 4}
    assert (total.arcs, total.nodes) == ([], ["hall", "gate", "t2", "s2"])


def test_tied_cuts_say_that_one_arc_alone_gains_nothing():
    chain = network({}, [("s", "a", 5), ("a", "t", 5)])
    assert findings.tie(chain, solver.bottlenecks(chain, 0.5).delivered) == (
        "Several bottlenecks tie, so widening one arc alone gains nothing: "
        "further on, the flow is held back just as much by a → t."
    )
    assert solver.rank_widenings(chain, 0.5, 1).options == ()
    partly = network({}, [("s", "a", 5), ("a", "t", 5), ("s", "t", 2)])
    assert "alone gains nothing for s → a:" in findings.tie(partly, solver.bottlenecks(partly, 0.5).delivered)


def test_a_minimum_that_forces_flow_back_is_taken_off():
    example = network({}, [("s", "t", 5), ("t", "s", 9, 0, {"minimum": 2})])
    cut = solver.bottlenecks(example, 0.5).delivered
    assert (held_by(cut), cut.capacity) == ({"s → t": 5}, 3)
    assert findings.bottleneck(example, cut).endswith("2 units must go back, to meet the minimum on t → s.")


@pytest.mark.parametrize(
    ("nodes", "arcs", "words"),
    [
        ({}, [("t", "s", 5)], "Nothing can be delivered: no route leads from a source to a sink."),
        ({}, [("s", "t", 0)], "What is delivered is held to 0 units by s → t."),
        (
            {name: {"role": "source", "supply": 2} for name in "abcdef"},
            [(name, "t", 5) for name in "abcdef"],
            "What is delivered is held to 12 units by the supply of 6 sources. The largest is the supply of a.",
        ),
        ({}, [("s", "t", 1)] * 6, "What is delivered is held to 6 units by 6 arcs. The largest is s → t."),
    ],
)
def test_a_bottleneck_in_words(nodes, arcs, words):
    example = network(nodes, arcs)
    assert findings.bottleneck(example, solver.bottlenecks(example, 0.5).delivered) == words


def test_a_cut_that_is_not_the_flow_is_withheld(paper, monkeypatch):
    cut = Residual.cut
    monkeypatch.setattr(Residual, "cut", lambda self, side: [edges[1:] for edges in cut(self, side)])
    with pytest.raises(solver.ProofError, match="is not the flow"):
        solver.bottlenecks(paper, 0.7)


@settings(max_examples=50)
@given(networks(), st.sampled_from([0.01, 0.3, 0.7, 0.99]))
def test_each_cut_equals_the_flow_and_knows_which_limits_help_alone(example, beta):
    expected = reference.best(example, beta)
    assume(not isinstance(expected, str))
    for cut, flow in zip(solver.bottlenecks(example, beta), (expected[0], expected[0] + expected[1]), strict=True):
        assert cut.capacity == pytest.approx(flow, abs=1e-6)
        for limit in cut.limits:
            document = example.to_dict()
            record = document["nodes"][example.nodes.index[limit.node]] if limit.node else document["arcs"][limit.arc]
            assert limit.value == pytest.approx(reference.quantile(record[limit.field], beta))
            record[limit.field] = limit.value + 1
            after = getattr(solver.solve(solver.Network.from_dict(document), beta), cut.measure)
            assert (after > flow + 1e-6) == limit.helps_alone
