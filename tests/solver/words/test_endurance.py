import json
import re

import pytest

import solver
from solver.commands import build_parser, run
from solver.network.editing import edited
from solver.network.outages import intact
from solver.timing.stocks import steps
from solver.words.endurance import sentences, tables
from solver.words.endurance.sentences import Story
from solver.words.time import sentences as timetable_words
from solver.words.time.departure_table import departures_table, overview
from tests.stock_networks import tank


def story(network, **options):
    def solve(network, storage=True):
        return solver.endurance(network, 0.7, storage=storage, **options)

    return Story.of(solve(network), solve)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            tank(),
            "all demand is met for 18 hours. Town and Clinic are then short until hour 30, by 1,200 m³ in all. "
            "Without the tank it would be 6 hours.",
        ),
        (tank({"priority": 1}), "for 15 hours. Town is then short until hour 30"),
        (intact(tank()), "all demand is met for the whole 48 hours. Without the tank it would last as long."),
        (tank(main={"reopens": None}), "then short for the rest of the 48 hours, by 3,000 m³"),
        (tank(main={"closes": 0}), "for 9 hours.*Without the tank it would fall short from the start."),
        (tank({"stock": 10}, {"reopens": 8640}, horizon=14400), "until the end of day 6"),
        (
            edited(tank(), arcs={2: {"capacity": 240}}),
            "fall short from the start. Clinic runs short first, then Town. Shortages go on to the end of the 48 hours",
        ),
        (edited(tank(), {2: {"demand": 0}, 3: {"demand": 0}}), "nothing is needed in these 48 hours"),
    ],
)
def test_the_headline(network, words):
    assert re.search(f"^At 70% confidence, .*{words}", sentences.headline(story(network)))


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (edited(tank(), {0: {"supply": 1200}}), "In one day the supply is 1,200 m³, and the demand 2,400."),
        (edited(tank(), {0: {"supply": 1200}}), "Even with nothing out of service it falls short, after 18 hours"),
        (
            edited(tank(), arcs={2: {"from": "Clinic", "to": "Tank"}}),
            "No route leads from a source or a stock to Clinic",
        ),
        (edited(tank(), arcs={2: {"time": 120}}), "Clinic has no stock, and nothing is on its way at the start."),
    ],
)
def test_the_reasons(network, words):
    assert words in " ".join(sentences.reasons(story(network)))


def test_an_outage_alone_needs_no_reason_and_raises_no_doubt():
    told = story(tank(pipe_speed="Z(2, 3, 4)"))
    assert (sentences.reasons(told), sentences.doubt(told), sentences.notices(told.run)) == ([], "", [])


def test_mains_that_fall_short_intact_raise_a_doubt_about_their_speed():
    narrow = edited(tank(pipe_speed="Z(2, 3, 4)"), arcs={1: {"capacity": 100}})
    assert "the speed of Z(2, 3, 4) m/s" in sentences.doubt(story(narrow))


def test_longer_and_rounded_steps_are_told(monkeypatch):
    monkeypatch.setattr(steps, "LARGEST_SIZE", 100)
    longer, rounded = sentences.notices(story(tank(), step=60).run)
    assert "in steps of 4 hours" in longer and "rounded to the cautious side" in rounded


def test_the_dispatch_by_day_and_by_hour():
    found = story(tank()).run
    by_day, by_hour = (tables.dispatch_table(found, every) for every in tables.spell_lengths(found))
    assert [by_day.headers, *by_day.rows][:2] == [
        ["From", "To", "In all (m³)", "Day 1", "Day 2"],
        ["Well", "Tank", 3600, 900, 2700],
    ]
    assert dict(zip(by_hour.headers, by_hour.rows[0], strict=True)).items() >= {"Hour 5–6": 150, "Hour 6–7": 0}.items()


def test_a_timetable_never_says_that_all_demand_is_met():
    table = solver.timetable(intact(tank()), 0.7, deadline=4320)
    assert "one day's demand is delivered, once, within the 3 days" in timetable_words.answer(table)
    assert "It does not say how long supplies last." in timetable_words.caveats(table)[0]


def test_a_long_timetable_is_told_in_days():
    slow = edited(intact(tank()), {2: {"demand": 10}, 3: {"demand": 0}}, {1: {"capacity": 2}})
    [row] = departures_table(slow, overview(solver.timetable(slow, 0.7, storage=False))[1]).rows
    assert row[2:4] == ("day 1 0:00 – day 6 0:00", "2 a day")


def test_the_command(tmp_path, capsys):
    solver.save(tank(horizon=None), file := tmp_path / "tank.json")

    def command(*words):
        return run(build_parser("stowflow"), [*words, str(file), "--beta", "0.5"]), *capsys.readouterr()

    assert command("endurance")[0] == 2
    status, printed, _ = command("endurance", "--horizon", "2880")
    assert status == 0 and "Well is out from hour 6 to hour 30." in printed and "Pressures are not" in printed
    figures = json.loads(command("endurance", "--horizon", "2880", "--no-storage", "--json")[1])
    assert (figures["lasts"], figures["unmet"], figures["nodes"][0]["first_short"]) == (360, 2400, None)
    _, printed, notices = command("time")
    assert "use the endurance command" in printed and "does not count on Well → Tank reopening" in notices


def test_who_runs_short_is_told_as_the_headline_tells_it_and_not_thinned_by_a_long_horizon():
    table = tables.shortages_table(story(tank(horizon=7 * 1440)).run)
    town = dict(zip(table.headers, table.rows[0], strict=True))
    assert (town["Until"], town["Gets while short"]) == ("Hour 30", "0%")


def test_a_small_supply_is_not_blamed_for_what_the_outage_does():
    [reason] = sentences.reasons(story(edited(tank(), {0: {"supply": 2200}})))
    assert reason.startswith("With nothing out of service all demand would be met, though the stock runs down.")


def test_stock_outside_the_stores_is_told_apart():
    told = story(edited(tank({"stock": 10}), {0: {"stock": 50}}))
    assert "Without the tank at Tank it would be" in sentences.headline(told)
    assert any(line.startswith("Clinic can hold no more than") for line in sentences.small_print(told.run))
