import pytest

import solver
from dashboard import samples
from solver.curves import LEVELS
from solver.words.improve import findings
from tests.networks import network


@pytest.mark.parametrize(("name", "rule"), [(samples.PAPER, "farthest"), ("flood-evacuation", "cheapest")])
def test_each_store_keeps_at_most_what_the_plans_say(name, rule):
    example = samples.sample(name)
    kept = [solver.solve(example, beta, rule).nodes.set_index("id")["stored"] for beta in LEVELS]
    uses = solver.storage_use(example, rule)
    assert len(uses) == example.nodes.is_store.sum()
    for use in uses:
        assert use.most == max(level[use.node] for level in kept) == kept[LEVELS.index(use.beta)][use.node]


def test_stores_that_fill_and_stores_that_stay_empty():
    stores = {"a": {"storage": 3}, "b": {"storage": 50}, "c": {"storage": 9}}
    example = network(stores, [("s", "a", 5), ("s", "b", "L(0, 10)"), ("c", "t", 1)])
    assert findings.enough(example, solver.storage_use(example)) == (
        "The most that any store keeps is 9.9 units, at b. Storage can run out at a, so more might be used "
        "there. Nothing is ever kept at c."
    )


def test_levels_without_a_plan_are_left_out():
    example = network({"a": {"storage": 99}}, [("s", "a", 10), ("a", "t", "L(0, 10)", 0, {"minimum": 4})])
    assert [(use.most, use.beta) for use in solver.storage_use(example)] == [(6, 0.6)]
