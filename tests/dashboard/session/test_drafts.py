import json
from dataclasses import replace
from pathlib import Path

import pytest

from dashboard.session import packing
from dashboard.session.drafts import record
from solver import NetworkError, load
from tests.solver.formats.files import STORED as FILES

STORED = (Path(__file__).parent / "stored" / "draft-v1.json").read_text("utf-8")


def changed(**fields):
    return json.dumps(json.loads(STORED) | fields)


def test_a_version_1_draft_always_opens():
    network, versions, beta, rule, options, cover = record.read(STORED)
    assert (options, cover) == ((None, None), {})
    assert (network.name, len(network.arcs), beta, rule) == ("Kept for good: 河", 5, 0.5, "farthest")
    assert [(name, version.name) for name, version in versions.items()] == [("Before", "The paper's example")]


def test_a_draft_with_even_shares_and_a_time_available_always_opens():
    draft = record.read((Path(__file__).parent / "stored" / "draft-v1-options.json").read_text("utf-8"))
    assert (draft.network.name, draft.beta, draft.options) == ("Flood evacuation", 0.7, ("sources", 90.5))


def test_a_draft_with_every_field_and_option_always_opens():
    draft = record.read((Path(__file__).parent / "stored" / "draft-v1-map.json").read_text("utf-8"))
    assert draft.network.to_dict() == load(FILES / "version-1-map.json").to_dict()
    assert draft.versions == {"Before the map": load(FILES / "version-1.json")}
    assert (draft.beta, draft.rule, draft.options) == (0.85, "priority", ("sinks", 45.5))
    assert draft.cover == {"report_title": "For the mayor", "report_note": "Mill Road floods first.\nCheck it at dawn."}


def test_a_draft_keeps_the_reports_title_and_note_if_they_are_text():
    assert record.read(changed(report_title="For the mayor", report_note=[])).cover == {"report_title": "For the mayor"}
    assert record.read(changed(report_note="\ud800" + "a" * 9999)).cover == {"report_note": "?" + "a" * 1999}


def test_a_draft_holds_the_versions_in_order(paper):
    versions = {"河": replace(paper, name="Other"), "007": paper}
    draft = record.read(changed(content=record.content(paper, versions, {})))
    assert (draft.network, list(draft.versions.items())) == (paper, list(versions.items()))


def test_the_digest_follows_the_network_and_the_versions(paper):
    other = replace(paper, unit="litres")
    works = [(paper, {}), (other, {}), (paper, {"a": paper}), (paper, {"b": paper}), (paper, {"a": other})]
    assert len({record.digest(*work) for work in works}) == len(works)


def test_only_the_networks_in_use_are_remembered_packed(paper):
    packed = {paper.fingerprint: "remembered", "gone": "old"}
    assert record.content(paper, {}, packed)["network"] == "remembered"
    assert list(packed) == [paper.fingerprint]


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
    monkeypatch.setattr(record, "MOST_BYTES", 2 * len(packing.file_bytes(paper)))
    assert record.read(changed(content=record.content(paper, {"a": paper}, {}))).versions == {"a": paper}
    with pytest.raises(NetworkError, match="unpacks to more"):
        record.read(changed(content=record.content(paper, {"a": paper, "b": paper}, {})))
