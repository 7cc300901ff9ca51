from dataclasses import replace

import pytest

import solver
from solver.network.editing import edited
from tests.networks import network
from tests.programs import NoOptimum, Program, seeded
from tests.towns import point, town


def may_turn(streets):
    one_way = {i: arc for i, arc in enumerate(streets.to_dict()["arcs"]) if not arc.get("two_way")}
    ends = {(arc["from"], arc["to"]) for arc in one_way.values()}
    return {i for i, arc in one_way.items() if (arc["to"], arc["from"]) in ends and not arc.get("minimum")}


def figures(streets, storage):
    try:
        plan = solver.solve(streets, 0.7, storage=storage)
    except solver.InfeasibleError:
        return -1, -1
    return round(plan.delivered, 6), round(plan.total, 6)


@pytest.mark.parametrize("seed", range(60))
def test_the_turns_match_the_linear_program_and_none_can_be_spared(seed):
    streets, storage = seeded(seed), seed % 4 > 0
    try:
        expected = Program(streets, 0.7, storage, either_way=may_turn(streets)).settle_flows()
    except NoOptimum:
        with pytest.raises(solver.InfeasibleError):
            solver.reversals(streets, 0.7, storage)
        return
    turned = solver.reversals(streets, 0.7, storage)
    best = figures(turned.apply(), storage)
    assert set(turned.arcs) <= may_turn(streets)
    assert (turned.delivered, turned.total) == pytest.approx(expected, abs=1e-5)
    assert best == pytest.approx(expected, abs=1e-5)
    for spared in turned.arcs:
        assert figures(replace(turned, arcs=tuple(set(turned.arcs) - {spared})).apply(), storage) < best


def test_a_turned_street_keeps_its_course_and_is_one_difference():
    streets = town()
    index, bends = streets.nodes.index, [point(0.2, 0.6), point(0.2, 0.3)]
    roles = {index["00"]: {"role": "source"}, index["53"]: {"role": "sink"}}
    streets, steps = edited(streets, roles, {1: {"shape": bends}}), []
    turned = solver.reversals(streets, 0.7, progress=steps.append)
    assert (turned.delivered, steps == sorted(steps), len(steps) > 1) == (2400, True, True)
    assert turned.apply().arc_record(1) == streets.arc_record(1) | {"from": "00", "to": "01", "shape": bends[::-1]}
    found = solver.differences(streets, turned.apply())
    assert [one.field for one in found] == ["direction"] * len(turned.arcs)
    assert found[0][1:5] == ("Column 0 (00 → 01)", "direction", "to 00", "to 01")


@pytest.mark.parametrize(
    "arcs",
    [
        [("t", "s", 5)],
        [("t", "s", 5), ("s", "t", 1, 0, {"two_way": True})],
        [("t", "s", 5, 0, {"minimum": 1}), ("s", "t", 1)],
        [("s", "t", 1), ("s", "s", 5)],
    ],
)
def test_only_one_of_two_opposite_one_way_arcs_without_a_minimum_is_turned(arcs):
    streets = network({}, arcs)
    turned = solver.reversals(streets, 0.5)
    assert (turned.arcs, turned.apply()) == ((), streets)
