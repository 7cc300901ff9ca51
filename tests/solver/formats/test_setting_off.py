"""Ranges of ready times, and the settings `departure` and `posts` as people type them."""

import json

import pytest

import solver
from solver.formats.saving import WRITERS
from tests.solver.formats.files import STORED, asked, loaded, notices, pressed, reading, refused, xlsx
from tests.solver.formats.maps import sketches
from tests.solver.formats.maps.sketches import GRID, WEST, geojson, kml, osm, places, shapes

ARCS = "from,to,capacity\nA,C,600\nB,C,600\n"
ROADS = {"roads.osm": osm(GRID)}
SAVED = solver.load(STORED / "version-1-routes.json")
CURVE = ((0, 0), (40, 0.5), (100, 1))


def villages(first, second=None, header="Ready"):
    return f'Village,Population,{header}\nA,100,"{first}"\nB,200,"{first if second is None else second}"\n'


def setting_off(network):
    return sorted(set(network.nodes.ready[network.nodes.is_source].tolist())), network.departure


def evenly(minutes):
    return (0, 0), (minutes, 1)


@pytest.mark.parametrize(
    ("header", "cell", "first"),
    [
        ("ready", "15-120", 15),
        ("Time to get ready", "15 – 120 min", 15),
        ("Departure", "15 to 120", 15),
        ("Mobilisation time", "0.5-2 h", 30),
        ("Leave between", "0:15-2:00", 15),
        ("Leave between", "15 and 120", 15),
        ("Ready (hours)", "0,5-2", 30),
        ("departure_min", "45 min - 2 h", 45),
        ("Ready", "1 h 30 min to 2 h", 90),
    ],
)
def test_a_range_is_read_as_its_end_until_the_user_chooses(header, cell, first):
    table = villages(cell, header=header)
    assert setting_off(loaded(ARCS, table)) == ([120], ())
    assert "the end of the range" in asked(ARCS, table)
    assert setting_off(loaded(ARCS, table, ready_range="even")) == ([first], evenly(120 - first))


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Evenly between the two minutes", ([15], evenly(105))),
        ("All at the start of the range", ([15], ())),
        ("All at the end of the range", ([120], ())),
        ("Leave the column out", ([0], ())),
    ],
)
def test_each_answer_does_what_it_says(label, expected):
    network = pressed([ARCS, villages("15-120")], label)
    assert (setting_off(network), network.doubts) == (expected, ())


@pytest.mark.parametrize(("other", "ready"), [("30-60", [15, 30]), ("30", [15, 30]), ("", [0, 15])])
def test_the_one_curve_is_that_of_the_longest_range(other, ready):
    table = villages("15-120", other)
    assert "the 105 minutes of the longest range" in asked(ARCS, table)
    network = pressed([ARCS, table], "Evenly over 105 minutes")
    assert setting_off(network) == (ready, evenly(105))
    assert "errs late" in notices(network)


def test_the_range_of_a_node_that_is_no_source_does_not_count():
    table = "id,role,supply,ready\nA,source,1,10-20\nB,source,1,10-20\nC,sink,,0-600\n"
    assert setting_off(loaded(ARCS, table, ready_range="even")) == ([10], evenly(10))
    assert "Only a source has a ready time" in asked(ARCS, table.replace("10-20", ""))


@pytest.mark.parametrize("cell", ["soon", "yes", "120-15", "5-Oct", "L(15, 120)"])
def test_a_ready_column_that_cannot_be_used_is_a_doubt(cell):
    said = f'was not used, as "{cell}" in '
    assert said + "row 3" in asked(ARCS, villages(15, cell))
    for files in (
        {"area.geojson": geojson([({"population": 90, "ready": cell}, WEST)])},
        {"homes.geojson": geojson([({"ready": cell, "population": 90}, (2, 1.3))])},
    ):
        assert said + "feature 1" in "".join(sketches.network(ROADS | files).doubts)


def test_a_bad_cell_among_ranges_is_refused():
    assert 'row 3, column "Ready": "soon" is not a time' in refused(ARCS, villages("15-120", "soon"))


def test_a_second_ready_column_may_be_chosen():
    table = "Village,Population,Earliest departure,Latest departure\nA,100,15,120\nB,200,15,120\n"
    network = pressed([ARCS, table], "No, it is the ready time")
    assert setting_off(network) == ([120], ())


def test_departure_may_head_the_names():
    network = loaded("from,to,capacity\n1,3,5\n2,3,5\n", "Departure,Population\n1,100\n2,200\n")
    assert setting_off(network) == ([0], ())


OWN = {"name": "West", "population": 90}


@pytest.mark.parametrize(
    "files",
    [
        {"area.geojson": geojson([(OWN | {"ready": "15-120"}, WEST)])},
        {"area.kml": kml([(OWN | {"description": "Leave between: 15 to 120 min"}, WEST)])},
        shapes([(OWN | {"mobilisati": "15-120"}, WEST)], "area"),
        {"homes.csv": places("name,population,departure", ("Farm", 90, "15-120", (2, 1.3)))},
    ],
)
def test_polygons_and_places_have_ranges_too(files):
    result = sketches.reading(ROADS | files)
    assert setting_off(result.network) == ([120], ())
    answers = sketches.doubt(result, "ready").answers
    assert answers[0].label == "Evenly between the two minutes"
    found = [sketches.network(ROADS | files, **answer.changes) for answer in answers]
    assert list(map(setting_off, found)) == [([15], evenly(105)), ([15], ()), ([0], ()), ([120], ())]
    assert not any("range" in doubt or "not used" in doubt for network in found for doubt in network.doubts)


def test_polygons_that_make_one_area_have_the_latest_start_and_end():
    flood = geojson([({"ready": "15-120"}, WEST), ({"ready": "30-60"}, WEST)])
    network = sketches.network(ROADS | {"flood.geojson": flood}, people=900, ready_range="even")
    assert setting_off(network) == ([30], evenly(90))


def test_ranges_never_replace_the_files_departure():
    saved = WRITERS[".csv"](SAVED).replace(b",15\r", b",15-120\r")
    assert setting_off(pressed([saved], "By the curve, from the start of the range")) == ([15], SAVED.departure)
    assert "even" not in [answer.changes.get("ready_range") for answer in reading(saved).doubts[0].answers]
    assert 'Delete the setting "departure"' in refused(saved, ready_range="even")


def test_an_unknown_choice_is_refused():
    assert '"even", "start" or "end", not "middle"' in refused(ARCS, ready_range="middle")


def about(name, value):
    rows = [["setting", "value"], [name, value]]
    return xlsx({"Arcs": [["from", "to", "capacity"], ["A", "B", 5]], "About": rows})


@pytest.mark.parametrize(
    "text", [json.dumps(CURVE), "0: 0, 40: 50%, 100: 100%", "0 min = 0; 40 min = 0,5; 100 min = 1"]
)
def test_a_departure_is_typed_as_json_or_as_pairs(text):
    settings = "from,to,capacity\nA,B,5\n\nsetting,value\n"
    for file in (about("Departure", text), f'{settings}departure,"{text}"\n', f"{settings}departure,{text}\n"):
        assert loaded(file).departure == CURVE


@pytest.mark.parametrize(
    "table", ["Setting,Value,Note\nposts,10,two shifts\nname,,none\n", "value,setting\n10,posts\n"]
)
def test_settings_may_have_notes_or_another_order(table):
    network = loaded(f"from,to,capacity\nA,B,5\n\n{table}")
    assert (network.posts, network.name) == (10, "a")


@pytest.mark.parametrize("value", [10, 10.0, "10", "10.0"])
def test_posts_are_a_whole_number(value):
    assert loaded(about("posts", value)).posts == 10


@pytest.mark.parametrize(
    ("name", "value", "mend"),
    [
        *(("posts", value, "Give a whole number") for value in ("ten", 2.5, -1, True)),
        *(("departure", value, "Write it like") for value in ("15-120", 60, "0: 0, 40: half", "[[0, 0], [40, 0.5]")),
        ("departure", "0: 0, 40: 50, 100: 100", "must be 1"),
        ("departure", "40: 50%, 10: 100%", "the earliest first"),
    ],
)
def test_a_bad_setting_is_refused_with_its_place_and_mend(name, value, mend):
    error = refused(about(name, value))
    assert f'a, sheet "About", setting "{name}": ' in error
    assert mend in error


@pytest.mark.parametrize("ending", WRITERS)
@pytest.mark.parametrize(
    "other",
    [
        "id,throughput\nCamp,700\n",
        "name,beds,latitude,longitude\nSchool,200,48.2145,15.22\n",
        '{"type": "Feature", "properties": {"beds": 200}, "geometry": {"type": '
        '"Point", "coordinates": [15.22, 48.2145]}}',
    ],
)
def test_both_settings_survive_another_file_beside_them(ending, other):
    network = loaded(WRITERS[ending](SAVED), other)
    assert network != SAVED
    assert (network.departure, network.posts) == (SAVED.departure, 10)


def test_both_settings_survive_a_feature_drawn_in_a_gis():
    document = json.loads(WRITERS[".geojson"](SAVED))
    point = {"type": "Point", "coordinates": [15.22, 48.2145]}
    document["features"].append({"type": "Feature", "properties": {"name": "School", "beds": 200}, "geometry": point})
    network = loaded(json.dumps(document))
    assert (network.departure, network.posts, "School" in network.nodes.id) == (SAVED.departure, 10, True)
