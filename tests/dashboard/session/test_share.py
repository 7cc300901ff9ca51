import base64
import tracemalloc
import zlib
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given, settings

import solver
from dashboard import samples
from dashboard.session import share, workspace
from solver import NetworkError
from tests.networks import networks
from tests.solver.formats.files import STORED as FILES

STORED = (Path(__file__).parent / "stored" / "link-v1.txt").read_text().strip()


def query(link):
    return dict(parse_qsl(urlsplit(link).query))


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip("=")


def test_a_version_1_link_always_opens():
    network, beta, rule = share.read_link(query(STORED))
    assert (network.name, beta, rule) == ("Kept for good: 河", 0.5, "farthest")
    assert solver.solve(network, beta, rule).delivered == pytest.approx(5)


def test_a_link_with_even_shares_and_a_time_available_always_opens():
    stored = query((Path(__file__).parent / "stored" / "link-v1-options.txt").read_text().strip())
    settings = share.read_link(stored)
    options = workspace.checked_options(stored)
    assert (settings[0].name, options) == ("Flood evacuation", ("sources", 90.5))
    assert workspace.checked_options(query(share.write_link("/Network", *settings, options))) == options
    assert workspace.checked_options(query(STORED)) == (None, None)


def test_an_exercise_s_link_with_every_field_and_option_always_opens(monkeypatch):
    stored = query((Path(__file__).parent / "stored" / "link-v1-map.txt").read_text().strip())
    network, beta, rule = share.read_link(stored)
    assert network.to_dict() == solver.load(FILES / "version-1-map.json").to_dict()
    assert (beta, rule, workspace.checked_options(stored)) == (0.85, "priority", ("sinks", 45.5))
    monkeypatch.setattr(share.st, "query_params", stored)
    assert share.is_exercise()


@settings(max_examples=25)
@given(networks())
def test_a_link_carries_the_network_and_its_settings(network):
    link = share.write_link("http://127.0.0.1/Network", network, 0.07, "priority")
    assert share.read_link(query(link)) == (network, 0.07, "priority")


def test_a_large_network_is_sent_as_a_file_instead():
    with pytest.raises(NetworkError, match=r"too large for a link.*Save"):
        share.write_link("http://127.0.0.1/Network", samples.sample("city-evacuation"), 0.7, "cheapest")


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
