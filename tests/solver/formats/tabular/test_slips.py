"""Tables that once gave a wrong number without a word."""

import datetime

import pytest

import solver
from tests.solver.formats.files import arcs, asked, doubts, loaded, nodes, pressed, refused, xlsx

ROADS = "From,To,Capacity\nAshby,Cross,500\nBrook,Cross,300\nCross,Camp,450\n"
PLACES = "Place,Role,Population,Beds\nAshby,source,600,\nBrook,source,500,\nCamp,sink,,\nCross,,,0\n"


def test_a_closed_road_stays_closed_without_capacities():
    network = loaded("from,to,minutes,status\nAshby,Camp,10,open\nBrook,Camp,5,closed\nAshby,Cross,1,open", PLACES)
    assert [arc[2] for arc in arcs(network)] == ["unlimited", 0, "unlimited"]


def test_one_way_goes_before_a_capacity_for_the_way_back():
    table = "from,to,oneway,capacity_ab,capacity_ba\nA,B,yes,9,8\nB,C,no,3,2\nC,D,-1,5,4"
    ends = {"sources": ("A",), "sinks": ("C",)}
    assert arcs(loaded(table, **ends)) == [("A", "B", 9), ("B", "C", 3), ("C", "B", 2), ("D", "C", 4)]
    assert len(pressed([table], "No, go by the capacities", **ends).arcs) == 6


@pytest.mark.parametrize("header", ["status", "Operating status"])
def test_a_state_does_not_take_the_place_of_the_status(header):
    table = f"from,to,capacity,state,{header}\nA,B,5,TX,Operating\nB,C,4,OK,Proposed\nA,C,3,OK,Flooded since May"
    assert '"Proposed"' in asked(table) and "TX" not in asked(table)
    assert [arc[2] for arc in arcs(loaded(table))] == [5, 4, 0]
    assert asked("from,to,capacity,state\nA,B,5,TX\nB,C,4,OK") == ""


@pytest.mark.parametrize(
    ("header", "typed", "minutes"),
    [("mm:ss", (4, 30), 4.5), ("mm:ss", (0, 4, 30), 4.5), ("min:sec", (12, 15), 12.25), ("hh:mm:ss", (4, 30), 270)],
)
def test_minutes_and_seconds_in_a_workbook(header, typed, minutes):
    def timed(book):
        book.worksheets()[0].write(1, 3, datetime.time(*typed), book.add_format({"num_format": "h:mm"}))

    network = loaded(xlsx({"Roads": [["from", "to", "capacity", f"time ({header})"], ["A", "B", 10]]}, timed))
    assert arcs(network) == [("A", "B", 10, minutes, minutes)]


def test_thousands_are_counted_in_people():
    network = loaded(ROADS, "Village,Population (thousands)\nAshby,0.6\nBrook,0.5", "Shelter,Beds\nCross,200")
    assert (network.unit, nodes(network)["Ashby"]["supply"], nodes(network)["Cross"]["storage"]) == ("people", 600, 200)
    assert "All were converted to people. The capacities name no unit" in doubts(network)


@pytest.mark.parametrize("headers", ["tails,heads,capacities,costs", "start_nodes,end_nodes,capacities,unit_costs"])
def test_plural_headers(headers):
    assert arcs(loaded(f"{headers}\nA,B,9,2\nB,C,7,3")) == [("A", "B", 9, 2), ("B", "C", 7, 3)]


def test_a_chain_of_matrices():
    sheets = {
        "Capacity 1": [["", "Ash", "Birch"], ["Port", 40, 20]],
        "Capacity 2": [["", "Ash", "Birch"], ["Ash", "", 5], ["Birch", 5, ""]],
        "Capacity 3": [["", "East", "West"], ["Ash", 20, 10], ["Birch", 15, 5]],
    }
    assert solver.solve(loaded(xlsx(sheets), sinks=("East", "West"), storage=0), 0.7).total == 50


def test_gml():
    text = 'Creator "x"\ngraph [\n directed 1\n node [ id 0 label "Quelle ä" graphics [ x 1.5 y 2 ] ]\n'
    text += ' node [ id 1 label "B" ]\n' + " edge [ source 0 target 1 capacity 9 ]\n" * 2
    network = loaded(text + "]")
    assert (arcs(network), nodes(network)["Quelle ä"]["x"]) == ([("Quelle ä", "B", 9)] * 2, 1.5)
    assert "This GML cannot be read" in refused(text)


@pytest.mark.parametrize(("road", "meant"), [("Ashby village,Camp,200", "Ashby"), ("Brook,Kamp,200", "Camp")])
def test_a_road_from_or_to_nowhere_is_asked_about(road, meant):
    assert solver.solve(pressed([ROADS + road, PLACES], f'Yes, it is "{meant}"'), 0.7).delivered == 650
    assert 'listed nowhere: "Quarry"' in asked(ROADS + "Quarry,Camp,5\nQuarry,Cross,5", PLACES)


def test_a_second_version_of_a_file_can_replace_the_first():
    files = [f"{ROADS}\n{PLACES}", f"{ROADS.replace('450', '700')}\n{PLACES}"]
    assert "and so are 2 more" in asked(*files)
    assert [arc[2] for arc in arcs(pressed(files, "No, use only b"))] == [500, 300, 700]


def test_going_on_without_a_village_leaves_it_out():
    files = [ROADS, PLACES + "Quarry,source,80,"]
    plans = [
        solver.solve(pressed(files, label), 0.7)
        for label in ("Yes, go on without it", "It is cut off: count it as a shortfall")
    ]
    assert [plan.left for plan in plans] == [650, 730]
    assert arcs(loaded(ROADS, PLACES, without_nodes=("Brook",))) == [("Ashby", "Cross", 500), ("Cross", "Camp", 450)]
