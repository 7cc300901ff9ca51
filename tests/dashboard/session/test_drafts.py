import json
from dataclasses import replace
from pathlib import Path

import pytest

from dashboard.samples import sample
from dashboard.session import packing
from dashboard.session.drafts import record
from dashboard.session.settings import Settings
from dashboard.session.workspace import Work, Workspace
from solver import NetworkError, load
from solver.network.editing import edited, without_nodes
from solver.network.scenarios import bare
from tests.dashboard.session.test_share import STORED_SETTINGS
from tests.solver.formats.files import STORED as FILES

STORED = (Path(__file__).parent / "stored" / "draft-v1.json").read_text("utf-8")


def changed(**fields):
    return json.dumps(json.loads(STORED) | fields)


def stored(name):
    return record.read((Path(__file__).parent / "stored" / f"draft-v1-{name}.json").read_text("utf-8"))


def written(work, packed=None):
    outline, earlier = record.outline(work)
    return outline | {"content": record.content(work.whole, earlier, {} if packed is None else packed)}


def content(network):
    """Whatever its order, and whichever ids its arcs have."""
    document = bare(network).to_dict()
    arcs = [{key: arc[key] for key in arc if key != "id"} for arc in document["arcs"]]
    return document | {"nodes": sorted(map(str, document["nodes"])), "arcs": sorted(map(str, arcs))}


def with_versions(network, versions):
    """As an earlier release wrote it."""
    packed = [[name, packing.pack(packing.file_text(version))] for name, version in versions.items()]
    return changed(content=record.content(network, [], {}) | {"versions": packed})


def reloaded(work):
    return record.read(json.dumps(written(work)))


def with_history(paper):
    work = Workspace(Work(paper))
    work.change(without_nodes(paper, [1]), "delete 2")
    work.adjust("minutes", 60)
    work.change(edited(work.network, arcs={0: {"name": '},{"河'}}), "name an arc", **vars(STORED_SETTINGS))
    return work


def test_a_version_1_draft_always_opens():
    (network, settings, _), past = record.read(STORED)
    assert (network.name, len(network.arcs), settings) == ("Kept for good: 河", 5, Settings(0.5, "farthest"))
    assert network.scenario("Before").name == "The paper's example"
    assert [step.action for step in past] == ["turn the kept versions into scenarios"]


def test_a_draft_with_even_shares_and_a_time_available_always_opens():
    work = stored("options").work
    assert (work.network.name, work.settings) == ("Flood evacuation", Settings(0.7, "cheapest", "sources", 90.5))


def test_a_draft_with_every_field_and_option_always_opens():
    work, (before,) = stored("map")
    assert before.work.network.to_dict() == load(FILES / "version-1-map.json").to_dict()
    assert content(work.network) == content(before.work.network)
    assert content(work.network.scenario("Before the map")) == content(load(FILES / "version-1.json"))
    texts = {"report_title": "For the mayor", "report_note": "Mill Road floods first.\nCheck it at dawn."}
    assert work.settings == Settings(0.85, "priority", "sinks", 45.5, **texts)


def test_a_draft_with_every_setting_and_its_steps_always_opens(paper):
    work = with_history(paper)
    assert stored("history") == reloaded(work) == (work.present, work.past)


def test_a_draft_keeps_the_latest_steps_and_the_network_as_it_was_opened(paper, monkeypatch):
    monkeypatch.setattr(record, "_MOST_EDITS", 2)
    work = Workspace(Work(replace(paper, name="Another")))
    work.open(paper, "the paper")
    for name in "abcde":
        work.change(replace(paper, name=name), f"call it {name}")
        work.adjust("report_title", name)
    for _ in range(2):
        draft = reloaded(work)
        edits = [(step.work.network.name, step.action) for step in draft.past if "title" not in step.action]
        assert edits == [(paper.name, "all earlier changes"), ("c", "call it d"), ("d", "call it e")]
        work.resume(draft.work, draft.past)


@pytest.mark.parametrize(
    "damage",
    [None, 5, "AAAA", *map(packing.pack, ("[99]", "[[]]", "7", '["x"]', json.dumps([-i for i in range(9999)])))],
    ids=range(8),
)
def test_a_damaged_history_loses_only_the_steps_behind_it(paper, damage, monkeypatch):
    monkeypatch.setattr(record, "MOST_BYTES", 100_000)
    work = with_history(paper)
    draft = written(work)
    draft["content"]["earlier"][1] = damage
    assert record.read(json.dumps(draft)) == (work.present, work.past[1:])
    assert record.read(json.dumps(draft | {"undo": damage})) == (work.present, [])


def test_a_draft_keeps_the_reports_title_and_note_if_they_are_text():
    settings = record.read(changed(report_title=[], report_note="\ud800" + "a" * 9999)).work.settings
    assert (settings.report_title, settings.report_note) == ("", "?" + "a" * 1999)


def test_the_versions_of_an_earlier_release_open_as_scenarios_whole(paper):
    versions = {"河": without_nodes(paper, [1]), "007": paper, "Town": bare(sample("town-map"))}
    network = record.read(with_versions(paper, versions)).work.network
    assert [entry.name for entry in network.scenarios] == list(versions)
    assert [content(network.scenario(name)) for name in versions] == list(map(content, versions.values()))


def test_a_draft_keeps_the_scenarios_and_which_is_on_show():
    work = Workspace(Work(load(FILES / "version-1-study.json"), Settings(scenario="Ford gone", budget=5)))
    work.change(edited(work.network, arcs={0: {"capacity": 7}}), "narrow it")
    assert stored("study") == reloaded(work) == (work.present, work.past)
    assert [one.arc_record(0)["capacity"] for one in (work.whole, stored("study").work.shown())] == [600, 7]


def test_only_the_networks_in_use_are_remembered_packed(paper):
    packed = {paper: "remembered", "gone": "old"}
    assert written(Workspace(Work(paper)), packed)["content"]["network"] == "remembered"
    assert list(packed) == [paper]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (STORED[:-20], "damaged"),
        ("[" * 100_000, "damaged"),
        ("null", "damaged"),
        (changed(version=2), "later Stowflow"),
        (changed(beta=1), "between 0 and 1"),
        (changed(fair=[]), "even shares"),
        (changed(minutes="soon"), "not a number"),
        (changed(minutes=-1), "negative"),
        (changed(rule=[]), "rule is not known"),
        (changed(content={"network": 5, "versions": []}), "damaged"),
        (changed(content=json.loads(STORED)["content"] | {"versions": [5]}), "saved versions"),
    ],
    ids=range(11),
)
def test_a_damaged_draft_says_what_is_wrong(text, message):
    with pytest.raises(NetworkError, match=message):
        record.read(text)


def test_the_size_limit_covers_all_its_networks_together(paper, monkeypatch):
    monkeypatch.setattr(record, "MOST_BYTES", 2 * len(packing.file_text(paper)))
    assert record.read(with_versions(paper, {"a": paper})).work.network.scenario("a") == paper
    with pytest.raises(NetworkError, match="unpacks to more"):
        record.read(with_versions(paper, {"a": paper, "b": paper}))
