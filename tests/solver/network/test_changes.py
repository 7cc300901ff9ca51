import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.improve.changes import Change
from solver.network.areas import change_area, mark_area, remove_area
from solver.network.changes import Changes, as_edit, difference
from solver.network.editing import edited, without_nodes
from solver.words.improve.changes import described
from tests.networks import one_bridge
from tests.towns import box, town

NAMES = "ABCD"
FEW = st.sampled_from([0, 1, 2.5])
BOUNDS = st.sampled_from([0, 3, "L(1, 2)", "unlimited"])
RINGS = st.sampled_from([[[0, 0], [4, 0], [4, 4]], [[-1, -1], [2, -1], [2, 2], [-1, 2]]])
OF_ROLE = {"source": {"supply": BOUNDS, "ready": FEW}, "sink": {"demand": BOUNDS}, "junction": {"storage": BOUNDS}}


@st.composite
def versions(draw):
    """From so few names and values that any two have much in common."""
    nodes = []
    for name in (names := draw(st.lists(st.sampled_from(NAMES), min_size=1, unique=True))):
        role = draw(st.sampled_from(list(OF_ROLE)))
        optional = OF_ROLE[role] | {"priority": FEW, "area": st.sampled_from("PQ")}
        position = draw(st.just({}) | st.fixed_dictionaries({"x": FEW, "y": FEW}))
        nodes.append({"id": name, "role": role} | draw(st.fixed_dictionaries({}, optional=optional)) | position)
    needed = {"from": st.sampled_from(names), "to": st.sampled_from(names), "capacity": BOUNDS}
    optional = {"two_way": st.booleans(), "name": st.sampled_from("MN"), "closes": FEW, "shape": RINGS}
    arcs = draw(st.lists(st.fixed_dictionaries(needed, optional=optional), max_size=7))
    for arc, name in zip(arcs, draw(st.lists(st.sampled_from(["a", "b", "A to B"]), unique=True)), strict=False):
        arc["id"] = name
    areas = draw(st.dictionaries(st.sampled_from("PQ"), RINGS))
    about = {"name": st.sampled_from("XY"), "period": st.sampled_from([30, 60]), "purpose": st.just("water")}
    document = {"nodes": nodes, "arcs": arcs, "areas": [{"name": k, "outline": [ring]} for k, ring in areas.items()]}
    return solver.Network.from_dict(document | draw(st.fixed_dictionaries({}, optional=about)))


def content(network):
    return {key: sorted(map(str, got)) if isinstance(got, list) else got for key, got in network.to_dict().items()}


@settings(max_examples=120)
@given(versions(), versions())
def test_the_difference_of_two_networks_turns_one_into_the_other(before, after):
    edit = difference(before, after)
    stored = Changes.from_dict(json.loads(json.dumps(edit.changes.to_dict())))
    assert stored == edit.changes
    result = edit._replace(changes=stored).apply()
    assert (content(result), result.doubts) == (content(after), ())
    assert difference(after, after).changes == Changes()


@settings(max_examples=50)
@given(versions(), versions())
def test_a_recorded_change_adds_only_what_it_added(before, after):
    changes = difference(before, after).changes
    result = changes.apply(solver.Network.from_dict({"nodes": [], "arcs": []}))
    assert set(result.nodes.id) == set(after.nodes.id) - set(before.nodes.id)
    made = len(result.nodes) + len(result.arcs) + len(result.areas)
    assert made + len(result.doubts) == len(changes.nodes + changes.arcs + changes.areas)


@pytest.fixture
def bridge():
    return one_bridge(bridge={"id": "a7", "shape": [[0, 1], [2, 3]]})


def test_the_scale_comes_first_and_then_the_rows(bridge):
    changes = Changes.from_dict(
        {
            "name": "Snow",
            "scale": {"capacity": 0.8, "time": 1.25, "supply": 0.9},
            "period": 30,
            "nodes": [{"id": "School", "role": "sink"}, {"id": "Hall", "storage": 50}],
            "arcs": [
                {"id": "a7", "time": 1, "reverse": True},
                {"id": "new", "from": "Town", "to": "Hall", "capacity": 900},
            ],
        }
    )
    after = changes.apply(bridge)
    assert (after.name, after.period, after.doubts) == ("One bridge", 30, ())
    assert after.to_dict()["nodes"][:2] == [
        {"id": "Town", "role": "source", "supply": 810},
        {"id": "School", "role": "sink"},
    ]
    assert [tuple(arc.values()) for arc in after.to_dict()["arcs"]] == [
        ("Town", "School", 1440, 6.25),
        ("Camp", "School", "Z(240, 480, 600)", 1, [[2, 3], [0, 1]], "a7"),
        ("Town", "Hall", 900, "new"),
    ]
    assert described(changes, bridge) == [
        "Everywhere: capacity 80%, speed 80%, supply 90%",
        "The network: period from 60 min to 30 min",
        "School: role from junction to sink",
        "School: storage from 200 to 0",
        "Hall: added (junction, storage 50)",
        "Camp → School: time from 12.5 min to 1 min",
        "Camp → School: reversed",
        "Town → Hall: added (capacity 900)",
    ]


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"arcs": [{"id": "a8", "capacity": 0}]}, 'There is no arc "a8", so the change to it was not made.'),
        ({"arcs": [{"id": "a8", "remove": True}]}, 'There is no arc "a8"'),
        ({"nodes": [{"id": "Village", "supply": 3000}]}, 'There is no node "Village"'),
        ({"nodes": [{"id": "Village", "role": "source"}]}, 'There is no node "Village"'),
        ({"areas": [{"name": "Centre", "people": 9}]}, 'There is no area "Centre"'),
        (
            {"arcs": [{"id": "n", "from": "Town", "to": "Hall", "capacity": 1}]},
            'no node "Hall", so the change to the arc "n"',
        ),
        ({"nodes": [{"id": "School", "new": True, "storage": 1}]}, 'The node "School" is there already'),
    ],
)
def test_a_row_that_cannot_be_applied_is_a_doubt(bridge, document, words):
    changes = Changes.from_dict(document)
    after = changes.apply(bridge)
    (doubt,) = after.doubts
    assert (words in doubt, after, after.notices, described(changes, bridge)[-1]) == (True, bridge, (doubt,), doubt)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([], 'Snow: "[]" is not an object. Write one in braces'),
        ({"arc": []}, 'Snow: "arc" is not known here. Did you mean "arcs"?'),
        ({"scale": {"capacity": 0}}, 'Snow, scale, capacity: "0" is not a factor. Write a number above 0'),
        ({"scale": {"x": 2}}, 'Snow, scale: "x" is not known here. Use supply, demand'),
        ({"period": "long"}, 'Snow, period: "long" is not a number.'),
        ({"nodes": {}}, 'Snow, nodes: this is not a list. Write "nodes": [ … ].'),
        ({"arcs": [{"capacity": 1}]}, 'Snow, arc 1: "id" is missing.'),
        ({"arcs": [{"id": "a", "capacity": None}]}, 'Snow, arc 1, capacity: "capacity" is missing.'),
        ({"arcs": [{"id": "a"}, {"id": "a"}]}, 'Snow, arc 2: "a" has a row already. Put all its changes in one.'),
        ({"nodes": [{"id": "A", "remove": True, "supply": 0}]}, "Snow, node 1: what is removed cannot be changed too."),
        ({"areas": [{"name": "P", "new": True}]}, 'Snow, area 1: a new area needs an "outline".'),
    ],
)
def test_a_mistake_is_placed(document, words):
    with pytest.raises(solver.NetworkError) as caught:
        Changes.from_dict(document, "Snow")
    assert str(caught.value).startswith(words)


def test_areas_change_as_on_the_map():
    ring = box(0.5, 0.5, 2.5, 2.5)
    marked = mark_area(town(), "Centre", ring, 1000, ready=5)

    def applied(network, **row):
        return Changes.from_dict({"areas": [{"name": "Centre", **row}]}).apply(network)

    assert applied(town(), outline=ring, people=1000, ready=5) == marked
    assert applied(marked, people=40) == change_area(marked, "Centre", "Centre", 40, 5)
    assert applied(marked, ready=9) == change_area(marked, "Centre", "Centre", 1000, 9)
    removal = difference(marked, remove_area(marked, "Centre")).changes
    assert removal.to_dict() == {"areas": [{"name": "Centre", "remove": True}]}
    assert described(removal, marked) == ["Area Centre: removed"]


def test_an_arc_gets_an_id_when_a_change_names_it(paper):
    option = Change(paper, 0.7, "lose", 4)
    network, changes, _ = option.edit
    assert (network.arcs.index, changes.to_dict()) == ({"3 to 4": 4}, {"arcs": [{"id": "3 to 4", "capacity": 0}]})
    assert option.apply() == edited(paper, arcs={4: {"capacity": 0}})
    # The network is mended, and the change still finds its arc.
    assert changes.apply(without_nodes(network, [1])).arc_record(1)["capacity"] == 0
    twin = edited(network, arcs={5: paper.arc_record(4)})
    assert as_edit(twin, arcs={5: {"cost": 1}}).network.arcs.id[4:] == ("3 to 4", "3 to 4 (2)")
