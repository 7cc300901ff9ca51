"""Tables of water and relief, in a planner's own words."""

import datetime

import pytest

import solver
from dashboard.screens.upload import template
from solver.formats.tabular.detect.headers import meaning
from solver.network.bulk import with_period
from tests.solver.formats.files import STORED, asked, loaded, nodes, notices, pressed, refused, xlsx

ROADS = "From,To,Capacity (t/day)\nDepot,Camp,30\n"
STOCK = "Warehouse,Stock (t)\nDepot,90\n"
NEEDS = "Camp,Needs (t/day)\nCamp,12\n"
WEEK = "Planning horizon,7 days\n"


def arc(network, i=0):
    return {name: value for name, value in network.arc_record(i).items() if name not in ("from", "to")}


def test_a_relief_workbook_says_how_long_the_food_lasts():
    sheets = {
        "Warehouses": [["Warehouse", "Stock (t)", "Capacity (t)"], ["Port", 100, 500], ["Total", 100, 500]],
        "Camps": [
            ["Camp", "Population", "Needs (t/day)", "On hand (t)", "Priority"],
            ["River", 24000, 12, 12, "Low"],
            ["Hill", 16000, 8, 8, "High"],
        ],
        "Roads": [
            ["From", "To", "Trucks per day", "Payload (t)", "Closed from", "Until"],
            ["Port", "River", 4, 10, None, None],
            ["Port", "Hill", 2, 7.5, "2 days", "day 5"],
        ],
        "Assumptions": [["Parameter", "Value"], ["Planning horizon", "14 days"]],
    }
    network = loaded(xlsx(sheets))
    assert network.doubts == ()
    assert network.settings() == {
        "name": "a",
        "unit": "tonnes",
        "purpose": "supplies",
        "period": 1440,
        "horizon": 20160,
    }
    assert nodes(network) == {
        "Port": {"storage": 500, "stock": 100},
        "River": {"role": "sink", "demand": 12, "priority": 3, "stock": 12},
        "Hill": {"role": "sink", "demand": 8, "priority": 1, "stock": 8},
    }
    assert (arc(network), arc(network, 1)) == ({"capacity": 40}, {"capacity": 15, "closes": 2880, "reopens": 7200})
    # There are 120 tonnes, for 14 days at 20.
    run = solver.endurance(network, 0.7)
    assert (run.delivered, run.unmet) == pytest.approx((120, 160))


@pytest.mark.parametrize(
    ("kind", "field", "headers"),
    [
        (
            "nodes",
            "stock",
            "Stock (t); On hand; Tonnes on hand; Opening stock (MT); Current inventory; Starting volume",
        ),
        ("nodes", "demand", "Needs per day; Daily need (t); Food requirement (t/day); Daily use (m³); kg/person/day"),
        ("nodes", "supply", "Daily resupply (t); Deliveries (t/week); Yield (l/s)"),
        ("nodes", "storage", "Max stock (t); Stock capacity"),
        ("nodes", "", "Safety stock; Stock (%); Stock value; Stock used per day; Special needs"),
        ("arcs", "closes", "Closed from; Closed from (day); Out of service from; Outage start (h); Open until"),
        ("arcs", "reopens", "Until; Until day; Closed until (h); Reopens at hour; Back in service"),
        ("arcs", "payload", "Payload (t); Tonnes per truck; Truck capacity (t); t/trip"),
        ("arcs", "capacity", "Trucks per day; No. of trucks per day; Truck capacity (t/day); 10-t trucks a day"),
        ("arcs", "cost", "Cost per truck"),
    ],
)
def test_headers(kind, field, headers):
    assert {header: meaning(header, kind)[0] for header in headers.split("; ")} == dict.fromkeys(
        headers.split("; "), field
    )


@pytest.mark.parametrize(
    ("table", "depot"),
    [
        ("Supply point,Tonnes on hand\nDepot,90", {"stock": 90}),
        ("name,role,stock\nDepot,source,90", {"role": "junction", "stock": 90}),
        ("Warehouse,Stock,Capacity\nDepot,90,200", {"stock": 90, "storage": 200}),
        ("Warehouse,Available (t)\nDepot,90", {"stock": 90}),
        ("Opening stock\nWarehouse,Tonnes\nDepot,90", {"stock": 90}),
        ("Warehouse,Stock (kg),Inflow (t/week)\nDepot,900,35", {"role": "source", "supply": 5, "stock": 0.9}),
    ],
)
def test_a_stock_is_no_supply_and_a_size_is_neither(table, depot):
    assert {"role": "junction"} | nodes(loaded(ROADS, NEEDS, table))["Depot"] == {"role": "junction"} | depot


def test_a_warehouse_with_an_inflow_keeps_its_size():
    network = loaded(ROADS, NEEDS, "Warehouse,Stock (t),Size (t),Inflow (t/day)\nDepot,90,200,5")
    assert nodes(network)["Depot"] == {"storage": 200, "stock": 90}
    assert nodes(network)["Depot (inflow)"] == {"role": "source", "supply": 5}
    assert network.arc_label(1) == "Depot (inflow) → Depot"


def test_a_place_may_have_an_inflow_and_a_need():
    network = loaded(ROADS, NEEDS, "Site,Need (t/day),Inflow (t/day)\nDepot,1,9")
    assert (nodes(network)["Depot"]["demand"], nodes(network)["Depot (inflow)"]["supply"]) == (1, 9)


def test_a_warehouse_with_only_a_size_gives_nothing_until_the_user_says():
    files = [ROADS, NEEDS, "Warehouse,Capacity (t)\nDepot,500"]
    assert nodes(loaded(*files))["Depot"] == {"storage": 500} and 'Nothing comes from "Depot"' in asked(*files)
    assert nodes(pressed(files, "No, there is as much as is wanted"))["Depot"] == {"role": "source"}


def test_an_amount_beside_needs_per_day_is_asked_about():
    files = [ROADS, NEEDS, "Warehouse,Supplies (t)\nDepot,90", WEEK]
    assert "read as a stock, which is there only once" in asked(*files)
    assert nodes(pressed(files, "It comes again in every period"))["Depot"] == {"role": "source", "supply": 90}


def test_rates_are_brought_to_the_period_of_the_needs():
    files = [ROADS.replace("t/day", "t/h"), STOCK, NEEDS, WEEK]
    day, hour = loaded(*files), loaded(*files, period=60)
    assert (day.doubts, day.period, arc(day), nodes(day)["Camp"]["demand"]) == ((), 1440, {"capacity": 720}, 12)
    assert (arc(hour), nodes(hour)["Camp"]["demand"], nodes(hour)["Depot"]) == ({"capacity": 30}, 0.5, {"stock": 90})
    assert with_period(day, 60) == hour
    assert "The capacities name no time, and were taken to be for 1 day" in asked(ROADS.replace("/day", ""), *files[1:])


def test_needs_per_person_and_stock_in_days():
    camps = "Camp,Beneficiaries,Ration (kg/person/day),Days of stock\nCamp,2000,0.5,3"
    assert nodes(loaded(ROADS, STOCK, camps))["Camp"] == {"role": "sink", "demand": 1000, "stock": 3000}
    assert "this need is per person" in refused(ROADS, STOCK, "Camp,Need (kg per person per day)\nCamp,0.5")


@pytest.mark.parametrize(
    ("given", "ranks"),
    [("High,Low", [1, 3]), ("normal,critical", [3, 1]), ("P2,1st", [2, 1]), ("2 (medium),1 - high", [2, 1])],
)
def test_priorities(given, ranks):
    needs = "Camp,Needs (t/day),Priority\nCamp,1,{}\nClinic,1,{}".format(*given.split(","))
    network = loaded(ROADS + "Depot,Clinic,5", STOCK, needs)
    assert [nodes(network)[name]["priority"] for name in ("Camp", "Clinic")] == ranks


@pytest.mark.parametrize(
    ("roads", "more", "capacity"),
    [
        ("Trucks per day,Payload (kg)\nDepot,Camp,2-4,500", "", "L(1, 2)"),
        ("Trucks available per day (10 t each)\nDepot,Camp,3", "", 30),
        ("Trips per week,Tonnes per trip\nDepot,Camp,14,6", "", 12),
        ("Trucks/day\nDepot,Camp,3", "\n\nTruck payload,15,t", 45),
    ],
)
def test_vehicles_times_their_payload(roads, more, capacity):
    assert arc(loaded(f"From,To,{roads}{more}", STOCK, NEEDS)) == {"capacity": capacity}


def test_vehicles_without_a_payload_are_asked_about():
    files = ["From,To,Trucks a day\nDepot,Camp,3", STOCK, NEEDS]
    assert arc(pressed(files, "10 in a vehicle")) == {"capacity": 30}
    assert "the payload is blank" in refused("From,To,Trucks a day,Payload\nDepot,Camp,3,\nDepot,B,1,5", *files[1:])


@pytest.mark.parametrize(
    ("headers", "cells", "options", "times"),
    [
        ("Closed from,Until", "36 h,day 3", {}, {"closes": 2160, "reopens": 4320}),
        ("Closed from (h),Until (h)", "1,30", {}, {"closes": 60, "reopens": 1800}),
        ("Closed from (day),Until (day)", "3,5", {"first_day": 0}, {"closes": 4320, "reopens": 7200}),
        ("Closed from,Until", "Day 3,Day 5", {"first_day": 1}, {"closes": 2880, "reopens": 7200}),
        (
            "Closed from,Until",
            "3,5",
            {"units": (("Closed from", "h"), ("Until", "days"))},
            {"closes": 180, "reopens": 7200},
        ),
        ("Closed until", "2 days", {}, {"closes": 0, "reopens": 2880}),
        ("Closed from,Until", ",further notice", {}, {"closes": 0}),
        ("Closed from,Until", "Now,6 h", {}, {"closes": 0, "reopens": 360}),
        ("Status,Reopens", "Closed,6 h", {}, {"closes": 0, "reopens": 360}),
    ],
)
def test_outages(headers, cells, options, times):
    network = loaded(f"From,To,Capacity (t/day),{headers}\nDepot,Camp,30,{cells}", STOCK, NEEDS, WEEK, **options)
    assert (arc(network), network.doubts) == ({"capacity": 30} | times, ())


@pytest.mark.parametrize(
    ("cells", "words"),
    [("day 3,", "What do you call the first day?"), ("3,5", "name no unit"), ("next Monday,", "So it closes nothing")],
)
def test_an_unclear_outage_is_asked_about(cells, words):
    assert words in asked(f"From,To,Capacity (t/day),Closed from,Until\nDepot,Camp,30,{cells}", STOCK, NEEDS)


def test_until_the_user_says_the_first_day_is_day_1():
    assert arc(loaded("From,To,Capacity,Closed from\nDepot,Camp,30,day 3", STOCK, NEEDS))["closes"] == 2880


def test_dates_count_from_the_start_date():
    def dated(book):
        for column, day in ((3, 6), (4, 8)):
            book.worksheets()[0].write(1, column, datetime.date(2031, 3, day), book.add_format({"num_format": "d/m/y"}))

    roads = [["From", "To", "Capacity (t/day)", "Closed from", "Until"], ["Depot", "Camp", 30]]
    network = loaded(xlsx({"Roads": roads}, dated), STOCK, NEEDS, "Start date,2031-03-04")
    assert arc(network) == {"capacity": 30, "closes": 2880, "reopens": 7200}


NAMED = "Road,From,To,Capacity (t/day)\nN1,Depot,Ford,30\nN1,Ford,Camp,30\nTrack,Depot,Camp,5\n"


@pytest.mark.parametrize(
    ("closures", "closed"),
    [
        ("Road,Closed from,Until,Reason\nn1,6 h,30 h,Flood", [0, 1]),
        ("Closures\nRoad,From,Until\nTrack,6 h,30 h", [2]),
        ("From,To,Closed from (h),Until (h)\nCamp,Ford,6,30", [1]),
    ],
)
def test_a_list_of_closures(closures, closed):
    arcs = loaded(NAMED, STOCK, NEEDS, closures).arcs
    assert [i for i in range(3) if (arcs.closes[i], arcs.reopens[i]) == (360, 1800)] == closed


def test_a_closure_that_fits_no_road_or_is_the_second_is_refused():
    message = refused(NAMED, STOCK, NEEDS, "Road,Closed from,Until\nTrak,1 h,2 h\nN1,1 h,2 h\nN1,5 h,6 h")
    assert 'row 2: there is no arc called "Trak". Did you mean "Track"?' in message
    assert "row 4: this arc has a closure already" in message


@pytest.mark.parametrize(
    ("table", "minutes", "factors"),
    [
        ("Patterns\nHour,Homes\n0,0.4\n6,1.4\n12,1\n18,1.2", 360, (0.4, 1.4, 1, 1.2)),
        ("Patterns\nTime,Homes\n00:00-06:00,50%\n06:00-18:00,150%\n18:00-24:00,1", 360, (0.5, 1.5, 1.5, 1)),
        ("Patterns\nHours,Homes\n6-22,1.2\n22-6,0.6", 120, (0.6,) * 3 + (1.2,) * 8 + (0.6,)),
        ("Pattern,Day,Factor\nHomes,1,2\nHomes,2,0\nHomes,3,1", 1440, (2, 0, 1)),
        ("Pattern,0,12\nHomes,0.5,1.5", 720, (0.5, 1.5)),
        ("Pattern;Hours;Factors\nHomes;8;0,5;2;0,5", 480, (0.5, 2, 0.5)),
    ],
)
def test_patterns(table, minutes, factors):
    network = loaded(ROADS, STOCK, "Camp,Needs (t/day),Pattern\nCamp,12,homes", table, WEEK)
    assert (network.patterns, network.doubts) == ((("Homes", minutes, factors),), ())
    assert nodes(network)["Camp"]["pattern"] == "Homes"


def test_patterns_that_cannot_be_right():
    needs, table = "Camp,Needs (t/day),Pattern\nCamp,12,Hoems", "Patterns\nHour,Homes\n0,30\n12,70"
    assert 'column "Pattern": there is no pattern "Hoems". Did you mean "Homes"?' in refused(ROADS, STOCK, needs, table)
    assert 'row 4: "high" is not a number' in refused(ROADS, STOCK, NEEDS, table.replace("70", "high"))
    assert "averages 50" in (doubts := asked(ROADS, STOCK, NEEDS, table)) and "applied to every demand" in doubts


@pytest.mark.parametrize(
    "tables",
    [
        [
            "Stock\nSite,Item,Quantity,Unit\nDepot,Rice,90,MT\nDepot,Beans,7000,kg",
            "Site,Item,Need (t/day)\nCamp,Rice,12\nCamp,beans,2",
        ],
        ["Site,Rice stock (t),Beans stock (t),Rice need (t/day),Daily need for beans (t)\nDepot,90,7,,\nCamp,,,12,2"],
        ["Stock\nSite,Rice (t),Beans (t)\nDepot,90,7", "Needs per day\nSite,Rice (t),Beans (t)\nCamp,12,2"],
        [
            xlsx(
                {
                    name: [["Site", "Stock (t)", "Need (t/day)"], ["Depot", a], ["Camp", None, b]]
                    for name, a, b in (("Rice", 90, 12), ("Beans", 7, 2))
                }
            )
        ],
    ],
)
def test_one_commodity_is_planned(tables):
    first, second = loaded(ROADS, *tables), pressed([ROADS, *tables], "Beans")
    assert 'The files hold "Rice" and "Beans"' in first.doubts[0] and "do not share the roads" in first.doubts[0]
    assert nodes(first) == {"Depot": {"stock": 90}, "Camp": {"role": "sink", "demand": 12}}
    assert nodes(second) == {"Depot": {"stock": 7}, "Camp": {"role": "sink", "demand": 2}}
    assert second.name == "a: Beans" and "do not share the roads" in second.description
    assert 'There is no commodity "Tea"' in refused(ROADS, *tables, commodity="Tea")


def test_the_purpose_is_guessed_and_the_horizon_asked():
    files = ["From,To,Capacity (m³/h)\nWell,Town,9", "Site,Yield (m³/h),Demand (m³/day)\nWell,5,\nTown,,48"]
    network = loaded(*files)
    assert (network.purpose, network.horizon, nodes(network)["Well"]["supply"]) == ("water", 4320, 120)
    assert [pressed(files, label).horizon for label in ("1 week", "Plan one delivery only")] == [10080, None]
    assert loaded(*files, "Horizon (days),21").horizon == 30240
    assert pressed([*files, "Setting,Value\nHorizon,14"], "14 days").horizon == 20160
    assert "Write it with its unit" in refused(*files, "Planning horizon,14")
    assert "was read as" in notices(loaded(*files, "Planning horizon: 36 h"))


def test_a_saved_network_keeps_its_rates_in_another_period():
    saved = solver.load(STORED / "version-1-stock.json")
    assert solver.load(STORED / "version-1-stock.csv", period=30) == with_period(saved, 30) != saved


def test_the_template_is_read_without_a_doubt():
    network = loaded(template.supplies_workbook())
    assert (network.doubts, network.horizon, arc(network)["reopens"]) == ((), 20160, 11520)
    assert nodes(network)["Camp"]["pattern"] == network.patterns[0].name
