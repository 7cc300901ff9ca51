import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import solver
from benchmarks.roads import road_network
from dashboard import launcher, samples
from dashboard.report import sources
from dashboard.report.contents import gather
from dashboard.report.page import render
from dashboard.samples import APP_FOLDER
from tests.networks import network, one_bridge
from tests.route_networks import two_exits

PAPER = str(APP_FOLDER / "sample_networks" / "paper-example.json")


def words(page):
    return " ".join(re.sub("<[^>]*>", " ", page[page.index("<main>") : page.index("</main>")]).split())


def report(example, beta=0.7):
    return words(render(gather(solver.solve(example, beta))))


def test_every_part_is_there(paper):
    text = report(paper)
    for part in (
        "At 70% confidence, 7.2 units can leave: 6 reach the destination and 1.2 wait in storage.",
        "The total that can leave is held to 7.2 units by 1 → 2 and 1 → 3.",
        "Widening 3 → 4 by 1 unit helps most",
        "Losing 1 → 2 hurts most",
        "the total with storage is 8.25 units. Without storage it is 6.36 units.",
        "50% 6.4 1.6 8 88.4 6.4 80.4",
        "4.4 4 (sink) 1 → 2 → 4 16 70.4",
        "The most that any store keeps is 1.98 units, at 3.",
        "1 → 2 Z(4, 5, 6) 4.6 10 4.6",
        "a degree of belief, not a probability",
        "There is one planning period",
    ):
        assert part in text


@pytest.mark.parametrize(
    ("nodes", "arcs", "said"),
    [
        ({"s": {}, "t": {}}, [], "no route leads from a source to a sink"),
        ({}, [("s", "t", "N(1, 9)")], "the estimate falls below 0"),
        ({"a": {"storage": 9}}, [("s", "a", 5, 1, {"minimum": 4}), ("a", "t", 1)], "A dash means that no plan exists."),
        ({}, [("s", "a", "unlimited"), ("t", "a", 2, 1, {"two_way": True})], "2 backwards"),
    ],
)
def test_networks_with_little_to_say(nodes, arcs, said):
    assert said in report(network(nodes, arcs), 0.99)


def test_a_large_network_gets_excerpts_that_say_so():
    roads = solver.Network.from_dict(road_network(600))
    text = report(roads)
    assert f"15 of {len(roads.arcs)} arcs: the busiest." in text
    assert len(text) < 15_000


def test_the_command_works_in_a_checkout_and_without_streamlit(tmp_path):
    arguments = ["report", PAPER, "--beta", "0.5", "--widen", "2", "--before", PAPER, "-o", tmp_path / "out.html"]
    (tmp_path / "streamlit.py").write_text("raise ImportError")
    done = subprocess.run(
        [sys.executable, "-m", "solver", *arguments],
        cwd=APP_FOLDER,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    text = words((tmp_path / "out.html").read_text("utf-8"))
    assert all(part in text for part in ("At 50% confidence, 8 units", "by 2 units helps most", "do not differ"))


@pytest.mark.parametrize(("name", "said"), [("out.pdf", "must end in .html"), ("missing/out.html", "No such file")])
def test_a_file_that_cannot_be_written_is_refused(tmp_path, capsys, name, said):
    assert launcher.main(["report", PAPER, "--beta", "0.7", "-o", str(tmp_path / name)]) == 2
    assert said in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_the_flood_with_even_shares_and_a_page_for_each_source():
    flood = replace(samples.sample("flood-evacuation"), credit="© <b>Surveyors</b>")
    text = words(render(gather(solver.solve(flood, 0.7, fair="sources")), by_source=True, doubts=["Is it so?"]))
    for part in (
        "Check: Is it so? At 70% confidence, 2,640 of 3,600 people get out",
        "960 are left behind, most in Riverside.",
        "© &lt;b&gt;Surveyors",
        "Riverside 1,900 1,393 506.7 73.3% 62.1%",
        "Everyone gets out in one hour only with up to 20.5% confidence.",
        "1,247 of 1,700 people get out in one hour. 453 are left behind.",
        "450 High School (shelter) Willow Lane",
    ):
        assert part in text
    assert re.findall(r"\b(?:arcs?|nodes?|sources?|sinks?|stores?|storage)\b", text, re.IGNORECASE) == []


def test_a_sources_page_never_rounds_away_who_is_left():
    nodes = {"s": {"supply": 10}, "u": {"role": "source", "supply": "L(1, 9)"}}
    town = network(nodes, [("s", "t", 9.8), ("u", "t", 9)], purpose="evacuation", unit="people")
    assert [(page.answer, page.warning) for page in sources.pages(solver.solve(town, 0.75))] == [
        ("9 of 10 people get out.", "1 is left behind."),
        ("3 people get out.", "The number is an estimate, and may be as high as 7 people."),
    ]


def test_the_timetable_is_there_and_on_each_sources_page():
    contents = gather(solver.solve(one_bridge(purpose="evacuation"), 0.5), deadline=60, answer="best")
    whole, _, own_page = words(render(contents, by_source=True)).partition("Town, over time (timetable: at best)")
    assert "Time At 50% confidence, plan on 1 h 32 min if nobody directs the traffic" in whole
    assert "At 50% confidence, 250 of 900 people cannot get through within the 1 h available." in whole
    for part in (whole, own_page):
        assert "450 0:00 – 0:45 10 a minute Camp Town → School → Camp 0:15 – 1:00" in part and "best case" in part
    assert "No timetable could be made. There is no limit." in report(one_bridge("unlimited"))


def test_the_report_follows_the_storage_and_the_amount_and_lists_the_posts():
    text = words(render(gather(solver.solve(two_exits(purpose="evacuation"), 0.5), storage=False, amount=700)))
    assert "without shelters, plan on 2 h 5 min" in text and "Routes: nobody directs" in text
    assert "P1 South Send traffic along the road to Far, not the road to Square. Saves 57 min" in text
    assert "With shelters, 700 people can be moved at every confidence." in text


def test_both_ways_to_close_the_gap_are_there_with_what_they_leave(paper):
    example = network({"s": {"supply": 9}}, [("s", "t", 2), ("t", "s", 3)], purpose="evacuation", unit="people")
    text = report(example)
    assert "Close the gap Widen s → t by 7 people, and everyone gets out. Or instead, reverse t → s" in text
    assert "Even so, 4 are left behind." in text and "s → t +7 2 9" in text and "t → s 3 3" in text
    assert "close the gap" not in report(paper).lower()
