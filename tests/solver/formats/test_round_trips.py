"""Whatever Stowflow writes, it reads back as the same network."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.formats.saving import WRITERS
from solver.network.kinds import PURPOSES, clean_text
from tests.solver.formats.files import STORED, loaded

ENDINGS = [".json", ".xlsx", ".csv", ".graphml"]
AWKWARD = [
    *("007", "7", "7.0", "1e3", "NA", "None", "nan", "TRUE", "yes", "inf", "1,200", "4-8", "1/2", "2024-01-02"),
    *("=1+1", "+1", "-", "--", "@a", "'=1", "'", '"', '="7"', "#N/A", "#", "# 7", "#7", "%", "//", "?", "??"),
    *("from", "to", "id", "capacity", "role", "setting", "value", "Total", "source", "sep=;", "p max 1 1"),
    *("<b>x</b>", "<r>x</r>", "*a*", ":red[x]", "&amp;", "]]>", "_x0041_", "(1", "2)", "Z(1", "a;b", "a|b", "a,b"),
    *("Mühle", "東京", "القاهرة", "👨‍🔬", "a\u200bb", "\ufffd", "\ufeffa", "<NUMBER OF LINKS> 1", "---", "x" * 300),
    *("time", "closes", "area", "period", "1:30", "5 min", "vehicles", "veh/h", "litres a day", "closed"),
]
printable = st.text(st.characters(exclude_categories=("Cc", "Cs"), exclude_characters="\ufffe\uffff"), max_size=8)
texts = st.one_of(st.sampled_from(AWKWARD), st.sampled_from(AWKWARD), printable)
sizes = st.one_of(st.integers(0, 2000), st.sampled_from([1.125, 12.375, 1e-9, 1e22]), st.floats(0, 1e30))


def rising(form, count):
    return st.lists(sizes, min_size=count, max_size=count).map(lambda values: form.format(*sorted(values)))


bounds = st.one_of(
    sizes,
    st.just("unlimited"),
    rising("L({}, {})", 2),
    rising("Z({}, {}, {})", 3),
    rising("E({}: 0.125, {}: 0.9)", 2),
    st.builds("N({}, {})".format, st.floats(-1e6, 1e6), sizes),
    st.builds("LOGN({}, {})".format, st.floats(-9, 9), sizes),
)


points = st.lists(st.floats(-1e9, 1e9) | st.integers(-5, 5), min_size=2, max_size=2)
rings = st.lists(points, min_size=3, max_size=4, unique_by=tuple)
areas = st.fixed_dictionaries(
    {"name": texts.map(clean_text).filter(bool), "outline": st.lists(rings, min_size=1, max_size=2)}
)


@st.composite
def networks(draw):
    """Any that a file can hold, unfinished ones too."""
    names = draw(st.lists(texts.map(clean_text).filter(bool), unique=True, max_size=5))
    nodes, arcs = [], []
    for name in names:
        role, limit = draw(st.sampled_from([("source", "supply"), ("sink", "demand"), ("junction", "storage")]))
        optional = {limit: bounds, "throughput": bounds, "storage_cost": sizes, "priority": st.integers(0, 3)}
        optional |= {"area": texts} | ({"ready": sizes} if role == "source" else {})
        position = draw(st.none() | st.fixed_dictionaries({"x": st.floats(-1e9, 1e9), "y": sizes}))
        nodes.append({"id": name, "role": role} | draw(st.fixed_dictionaries({}, optional=optional)) | (position or {}))
    for _ in range(draw(st.integers(0, 5)) if names else 0):
        needed = {"from": st.sampled_from(names), "to": st.sampled_from(names), "capacity": bounds}
        either = draw(st.sampled_from([{"two_way": st.booleans()}, {"minimum": sizes}]))
        optional = {"cost": sizes, "name": texts, "time": sizes, "closes": sizes, "shape": st.lists(points, max_size=3)}
        arc = draw(st.fixed_dictionaries(needed, optional=optional | either))
        arcs.append(arc | {"minimum": 0} if arc["from"] == arc["to"] else arc)
    for arc, name in zip(arcs, draw(st.lists(texts.map(clean_text), unique=True, max_size=5)), strict=False):
        arc["id"] = name
    lines = st.lists(texts | st.just("a,1,2"), max_size=3).map("\n".join)
    about = {"name": texts, "description": lines, "unit": texts, "cost_unit": texts, "credit": texts}
    about |= {"purpose": st.sampled_from(PURPOSES), "period": sizes.filter(bool)}
    about["areas"] = st.lists(areas, max_size=2, unique_by=lambda area: area["name"])
    return solver.Network.from_dict({"nodes": nodes, "arcs": arcs} | draw(st.fixed_dictionaries({}, optional=about)))


@pytest.mark.parametrize("ending", [".json", ".csv", ".graphml"])
@settings(max_examples=60)
@given(network=networks())
def test_text_formats(ending, network):
    assert loaded(WRITERS[ending](network)).to_dict() == network.to_dict()


@settings(max_examples=15)
@given(networks())
def test_workbook(network):
    assert loaded(WRITERS[".xlsx"](network)).to_dict() == network.to_dict()


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_awkward_name_in_every_place(ending):
    arcs = [
        {"from": tail, "to": head, "capacity": 1, "name": tail}
        for tail, head in zip(AWKWARD, AWKWARD[1:] + AWKWARD[:1], strict=True)
    ]
    network = solver.Network.from_dict({"nodes": [{"id": name} for name in AWKWARD], "arcs": arcs})
    assert loaded(WRITERS[ending](network)).to_dict() == network.to_dict()


@pytest.mark.parametrize(
    ("name", "ending"), [*(("version-1", ending) for ending in ENDINGS), *(("version-1-map", each) for each in WRITERS)]
)
def test_save_and_load(name, ending, tmp_path):
    network = solver.load(STORED / f"{name}.json")
    solver.save(network, tmp_path / f"copy{ending}")
    copy = solver.load(tmp_path / f"copy{ending}")
    assert copy.to_dict() == network.to_dict()
    assert copy.notices == ()


@pytest.mark.parametrize("ending", WRITERS)
def test_a_shape_and_an_outline_of_many_thousand_points(ending):
    document = solver.load(STORED / "version-1-map.json").to_dict()
    ring = [[15.2 + math.cos(i / 700) / 50, 48.2 + math.sin(i / 700) / 50] for i in range(4000)]
    document["areas"][0]["outline"], document["arcs"][0]["shape"] = [ring], ring
    network = solver.Network.from_dict(document)
    assert loaded(WRITERS[ending](network)).to_dict() == network.to_dict()


@pytest.mark.parametrize("ending", [".csv", ".graphml"])
def test_nothing_is_guessed_from_a_unit_s_name_or_from_rows_that_look_like_matrices(ending):
    source = {"role": "source", "supply": 2, "priority": 0}
    nodes = [{"id": "007"} | source, {"id": "7", "area": "007"}, {"id": "8"} | source, {"id": "9", "role": "source"}]
    network = solver.Network.from_dict({"unit": "veh/h", "nodes": nodes, "arcs": []})
    assert loaded(WRITERS[ending](network)).to_dict() == network.to_dict()
