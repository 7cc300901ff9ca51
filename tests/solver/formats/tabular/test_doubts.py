"""Whatever could change the answer is asked, its answer settles it, and a clean file is asked nothing."""

import pytest

import solver
from dashboard.launcher import main
from tests.solver.formats.files import CHAIN, HEADER, STORED, arcs, asked, loaded, nodes, pressed, refused

COUNTY = STORED.parent / "typed" / "county.xlsx"
TOWN = HEADER + "Town,Mill Road Hall,5\nMill Road Hall,Fairgrounds,4\nFairgrounds,Camp,3\n"


def test_a_clean_file_raises_none():
    roads = "id,from,to,capacity,cost,Length (km),Speed,Surface,Year built\n"
    roads += "1,A,B,5,1,2,50,tar,1980\n2,B,C,4,1,3,30,dirt,1991\n"
    assert loaded(roads, "id,role,storage,Phone\nA,source,,5550101\nB,,2,\nC,sink,,\n").doubts == ()


@pytest.mark.parametrize("name", ["mill road hall", "MillRoad Hall", "MILL  ROAD HALL"])
def test_case_and_spacing_do_not_make_another_node(name):
    network = loaded(TOWN, f"Shelter,Beds\n{name},9\n")
    assert (nodes(network)["Mill Road Hall"], network.doubts) == ({"storage": 9}, ())


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Fairground", "Fairgrounds"),
        ("The Fairgrounds", "Fairgrounds"),
        ("Mill Rd. Hall", "Mill Road Hall"),
        ("Mill Raod Hall", "Mill Road Hall"),
        ("Mill Hall", "Mill Road Hall"),
    ],
)
def test_a_name_that_nearly_matches_may_be_joined(typed, meant):
    network = pressed([TOWN, f"Shelter,Beds\n{typed},9\n"], f'Yes, it is "{meant}"')
    assert (nodes(network)[meant], len(network.nodes), network.doubts) == ({"storage": 9}, 4, ())


@pytest.mark.parametrize("slip", ["fairgrounds", "Fair-grounds", "Fairgrunds", "Fairgorunds"])
def test_two_spellings_among_the_arcs_may_be_joined(slip):
    table = TOWN + f"Town,{slip},2\n"
    assert arcs(pressed([table], 'Yes, both are "Fairgrounds"'))[-1] == ("Town", "Fairgrounds", 2)


def test_the_members_of_a_series_are_not_offered_for_joining():
    table = HEADER + "Zone A,Gate 1,1\nZone B,Gate 2,1\nPier II,Gate 1,1\nPier III,Gate 2,1\n"
    assert pressed([table], "Yes, all are sources", "Yes, all are sinks").doubts == ()


def test_joining_a_name_that_is_not_there():
    assert 'no node "Fairgrond" to join with another. Did you mean "Fairgrounds"?' in refused(
        TOWN, same=(("Camp", "Fairgrond"),)
    )


@pytest.mark.parametrize(
    ("tables", "options", "said"),
    [
        ([CHAIN, "Exit\nC\nFerry\n"], {}, '"Ferry" is listed as a sink, but no arc touches it'),
        ([CHAIN, "Village,Population\nA,5\nUpton,7\n"], {}, '"Upton" is listed as a source'),
        ([CHAIN + "B,D,2\n", "Village,Population\nA,5\nD,7\n"], {}, 'no way out from "D"'),
        ([CHAIN + "D,B,2\n", "Shelter,Beds\nD,7\n"], {"sources": ("A",)}, 'No route from any source reaches "D"'),
        ([CHAIN, "Ward,Population\nNorth,5\nSouth,7\n"], {}, "this table was not used"),
        ([CHAIN, "Exit\nFerry\n"], {}, "this table was not used"),
        ([CHAIN, "Place,Tanks\nA,5\nB,7\n"], {}, '"Tanks" was not used'),
        ([CHAIN, "Shelter\nB\n"], {}, "so there is no limit"),
        ([CHAIN, "id,capacity\nB,3\n"], {}, "--column throughput=capacity"),
        ([CHAIN + "D,B,1\nE,B,1\n", "Village,Population\nA,5\nD,\nE,7\n"], {}, 'blank for "D"'),
        (["from,to,capacity,Safe load\nA,B,5,3\n"], {}, '"Safe load" was not used'),
        ([CHAIN, "id,Temperature\nA,-3\nB,4\nC,1\n"], {}, "Does it hold supplies and demands?"),
        (["from,to,capacity,Return\nA,B,5,3\n"], {}, '"Return" was not used'),
        (["from,to,capacity,Time\nA,B,5,08:00\n"], {}, "480 minutes of travel"),
        (["from,to,Lower,Upper\nA,B,0,3\n"], {}, "--column minimum=Lower"),
        (["from,to,capacity,cost\nA,B,5,1\nB,C,4,\n"], {}, "a blank cost was read as 0"),
        (["A,B,5,1\nB,C,4,2\n"], {}, "there is no header"),
        ([CHAIN + "A,B,5\n"], {}, "listed more than once"),
        (["from,to,Capacity each way\nA,B,5\n"], {}, "--two-way"),
        ([HEADER + 'A,B,"1,800"\n'], {}, "--decimal"),
    ],
)
def test_doubts(tables, options, said):
    assert said in asked(*tables, **options)


def test_lower_and_upper_either_way():
    table = ["from,to,Lower,Upper\nA,B,1,3\n"]
    forced, uncertain = pressed(table, "A minimum flow and a capacity"), pressed(table, "An uncertain capacity")
    assert (forced.arc_record(0)["minimum"], arcs(uncertain)) == (1, [("A", "B", "L(1, 3)")])
    assert forced.doubts == uncertain.doubts == ()


def test_a_forced_arc_back_to_the_source_may_be_left_out():
    table, ends = "from,to,lower bound,upper bound\nA,B,0,9\nB,A,7,7\n", {"sources": ("A",), "sinks": ("B",)}
    assert "--amount 7" in asked(table, **ends)
    assert solver.solve(pressed([table], "Yes, leave it out", **ends), 0.5).delivered == 9


def test_a_planner_s_workbook_needs_no_column_chosen():
    assert len(solver.load(COUNTY).doubts) == 3
    network = solver.load(COUNTY, same={"Fairground": "Fairgrounds"}, per_vehicle=1, period=60)
    plan = solver.solve(network, 0.8)
    assert (plan.total, plan.left, network.doubts) == (pytest.approx(2650), pytest.approx(1400), ())


@pytest.mark.parametrize(("more", "status"), [("", 0), ("D,B,1\n", 2)])
def test_the_commands_print_doubts_first_also_when_they_stop(tmp_path, capsys, more, status):
    (tmp_path / "roads.csv").write_text(f"from,to,Lower,Upper\nA,B,1,5\nB,C,1,4\n{more.replace(',1', ',1,2')}")
    assert main(["solve", str(tmp_path / "roads.csv"), "--beta", "0.5"]) == status
    kinds = [line.partition(":")[0] for line in capsys.readouterr().err.splitlines()]
    assert kinds[: kinds.count("Check")] == ["Check"] * (3 if status else 2) != kinds
