import pytest
from hypothesis import given, settings

from dashboard import samples
from dashboard.screens.network.rows import edited_rows
from dashboard.screens.network.sheet import Sheet
from solver import NetworkError
from tests.networks import network, networks


def whole(start, table):
    return Sheet(start, table, range(len(getattr(start, table))))


def edited(sheet, **changes):
    return sheet.network(edited_rows(sheet.rows(), sheet.table, changes)).to_dict()


def pasted(sheet, text):
    return sheet.network(sheet.with_pasted(sheet.rows(), text)).to_dict()


def ends(document):
    return [arc["from"] + arc["to"] for arc in document["arcs"]]


@settings(max_examples=25)
@given(networks())
def test_rows_that_are_typed_again_give_the_same_network(start):
    for table in ("arcs", "nodes"):
        assert edited(whole(start, table)) == start.to_dict()
    retyped = [row.cells for row in whole(start, "arcs").rows()]
    assert edited(whole(start, "arcs"), deleted_rows=range(len(retyped)), added_rows=retyped) == start.to_dict()


def test_rows_that_are_not_on_show_stay_in_their_places(paper):
    document = edited(Sheet(paper, "arcs", [1, 3]), edited_rows={1: {"cost": "60", "two_way": "Yes"}}, deleted_rows=[0])
    assert ends(document) == ["12", "23", "24", "34"]
    assert document["arcs"][2] == {"from": "2", "to": "4", "capacity": 4.4, "cost": 60, "two_way": True}


def test_a_cleared_cell_takes_its_default(paper):
    assert "cost" not in edited(whole(paper, "arcs"), edited_rows={0: {"cost": None}})["arcs"][0]


def test_renaming_keeps_arcs_and_deleting_takes_them_along(paper):
    assert ends(edited(whole(paper, "nodes"), edited_rows={1: {"id": "B"}}, deleted_rows=[2])) == ["1B", "B4"]


def test_a_list_pasted_in_another_order_renames_nothing(paper):
    assert edited(whole(paper, "nodes"), edited_rows={1: {"id": "3"}, 2: {"id": "2"}}) == paper.to_dict()


@pytest.mark.parametrize(
    ("table", "changes", "message"),
    [
        ("arcs", {"edited_rows": {1: {"capacity": "Z(5, 1, 2)"}}}, 'Row 2 ("1" to "3"), Capacity: "Z(5, 1, 2)" is out'),
        ("arcs", {"edited_rows": {0: {"capacity": ""}}}, 'Row 1 ("1" to "2"), Capacity: "capacity" is missing'),
        ("arcs", {"added_rows": [{"from": "1", "to": "4", "capacity": "x"}]}, 'New row 1 ("1" to "4"), Capacity'),
        ("nodes", {"edited_rows": {2: {"id": "2"}}}, 'Row 3 ("2"), Name: "2" is already the name of another node'),
        ("nodes", {"edited_rows": {1: {"role": "sink"}}}, 'Row 2 ("2"), Storage: only a junction has storage'),
    ],
)
def test_a_wrong_cell_is_placed_by_row_and_column(paper, table, changes, message):
    with pytest.raises(NetworkError) as refusal:
        edited(whole(paper, table), **changes)
    assert str(refusal.value).startswith(message)


def test_a_half_typed_row_waits(paper):
    sheet = whole(paper, "arcs")
    assert edited(sheet, added_rows=[{"from": "1"}, {}]) == paper.to_dict()
    assert sheet.unfinished == ['New row 1 ("1") is not in the network yet: fill in To and Capacity.']


def test_pasted_arcs_bring_their_nodes_and_names_stay_text():
    sheet = whole(network({}, []), "arcs")
    document = pasted(sheet, "Capacity\tTo\tfrom\r\nZ(1, 2, 3)\t007\t=1+1\r\n\t\t\r\n")
    assert document["arcs"] == [{"from": "=1+1", "to": "007", "capacity": "Z(1, 2, 3)"}]
    assert sheet.notes == ['New junctions: "=1+1" and "007". Set their roles under Nodes.']


def test_a_pasted_node_that_is_there_is_changed(paper):
    nodes = pasted(whole(paper, "nodes"), "Name\tStorage\n2\t40\nHall\t5")["nodes"]
    assert [nodes[1], nodes[4]] == [{"id": "2", "storage": 40, "x": 300, "y": 150}, {"id": "Hall", "storage": 5}]


def test_a_pasted_node_is_changed_even_when_it_is_not_on_show(paper):
    nodes = pasted(Sheet(paper, "nodes", [0]), "Name\tStorage\n2\t40")["nodes"]
    assert [node.get("storage") for node in nodes] == [None, 40, "unlimited", None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "No rows of cells"),
        ("a,b,3", "No rows of cells"),
        ("From\tTo\tWidth\na\tb\t3", 'There is no column "Width"'),
        ("From\tTo\tTo\na\tb\tc", "The column To is there twice"),
        ("From\tTo\na\tb\t3", "Row 1 of what you pasted has a cell with no column"),
    ],
)
def test_a_paste_that_cannot_be_read_says_why(paper, text, message):
    with pytest.raises(NetworkError, match=message):
        pasted(whole(paper, "arcs"), text)


def test_the_node_table_is_in_the_purposes_words_and_takes_them_back():
    sheet = Sheet(samples.sample("flood-evacuation"), "nodes", range(10))
    assert {row.cells["role"] for row in sheet.rows()} == {"starting point", "safe place", "junction"}
    rows = sheet.with_pasted(sheet.rows(), "Name\tRole\tShelter space\nBarn\t\t40\nHill\tSafe place\t\nFarm\tsource\t")
    assert sheet.network(rows).to_dict()["nodes"][-3:] == [
        {"id": "Barn", "storage": 40},
        {"id": "Hill", "role": "sink"},
        {"id": "Farm", "role": "source"},
    ]


TOWN = network(
    {"Mill Lane": {"storage": 10}, "School": {"storage": 20}, "Church": {"storage": 30}},
    [("s", "Mill Lane", 1), ("s", "School", 2), ("s", "Church", 3, 0, {"two_way": True, "id": "c"})],
)


def over_the_names(sheet, *names):
    rows = [i for i, row in enumerate(sheet.rows()) if row.cells["id"] != "s"]
    return {"edited_rows": {i: {"id": name} for i, name in zip(rows, names, strict=True)}}


@pytest.mark.parametrize(
    ("typed", "now"),
    [
        (("Church", "Mill Ln", "School"), ("Mill Ln", "School", "Church")),
        (("Schol", "Mill Ln", "Church"), ("Mill Ln", "Schol", "Church")),
        (("Church", "Mill Lane", "Academy"), ("Mill Lane", "Academy", "Church")),
        (("Barn", "Academy", "Church"), ("Barn", "Academy", "Church")),
    ],
)
def test_a_list_that_is_sorted_anew_and_respelt_keeps_each_place_s_roads_and_room(typed, now):
    sheet = whole(TOWN, "nodes")
    document = edited(sheet, **over_the_names(sheet, *typed))
    room = {node["id"]: node.get("storage") for node in document["nodes"]}
    assert [(arc["to"], room[arc["to"]]) for arc in document["arcs"]] == list(zip(now, (10, 20, 30), strict=True))


def test_names_that_cannot_be_matched_are_not_guessed():
    sheet = whole(TOWN, "nodes")
    with pytest.raises(NetworkError, match="not clear which is which"):
        edited(sheet, **over_the_names(sheet, "Church", "Barn", "Academy"))


def test_a_name_that_was_given_up_can_go_to_another_place():
    sheet = whole(TOWN, "nodes")
    edited(sheet, **over_the_names(sheet, "Barn", "School", "Church"))
    arcs = edited(sheet, **over_the_names(sheet, "Barn", "Mill Lane", "Church"))["arcs"]
    assert [arc["to"] for arc in arcs] == ["Barn", "Mill Lane", "Church"]


def test_arcs_that_are_sorted_anew_keep_what_is_not_typed():
    sheet = whole(TOWN, "arcs")
    assert edited(sheet, edited_rows=dict(enumerate(row.cells for row in sheet.rows()[::-1]))) == TOWN.to_dict()


def test_a_road_that_is_there_is_asked_about():
    sheet = Sheet(TOWN, "arcs", [0])
    rows = sheet.with_pasted(sheet.rows(), "Origin\tDestination\tCapacity\ns\tschool\t7\nChurch\ts\t8\nSchool\ts\t9")
    with pytest.raises(NetworkError, match=r"already there, in row 2\.\n.*already there, in row 3\.$"):
        sheet.network(rows)
    arcs = sheet.network(sheet.with_repeats_merged(rows)).to_dict()["arcs"]
    assert [(arc["from"], arc["capacity"]) for arc in arcs] == [("s", 1), ("s", 7), ("s", 8), ("School", 9)]


@pytest.mark.parametrize(
    ("table", "name", "text", "value"),
    [
        ("arcs", "capacity", "400-700", "L(400, 700)"),
        ("arcs", "capacity", "1,200 to 1,500", "L(1200, 1500)"),
        ("arcs", "capacity", "Closed", 0),
        ("arcs", "cost", "€2,5", 2.5),
        ("arcs", "two_way", "ja", True),
        ("arcs", "time", "1:30", 90),
        ("arcs", "closes", "never", None),
        ("nodes", "role", "Shelter", None),
        ("nodes", "priority", "high", 1),
        ("nodes", "x", "59,913", 59.913),
    ],
)
def test_a_cell_takes_what_upload_takes(paper, table, name, text, value):
    assert edited(whole(paper, table), edited_rows={1: {name: text}})[table][1].get(name) == value


def test_a_number_that_could_be_read_two_ways_is_told_and_a_unit_is_not_dropped(paper):
    sheet = whole(paper, "arcs")
    edited(sheet, edited_rows={0: {"capacity": "1.200"}, 1: {"capacity": "2,5"}})
    assert sheet.notes == ['Row 1 ("1" to "2"), Capacity: "1.200" was read as 1200.']
    with pytest.raises(NetworkError, match="not a number"):
        edited(sheet, edited_rows={0: {"capacity": "5 t/h"}})


def test_every_wrong_row_is_reported(paper):
    sheet = whole(paper, "arcs")
    with pytest.raises(NetworkError):
        pasted(sheet, "\n".join(f"1\tn{i}\tlots" for i in range(40)))
    assert len(sheet.problems) == 40
