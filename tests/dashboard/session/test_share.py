import base64
import tracemalloc
import zlib
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given, settings

import solver
from dashboard import samples
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.variants import variants
from dashboard.session import share
from dashboard.session.settings import Settings
from solver import NetworkError
from tests.networks import networks
from tests.solver.formats.files import STORED as FILES

STORED = (Path(__file__).parent / "stored" / "link-v1.txt").read_text().strip()
STORED_SETTINGS = Settings(
    beta=0.07,
    rule="priority",
    fair="sinks",
    minutes=0,
    use_storage=False,
    instant_travel=True,
    amount=2.5,
    widen_by=3,
    add_storage=4,
    add_unlimited=True,
    goal="amount",
    goal_amount=9,
    goal_without_storage=True,
    reopen=True,
    report_title="007",
    report_note="Mill & 河\n100%",
    report_by_source=True,
    report_version="1",
)
EVERY_SETTING = replace(STORED_SETTINGS, time_answer="posts", scenario="007", budget=2e6)
EVERY_SETTING = replace(EVERY_SETTING, questions="cut-cost", variants=12, one_delivery=True, report_one_period=True)


def stored(name):
    return query((Path(__file__).parent / "stored" / f"link-v1-{name}.txt").read_text().strip())


def query(link):
    return dict(parse_qsl(urlsplit(link).query))


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip("=")


def test_a_version_1_link_always_opens():
    network, chosen = share.read_link(query(STORED))
    assert (network.name, chosen) == ("Kept for good: 河", Settings(0.5, "farthest"))
    assert solver.solve(network, chosen.beta, chosen.rule).delivered == pytest.approx(5)


def test_a_link_with_even_shares_and_a_time_available_always_opens():
    network, chosen = share.read_link(stored("options"))
    assert (network.name, chosen) == ("Flood evacuation", Settings(0.7, "cheapest", "sources", 90.5))


def test_an_exercise_s_link_with_every_field_and_option_always_opens(monkeypatch):
    network, chosen = share.read_link(stored("map"))
    assert network.to_dict() == solver.load(FILES / "version-1-map.json").to_dict()
    assert chosen == Settings(0.85, "priority", "sinks", 45.5)
    monkeypatch.setattr(share.st, "query_params", stored("map"))
    assert share.is_exercise()


def test_a_link_with_scenarios_and_projects_always_opens():
    network, chosen = share.read_link(stored("study"))
    assert (len(network.projects), chosen) == (2, Settings(scenario="Ford gone", budget=5))
    assert [arc["capacity"] for arc in network.scenario("Ford gone").to_dict()["arcs"]] == [7]


def test_a_link_with_every_setting_always_opens(paper):
    assert share.read_link(stored("settings")) == (paper, STORED_SETTINGS)


@settings(max_examples=25)
@given(networks())
def test_a_link_carries_the_network_and_its_settings(network):
    link = share.write_link("http://127.0.0.1/Network", network, EVERY_SETTING)
    assert share.read_link(query(link)) == (network, EVERY_SETTING)


def test_the_example_of_every_setting_leaves_none_out():
    own = replace(EVERY_SETTING, variant=2, answers="{}")
    assert set(own.written()) == set(vars(own))
    assert Settings.read(own.written()) == own


def test_a_link_with_questions_and_variants_always_opens_on_the_same_figures(paper):
    """A key that was printed with it must stay right. No link carries a student's own answers."""
    network, chosen = share.read_link(stored("variants"))
    assert (network.arcs.cost.tolist(), chosen) == (
        paper.arcs.cost.tolist(),
        Settings(questions="cut-cost", variants=3),
    )
    assert [one.plan.cost for one in variants(Case(network, 0.7, "cheapest"), 3)] == [56.8, 102.8, 111.8]
    assert share.read_link(query(share.write_link("", network, replace(chosen, variant=2, answers="{}"))))[1] == chosen


def test_what_is_too_large_for_a_link_is_named(paper):
    with pytest.raises(NetworkError, match=r"too large for a link.*Save"):
        share.write_link("http://127.0.0.1/Network", samples.sample("city-evacuation"), Settings())
    with pytest.raises(NetworkError, match="Shorten the note"):
        share.write_link("http://127.0.0.1/Network", paper, Settings(report_note="河" * 2000))


def test_a_link_that_is_cut_anywhere_is_refused():
    for length in range(len(STORED)):
        with pytest.raises(NetworkError, match="cut short"):
            share.read_link(query(STORED[:length]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"v": "2"}, "later Stowflow"),
        ({"v": "1)."}, "damaged"),
        ({"beta": "high"}, "not a number"),
        ({"beta": "nan"}, "not a number"),
        ({"beta": "70"}, "between 0 and 1"),
        ({"use_storage": "perhaps"}, "use of storage is not known"),
        ({"rule": "nearest"}, "rule is not known"),
        ({"network": query(STORED)["network"].replace("A", "B")}, "damaged"),
        ({"network": query(STORED)["network"] + "AAAA"}, "damaged"),
        ({"network": "河"}, "damaged"),
        ({"network": "A" * 8001}, "longer than any link"),
        ({"network": packed(b"\xff\xfe")}, "damaged"),
        ({"network": packed(b"[1, 2]")}, "not a Stowflow network"),
        ({"network": packed(b'{"nodes": [{"id": "a", "storage": -1}], "arcs": []}')}, "negative"),
    ],
)
def test_a_damaged_link_says_what_is_wrong(change, message):
    with pytest.raises(NetworkError, match=message):
        share.read_link(query(STORED) | change)


def test_unpacking_stops_at_the_limit():
    swollen = query(STORED) | {"network": packed(b" " * 10 * share.MOST_BYTES)}
    tracemalloc.start()
    try:
        with pytest.raises(NetworkError, match="unpacks to more"):
            share.read_link(swollen)
        assert tracemalloc.get_traced_memory()[1] < 4 * share.MOST_BYTES
    finally:
        tracemalloc.stop()
