from hypothesis import given, settings

import solver
from solver.improve.comparison import compare
from solver.words.improve import findings
from solver.words.improve.tables import figures_table
from tests.networks import network, networks


def found(before, after):
    return [one[1:5] for one in solver.differences(before, after)]


def verdict(before, after):
    return findings.verdict(compare(before, after, ("today", "later"), 0.7, "cheapest"))


def test_changed_added_and_removed():
    before = network({"a": {"storage": 2}}, [("s", "a", 5), ("a", "t", "L(1, 2)"), ("s", "t", 1, 4)])
    after = network({"b": {"storage": 7}}, [("s", "a", 5, 1), ("a", "t", "L(2, 3)"), ("a", "b", 3)], name="New")
    assert found(before, after) == [
        ("The network", "name", "", "New"),
        ("a", "storage", "2", "0"),
        ("b", "added", "", "junction, storage 7"),
        ("s → a", "cost", "0", "1"),
        ("a → t", "capacity", "L(1, 2)", "L(2, 3)"),
        ("a → b", "added", "", "capacity 3"),
        ("s → t", "removed", "capacity 1, cost 4", ""),
    ]


def test_of_parallel_arcs_only_the_one_that_changed_is_listed():
    before = network({}, [("s", "t", 1), ("s", "t", 2), ("s", "t", 3)])
    after = network({}, [("s", "t", 3), ("s", "t", 9), ("s", "t", 1)])
    assert found(before, after) == [("s → t", "capacity", "2", "9")]


@settings(max_examples=30)
@given(networks())
def test_order_and_places_are_no_difference(example):
    document = example.to_dict()
    moved = [node | {"x": i, "y": 0} for i, node in enumerate(document["nodes"])]
    assert found(example, solver.Network.from_dict({"nodes": moved[::-1], "arcs": document["arcs"][::-1]})) == []


def test_figures_side_by_side(paper):
    wider = solver.rank_widenings(paper, 0.7, 1).options[0].apply()
    assert figures_table(compare(paper, wider, ("today", "later"), 0.7, "cheapest")).texts() == [
        ("Delivered (units)", "6", "7", "+1"),
        ("Stored (units)", "1.2", "0.2", "−1"),
        ("Total (units)", "7.2", "7.2", "0"),
        ("Cost", "82.4", "85.4", "+3"),
    ]
    assert verdict(wider, paper) == (
        'From "today" to "later", at 70% confidence: what is delivered falls by 1 unit, the total stays the same, '
        "and the cost of moving it falls by 3."
    )


def test_versions_that_cannot_be_subtracted(paper):
    assert verdict(paper, network({}, [("s", "a", 1)])).startswith('"later" has no plan. The network has no sink')
    litres, tonnes = (network({}, [("s", "t", 1)], unit=unit) for unit in ("litres", "tonnes"))
    assert "different units" in verdict(litres, tonnes)
