"""Bad input is named by its place, and the limits hold."""

import pytest

import solver
from solver.formats.limits import MOST_BYTES
from tests.solver.formats.files import CHAIN, HEADER, graphml, reading, refused, xlsx, zipped


def test_all_problems_come_at_once_with_their_places():
    rows = [["Roads"], [], ["From", "To", "Capacity", "Cost"], ["A", "B", "wide", 1], ["B", "C", "Z(6,5,4)", -2]]
    problems = reading(xlsx({"North": rows})).error.problems
    assert [problem.place for problem in problems] == [
        f'a, sheet "North", row {row}, column "{column}"'
        for row, column in ((4, "Capacity"), (5, "Capacity"), (5, "Cost"))
    ]
    for problem, value in zip(problems, ("wide", "Z(6", "-2"), strict=True):
        assert value in problem.message


def test_only_the_first_twenty_are_listed():
    error = reading(HEADER + "".join(f"{i},{i + 1},wide\n" for i in range(50))).error
    assert len(error.problems) == 20
    assert "more" in str(error).splitlines()[-1]


ENTITIES = '<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY a "aaaa">]>' + graphml('<node id="&a;"/>')
REFUSALS = {
    "The file is empty": " \n",
    "has no arcs": HEADER,
    'There is no "capacity" column': "from,to,owner\nA,B,town\n",
    "row 3: there are 4 values where the header has 3": HEADER + "A,B,5\nB,C,4,5\n",
    "is never closed": CHAIN + '"C,D,3\n',
    "could each be": "from,to,capacity,cap\nA,B,5,6\n",
    "is a PDF": b"%PDF-1.7",
    "not a workbook": zipped({"roads.csv": CHAIN}),
    "it is damaged": xlsx({"Arcs": [["from"]]})[:-40],
    "entities, which are not expanded": ENTITIES,
    "Elements are nested deeper": graphml("<a>" * 60 + "</a>" * 60),
    "Brackets are nested deeper": '{"nodes": ' + "[" * 100_000,
    "ends too soon": '{"nodes": [{"id": "A"',
    "is given twice": '{"nodes": [], "arcs": [], "arcs": []}',
    "limit of 500,000": "p max 2 500001\n",
}


@pytest.mark.parametrize("said", REFUSALS)
def test_refusals(said):
    assert said in refused(REFUSALS[said])


def test_too_many_arcs_in_a_table():
    assert "limit of 500,000" in refused(HEADER + "A,B,1\n" * 502_000)


def test_too_large_a_file_packed_or_not(tmp_path):
    assert "100 MB once unpacked" in refused(zipped({"xl/workbook.xml": bytes(MOST_BYTES + 1)}))
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(solver.NetworkError, match="limit of 100 MB"):
        solver.load(tmp_path / "large.csv")


def test_a_missing_file(tmp_path):
    with pytest.raises(solver.NetworkError, match=r"roads\.csv: The file cannot be opened"):
        solver.load(tmp_path / "roads.csv")


def test_a_wrong_cell_of_a_road_with_two_ways_is_told_once(tmp_path):
    (tmp_path / "roads.csv").write_text("From,To,Capacity,Reverse capacity,Cost\nA,B,4,5,-3\n")
    with pytest.raises(solver.NetworkError) as refusal:
        solver.load(tmp_path / "roads.csv")
    assert str(refusal.value).count("is negative") == 1
