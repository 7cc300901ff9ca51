import pytest

import solver
from solver.formats.output.change_sheets import workbook_tables
from solver.formats.saving import WRITERS
from tests.solver.formats.files import STORED, loaded, refused, xlsx

ROADS = """{"period": 60, "nodes": [{"id": "Town", "role": "source", "supply": 600}, {"id": "Mill"},
{"id": "Camp", "role": "sink"}],
"arcs": [{"from": "Town", "to": "Mill", "capacity": 600, "name": "Mill Road", "time": 1},
{"from": "Mill", "to": "Camp", "capacity": "L(400, 800)", "name": "Mill Road", "time": 1}]}"""


def test_a_workbook_has_a_sheet_for_each_list():
    network = solver.load(STORED / "version-1-study.json")
    assert list(workbook_tables(network)) == ["Arcs", "Nodes", "About", "Scenarios", "Projects"]
    assert loaded(WRITERS[".xlsx"](network)) == network


def test_faulty_entries_survive_a_workbook():
    faulty = [{"name": "A", "arcs": 7}, {"name": "A", "scale": {"width": 2}}]
    network = solver.Network.from_dict(loaded(ROADS).to_dict() | {"scenarios": faulty})
    assert loaded(WRITERS[".xlsx"](network)) == network


def test_typed_projects_name_a_street_a_new_road_or_a_place():
    rows = [
        ["Our options"],
        ["Project", "Cost (€)", "Road", "From", "To", "Place", "New capacity", "Travel time (min)", "Storage", "Note"],
        ["Widen", "€ 1 200 000", "mill road", "", "", "", "x 1,5", "", "", "both pieces"],
        ["Bypass", 900, "", "Town", "Camp", "", "900-1200", 1.5],
        ["", "", "", "", "", "Mill", "", "", 50],
    ]
    network = loaded(ROADS, xlsx({"Projects": rows}))
    widened = [{"id": "Town to Mill", "capacity": 900}, {"id": "Mill to Camp", "capacity": "L(600, 1200)"}]
    new = {"id": "Town to Camp", "from": "Town", "to": "Camp", "capacity": "L(900, 1200)", "time": 1.5}
    assert network.to_dict()["projects"] == [
        {"name": "Widen", "cost": 1_200_000, "arcs": widened},
        {"name": "Bypass", "cost": 900, "arcs": [new], "nodes": [{"id": "Mill", "storage": 50}]},
    ]
    assert not network.doubts


def test_a_misspelt_road_is_a_doubt_and_spoils_no_other():
    network = loaded(ROADS, "Scenario;Road;Field;Value\nLost;Mil Road;capacity;0\nSnow;;capacity;80%\n")
    assert len(network.doubts) == 1
    assert 'Scenario "Lost": There is no arc "Mil Road"' in network.doubts[0]
    assert network.scenario("Snow").arc_record(0)["capacity"] == 480


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("A,1,Mill Road,,,", "gives no value"),
        ("A,1,,Town,Camp,900", "takes no time"),
        ("A,1,Mil Road,,,x2", 'no arc "Mil Road"'),
        ("A,,Mill Road,,,900", "Say what the project costs"),
    ],
)
def test_what_may_not_be_meant_is_a_doubt(row, words):
    (doubt,) = loaded(ROADS, f"Project,Cost,Road,From,To,Capacity\n{row}\n").doubts
    assert words in doubt


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,1,Mill Road,capacity,lots", 'row 2, column "Value": "lots" is not a number'),
        ("A,1,Mill Road,capasity,5", 'Did you mean "capacity"'),
        ("A,1,Mill Road,capacity (veh/h),5", "is not a field of arcs"),
        ("A\x1b,1,Mill Road,capacity,5", "cannot be shown"),
        ("A,1,,capacity,3000", "names no arc or node"),
        ("A,1,Mill Road,capacity,", "a Field needs a Value"),
        (",1,Mill Road,capacity,5", "has no name"),
        ("A,1,Mill Road,capacity,5\nA,2,Mill Road,time,5", "has a cost already"),
    ],
)
def test_a_slip_is_placed(rows, words):
    assert words in refused(ROADS, f"Project,Cost,Road,Field,Value\n{rows}\n")


def test_an_arc_table_with_a_project_column_stays_an_arc_table():
    assert len(loaded("project,road,from,to,capacity\nX,Mill Road,A,B,5\n").arcs) == 1
