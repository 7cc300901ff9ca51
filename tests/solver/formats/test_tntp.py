"""TNTP files in the layouts in which they are published."""

import pytest

import solver
from solver.formats.reading import File, read
from solver.formats.tabular.options import Options
from tests.solver.formats.files import doubts, loaded, nodes, refused

STANDARD = "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\t;"
LINKS = ("1 2 900 1 2 0.15 4", "2 3 700 1.5 3 0.15 4")
ENDS = {"sources": ("1",), "sinks": ("3",), "storage": 0}


def tntp(header=STANDARD, links=LINKS, original=""):
    rows = "".join("\t" + link.replace(" ", "\t") + "\t;\n" for link in links)
    own = f"<ORIGINAL HEADER>~ {original}\n" * bool(original)
    return f"<NUMBER OF LINKS> {len(links)}\n{own}<END OF METADATA>\n\n{header}\n{rows}"


def columns(network, *fields):
    return [tuple(arc.get(field, 0) for field in fields) for arc in network.to_dict()["arcs"]]


LAYOUTS = {
    "standard": tntp(),
    "no header": tntp(""),
    "a remark": tntp("~ the capacity is from the survey of 2019"),
    "words": tntp("~ Init node Term node Capacity Length Free Flow Time B Power ;"),
    "padded": tntp("~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time \tB\tPower\t;").replace(
        "\t", "  \t"
    ),
    "a name that is not known": tntp("~ tail head capacity length tau0 b power"),
    "spaces": tntp().replace("\t", " ").replace(" ;", ";"),
    "reordered": tntp("~ tail head fftt length capacity", ["1 2 2 1 900", "2 3 3 1.5 700"]),
    "an id first": tntp(
        "~ link_id init_node term_node capacity length free_flow_time", ["7 1 2 900 1 2", "8 2 3 700 1.5 3"]
    ),
    "more values than names": tntp(links=[f"{link} 0 0 1" for link in LINKS]),
    "a blank that is not used": tntp(links=["1 2 900 1 2  4", LINKS[1]]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_header_decides(layout):
    network = loaded(LAYOUTS[layout], **ENDS)
    assert columns(network, "from", "to", "capacity", "cost", "time") == [("1", "2", 900, 2, 2), ("2", "3", 700, 3, 3)]
    assert (network.unit, network.period, network.doubts) == ("vehicles", 60, ())


def test_a_header_that_does_not_fit_the_rows_is_refused():
    assert "names 4 columns, but the links have 7" in refused(tntp("~ from to time capacity"))
    assert "line 6" in refused(tntp(links=[LINKS[0], "2 3 700", LINKS[1]]))


def lanes(capacity, original=""):
    return tntp(f"~\tinit_node\tterm_node\t{capacity}\tlanes", ["1 2 900 3", "2 3 700 2"], original)


@pytest.mark.parametrize(
    "text",
    [
        lanes("capacity", "from\tto\tcapacity (per lane)\tlanes"),
        lanes("capacity", "from\tto\tCapacity (veh/h/lane)\tlanes"),
        lanes("capacity_per_lane"),
        lanes("lane capacity"),
    ],
)
def test_a_capacity_per_lane_is_multiplied(text):
    network = loaded(text, **ENDS)
    assert (columns(network, "capacity"), network.period, network.doubts) == ([(2700,), (1400,)], 60, ())


def test_lanes_beside_a_plain_capacity_are_a_doubt_and_beside_a_total_are_not():
    assert "all the lanes" in doubts(loaded(lanes("capacity"), **ENDS))
    total = loaded(lanes("capacity", "from\tto\ttotal capacity\tlanes"), **ENDS)
    assert (columns(total, "capacity"), total.doubts) == ([(900,), (700,)], ())


def test_hours_give_the_time_in_minutes_and_stay_the_cost():
    network = loaded(tntp(original="Tail\tHead\tCapacity (veh/h)\tLength\tFree Flow Time (h)"), **ENDS)
    assert columns(network, "cost", "time") == [(2, 120), (3, 180)]


def test_times_that_do_not_look_like_minutes_are_a_doubt():
    assert "Are they minutes" in doubts(loaded(tntp(links=["1 2 900 10 0.2 0 0", "2 3 700 15 0.25 0 0"]), **ENDS))


def test_blank_and_infinite_values():
    links = ["1 2 inf 1 2 0 0", "2 3 700 1 3 0 0", "3 2 0 0  0 0", "2 1 50 0 inf 0 0"]
    network = loaded(tntp(links=links), **ENDS)
    assert columns(network, "capacity", "time") == [("unlimited", 2), (700, 3), (0, 0), (50, 0)]
    assert network.doubts == ()
    network = loaded(tntp(links=[*links, "1 3 80 2 inf 0 0", "1 3 9 2  0 0"]), **ENDS)
    assert solver.solve(network, 0.5).delivered == 709
    assert "line 9: the free-flow time is infinite" in doubts(network)
    assert "line 10: there is no free-flow time" in doubts(network)


def test_capacities_of_one_are_a_doubt():
    assert "every capacity is 1" in doubts(loaded(tntp(links=["1 2 1 1 2 0 0", "2 3 1 1 3 0 0"]), **ENDS))


NODES = {
    "padded": "Node \tX \tY \t;\n1   \t0.5 \t \t1.5 \t \t; \n2   \t2 \t \t3 \t \t; \n",
    "headerless": "1 0.5 1.5\n2 2 3\n",
    "aligned": "NodeID   Xcoord  Ycoord\n     1      0.5     1.5\n     2 2 3\n",
    "latitude first": "~ node id lat lon ;\n1 1.5 0.5;\n2 3 2;\n",
    "a height": "Node\tX\tY\tZ\t;\n1 \t0.5\t\t1.5\t9\t;\n2 \t2\t\t3\t9\t;\n",
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("layout", NODES)
def test_node_files(layout, order):
    files = [File("town_net.tntp", tntp().encode()), File("town_node.tntp", NODES[layout].encode())]
    network = read(files[::order], Options(**ENDS)).network
    assert (nodes(network)["1"], len(network.arcs)) == ({"role": "source", "x": 0.5, "y": 1.5}, 2)


def test_a_table_of_flows_is_no_network():
    error = read([File("town_flow.tntp", b"From \tTo \tVolume \tCost \n1 \t2 \t4494.6 \t6.0\n")], Options()).error
    assert "table of flows" in str(error)
