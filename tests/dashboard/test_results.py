from collections import OrderedDict

import pytest

import solver
from dashboard import results, samples


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch):
    monkeypatch.setattr(results, "_entries", OrderedDict())


def test_results_are_shared_by_content_only(paper):
    document = paper.to_dict()
    assert results.plan(solver.Network.from_dict(document), 0.7, "cheapest") is results.plan(paper, 0.7, "cheapest")
    document["arcs"][3]["capacity"] = 1
    assert results.plan(solver.Network.from_dict(document), 0.7, "cheapest").delivered == 2.6


def test_a_remembered_refusal_keeps_its_details(paper):
    for _ in range(2):
        with pytest.raises(solver.InfeasibleError, match=r"0\.8 short") as caught:
            results.plan(paper, 0.7, "cheapest", amount=8)
        assert caught.value.arcs == (0, 1)


def test_the_least_recently_used_result_goes_first(paper, monkeypatch):
    monkeypatch.setattr(results, "_BUDGET", 20_000)
    kept, dropped = results.cached(paper, "kept", object), results.cached(paper, "dropped", object)
    for key in range(50):
        results.cached(paper, key, object)
        assert results.cached(paper, "kept", object) is kept
    assert results.cached(paper, "dropped", object) is not dropped


def test_a_timetable_weighs_by_its_trips():
    flood = samples.sample("flood-evacuation")
    results.plan(flood, 0.7, "cheapest"), results.timetable(flood, 0.7)
    plan, timetable = (weight for weight, _ in results._entries.values())
    assert timetable > plan
