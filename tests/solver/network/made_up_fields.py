"""Run by test_fields.py, on a copy of the library in which further fields are declared."""

import pytest

import solver
from dashboard.screens.network import drawing, operations
from dashboard.screens.network.rows import edited_rows
from dashboard.screens.network.sheet import Sheet
from dashboard.screens.upload.column_menus import LABELS
from solver.formats.saving import WRITERS
from solver.network.changes import Changes, difference
from solver.network.marking import with_role
from tests.solver.formats.files import loaded

TOWN = {"id": "Town", "role": "source", "x": 15.2113, "y": 48.2137}
CAMP = {"id": "Camp", "role": "sink", "x": 15.3333, "y": 48.2351}
ROAD = {"from": "Town", "to": "Camp", "capacity": 5}


def version(town=(), camp=(), road=(), **settings):
    nodes = [TOWN | dict(town), CAMP | dict(camp)]
    return solver.Network.from_dict({"nodes": nodes, "arcs": [ROAD | dict(road)], **settings})


FULL = version({"fuel": "L(1, 2)", "warden": "007"}, (), {"thaws": 90, "gritters": 2.5}, curfew=45, shifts=[[0, 1]])


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"town": {"fuel": "lots"}}, r'node 1 \("Town"\), fuel: "lots" is not a number or an estimate'),
        ({"camp": {"fuel": 3}}, "only a source or junction has fuel. Make this sink a source or junction"),
        ({"road": {"thaws": -1}}, 'thaws: "-1" is negative'),
        ({"curfew": "soon"}, 'curfew: "soon" is not a number'),
    ],
)
def test_they_are_checked(given, words):
    with pytest.raises(solver.NetworkError, match=words):
        version(**given)


def test_they_are_columns_and_content():
    assert (FULL.nodes.fuel.at(0.5).tolist(), FULL.arcs.thaws.tolist(), FULL.curfew) == ([1.5, 0], [90], 45)
    assert len({version(), version({"fuel": 1}), version(road={"thaws": 1}), version(curfew=1)}) == 4


@pytest.mark.parametrize("ending", WRITERS)
def test_they_are_saved_and_read_back(ending):
    assert (loaded(WRITERS[ending](FULL)), loaded(WRITERS[ending](FULL)).notices) == (FULL, ())


def test_they_are_read_from_typed_tables_by_their_kind():
    network = loaded(
        "from;to;capacity;Thaws after (h);Gritters\nTown;Camp;5;1,5;2,5\n",
        "id;role;Petrol;Warden\nTown;source;1-2;007\nCamp;sink;;Jo\n",
    )
    assert network.arc_record(0) == FULL.arc_record(0)
    assert network.to_dict()["nodes"] == [
        {"id": "Town", "role": "source", "fuel": "L(1, 2)", "warden": "007"},
        {"id": "Camp", "role": "sink"},
    ]
    assert 'Only a source has warden, so that of "Camp" was not used.' in network.notices
    assert LABELS["thaws"] == "Thaws at minute"


def test_they_are_differences_and_changes():
    assert [one[2:5] for one in solver.differences(version(), FULL)] == [
        ("curfew", "none", "45 min"),
        ("shifts", "none", "[[0, 1]]"),
        ("fuel", "0", "L(1, 2)"),
        ("warden", "", "007"),
        ("thaws", "never", "90 min"),
        ("gritters", "0", "2.5"),
    ]
    edit = difference(version(), FULL)
    assert (edit.apply(), Changes.from_dict(edit.changes.to_dict())) == (FULL, edit.changes)
    assert Changes.from_dict({"scale": {"fuel": 2}}).apply(FULL).nodes.record(0)["fuel"] == "L(2, 4)"


def test_they_are_edited_in_the_tables_and_the_forms():
    sheet = Sheet(FULL, "arcs", [0])
    assert sheet.rows()[0].cells["thaws"] == "90"
    changed = sheet.network(edited_rows(sheet.rows(), "arcs", {"edited_rows": {0: {"thaws": "7"}}}))
    assert (changed.arcs.thaws[0], changed.curfew) == (7, 45)
    sheet = Sheet(FULL, "nodes", [0, 1])
    assert sheet.network(sheet.with_pasted(sheet.rows(), "Name\tFuel\nTown\t8")).nodes.record(0)["fuel"] == 8
    assert drawing.is_timed(FULL)


def test_they_go_with_their_role():
    junction, _ = operations.apply(FULL, {"do": "set", "node": "Town", "field": "role", "value": "junction"})
    assert junction.nodes.record(0).keys() & {"fuel", "warden"} == {"fuel"}
    assert with_role(FULL, 0, "sink").nodes.record(0) == TOWN | {"role": "sink"}
