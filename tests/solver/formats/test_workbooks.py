import datetime
import io
import sys
import zipfile
from struct import pack

import pytest

import solver
from dashboard.screens.upload import template
from solver.formats import limits
from solver.formats.saving import WRITERS
from solver.formats.workbooks import worker
from tests.solver.formats.files import (
    CHAIN_ARCS,
    STORED,
    answered,
    arcs,
    doubts,
    loaded,
    nodes,
    notices,
    ods,
    refused,
    xlsx,
    zipped,
)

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
    assert 'sheet "Read me", from row 1: not used' in notices(network)


def test_a_number_and_its_text_are_one_node():
    assert list(nodes(loaded(xlsx({"Arcs": [HEADER, [0, 1, 5], ["1", 2.0, 4]]})))) == ["0", "1", "2"]


def test_two_versions_on_two_sheets_are_a_question():
    book = xlsx({"Today": TABLE, "Planned": [HEADER, ("A", "B", 9)]})
    assert "Choose the sheets to read" in refused(book)
    assert arcs(loaded(book, sheets=("planned",))) == [("A", "B", 9)]


def test_a_hidden_sheet_is_left_out_until_it_is_asked_for():
    book = xlsx({"Now": TABLE, "Old": [HEADER, ("C", "D", 3)]}, lambda book: book.worksheets()[1].hide())
    network = loaded(book)
    assert arcs(network) == CHAIN_ARCS
    assert 'sheet "Old" is hidden' in doubts(network)
    assert arcs(answered(book, "Read it too")) == [*CHAIN_ARCS, ("C", "D", 3)]


def test_a_hidden_row_is_a_doubt():
    book = xlsx({"Arcs": TABLE}, lambda book: book.worksheets()[0].set_row(2, options={"hidden": True}))
    assert "row 3: hidden" in doubts(loaded(book))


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


def changed(book, part, change):
    with zipfile.ZipFile(io.BytesIO(book)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    assert change(parts[part]) != parts[part]
    return zipped(parts | {part: change(parts[part])})


def with_formulas(*results, manual=False):
    """The capacities are formulas with these results stored."""

    def finish(book):
        if manual:
            book.set_calc_mode("manual")
        for row, result in enumerate(results, 1):
            book.worksheets()[0].write_formula(row, 2, "=2+3", None, result)

    return xlsx({"Arcs": TABLE}, finish)


@pytest.mark.parametrize("book", [with_formulas(0, 0), with_formulas(0, ""), with_formulas(0, 0, manual=True)], ids=len)
def test_a_formula_that_was_never_calculated_is_not_zero(book):
    assert 'row 3, column "capacity": "=…" is a formula that was never calculated' in refused(book)


def test_a_whole_column_of_uncalculated_formulas_is_not_passed_over():
    assert "never calculated" in refused(xlsx({"Arcs": TABLE, "Shelters": [["Place", "Beds"], ["B", "=20*2"]]}))
    assert "never calculated" in refused(xlsx({"Arcs": [[*HEADER, "Travel time"], ["A", "B", 5, "=1+1"]]}))
    priced = xlsx({"Arcs": [[*HEADER, "cost", "Travel time"], ["A", "B", 5, 2, "=1+1"]]})
    assert '"Travel time" was not used' in doubts(loaded(priced))


def test_uncalculated_totals_are_still_skipped():
    assert arcs(loaded(xlsx({"Arcs": [*TABLE, ["Total", "", "=SUM(C2:C3)"]]}))) == CHAIN_ARCS


def test_every_cell_of_an_array_formula_is_uncalculated():
    book = xlsx({"Arcs": TABLE}, lambda book: book.worksheets()[0].write_array_formula("C2:C3", "{=D2:D3*2}"))
    assert refused(book).count("never calculated") == 2


def test_a_stored_result_is_read_and_a_zero_beside_it_is_a_doubt_until_excel_has_saved_it():
    assert loaded(with_formulas(5, 4), storage=0).doubts == ()
    book = with_formulas(5, 0)
    assert "cell C3: a formula gives 0" in doubts(loaded(book))
    saved = changed(book, "xl/workbook.xml", lambda text: text.replace(b' fullCalcOnLoad="1"', b""))
    assert "formula" not in doubts(loaded(saved))


def test_an_uncalculated_formula_in_opendocument():
    cell = b'<table:table-cell office:value-type="float" office:value="4"><text:p>4</text:p></table:table-cell>'
    book = changed(
        ods(TABLE), "content.xml", lambda text: text.replace(cell, b'<table:table-cell table:formula="=4"/>')
    )
    assert "never calculated" in refused(book)


@pytest.mark.parametrize("name", ["error.xls", "error.xlsb"])
def test_an_error_in_a_binary_workbook_is_not_a_blank(name):
    assert 'sheet "Straßen", row 3, column "cost": "#DIV/0!"' in refused((STORED / name).read_bytes())


def xlsb_ending_in(records):
    """In place of the error, which is the last cell."""
    error = bytes([14, 8, 0, 0, 0, 0, 7, 0, 0, 0])
    ending = b"".join(bytes([kind, len(body)]) + body for kind, body in records)
    return changed(
        (STORED / "error.xlsb").read_bytes(), "xl/worksheets/sheet1.bin", lambda data: data.replace(error, ending)
    )


def test_a_formula_s_error_in_xlsb():
    assert '"#N/A" is a spreadsheet error' in refused(xlsb_ending_in([(11, pack("<IIB10x", 3, 0, 42))]))


def stray(cell):
    return xlsx({"Arcs": TABLE}, lambda book: book.worksheets()[0].write(cell, "checked"))


def stray_in_opendocument():
    gap = '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
    row = '<table:table-row><table:table-cell table:number-columns-repeated="25"/>'
    row += '<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
    return changed(ods(TABLE), "content.xml", lambda text: text.replace(b"</table:table>", (gap + row).encode()))


STRAYS = {
    "XFD1048576": stray("XFD1048576"),
    "XFD2": stray("XFD2"),
    "Z900004": stray_in_opendocument(),
    "Z900000": xlsb_ending_in([(0, pack("<I21x", 899_999)), (5, pack("<IId", 25, 0, 1))]),
}


@pytest.mark.parametrize("cell", STRAYS)
def test_a_stray_value_is_named_before_memory_is_spent_on_it(cell, monkeypatch):
    monkeypatch.setattr(worker, "MOST_MEMORY", 200 * 2**20)
    assert f"cell {cell}: a value this far out" in refused(STRAYS[cell])


def test_a_note_in_the_last_row_costs_no_memory(monkeypatch):
    monkeypatch.setattr(worker, "MOST_MEMORY", 200 * 2**20)
    network = loaded(stray("AA1048576"))
    assert arcs(network) == CHAIN_ARCS and "row 1048576: skipped" in notices(network)


def test_a_stray_value_on_a_sheet_that_is_not_read_does_no_harm():
    book = xlsx({"Arcs": TABLE, "Scrap": [[1]]}, lambda book: book.worksheets()[1].write("XFD1048576", 1))
    assert arcs(loaded(book, sheets=("Arcs",))) == CHAIN_ARCS


WORKERS = {
    "import time; held = b'x' * 2**27; time.sleep(60)": "GB of memory",
    "import time; time.sleep(60)": "still not read after 0.3 seconds",
    "import os; os._exit(9)": "stopped (exit status 9). The file itself may be fine",
    "import no_such_module": "stopped (ModuleNotFoundError",
}


@pytest.mark.parametrize("program", WORKERS)
def test_a_worker_that_fails_is_not_a_damaged_file(program, monkeypatch):
    monkeypatch.setattr(worker, "COMMAND", (sys.executable, "-c", program))
    monkeypatch.setattr(worker, "MOST_MEMORY", 2**26)
    if "seconds" in WORKERS[program]:
        monkeypatch.setattr(worker, "MOST_SECONDS", 0.3)
    message = refused(xlsx({"Arcs": TABLE}))
    assert WORKERS[program] in message and "damaged" not in message


def test_a_damaged_sheet_is_called_damaged():
    book = changed(xlsx({"Arcs": TABLE}), "xl/worksheets/sheet1.xml", lambda text: text[: text.index(b"</sheetData>")])
    assert "it is damaged" in refused(book)


def test_a_large_workbook_may_unpack_to_more_than_a_file_may_hold(monkeypatch):
    book = xlsx({"Arcs": [HEADER, *((i, i + 1, 5) for i in range(3000))]})
    monkeypatch.setattr(limits, "MOST_BYTES", 2 * len(book))
    assert sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(book)).infolist()) > limits.MOST_BYTES
    assert len(loaded(book).arcs) == 3000


@pytest.mark.parametrize("text", ["a b " * 8192, "😀" * 20_000, "x" * 48_000], ids=len)
def test_a_text_too_long_for_a_cell_comes_back_whole(text):
    network = solver.Network.from_dict({"description": text + ".", "nodes": [{"id": "A"}], "arcs": []})
    book = WRITERS[".xlsx"](network)
    assert loaded(book) == loaded(book, sheets=("Arcs", "Nodes", "About")) == network
    renamed = changed(book, "xl/workbook.xml", lambda text: text.replace(b"Long texts", b"Sheet4"))
    assert "which is not there" in refused(renamed)
