"""EPANET files. The figures are worked out by hand from the units' definitions."""

import math

import pytest

from solver.network.globe import is_geographic
from tests.solver.formats.files import doubts, loaded, nodes, notices, refused

TOWN = """[TITLE]
Hill town ; its first draft
[JUNCTIONS]
;ID Elev Demand Pattern
 1 10 0
 2 10 5
[RESERVOIRS]
 Lake 50
[TANKS]
 T 40 3 1 6 10 0
[PIPES]
 1 1 2 1000 200 100 0 Open
 2 T 2 500 100 100
[PUMPS]
 P Lake 1 HEAD C
[CURVES]
 C 0 60
 C 20 50
 C 50 20
[OPTIONS]
 Units LPS
"""


def town(more="", **options):
    return loaded(f"{TOWN}{more}\n[END]", **options)


def links(network):
    """The capacity at even odds, and whether it is two-way."""
    arcs = network.arcs
    return dict(zip(arcs.id, zip(arcs.capacity.at(0.5).round(1).tolist(), arcs.two_way, strict=True), strict=True))


def test_a_small_town():
    network = town()
    assert network.settings() == {
        "name": "a",
        "description": "Hill town",
        "unit": "m³",
        "purpose": "water",
        "period": 60,
        "horizon": 4320,
        "pipe_speed": "Z(2, 3, 4)",
    }
    assert nodes(network) == {
        "1": {},
        "2": {"role": "sink", "demand": 18},
        "Lake": {"role": "source"},
        "T": {"stock": 157.08, "storage": 392.699},
    }
    assert [arc["capacity"] for arc in network.to_dict()["arcs"]][::2] == [
        "Z(226.2, 339.3, 452.4)",
        "Z(64.8, 86.4, 108)",
    ]
    assert (network.arcs.name, network.arcs.two_way.tolist()) == (("1", "2", "P"), [True, True, False])
    assert not network.doubts
    assert "pressures are not modelled" in notices(network) and "horizon is 72 hours" in notices(network)


US = {"CFS": 101.9406, "GPM": 0.2271247, "MGD": 157.7255, "IMGD": 189.4204, "AFD": 51.39508}


@pytest.mark.parametrize(
    ("unit", "flow"), (US | {"LPS": 3.6, "LPM": 0.06, "MLD": 41.66667, "CMH": 1, "CMD": 0.04166667}).items()
)
def test_each_flow_unit_brings_its_lengths(unit, flow):
    network = loaded(TOWN.replace("LPS", unit.lower()))
    length, bore = (0.3048, 0.0254) if unit in US else (1, 0.001)
    assert nodes(network)["2"]["demand"] == pytest.approx(5 * flow, rel=1e-5)
    assert nodes(network)["T"]["stock"] == pytest.approx(50 * math.pi * length**3, rel=1e-5)
    assert network.arcs.capacity.at(0.5)[::2] == pytest.approx([10800 * math.pi * (100 * bore) ** 2, 24 * flow], 1e-3)


def test_any_case_quotes_comments_and_latin_1():
    text = TOWN.lower().replace("lake", '"Étang du château"').replace(" head c", "\thead C ; pompe à eau")
    network = loaded(text.replace("\n", "\r\n").encode("latin-1"))
    assert nodes(network)["Étang du château"] == {"role": "source"}
    assert links(network)["p"] == (86.4, False)


@pytest.mark.parametrize(
    ("duration", "minutes"),
    [("48", 2880), ("36:30", 2190), ("24:00:00", 1440), ("7 days", 10080), ("1800 MIN", 1800), ("6", 4320)],
)
def test_the_duration_is_the_horizon_from_a_day_up(duration, minutes):
    assert town(f"[TIMES]\nDuration {duration}").horizon == minutes


PATTERNS = "[PATTERNS]\n1 1 2\n1 3\nshop 0 1\n"


@pytest.mark.parametrize(
    ("more", "demand", "minutes", "factors"),
    [
        ("", 18, 60, [1, 2, 3]),
        ("[OPTIONS]\nPattern shop\nDemand Multiplier 2", 36, 60, [0, 1]),
        ("[TIMES]\nPattern Timestep 30 min\nPattern Start 2:00", 18, 30, [2, 3, 1]),
        ("[TIMES]\nPattern Timestep 2:00\nPattern Start 1", 18, 60, [1, 2, 2, 3, 3, 1]),
        ("[DEMANDS]\n2 1 shop ;Shops\n2 2 shop", 10.8, 60, [0, 1]),
        ("[DEMANDS]\n2 1\n2 3 shop", 14.4, 60, [0.25, 1.25, 0.75, 1, 0.5, 1.5]),
        ("[PATTERNS]\nflows 100 300\n[DEMANDS]\n2 1 flows", 720, 60, [0.5, 1.5]),
    ],
)
def test_demands_and_patterns(more, demand, minutes, factors):
    network = town(PATTERNS + more)
    [pattern] = network.patterns
    assert nodes(network)["2"] == {"role": "sink", "demand": demand, "pattern": pattern.name}
    assert (pattern.minutes, list(pattern.factors)) == (minutes, factors)


def test_a_default_pattern_that_is_missing_is_steady():
    assert town(PATTERNS + "[OPTIONS]\nPattern none").patterns == ()


def test_a_negative_demand_is_a_source_even_for_some_hours():
    network = town("[PATTERNS]\nturn 1 -2\n[DEMANDS]\n1 -10\n2 5 turn")
    found, factors = nodes(network), {name: factors for name, _, factors in network.patterns}
    assert found["1"] == {"role": "source", "supply": 36}
    assert (found["2"]["demand"], factors[found["2"]["pattern"]]) == (18, (1, 0))
    assert (found["2 (inflow)"]["supply"], factors[found["2 (inflow)"]["pattern"]]) == (18, (0, 2))
    assert network.arc_label(3) == "2 (inflow) → 2"


def test_a_volume_curve_goes_before_the_diameter():
    network = town("[TANKS]\nU 0 3 1 4 0 0 V\n[CURVES]\nV 0 0\nV 2 100\nV 4 500")
    assert nodes(network)["U"] == {"stock": 250, "storage": 450}


RULE = "[RULES]\nRULE 1\nIF TANK T LEVEL BELOW 2\nAND PIPE 1 STATUS IS CLOSED\nTHEN PUMP P STATUS IS OPEN\n"


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("[PIPES]\nV 1 2 9 100 100 0 CV\nW 1 2 9 100 100 closed", {"V": (84.8, False), "W": (0, True)}),
        ("[VALVES]\nV 1 2 100 prv 30\nW 1 2 100 TCV 0", {"V": (84.8, False), "W": (84.8, True)}),
        ("[VALVES]\nV 1 2 100 FCV 3\nW 1 2 100 FCV 3\n[STATUS]\nW 4", {"V": (10.8, False), "W": (14.4, False)}),
        ("[VALVES]\nV 1 2 100 FCV 3\n[STATUS]\nV Open", {"V": (84.8, True)}),
        ("[VALVES]\nV 1 2 100 FCV 0\n[CONTROLS]\nLINK V 5 AT TIME 2", {"V": (18, False)}),
        ("[STATUS]\nP 0.5\n1 2 CLOSED", {"P": (43.2, False), "1": (0, True), "2": (0, True)}),
        (
            "[STATUS]\n1 Closed\n2 Closed\n[CONTROLS]\nLINK 1 OPEN IF NODE 2 BELOW 3",
            {"1": (339.3, True), "2": (0, True)},
        ),
        ("[STATUS]\n1 Closed\nP Closed\n" + RULE, {"1": (0, True), "P": (86.4, False)}),
        ("[STATUS]\nP Closed\n" + RULE + "DISABLED", {"P": (0, False)}),
    ],
)
def test_links(more, expected):
    assert links(town(more)).items() >= expected.items()


def test_the_speed_can_be_changed():
    network = town(pipe_speed="1.5")
    assert (network.pipe_speed.written(), links(network)["2"], links(network)["P"]) == (
        1.5,
        (42.4, True),
        (86.4, False),
    )
    assert "above 0" in refused(TOWN, pipe_speed=0)
    assert "changed nothing" in doubts(loaded("from,to,capacity\nA,B,5", pipe_speed=2))


def test_coordinates_are_degrees_only_if_the_lengths_agree():
    sketch = town("[COORDINATES]\n1 9.25 27.85\n2 38.68 23.76\nT 29.44 26.91\n[VERTICES]\n1 20 30.5\nP 1 1")
    assert not is_geographic(sketch)
    assert (nodes(sketch)["1"], sketch.arcs.shape) == ({"x": 92.5, "y": 278.5}, (((200, 305),), (), ()))
    assert 'no coordinates for "Lake"' in notices(sketch)
    assert is_geographic(town("[COORDINATES]\n1 9.251 27.851\n2 9.251 27.860\nT 9.256 27.860"))


def test_a_table_beside_it_can_add_priorities():
    assert nodes(loaded(TOWN, "node,priority\n2,1"))["2"] == {"role": "sink", "demand": 18, "priority": 1}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TOWN.replace("HEAD C", "POWER 50"), 'only a power is given for 1 pump ("P")'),
        (TOWN.replace("Units LPS", ""), "no flow unit is given"),
        (TOWN + "[EMITTERS]\n2 0.4", "emitters and leaks"),
        (TOWN + "[DEMNADS]\n2 9", 'no section "[DEMNADS]" (line 22)'),
    ],
)
def test_doubts(text, words):
    assert words in doubts(loaded(text))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2 T 2 500", "2 X 2 500", 'line 13: there is no node "X"'),
        ("2 T 2 500 100 100", "2 T 2 500", 'line 13: "2 T 2 500" ends before its diameter'),
        ("2 T 2 500", "1 T 2 500", 'line 13: "1" is already the ID of the link in line 12'),
        ("0 Open", "0 Shut", 'line 12: "Shut" is not a status'),
        ("2 10 5", "2 10 5,5", 'line 6: the demand "5,5" is not a number'),
        ("2 10 5", "2 10 5 homes", 'line 6: there is no pattern "homes"'),
        ("40 3 1", "40 7 1", "line 10: the initial level 7 is not between 1 and 6"),
        ("6 10 0", "6 10 0 C", 'line 10: the volume curve "C" must rise'),
        ("HEAD C", "HEAD D", 'line 15: there is no curve "D"'),
        ("LPS", "litres", 'line 21: "litres" is not a flow unit'),
        ("LPS", "LPS\n[TIMES]\nDuration 3 weeks", 'line 23: "3 WEEKS" is not a time'),
        ("[PIPES]", "[CONDUITS]", "SWMM"),
    ],
)
def test_a_broken_file_gets_its_line(old, new, words):
    assert words in refused(TOWN.replace(old, new))
