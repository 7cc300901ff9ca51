"""Stock, outages and patterns in the editor."""

import pytest

import solver
from dashboard.screens.network import operations
from dashboard.screens.network.outcome import outcome
from dashboard.screens.network.patterns import with_pattern
from dashboard.screens.network.rows import edited_rows, fields_of
from dashboard.screens.network.sheet import Sheet
from solver.network.editing import without_nodes
from tests.solver.formats.files import STORED

WATER = solver.load(STORED / "version-1-stock.json")


def test_the_fields_of_supplies_show_only_where_they_apply():
    other = solver.load(STORED / "version-1.json")
    for table, own in (("nodes", {"stock", "pattern"}), ("arcs", {"reopens"})):
        assert set(fields_of(WATER, table)) - set(fields_of(other, table)) == own


def test_a_table_shows_and_takes_times_with_their_units():
    sheet = Sheet(WATER, "arcs", range(3))
    assert [sheet.rows()[0].cells[name] for name in ("closes", "reopens")] == ["6 h", "30 h"]
    typed = {0: {"closes": ""}, 1: {"reopens": "2 days"}, 2: {"closes": "90", "time": "1 h 30 min"}}
    arcs = sheet.network(edited_rows(sheet.rows(), "arcs", {"edited_rows": typed})).arcs
    assert (arcs.closes.tolist(), arcs.reopens[1], arcs.time[2]) == ([float("inf"), 0, 90], 2880, 90)
    assert arcs.reopens[0] == float("inf") and "90 was read as minutes" in sheet.notes[0]


def test_a_form_takes_them_too():
    network, _ = operations.apply(
        WATER, {"do": "set", "arc": ["Well", "Tank", 0], "field": "reopens", "value": "day 3"}
    )
    assert (network.arcs.closes[0], network.arcs.reopens[0]) == (360, 4320)
    network, _ = operations.apply(
        network, {"do": "set", "arc": ["Well", "Tank", 0], "field": "closes", "value": "day 3"}
    )
    assert network.arcs.closes[0] == 2880


def test_a_pattern_takes_its_users_with_it():
    renamed = with_pattern(WATER, "007", {"Homes": {"minutes": 720, "factors": [0, 2]}})
    assert (renamed.patterns[0], renamed.nodes.pattern) == (("Homes", 720, (0, 2)), ("Pump, by day", "", "Homes", ""))
    assert with_pattern(WATER, "007", {}).nodes.pattern == ("Pump, by day", "", "", "")
    with pytest.raises(ValueError, match="already"):
        with_pattern(WATER, "007", {"Pump, by day": {"minutes": 1, "factors": [1]}})


def test_stock_alone_is_a_complete_network(monkeypatch):
    monkeypatch.setattr("dashboard.session.workspace.beta", lambda: 0.5)
    result = outcome(without_nodes(WATER, [0]))
    assert (result.checklist, result.timed.delivered) == (([], []), pytest.approx(905))
