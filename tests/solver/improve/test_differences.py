"""Times, shapes and areas in the comparison of versions."""

import solver

RING = [[0, 0], [4, 0], [4, 4]]
ROAD = {"from": "Town", "to": "Camp", "capacity": 5}


def version(town=(), road=(), **fields):
    nodes = [{"id": "Town", "role": "source", **dict(town)}, {"id": "Camp", "role": "sink"}]
    return solver.Network.from_dict({"nodes": nodes, "arcs": [ROAD | dict(road)], **fields})


def rows(before, after):
    return [one[1:5] for one in solver.differences(before, after)]


def test_times_are_given_in_minutes():
    after = version({"ready": 15, "area": "Centre"}, {"time": 4.5, "closes": 0}, period=60, purpose="water", credit="X")
    assert rows(version(), after) == [
        ("The network", "credit", "", "X"),
        ("The network", "purpose", "general", "water"),
        ("The network", "period", "none", "60 min"),
        ("Town", "ready", "0 min", "15 min"),
        ("Town", "area", "none", "Centre"),
        ("Town → Camp", "time", "0 min", "4.5 min"),
        ("Town → Camp", "closes", "never", "0 min"),
    ]


def test_a_shape_is_told_in_a_few_words():
    bent, moved = version(road={"shape": RING}), version(road={"shape": [[0, 1], *RING[1:]]})
    assert rows(version(), bent) == [("Town → Camp", "shape", "straight", "3 bends")]
    assert rows(bent, moved) == [("Town → Camp", "shape", "3 bends", "redrawn, 3 bends")]
    assert rows(version(arcs=[]), version(road={"shape": RING, "time": 2}))[0][3] == "capacity 5, time 2 min"


def test_a_two_way_arc_is_the_same_from_either_end():
    turned = {"from": "Camp", "to": "Town", "two_way": True, "shape": RING[::-1]}
    assert rows(version(road={"two_way": True, "shape": RING}), version(road=turned)) == []


def test_areas_are_matched_by_name():
    before = version(areas=[{"name": name, "outline": [RING]} for name in ("Old", "Same", "Wider")])
    areas = [{"name": name, "outline": [RING]} for name in ("Same", "New")]
    assert rows(before, version(areas=[*areas, {"name": "Wider", "outline": [[*RING, [0, 4]]]}])) == [
        ("Area New", "added", "", "3 corners"),
        ("Area Wider", "outline", "3 corners", "redrawn, 4 corners"),
        ("Area Old", "removed", "3 corners", ""),
    ]


def test_an_arc_with_an_id_is_followed_wherever_it_goes():
    assert rows(version(), version(road={"id": "a"})) == []
    assert rows(version(road={"id": "a"}), version(road={"id": "a", "to": "Town"})) == [
        ("Town → Town", "to", "Camp", "Town")
    ]
