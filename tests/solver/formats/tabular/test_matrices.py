"""Transportation tables, and matrices that are oblong or stacked."""

import pytest

import solver
from tests.solver.formats.files import CHAIN, CHAIN_ARCS, arcs, asked, loaded, nodes, pressed, refused, xlsx

TABLE = ",P,Q,R,Supply\nA,6,9,4,35\nB,5,3,8,45\nDemand,20,32,28,\n"
TURNED = ",A,B,Demand\nP,6,5,20\nQ,9,3,32\nR,4,8,28\nSupply,35,45,\n"
TRANSPORT = {
    "plain": TABLE,
    "turned": TURNED,
    "turned, with a gap": xlsx(
        {
            "Freight": [
                ["", "A", "B", "", "Orders"],
                ["P", 6, 5, "", 20],
                ["Q", 9, 3, "", 32],
                ["R", 4, 8, "", 28],
                [],
                ["Production", 35, 45],
            ]
        }
    ),
    **{
        f"corner {corner}": corner + TABLE
        for corner in ("From/To", "Plant", "Cost ($)", "Plant \\ Market", "From", "From-To", "From \\ To", "Source")
    },
    "other words": TABLE.replace("Supply", "Capacity").replace("Demand", "Requirements"),
    "available and needed": TABLE.replace("Supply", "Available (t)").replace("Demand", "Needed (t)"),
    "totals as margins": TABLE.replace("Supply", "Total supply").replace("Demand", "Total demand"),
    "letters": TABLE.replace("Supply", "a_i").replace("Demand", "b_j"),
    "sum in the corner": TABLE.replace("28,\n", "28,80\n"),
    "totals below": TABLE + "Total,31,44,40,80\n",
    "totals beside": ",P,Q,R,Supply,Total\nA,6,9,4,35,54\nB,5,3,8,45,61\nDemand,20,32,28,,80\n",
    "short last row": TABLE.replace("28,\n", "28\n"),
    "titles": "Shipping costs\n\n,Destination,,,\n" + TABLE,
    "headings on both sides": ",,To,,,\n,,P,Q,R,Supply\nFrom,A,6,9,4,35\n,B,5,3,8,45\n,Demand,20,32,28,\n",
    "margins first": ",Supply,P,Q,R\nDemand,,20,32,28\nA,35,6,9,4\nB,45,5,3,8\n",
    "spaces": TABLE.replace(",", "   "),
    "markdown": "".join(f"|{line.replace(',', '|')}|\n" for line in TABLE.splitlines()),
    "numbered": ",1,2,3,Supply\n1,6,9,4,35\n2,5,3,8,45\nDemand,20,32,28,\n",
    "x, y and z": TABLE.replace("P,Q,R", "X,Y,Z"),
    "named by their parts": TABLE.replace("P,Q,R", "Demand 1,Demand 2,Demand 3")
    .replace("A,", "Supply 1,")
    .replace("B,", "Supply 2,"),
    "money": TABLE.replace(",6,9,4", ",$6,$9,$4").replace(",5,3,8", ",$5,$3,$8"),
    "a route that may not be used": TABLE.replace(",9,", ",M,"),
    "a dash": TABLE.replace(",9,", ",-,"),
    "remarks": ",P,Q,R,Supply,Remarks\nA,6,9,4,35,by rail\nB,5,3,8,45,\nDemand,20,32,28,,\n",
    "a note below": TABLE + "\nCosts are per tonne\n",
}


@pytest.mark.parametrize("kind", TRANSPORT)
def test_transportation_tables(kind):
    network = loaded(TRANSPORT[kind])
    plan = solver.solve(network, 0.5)
    assert (plan.delivered, plan.cost, network.doubts) == (80, 315, ())


def test_a_total_that_holds_no_sums_is_a_node_and_a_doubt():
    matrix = ",A,B,Total\nA,,5,\nB,,,4\nTotal,,,\n"
    assert arcs(loaded(matrix)) == [("A", "B", 5), ("B", "Total", 4)]
    assert '"Total" does not hold the sums' in asked(matrix)


def test_a_cost_of_0_is_a_route():
    assert solver.solve(loaded(TABLE.replace(",4,35", ",0,35")), 0.5).cost == 315 - 4 * 28


def test_a_slip_in_a_transportation_table_is_placed():
    assert "row 3, column C" in refused(TABLE.replace(",3,", ",3o?,"))
    assert "row 4, column B" in refused(TABLE.replace("20", "-20"))


CAPACITIES, COSTS = ",P,Q,R\nA,15,0,20\nB,20,18,\n", ",P,Q,R\nA,2,6,5\nB,4,0,7\n"
PLACES = "node,supply,demand\nA,40,\nB,35,\nP,,20\nQ,,25\nR,,22\n"
OBLONG = {
    "titles in two files": ["Capacity\n" + CAPACITIES, "Cost\n" + COSTS],
    "labels in another case": ["Capacity" + CAPACITIES, "Cost" + COSTS.lower()],
    "corners": ["Cost" + COSTS, "Capacity" + CAPACITIES],
    "named corners": ["Capacities\nPlant" + CAPACITIES, "Unit costs\nPlant" + COSTS],
    "stacked with a gap": [f"Capacity\n{CAPACITIES}\nCost\n{COSTS}"],
    "stacked, costs first": [f"Cost\n{COSTS}Capacity\n{CAPACITIES}"],
    "stacked without titles": [CAPACITIES + COSTS],
    "stacked with a gap but no titles": [f"{CAPACITIES}\n{COSTS}"],
    "side by side": [
        "Capacity,,,,,Cost\n" + "".join(f"{a},,{b}\n" for a, b in zip(CAPACITIES.split(), COSTS.split(), strict=True))
    ],
}


@pytest.mark.parametrize("kind", OBLONG)
def test_oblong_matrices(kind):
    assert arcs(loaded(*OBLONG[kind], PLACES)) == [
        ("A", "P", 15, 2),
        ("A", "R", 20, 5),
        ("B", "P", 20, 4),
        ("B", "Q", 18),
    ]


def test_a_matrix_of_costs_between_places_that_another_table_lists():
    network = pressed(["Plant" + COSTS, PLACES], "Costs")
    assert arcs(network)[-2:] == [("B", "Q", "unlimited"), ("B", "R", "unlimited", 7)]


FIRST, SECOND = "0 5 0\n0 0 4\n0 0 0\n", "0 2 0\n0 0 3\n0 0 0\n"
LABELLED = ",1,2,3\n1,,5,\n2,,,4\n3,,,\n", ",1,2,3\n1,,2,\n2,,,3\n3,,,\n"


@pytest.mark.parametrize(
    "text",
    [
        FIRST + SECOND,
        f"3\n{FIRST}{SECOND}",
        f"3\n{FIRST}\n3\n{SECOND}",
        f"3 2\n{FIRST}\n{SECOND}",
        f"Costs\n{SECOND}\nCapacities\n{FIRST}",
        f"cost:\n{SECOND}{FIRST}",
        f"# capacity matrix\n{FIRST}\n# cost matrix\n{SECOND}",
        (FIRST + SECOND).replace(" ", ","),
        "".join(LABELLED),
        "\n".join(LABELLED),
    ],
)
def test_stacked_matrices(text):
    assert arcs(loaded(text)) == [("1", "2", 5, 2), ("2", "3", 4, 3)]


def test_which_of_two_bare_matrices_holds_the_costs_is_a_question():
    assert "has no title" in asked(FIRST + SECOND)
    assert arcs(pressed([FIRST + SECOND], "Costs")) == [("1", "2", 2, 5), ("2", "3", 3, 4)]


def test_a_matrix_of_times_in_hours():
    assert arcs(loaded(f"Capacity\n{FIRST}\nTravel time (h)\n{SECOND}")) == [
        ("1", "2", 5, 2, 120),
        ("2", "3", 4, 3, 180),
    ]


def test_a_node_table_with_a_blank_corner_is_no_matrix():
    network = loaded(CHAIN, ",x,y\nA,0,0\nB,1,0\nC,2,1\n", ",foo,bar\nA,3,4\nB,5,6\n")
    assert (arcs(network), nodes(network)["C"]["y"]) == (CHAIN_ARCS, 1)


def test_a_node_table_with_totals_is_no_transportation_table():
    found = nodes(loaded(CHAIN, "Place,x,y,Supply\nA,1,1,2\nB,1,2,0\nC,3,3,0\nTotal,,,2\n"))
    assert (list(found), found["A"]["supply"]) == (["A", "B", "C"], 2)


def test_numbered_arcs_under_a_title_are_no_matrix():
    assert arcs(loaded("Capacities\ncapacity,distance,b_node,a_node\n5,3,2,1\n4,2,3,2\n")) == [
        ("1", "2", 5, 3),
        ("2", "3", 4, 2),
    ]
