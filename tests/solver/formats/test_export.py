"""Plans and curves as spreadsheets, read back by other code than ours."""

import csv
import io
import zipfile

import pytest
from python_calamine import CalamineWorkbook

import solver
from solver.formats.output.export import curve_tables, plan_tables
from solver.formats.output.network_tables import network_tables
from solver.formats.output.writing import credited_csv, csv_bytes, workbook_bytes
from tests.networks import network

NAMES = ["=1+1", "+A1", "-2", "@SUM(A1)"]
FORMULAS = solver.Network.from_dict(
    {
        "name": "=NOW()",
        "nodes": [{"id": "=1+1", "role": "source"}, {"id": "+A1"}, {"id": "-2"}, {"id": "@SUM(A1)", "role": "sink"}],
        "arcs": [{"from": NAMES[i], "to": NAMES[i + 1], "capacity": 1 / 3, "name": "=A1"} for i in range(3)],
    }
)
EXPORTS = {
    "network": network_tables(FORMULAS),
    "plan": plan_tables(solver.solve(FORMULAS, 0.5)),
    "curves": curve_tables(solver.curve(FORMULAS)),
}


def sheet(tables, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(workbook_bytes(tables))).get_sheet_by_name(name).to_python()


@pytest.mark.parametrize("kind", EXPORTS)
def test_no_name_becomes_a_formula(kind):
    cells = [cell for row in csv.reader(csv_bytes(EXPORTS[kind].values()).decode().splitlines()) for cell in row]
    assert "'=NOW()" in cells
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []
    with zipfile.ZipFile(io.BytesIO(workbook_bytes(EXPORTS[kind]))) as book:
        assert b"=NOW()" in book.read("xl/sharedStrings.xml")
        assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_a_plan_is_not_rounded_for_reading():
    header, first, *_ = sheet(EXPORTS["plan"], "Arcs")
    row = dict(zip(header, first, strict=True))
    assert (row["from"], row["flow"]) == ("=1+1", pytest.approx(1 / 3, abs=1e-6))


def test_curves_have_a_row_for_each_level(paper):
    header, *rows = sheet(curve_tables(solver.curve(paper)), "Curves")
    row = dict(zip(header, rows[69], strict=True))
    assert (len(rows), row["beta"], row["total_with_storage"], row["total_without_storage"]) == (99, 0.7, 7.2, 6)


def test_a_plan_says_what_is_left_at_both_sides_and_whose_the_data_is():
    town = network({"s": {"supply": "L(110, 150)", "area": "Quay"}}, [("s", "t", 100)], credit="© Surveyors")
    tables = plan_tables(solver.solve(town, 0.75))
    assert (
        dict(tables["Summary"].rows).items() >= {"left": 20, "left_at_high_side": 40, "credit": "© Surveyors"}.items()
    )
    assert credited_csv(tables["Left"], town.credit).decode("utf-8-sig").splitlines() == [
        "name,supply,supplied,left,share,credit",
        f"Quay,140,100,40,{100 / 140},© Surveyors",  # who is left is told at the high side
    ]
