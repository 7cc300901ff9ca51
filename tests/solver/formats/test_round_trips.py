"""Whatever Stowflow writes, it reads back as the same network."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.formats.saving import WRITERS
from solver.network.records import clean_text
from tests.solver.formats.files import STORED, loaded

ENDINGS = [".json", ".xlsx", ".csv", ".graphml"]
AWKWARD = [
    *("007", "7", "7.0", "1e3", "NA", "None", "nan", "TRUE", "yes", "inf", "1,200", "4-8", "1/2", "2024-01-02"),
    *("=1+1", "+1", "-", "--", "@a", "'=1", "'", '"', '="7"', "#N/A", "#", "# 7", "#7", "%", "//", "?", "??"),
    *("from", "to", "id", "capacity", "role", "setting", "value", "Total", "source", "sep=;", "p max 1 1"),
    *("<b>x</b>", "<r>x</r>", "*a*", ":red[x]", "&amp;", "]]>", "_x0041_", "(1", "2)", "Z(1", "a;b", "a|b", "a,b"),
    *("Mühle", "東京", "القاهرة", "👨‍🔬", "a\u200bb", "\ufffd", "\ufeffa", "<NUMBER OF LINKS> 1", "---", "x" * 300),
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


@st.composite
def networks(draw):
    """Any that a file can hold, unfinished ones too."""
    names = draw(st.lists(texts.map(clean_text).filter(bool), unique=True, max_size=5))
    nodes, arcs = [], []
    for name in names:
        role, limit = draw(st.sampled_from([("source", "supply"), ("sink", "demand"), ("junction", "storage")]))
        optional = {limit: bounds, "throughput": bounds, "storage_cost": sizes, "priority": st.integers(0, 3)}
        position = draw(st.none() | st.fixed_dictionaries({"x": st.floats(-1e9, 1e9), "y": sizes}))
        nodes.append({"id": name, "role": role} | draw(st.fixed_dictionaries({}, optional=optional)) | (position or {}))
    for _ in range(draw(st.integers(0, 5)) if names else 0):
        needed = {"from": st.sampled_from(names), "to": st.sampled_from(names), "capacity": bounds}
        either = draw(st.sampled_from([{"two_way": st.booleans()}, {"minimum": sizes}]))
        arc = draw(st.fixed_dictionaries(needed, optional={"cost": sizes, "name": texts, **either}))
        arcs.append(arc | {"minimum": 0} if arc["from"] == arc["to"] else arc)
    lines = st.lists(texts | st.just("a,1,2"), max_size=3).map("\n".join)
    about = {"name": texts, "description": lines, "unit": texts, "cost_unit": texts}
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


@pytest.mark.parametrize("ending", ENDINGS)
def test_save_and_load(ending, tmp_path):
    network = solver.load(STORED / "version-1.json")
    solver.save(network, tmp_path / f"copy{ending}")
    copy = solver.load(tmp_path / f"copy{ending}")
    assert copy == network
    assert copy.notices == ()
