import datetime

import pytest

import solver
from dashboard.screens.upload import template
from tests.solver.formats.files import CHAIN_ARCS, STORED, arcs, loaded, nodes, notices, ods, refused, xlsx

HEADER = ["from", "to", "capacity"]
TABLE = [HEADER, *CHAIN_ARCS]


def test_opendocument():
    assert arcs(loaded(ods(TABLE))) == CHAIN_ARCS


def test_the_old_excel_format():
    assert arcs(solver.load(STORED / "chain.xls")) == CHAIN_ARCS


def test_arcs_on_the_second_sheet_and_nodes_on_the_third():
    sheets = {"Read me": [["Surveyed in May"]], "Roads": [[], *TABLE], "Shelters": [["Place", "Beds"], ["B", 40]]}
    network = loaded(xlsx(sheets))
    assert (arcs(network), nodes(network)["B"]) == (CHAIN_ARCS, {"storage": 40})
    assert 'sheet "Read me", row 1: skipped' in notices(network)


def test_a_number_and_its_text_are_one_node():
    assert list(nodes(loaded(xlsx({"Arcs": [HEADER, [0, 1, 5], ["1", 2.0, 4]]})))) == ["0", "1", "2"]


def test_two_versions_on_two_sheets_are_a_question():
    book = xlsx({"Today": TABLE, "Planned": [HEADER, ("A", "B", 9)]})
    assert "Choose the sheets to read" in refused(book)
    assert arcs(loaded(book, sheets=("planned",))) == [("A", "B", 9)]


def test_a_hidden_sheet_is_left_out_with_a_notice():
    network = loaded(xlsx({"Now": TABLE, "Old": TABLE}, lambda book: book.worksheets()[1].hide()))
    assert arcs(network) == CHAIN_ARCS
    assert 'sheet "Old" is hidden' in notices(network)


def test_a_merged_cell_speaks_for_each_row():
    rows = [HEADER, ["", "B", 5], ["", "C", 3], ["B", "C", 4]]
    book = xlsx({"Arcs": rows}, lambda book: book.worksheets()[0].merge_range("A2:A3", "A"))
    assert arcs(loaded(book)) == [("A", "B", 5), ("A", "C", 3), ("B", "C", 4)]


def _date(book):
    book.worksheets()[0].write("D3", datetime.date(2026, 4, 8), book.add_format({"num_format": "d-mmm"}))


def _error(book):
    book.worksheets()[0].write_formula("D3", "=NA()", None, "#N/A")


@pytest.mark.parametrize(("spoil", "said"), [(_date, "is a date"), (_error, '"#N/A" is a spreadsheet error')])
def test_a_date_or_an_error_is_never_a_number_or_a_blank(spoil, said):
    message = refused(xlsx({"Arcs": [[*HEADER, "cost"], ["A", "B", 5, 1], ["B", "C", 4]]}, spoil))
    assert 'sheet "Arcs", row 3, column "cost"' in message and said in message


def test_the_template_solves_as_it_is():
    plan = solver.solve(loaded(template.workbook()), 0.5)
    assert (plan.network.unit, plan.delivered, plan.stored) == ("people", 350, 250)
