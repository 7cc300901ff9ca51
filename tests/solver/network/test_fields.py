import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import solver
from dashboard.screens.network import operations
from dashboard.screens.network.rows import edited_rows
from dashboard.screens.network.sheet import Sheet
from solver.formats.saving import WRITERS
from solver.network.editing import edited
from tests.solver.formats.files import STORED, loaded, refused

ROOT = Path(__file__).parents[3]
# By file: what goes before which line.
ADDITIONS = {
    "network/fields.py": {
        "    areas: tuple": "    curfew: float | None = declared(MINUTES, None)\n"
        "    shifts: tuple = declared(Kind(kinds.parse_line, kinds.written_line, nested=True), (), blank='none')",
        "    area: tuple": "    fuel: Bounds = declared(BOUND, ZERO, roles=('source', 'junction'))\n"
        "    warden: tuple[str, ...] = declared(TEXT, '', roles=('source',))",
        "    shape: tuple": "    thaws: Floats = declared(MINUTES, math.inf, blank='never', label='Thaws at minute')\n"
        "    gritters: Floats = declared(NUMBER, 0.0)",
    },
    "formats/tabular/detect/headers.py": {
        "closed: closed, is closed, blocked": "thaws: thaws, thaws after\ngritters: gritters",
        "priority: priority": "fuel: fuel, petrol\nwarden: warden",
    },
}


def test_a_plain_field_needs_only_its_declaration_and_its_header_words(tmp_path):
    shutil.copytree(ROOT / "solver", tmp_path / "solver")
    for name, additions in ADDITIONS.items():
        text = (file := tmp_path / "solver" / name).read_text("utf-8")
        for line, addition in additions.items():
            text = text.replace(f"\n{line}", f"\n{addition}\n{line}", 1)
        file.write_text(text, "utf-8")
    shutil.copy(Path(__file__).with_name("made_up_fields.py"), tmp_path)
    # The copy is found first, and the rest of the project after it.
    script = f"import sys, pytest; sys.path.insert(1, {str(ROOT)!r}); sys.exit(pytest.main(['made_up_fields.py']))"
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.fixture
def named():
    return solver.load(STORED / "version-1-ids.json")


def test_a_network_still_travels_to_a_worker_once_it_has_given_records(named):
    records = named.arc_record(0), named.nodes.record(0)
    copy = pickle.loads(pickle.dumps(named))
    assert (copy, copy.arc_record(0), copy.nodes.record(0)) == (named, *records)


def test_two_arcs_cannot_have_one_id(named):
    words = '"007" is already the id of another arc. Give each arc its own id.'
    with pytest.raises(solver.NetworkError, match=words):
        edited(named, arcs={1: {"id": "007"}})
    assert f'row 4, column "id": {words}' in refused(WRITERS[".csv"](named).replace(b",Town\r", b",007\r"))


def test_the_ids_of_other_programs_are_left_alone(tmp_path):
    table = loaded("id,from,to,capacity\n7,A,B,5\n7,B,C,4\n")
    assert 'a: the column "id" was not used.' in table.notices
    nx.write_graphml(nx.MultiDiGraph([(*ends, {"capacity": 1, "id": "7"}) for ends in ("AB", "BC")]), tmp_path / "g")
    assert table.arcs.id == solver.load(tmp_path / "g").arcs.id == ("", "")


def test_an_id_stays_with_its_arc_in_the_editor(named):
    assert operations.apply(named, {"do": "reverse", "arc": ["Town", "Camp", 0]})[0].arcs.id == named.arcs.id
    assert operations.apply(named, {"do": "delete", "nodes": [], "arcs": [["Town", "Camp", 0]]})[0].arcs.id == (
        "",
        "Town",
    )
    sheet = Sheet(named, "arcs", range(3))
    copy = sheet.rows()[0].cells | {"to": "Farm"}
    typed = {"edited_rows": {0: {"cost": "2"}}, "deleted_rows": [1], "added_rows": [copy]}
    assert sheet.network(edited_rows(sheet.rows(), "arcs", typed)).arcs.id == ("007", "Town", "")


def test_the_first_part_of_a_cut_arc_keeps_its_id(named):
    cut = loaded(WRITERS[".json"](named), "name,beds,latitude,longitude\nHall,50,48.2245,15.2723\n")
    assert len(cut.arcs) > 4
    assert cut.arcs.id == named.arcs.id + ("",) * (len(cut.arcs) - 3)
