"""A planner's words, and the units, periods and times that headers name."""

import pytest

import solver
from tests.solver.formats.files import CHAIN, arcs, asked, loaded, nodes, pressed, refused, xlsx

ROADS = "from,to,Cars per hour,Minutes\nA,B,600,5\nB,C,400,7\n"
PEOPLE = "Village,Residents\nA,900\n"


@pytest.mark.parametrize(
    ("header", "unit", "period"),
    [
        *((header, "vehicles", 60) for header in ("Vehicles per hour", "cars/hr", "VPH", "Max vehicles an hour")),
        *((header, "vehicles", 60) for header in ("capacity_veh_h", "Hourly capacity (cars)", "Capacity [pcu/h]")),
        *((header, "vehicles", 60) for header in ("Flow (veh/h)", "CapacityVph", "Road capacity in cars per hour")),
        ("Vehicles per 15 min", "vehicles", 15),
        ("People per minute", "people", 1),
        ("Trucks/day", "trucks", 1440),
        ("Capacity (l/s)", "litres", 1 / 60),
        ("Max flow m³/day", "m³", 1440),
        ("Capacity (MGD)", "million gallons", 1440),
        ("Capacity (widgets/week)", "widgets", 10_080),
        ("Capacity (t)", "tonnes", None),
        ("Capacity (MW)", "MW", None),
        ("Capacity per day", "", 1440),
        *((f"Capacity ({remark})", "", None) for remark in ("normal", "2024", "estimated", "dry season", "max")),
    ],
)
def test_a_capacity_s_header(header, unit, period):
    network = loaded(CHAIN.replace("capacity", header))
    assert ([arc[2] for arc in arcs(network)], network.unit, network.period) == ([5, 4], unit, period)


@pytest.mark.parametrize(
    "headers",
    [
        "Vehicles per hour (worst),Vehicles per hour (best)",
        "Worst-case cars/hr,Best-case cars/hr",
        "Cars per hour - worst case,Cars per hour - best case",
        "Worst (veh/h),Best (veh/h)",
        "Capacity (low) (veh/h),Capacity (high) (veh/h)",
        '"Capacity (veh/h, pessimistic)","Capacity (veh/h, optimistic)"',
        "vph_low,vph_high",
        "Worst case vehicles per hour,Best case vehicles per hour",
        "Low capacity (vph),High capacity (vph)",
    ],
)
def test_worst_and_best(headers):
    network = loaded(f"from,to,{headers}\nA,B,4,7\n")
    assert (arcs(network), network.unit, network.period, network.doubts) == (
        [("A", "B", "L(4, 7)")],
        "vehicles",
        60,
        (),
    )


@pytest.mark.parametrize("middle", ["Normal", "Cars per hour (normal)", "Cars per hour (likely)", "Best guess"])
def test_a_middle_between_worst_and_best(middle):
    network = loaded(f"from,to,Cars per hour (worst),{middle},Cars per hour (best)\nA,B,4,5,7\n")
    assert arcs(network) == [("A", "B", "Z(4, 5, 7)")]


@pytest.mark.parametrize(
    "header",
    ["Population", "Pop. 2020", "No. of residents", "People to evacuate", "Total population", "Inhabitants (2021)"],
)
def test_a_population_is_a_supply(header):
    network = loaded(CHAIN, f"Village,{header}\nA,900\nTotal,900\n")
    assert (nodes(network)["A"], network.purpose) == ({"role": "source", "supply": 900}, "evacuation")


@pytest.mark.parametrize(
    "header",
    ["Beds", "Number of beds", "Available beds", "Capacity (people)", "Spaces", "Max people", "People", "Bed capacity"],
)
def test_a_shelter_s_room(header):
    table = f"Shelter,{header},Generator\nB,120,yes\n"
    assert (nodes(loaded(CHAIN, table))["B"], asked(CHAIN, table)) == ({"storage": 120}, "")


def test_a_population_is_no_supply_where_something_else_is_supplied():
    tables = CHAIN, "Well,Supply\nA,9\n", "Town,Demand,Population\nC,3,4000\n"
    assert nodes(loaded(*tables))["C"] == {"role": "sink", "demand": 3}
    assert '"Population" was not used' in asked(*tables)


def test_people_at_a_node_that_is_no_source_are_a_doubt():
    assert 'that of "B" was not used' in asked(CHAIN, "id,role,population\nA,source,9\nB,,40\nC,sink,\n")


FORK = CHAIN + "B,D,3\nD,B,3\nC,B,1\n"


@pytest.mark.parametrize(
    "sheets",
    [
        {"Safe exits": [["Exit", "Notes"], ["C", "police"], ["D"]]},
        {"Sheet2": [["Destination"], ["C"], ["D"]]},
        {"Destinations": [["C"], ["d"]]},
        {"Exits": [["Name"], ["C"], ["D"]]},
        {"More": [["List of safe places"], [], ["Name", "Phone"], ["C", 5550101], ["D", 5550102]]},
        {"More": [["Village", "Notes"], ["A", "low"], [], ["Exits"], ["C"], ["D"]]},
        {"More": [["Village", "Population", "", "Exit"], ["A", 5, "", "C"], ["", "", "", "D"]]},
    ],
)
def test_a_list_of_exits(sheets):
    network = loaded(FORK, xlsx(sheets))
    assert [name for name, node in nodes(network).items() if node.get("role") == "sink"] == ["C", "D"]


def test_a_list_that_does_not_say_what_it_lists_is_a_question():
    tables = FORK, "Muster points\nC\nD\n"
    assert [name for name, node in nodes(pressed(tables, "They are sinks")).items() if node.get("role") == "sink"] == [
        "C",
        "D",
    ]


def test_a_shelter_that_is_made_a_sink_keeps_its_beds():
    assert nodes(loaded(CHAIN, "Shelter,Beds\nC,3\n"))["C"] == {"role": "sink", "demand": 3}
    assert nodes(loaded(CHAIN, "Shelter,Beds\nB,3\n", sinks=("B",)))["B"] == {"role": "sink", "demand": 3}


def test_vehicles_and_people_are_not_added_up_unasked():
    assert "--per-vehicle" in asked(ROADS, PEOPLE) and "--period" in asked(ROADS, PEOPLE)
    network = pressed((ROADS, PEOPLE), "2.5 in a vehicle", "30 minutes", storage=0)
    assert arcs(network) == [("A", "B", 750, 5, 5), ("B", "C", 500, 7, 7)]
    assert nodes(network)["A"]["supply"] == 900
    assert (network.unit, network.period, network.cost_unit, network.doubts) == ("people", 30, "person-minutes", ())


def test_a_period_scales_only_what_is_a_rate():
    pipes, places = "from,to,Capacity (l/s)\nA,B,2-4\nB,C,1\n", "id,Supply (l/min),Storage (litres)\nA,30,\nB,,50\n"
    network = loaded(pipes, places, period=10)
    assert [arc[2] for arc in arcs(network)] == ["L(1200, 2400)", 600]
    assert (nodes(network)["A"]["supply"], nodes(network)["B"]["storage"]) == (300, 50)
    assert (arcs(plain := loaded(CHAIN, period=10))[0][2], plain.period) == (5, 10)


def test_the_options_scale_a_network_file_too():
    saved = solver.formats.network_json.dumps(loaded(ROADS))
    network = loaded(saved, period=120, per_vehicle=2)
    assert ([arc[2] for arc in arcs(network)], network.unit, network.period) == ([2400, 1600], "people", 120)
    assert network.cost_unit == "person-minutes"


def test_units_that_do_not_agree():
    pipes = CHAIN.replace("capacity", "Capacity (m3/h)")
    assert nodes(loaded(pipes, "id,Supply (l/h)\nA,2500\n"))["A"]["supply"] == 2.5
    assert "converted to m³" in asked(pipes, "id,Supply (l/h)\nA,2500\n")
    assert "not converted" in asked(pipes, "id,Supply (t/h)\nA,2\n")
    assert asked(pipes, "id,Supply (cubic metres per hour)\nA,2\n") == ""
    assert nodes(loaded(ROADS, "id,Population (thousands)\nA,1.2\n"))["A"]["supply"] == 1200
    assert "nothing was multiplied" in asked(CHAIN, per_vehicle=2)


@pytest.mark.parametrize("option", [{"period": 0}, {"per_vehicle": -1}, {"period": float("nan")}, {"capacity": "wide"}])
def test_options_that_make_no_sense(option):
    assert "number" in refused(CHAIN, **option)


@pytest.mark.parametrize(
    ("header", "cell", "cost", "time", "unit"),
    [
        ("Travel time (h)", "0.5", 0.5, 30, "unit-hours"),
        ("travel_time_s", "90", 90, 1.5, "unit-seconds"),
        ("Drive time", "12", 12, 12, ""),
        ("Mins", "12", 12, 12, "unit-minutes"),
        ("Time", "1 h 30 min", 90, 90, "unit-minutes"),
        ("Time", "2 h", 2, 120, "unit-hours"),
        ("Duration", "0:45", 45, 45, "unit-minutes"),
        ("Cost (minutes)", "3", 3, 3, "unit-minutes"),
        ("Length (km)", "3", 3, 0, "unit-km"),
        ("Cost (€/unit)", "3", 3, 0, "€"),
        ("Cost per hour ($)", "3", 3, 0, "$"),
    ],
)
def test_travel_times_and_the_cost_s_unit(header, cell, cost, time, unit):
    network = loaded(f"from,to,capacity,{header}\nA,B,5,{cell}\n")
    assert (network.arcs.cost[0], network.arcs.time[0], network.cost_unit) == (cost, time, unit)


def test_a_time_beside_a_cost_and_one_that_is_no_duration():
    assert arcs(loaded("from,to,capacity,cost,km,hours\nA,B,5,3,9,2\n")) == [("A", "B", 5, 3, 120)]
    assert arcs(loaded("from,to,capacity,cost,time\nA,B,5,3,2024-05-01 10:00\n")) == [("A", "B", 5, 3)]


def test_closing_and_ready_times():
    roads = "from,to,capacity,Floods after (hours)\nA,B,5,1.5\nB,C,4,never\nA,C,1,\n"
    network = loaded(roads, "Village,Population,Ready (min)\nA,9,20\n")
    assert (list(network.arcs.closes), network.nodes.ready[0]) == ([90, float("inf"), float("inf")], 20)
    assert "not as the time of day" in asked("from,to,capacity,Closes at\nA,B,5,14:30\n")


@pytest.mark.parametrize(
    "table",
    [
        "Place,Type,People\nA,Village,9\nB,Shelter,2\nD,Exit,\n",
        "Place,Population,Beds,Exit?\nA,9,,\nB,,2,\nD,,,yes\n",
    ],
)
def test_villages_shelters_and_exits_in_one_table(table):
    found = {"A": {"role": "source", "supply": 9}, "B": {"storage": 2}, "D": {"role": "sink"}, "C": {}}
    assert (nodes(loaded(FORK, table)), asked(FORK, table)) == (found, "")
