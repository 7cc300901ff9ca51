"""Any answer over time gets its tables, words, film, charts, downloads and report from its traffic alone."""

import ast
import gzip
import io
import json
from pathlib import Path

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import solver
from dashboard.figures.charts.timing import arrivals_figure
from dashboard.figures.network.film import film
from dashboard.report.timing import Timing
from dashboard.screens.time import files
from solver.formats.output.geojson import timed_geojson
from solver.words.time import departure_table, sentences
from tests.networks import one_bridge
from tests.timed_results import queue_at_the_bridge, store_that_drains


def test_a_queue_grows_and_drains_within_one_trip():
    result = queue_at_the_bridge()
    assert (result.finish, result.mean_arrival, result.delivered, result.left, result.safe_by(0.9)) == (
        105,
        60,
        900,
        0,
        96,
    )
    assert result.queues.to_numpy().tolist() == [[1, "School", 900, 600, 5, 95, 60]]
    assert result.arcs[["peak", "minutes_full", "last"]].to_numpy().tolist() == [[30, 30, 35], [10, 90, 105]]
    now = result.at([20, 35, 65])
    assert now.queued[:, 1] == approx([300, 600, 300]) and now.rate[:, 1] == approx([10, 10, 10])
    assert (now.waiting + now.kept).sum(axis=1) + now.on_arc.sum(axis=1) == approx([900, 900, 900])


def test_a_store_fills_and_drains():
    result = store_that_drains()
    assert (result.delivered, result.stored, result.total, result.left) == (200, 0, 200, 0)
    assert result.at([10, 15, 30, 50]).kept[:, 1] == approx([100, 200, 100, 0])
    assert result.arrivals.set_index("minute")["stored"][[5, 15, 20, 30, 40]].tolist() == [0, 200, 200, 100, 0]


def test_the_words_claim_nothing_that_only_a_timetable_can():
    result = queue_at_the_bridge()
    assert sentences.answer(result).endswith("everyone is safe after 1 h 45 min, and nine in ten after 1 h 36 min.")
    assert sentences.caveats(result) == [
        "Some queue on the way: up to 600 people at School (0:05 – 1:35).",
        "It assumes that everyone leaves at once.",
    ]


@pytest.mark.parametrize(
    ("result", "minute", "state"),
    [
        (queue_at_the_bridge(), 35, "0 waiting · 700 on the way · 200 safe"),
        (store_that_drains(), 30, "0 waiting · 100 on the way · 100 arrived"),
    ],
)
def test_the_film_and_the_arrivals_chart(result, minute, state):
    reel = json.loads(gzip.decompress(film(result, 900, 300, lambda share: None).reel))
    assert reel["stills"][minute]["state"] == state
    [line] = arrivals_figure(result, None, None, 600, 300).data
    assert (line.x[-1], line.y[-1]) == (result.finish, result.total)


def test_the_downloads():
    document = one_bridge().to_dict()
    for i, node in enumerate(document["nodes"]):
        node |= {"x": 15.6012 + i / 100, "y": 48.4123}
    result = queue_at_the_bridge(solver.Network.from_dict(document))
    assert "Town,900,0:00 – 0:30,30 a minute,Camp,Town → School → Camp,0:15 – 1:45" in files.csv(result).decode()
    book = CalamineWorkbook.from_filelike(io.BytesIO(files.workbook(result)))
    summary = dict(book.get_sheet_by_name("Summary").to_python())
    assert summary["finish"] == 105 and "step" not in summary and "Queues" in book.sheet_names
    roads = json.loads(timed_geojson(result))["features"][:2]
    assert [road["properties"]["peak_per_minute"] for road in roads] == [30, 10]


@pytest.mark.parametrize("result", [queue_at_the_bridge(), store_that_drains()])
def test_the_report(result):
    timing = Timing(result, None, None, *departure_table.overview(result))
    assert timing.headline == sentences.answer(result) and set(timing.figures(600)) == {"arrivals", "departures"}
    assert [row[0] for row in timing.listing().rows] == [f"{result.total:g}"]


def test_the_result_imports_no_kind_of_answer():
    sources = Path(solver.timing.result.__file__).parent.glob("*.py")
    nodes = [node for source in sources for node in ast.walk(ast.parse(source.read_text(encoding="utf-8")))]
    imported = [node.module.split(".") for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {".".join(name[2:3]) for name in imported if name[:2] == ["solver", "timing"]} == {"result", "tolerances"}
