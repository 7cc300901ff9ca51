"""Columns that change the answer are read, whatever they are called, or else asked about."""

import pytest

from tests.solver.formats.files import CHAIN, CHAIN_ARCS, arcs, asked, loaded, nodes, pressed, refused

ENDS = {"sources": ("A",), "sinks": ("C",)}


def with_column(header, first, second):
    return f"from,to,capacity,{header}\nA,B,5,{first}\nB,C,4,{second}\n"


@pytest.mark.parametrize(
    "column",
    [
        ("status", "open", "closed"),
        ("Road status", "", "Washed out"),
        ("State", "OK", "BLOCKED"),
        ("Closed?", "no", "yes"),
        ("blocked", "", "x"),
        ("is_closed", "0", "1"),
        ("Blocked by flood", "0", "1"),
        ("Bridge closed", "no", "yes"),
        ("Status", "Open", "Closed for repairs"),
        ("Open", "TRUE", "FALSE"),
        ("Passable (Y/N)", "Y", "N"),
        ("In service", "1", "0"),
        ("Open/Closed", "Open", "Closed"),
    ],
)
def test_a_closed_arc_carries_nothing(column):
    assert (arcs(loaded(with_column(*column))), asked(with_column(*column))) == ([("A", "B", 5), ("B", "C", 0)], "")


@pytest.mark.parametrize(
    ("column", "label"),
    [
        (("Status", "1", "0"), "1 or yes is open"),
        (("Status", "open", "under repair"), "No, they are closed"),
        (("Notes", "not closed", "bridge closed since May"), "Yes, closed"),
        (("After the storm", "open", "closed"), "Yes, closed"),
        (("Barrier", "no", "yes"), "Yes is closed"),
        (("Open", "x", ""), "They are closed"),
    ],
)
def test_what_may_be_a_closure_is_a_question(column, label):
    assert arcs(loaded(with_column(*column))) == CHAIN_ARCS
    network = pressed([with_column(*column)], label, storage=0)
    assert (arcs(network), network.doubts) == ([("A", "B", 5), ("B", "C", 0)], ())


def test_a_closed_shelter_keeps_nothing():
    found = nodes(loaded(CHAIN + "C,D,1\n", "Shelter,Beds,Status\nB,30,closed\nC,20,open\n"))
    assert (found["B"], found["C"]) == ({}, {"storage": 20})


@pytest.mark.parametrize(
    "column",
    [
        ("Type", "Directed", "Undirected"),
        ("Road type", "one-way", "two-way"),
        ("Traffic", "", "Both ways"),
        ("Direction", "one way", "both"),
        ("edge_type", "unidirectional", "bidirectional"),
        ("One-way?", "yes", "no"),
        ("Is directed", "true", "false"),
        ("Street type", "One-way street", "Two-way street"),
        ("Flow", "oneway", "2-way"),
        ("Flow direction", "Forward", "Both"),
        ("mode", "oneway", "bidirectional"),
        ("bidir", "0", "1"),
    ],
)
def test_two_way_arcs(column):
    table = with_column(*column)
    assert (arcs(loaded(table, **ENDS)), asked(table, **ENDS)) == ([("A", "B", 5), ("B", "C", 4, True)], "")


@pytest.mark.parametrize(
    "column",
    [
        ("Type", "bridge", "two-way street"),
        ("Cycling", "", "two-way"),
        ("Use", "->", "<->"),
        ("Pavement", "one", "both"),
    ],
)
def test_what_may_be_a_direction_is_a_question(column):
    assert arcs(pressed([with_column(*column)], "Yes, two-way", **ENDS)) == [("A", "B", 5), ("B", "C", 4, True)]


def test_an_arc_that_runs_against_its_row():
    assert arcs(loaded("from,to,capacity,direction\nA,B,5,forward\nC,B,4,reverse\n")) == CHAIN_ARCS


@pytest.mark.parametrize(
    "headers",
    [
        "from,to,Capacity per lane,Lanes",
        "from,to,Capacity (veh/h/lane),No. of lanes",
        "from,to,lane_capacity,num_lanes",
        "from,to,vphpl,Number of lanes",
        "from,to,Cars per hour per lane,Lanes open",
        "from,to,Vehicles per lane per hour,lanes",
        "from_node_id,to_node_id,capacity,lanes",
    ],
)
def test_a_capacity_per_lane(headers):
    table = f"link_id,{headers}\n1,A,B,700,3\n2,B,C,400-500,2\n"
    assert ([arc[2] for arc in arcs(loaded(table))], asked(table)) == ([2100, "L(800, 1000)"], "")


def test_lanes_beside_a_plain_capacity_are_a_question():
    table = with_column("Lanes", 2, 1)
    assert arcs(pressed([table], "For all the lanes")) == CHAIN_ARCS
    assert arcs(pressed([table], "For one lane: multiply"))[0] == ("A", "B", 10)


def test_gmns_footpaths_are_left_out():
    links = "link_id,from_node_id,to_node_id,directed,capacity,lanes,allowed_uses\n1,A,B,1,5,2,ALL\n2,A,C,0,,,WALK\n"
    assert arcs(loaded(links)) == [("A", "B", 10)]
    assert '"capacity" is missing' in refused(links.replace("WALK", "auto"))


@pytest.mark.parametrize(
    "headers",
    [
        "capacity_ab,capacity_ba",
        "AB_CAP,BA_CAP",
        "ABCapacity,BACapacity",
        "Capacity A→B,Capacity B→A",
        "Forward capacity,Backward capacity",
        "capacity,reverse_capacity",
        "Capacity (there),Capacity (back)",
        "Capacity from-to,Capacity to-from",
        "cap_ft,cap_tf",
        "u_ij,u_ji",
        "Cars per hour forward,Cars per hour return",
        "Forward,Backward",
    ],
)
def test_a_capacity_for_each_direction(headers):
    network = loaded(f"from,to,{headers}\nA,B,5,3\nC,B,,4\nC,D,2,0\n", **ENDS)
    assert arcs(network) == [("A", "B", 5), ("B", "A", 3), ("B", "C", 4), ("C", "D", 2)]


def test_the_way_back_has_its_own_estimates_and_times():
    table = "from,to,low AB,high AB,low BA,high BA,AB time,BA time\nA,C,1,2,3,4,5,6\n"
    assert arcs(loaded(table, **ENDS)) == [("A", "C", "L(1, 2)", 5, 5), ("C", "A", "L(3, 4)", 6, 6)]


@pytest.mark.parametrize("headers", ["Northbound capacity,Southbound capacity", "Capacity out,Capacity in"])
def test_directions_that_the_row_does_not_define_are_not_guessed(headers):
    assert "could each be" in refused(f"from,to,{headers}\nA,B,5,3\n")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "header",
    ["Supply/Demand", "Imbalance", "b(i)", "Net", "Amount", "balance", "Saldo", "Supply", "demand", "Net demand"],
)
def test_the_arcs_settle_the_sign_of_a_supply(header, sign):
    found = nodes(loaded(CHAIN, f"Place,{header}\nA,{3 * sign}\nB,0\nC,{-2 * sign}\n"))
    assert (found["A"], found["C"]) == ({"role": "source", "supply": 3}, {"role": "sink", "demand": 2})


def test_a_sign_that_the_arcs_leave_open_is_a_question():
    tables = CHAIN, "id,Imbalance\nA,-3\nC,3\n"
    assert nodes(pressed(tables, "Negative is supply", two_way=True))["A"] == {"role": "source", "supply": 3}
    assert nodes(pressed(tables, "Negative is demand", two_way=True))["A"] == {"role": "sink", "demand": 3}


@pytest.mark.parametrize(
    "tables",
    [
        [",supply\nA,3\n", ",demand\nC,2\n"],
        [",supply,demand\nA,3,\nC,,2\n"],
        ["Unnamed: 0,Supply\nA,3\n", "Demand\n\n,0\nC,2\n"],
        [",supply,x,y\nA,3,0,0\n", "id,demand\nC,-2\n"],
        ["id,role,Amount\nA,source,3\nC,sink,2\n"],
        ["id,Type,Supply/Demand\nA,origin,3\nC,destination,2\n"],
        ["id,Supply/Demand\nA,3\nC,2\n"],
        [",b\nA,3\nB,0\nC,-2\n"],
    ],
)
def test_forms_of_node_tables(tables):
    found = nodes(loaded(CHAIN, *tables))
    assert (found["A"]["supply"], found["C"]["demand"]) == (3, 2)


@pytest.mark.parametrize(
    "headers",
    [
        "i,j,c_ij,u_ij",
        "from node i,to node j,cij,uij",
        'Node i,Node j,"c(i,j)","u(i,j)"',
        "i,j,c,u",
        "tail,head,w_ij,c_ij",
        "from,to,$c_{ij}$,$u_{ij}$",
        "a_node,b_node,Cost c_ij,Capacity u_ij",
    ],
)
def test_a_textbook_s_letters(headers):
    assert arcs(loaded(f"{headers}\n1,2,3,10\n2,3,6,8\n")) == [("1", "2", 10, 3), ("2", "3", 8, 6)]


def test_minus_one_is_no_limit():
    table = "from,to,capacity,lower bound\nA,B,-1,-1\nB,C,4,-1\n"
    assert arcs(loaded(table)) == [("A", "B", "unlimited"), ("B", "C", 4)]
    assert "-1 was read as no limit" in asked(table)
    assert "negative" in refused(table.replace("4", "-4"))


def test_costs_alone_need_supplies_or_demands_or_a_capacity():
    costs = "from,to,cost\nA,B,2\nB,C,3\n"
    assert arcs(loaded(costs, "id,demand\nC,5\n"))[0] == ("A", "B", "unlimited", 2)
    assert "--capacity BOUND" in refused(costs)
    assert arcs(loaded(costs, capacity="L(1, 2)"))[0] == ("A", "B", "L(1, 2)", 2)
    assert arcs(loaded(CHAIN.replace("4", ""), capacity=9)) == [("A", "B", 5), ("B", "C", 9)]
