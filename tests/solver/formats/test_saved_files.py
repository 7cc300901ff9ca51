"""A saved file is never damaged, and one that was edited or cut is read as carefully as any other."""

import csv
import io
import os
import re
import signal
import subprocess
import sys
from functools import partial

import pytest

import solver
from dashboard import launcher
from dashboard.style import literal
from solver.formats.saving import WRITERS
from tests.solver.formats.files import STORED, asked, doubts, loaded, pressed, reading, refused, xlsx

VILLAGES = loaded(
    "From,To,Capacity,Minutes\nAshby,Cross,500,5\nBrook,Cross,300,4\nCross,Camp,450,10\nBrook,Camp,100,20",
    "Place,Role,Population,Beds\nAshby,source,600,\nBrook,source,500,\nCamp,sink,,\nCross,,,0",
)
SAVED = WRITERS[".csv"](VILLAGES).decode()
EARLIER = re.sub(r"checksum.*\n", "", SAVED.replace('"cost"', "cost"))


def as_workbook(text):
    blocks = text.lstrip("\ufeff").split("\r\n\r\n")
    return xlsx({f"Sheet {i}": list(csv.reader(io.StringIO(block))) for i, block in enumerate(blocks)})


@pytest.mark.parametrize("text", [SAVED, EARLIER])
@pytest.mark.parametrize(
    ("old", "new", "button"),
    [
        ("Cross,Camp", "Cros,Camp", 'Yes, it is "Cross"'),
        ("Cross,Camp", "Cross roads,Camp", 'Yes, it is "Cross"'),
        ("Ashby,source", "Ashbey,source", 'Yes, it is "Ashby"'),
    ],
)
def test_a_slip_in_a_saved_file_is_asked_about(text, old, new, button):
    assert pressed([text.replace(old, new)], button) == VILLAGES


def test_other_edits_are_read_as_in_any_table():
    assert loaded(SAVED).notices == loaded(EARLIER).notices == loaded(as_workbook(SAVED)).notices == ()
    for old, new in (("Ashby,source", "ASHBY,source"), ("Cross,Camp", "cross.,Camp"), ("Ashby,Cross", "ashby,Cross")):
        assert solver.solve(loaded(SAVED.replace(old, new)), 0.7).left == 550
    assert 'No number of people is given for "Ashby"' in asked(SAVED.replace("source,600", "source,"))
    assert 'no way out from "Ashby"' in asked(as_workbook(SAVED.replace("Ashby,Cross", "Cross,Ashby")))
    remarked = SAVED.replace(",time", ",time,Notes").replace("20,20", "20,20,FLOODED since Monday")
    assert pressed([remarked], "Yes, closed").arcs.capacity.at(0.5).tolist() == [500, 300, 450, 0]


def test_saved_names_that_look_alike_stay_apart():
    arcs = [{"from": "Gate", "to": "GATE", "capacity": 5}]
    twins = solver.Network.from_dict({"nodes": [{"id": name} for name in ("Gate", "GATE", "gate")], "arcs": arcs})
    network = loaded(WRITERS[".csv"](twins).replace(b",5,", b",6,"))
    assert (network.nodes.id, network.doubts) == (("Gate", "GATE", "gate"), ())


def test_a_file_that_was_cut_anywhere_is_refused():
    ends = range(len('.from,to,capacity,"cost"'), len(SAVED) - 2, 7)
    assert all("it was cut short" in refused(SAVED[:end]) for end in ends)
    assert "may have been cut short" in doubts(loaded(EARLIER[: EARLIER.index("Cross,,")]))


@pytest.mark.parametrize("name", ["x;=1+1", 'x; "@SUM(A1)', "x;'=1", "=1;-2"])
def test_no_formula_appears_where_semicolons_divide_the_cells(name):
    network = solver.Network.from_dict({"description": f"a\t{name}\n+b", "nodes": [{"id": name}], "arcs": []})
    data = WRITERS[".csv"](network)
    assert not re.search(r'(?m)(?:^|[,;\t])[ "]*[=+@-]', data.decode("utf-8-sig"))
    assert reading(data).network == network


@pytest.mark.parametrize("name", ["old.json", "old.xlsx", "old.csv", "old.graphml", "old.geojson", "old.html"])
def test_a_write_that_fails_leaves_the_old_file(name, tmp_path, monkeypatch, capsys):
    def full(_):
        raise OSError(28, "No space left on device")

    (old := tmp_path / name).write_text("as it was")
    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr("dashboard.report.page.render", lambda *_: "the report")
    command = ["report", "--beta", "0.7"] if name.endswith("html") else ["convert"]
    assert launcher.main([*command, str(STORED / "version-1-map.json"), "--output", str(old)]) == 2
    assert "No space left" in capsys.readouterr().err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "as it was")]


@pytest.mark.skipif(os.name == "nt", reason="links and modes")
def test_saving_keeps_a_link_and_the_mode(tmp_path):
    (real := tmp_path / "real.json").touch(0o600)
    (link := tmp_path / "link.json").symlink_to(real)
    solver.save(VILLAGES, link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, solver.load(real)) == (True, 0o600, VILLAGES)


def test_a_right_to_left_name_is_kept_apart_from_the_figures(tmp_path, capsys):
    solver.save(
        loaded("from,to,capacity\nעיר תחתית,حيفا,300\nحيفا,A\u202eB,20", storage=0), path := tmp_path / "a.json"
    )
    assert launcher.main(["solve", str(path), "--beta", "0.7"]) == 0
    printed = capsys.readouterr().out
    assert "\u2068עיר תחתית\u2069" in printed and "\u2068حيفا\u2069" in printed and "\u202e" not in printed
    assert literal.markdown("حيفا 300 A\u202eB") == literal.plotly("حيفا 300 A\u202eB") == "\u2068حيفا\u2069 300 AB"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("answer", [solver.timetable, solver.route_plan])
def test_a_capacity_of_next_to_nothing_is_closed(answer):
    network = loaded("from,to,capacity,time\nA,C,1e-300,5\nB,C,60,5", "id,supply\nA,100\nB,30", period=60)
    result = answer(network, 0.7)
    assert (result.delivered, result.left) == (30, 100) and "counts as 0" in " ".join(result.notices)
    assert answer(network, 1e-17).delivered == 30


@pytest.mark.skipif(os.name == "nt", reason="signals")
def test_ctrl_c_during_the_imports_is_quiet():
    command = [sys.executable, "-X", "importtime", "-m", "solver", "--help"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a test run in the background ignores Ctrl-C
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=heed
    ) as process:
        next(line for line in process.stderr if "numpy" in line)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130
