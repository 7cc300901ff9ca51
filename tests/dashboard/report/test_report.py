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
from solver.cautious import cautious_plan
from solver.network.editing import edited
from tests.networks import network, one_bridge
from tests.route_networks import two_exits
from tests.stock_networks import tank

PAPER = str(APP_FOLDER / "sample_networks" / "paper-example.json")


def words(page):
    return " ".join(re.sub("<[^>]*>", " ", page[page.index("<main>") : page.index("</main>")]).split()).replace(
        "&#34;", '"'
    )


def report(example, beta=0.7):
    return words(render(gather(example, beta)))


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


def test_the_flood_leads_with_its_time_and_has_its_even_shares_in_an_appendix():
    flood = replace(samples.sample("flood-evacuation"), credit="© <b>Surveyors</b>", scenarios=(), projects=())
    text = words(render(gather(flood, 0.7, solver.solve(flood, 0.7, fair="sources")), doubts=["Is it so?"]))
    main, _, appendix = text.partition("Appendix: the plan for one period")
    assert "Check: Is it so? At 70% confidence, 35 of 3,600 people are cut off if nobody directs" in main
    assert "© &lt;b&gt;Surveyors" in main and "in one hour" not in main
    for part in (
        "At 70% confidence, 2,640 of 3,600 people get out",
        "960 are left behind, most in Riverside.",
        "Everyone gets out in one hour only with up to 20.5% confidence.",
    ):
        assert part in appendix
    assert re.findall(r"\b(?:arcs?|nodes?|sources?|sinks?|stores?|storage)\b", text, re.IGNORECASE) == []


def first_page(page):
    return words(page[: page.index("</section>")] + "</main>")


def test_the_first_page_has_the_answer_the_worst_scenario_the_recommendation_and_the_assumptions():
    scenarios = [{"name": "Snow", "scale": {"capacity": 0.5}}, {"name": "Lost", "arcs": [{"id": "gone", "time": 1}]}]
    projects = [{"name": "Wider", "cost": 5, "scale": {"capacity": 2}}, {"name": "Dear", "cost": 50, "posts": 1}]
    town = one_bridge(purpose="evacuation", scenarios=scenarios, projects=projects)
    page = render(gather(town, 0.5, budget=10), by_source=True)
    first, text = first_page(page), words(page)
    assert "plan on 1 h 32 min" in first and 'the worst of 3 cases is "Snow"' in first
    assert 'For a budget of 10, the best choice is "Wider"' in first and "everyone leaves at once" in first
    assert 'There is no arc "gone"' in text or 'There is no road "gone"' in text
    assert "in one hour" not in text and "Travel cost" not in text and "one or the other" not in text
    assert text.count("How many Leave") == 2  # in the section, and on the town's own page


def test_a_report_on_supplies_needs_no_source_and_leaves_out_what_has_nothing_to_say():
    page = render(gather(edited(tank(), {0: {"role": None, "supply": None}}), 0.7))
    first, text = first_page(page), words(page)
    assert "all demand is met for 9 hours" in first and "Pressures are not modelled" in first
    assert all(part in text for part in ("Who runs short", "What is in stock", "What to send", "Method and limits"))
    assert not any(part in text for part in ("depends on confidence", "Worst scenario", "The projects", "Tried 0"))


def test_a_plan_that_no_confidence_changes_has_no_table_of_confidences():
    text = report(network({}, [("s", "t", 2)]))
    assert "depends on confidence" not in text and "Tried 0" not in text


def test_a_sources_page_never_rounds_away_who_is_left():
    nodes = {"s": {"supply": 10}, "u": {"role": "source", "supply": "L(1, 9)"}}
    town = network(nodes, [("s", "t", 9.8), ("u", "t", 9)], purpose="evacuation", unit="people")
    assert [(page.answer, page.warning) for page in sources.pages(cautious_plan(town, 0.75))] == [
        ("9 of 10 people get out.", "1 is left behind."),
        ("7 people get out.", "The number here is an estimate, and counts as 7 people."),
    ]


def test_the_timetable_is_there_and_on_each_sources_page():
    contents = gather(one_bridge(purpose="evacuation"), 0.5, deadline=60, answer="best")
    whole, _, own_page = words(render(contents, by_source=True)).partition("Timetable: at best ·")
    assert "At 50% confidence, plan on 1 h 32 min if nobody directs the traffic" in whole
    assert "At 50% confidence, 250 of 900 people cannot get through within the 1 h available." in whole
    for part in (whole, own_page):
        assert "450 0:00 – 0:45 10 a minute Camp Town → School → Camp 0:15 – 1:00" in part and "best case" in part
    assert "No timetable could be made. There is no limit." in report(one_bridge("unlimited"))


def test_the_report_follows_the_storage_and_the_amount_and_lists_the_posts():
    text = words(
        render(
            gather((town := two_exits(purpose="evacuation")), 0.5, solver.solve(town, 0.5), storage=False, amount=700)
        )
    )
    assert "without shelters, plan on 2 h 5 min" in text and "Routes: nobody directs" in text
    assert "P1 South Send traffic along the road to Far, not the road to Square. Saves 57 min" in text
    assert "With shelters, 700 people can be moved at every confidence." in text


def test_both_ways_to_close_the_gap_are_there_with_what_they_leave(paper):
    example = network({"s": {"supply": 9}}, [("s", "t", 2), ("t", "s", 3)], purpose="evacuation", unit="people")
    text = report(example)
    assert "Close the gap Widen s → t by 7 people, and everyone gets out. Or instead, reverse t → s" in text
    assert "Even so, 4 are left behind." in text and "s → t +7 2 9" in text and "t → s 3 3" in text
    assert "close the gap" not in report(paper).lower()


def test_the_first_page_names_a_loss_that_cuts_people_off_and_posts_that_beat_the_projects():
    def first(factor):
        town = two_exits().to_dict() | {"projects": [{"name": "Wider", "cost": 5, "scale": {"capacity": factor}}]}
        return first_page(render(gather(solver.Network.from_dict(town | {"purpose": "evacuation"}), 0.5, budget=5)))

    slight, great = first(1.1), first(10)
    assert "needs nothing built, and does more: with 1 post" in slight and "nothing built" not in great
    assert "Weakest point If Square → Near is lost, 600 people are cut off" in slight


def test_a_remedy_is_recommended_before_wishing_the_outage_away_and_the_speed_in_pipes_is_stated():
    network = tank(main={"reopens": 1140}, pipe_speed=2)
    first = first_page(render(gather(network, 0.7, store=500)))
    assert "was not weighed: Hold 500 m³ more" in first and "at a speed of 2 m/s" in first
