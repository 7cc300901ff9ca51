import re
from dataclasses import replace

import numpy as np
import pytest

import solver
from solver.improve.assessment import assess
from solver.improve.comparison import compare
from solver.improve.gap import Remedy, Target, close_gap
from solver.network.areas import mark_area
from solver.network.editing import edited
from solver.network.marking import add_store
from solver.words.improve import findings
from solver.words.improve import gap as finding_gap
from solver.words.improve import tables as finding_tables
from solver.words.improve.names import arc_names
from tests.networks import network
from tests.programs import seeded
from tests.towns import box, point, town

CLEARED = mark_area(town(), "Quayside", box(-0.5, -0.5, 1.5, 3.5), 1000)


def all_that_is_said(example):
    found = assess(solver.solve(example, 0.7), top=2, most_tries=3)
    words = [findings.order(example), findings.enough(example, found.storage_use), finding_gap.summary(found.gap)]
    tables = [finding_tables.storage_use_table(example, found.storage_use)]
    for cut in found.bottlenecks:
        words += [say(example, cut) for say in (findings.bottleneck, findings.tie, findings.checked)]
        tables.append(finding_tables.cut_table(example, cut))
    for ranking in (found.widenings, found.storage, found.losses):
        words += [findings.best(ranking), findings.effort(ranking), *map(findings.action, ranking.options)]
        tables.append(finding_tables.ranking_table(ranking))
    words += [part for advice in finding_gap.advice(found.gap).values() for part in advice]
    for remedy in (one for one in found.gap if isinstance(one, Remedy)):
        comparison = compare(example, remedy.after.network, ("one", "two"), 0.7, "cheapest")
        words.append(findings.verdict(comparison))
        tables += [finding_tables.remedy_table(remedy), finding_tables.figures_table(comparison)]
        tables.append(finding_tables.differences_table(comparison))
    return " ".join([*words, *(cell for table in tables for row in (table.headers, *table.texts()) for cell in row)])


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 8, 9])
def test_a_purpose_leaves_no_general_noun_and_no_cost_without_its_unit(seed):
    purpose = ("evacuation", "water", "supplies")[seed % 3]
    said = all_that_is_said(replace(seeded(seed), purpose=purpose, cost_unit="kWh"))
    assert re.findall(r"\b(?:arc|node|sink|store|storage)s?\b", said, re.IGNORECASE) == []
    assert set(re.findall(r"cost (?:rises|falls) by [\d,.]+ (\w+)", said)) == {"kWh"}


def test_a_map_is_told_by_streets_and_areas():
    cut = solver.bottlenecks(CLEARED, 0.7).total
    assert (
        findings.bottleneck(CLEARED, cut)
        == "No road is a bottleneck: 1,000 people get out in one hour, all who are in Quayside."
    )
    assert finding_tables.cut_table(CLEARED, cut).rows == [("Quayside", "Not held back", 1000, "")]
    ids = {CLEARED.nodes.index["00"]: {"id": "Column 0 & Quay (2)"}, CLEARED.nodes.index["01"]: {"id": "Junction (4)"}}
    assert arc_names(edited(CLEARED, ids), [0, 1]) == [
        "Column 0 (going north, from Quay)",
        "Column 0 (going south, to Quay)",
    ]


def test_those_with_no_way_out_are_not_hidden_behind_no_bottleneck():
    nodes = {"s": {"supply": "L(2, 4)"}, "Farm": {"role": "source", "supply": 5}}
    example = network(nodes, [("s", "t", 9)], purpose="evacuation")
    said = findings.bottleneck(example, solver.bottlenecks(example, 0.7, high_side=True).total)
    assert said.endswith("3.4 units get out, all who are in s. But no route leads out of Farm.")


def test_a_closed_road_stays_closed_unless_it_is_said_to_reopen():
    plan = solver.solve(network({"s": {"supply": 3}}, [("s", "t", 0), ("s", "a", 1), ("a", "t", 1)]), 0.7)
    assert finding_gap.advice(close_gap(plan))["widening"].note.endswith("Closed arcs stay closed.")
    summary = finding_gap.summary(close_gap(plan, Target("supply", reopen=True)))
    assert summary.startswith("This reopens s → t, now closed. Widen s → t by 2 units")


def test_all_demand_is_met_although_a_sink_without_one_is_nearer():
    arcs = [("s", "m", 1), ("m", "t", 9), ("m", "Village", 9, 5)]
    gap = close_gap(solver.solve(network({"Village": {"role": "sink", "demand": 4}}, arcs, purpose="water"), 0.7))
    assert (gap.widening.change.added, gap.widening.after.unmet) == (3, 0)
    assert "That takes even shares among the consumers" in finding_gap.advice(gap)["widening"].outcome


def test_a_cut_that_lets_nobody_pass_says_so():
    example = network({"s": {"supply": 3}}, [("s", "t", 0)], purpose="evacuation")
    said = findings.bottleneck(example, solver.bottlenecks(example, 0.7).delivered)
    assert said == "Nobody reaches a safe place, held back by s → t."


def test_a_shelters_link_is_its_entrance():
    sheltered = add_store(CLEARED, "Hall", np.array(point(0.1, 1)), 50)
    assert arc_names(sheltered, [len(CLEARED.arcs)]) == ["Hall's entrance"]
