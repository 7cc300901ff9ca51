"""What advice and projects are called, and what is said to hold an answer back."""

from solver.network.changes import as_edit
from solver.network.editing import edited
from solver.network.outages import intact
from solver.studies.advice import advise
from solver.studies.limits import find_limits
from solver.words.improve.changes import summary
from solver.words.studies import advice
from tests.networks import network
from tests.stock_networks import tank


def test_a_place_that_no_route_reaches_is_what_holds_supplies_back():
    backwards = edited(intact(tank()), arcs={2: {"from": "Clinic", "to": "Tank"}})
    assert advice.holds_back(find_limits(backwards, 0.7))[0].startswith("No route leads from a source or a stock to")


def test_a_pipe_that_is_named_by_a_number_has_its_noun():
    [option] = advise(tank(main={"name": "60"}), 0.7, "protect").options
    assert (advice.action(option), advice.short_title(option)) == (
        "keep pipe 60 (Well → Tank) open",
        "Keep pipe 60 open",
    )


def test_a_title_names_fewer_roads_before_it_is_cut_off():
    names = {i: {"name": f"The long main of the {side} side"} for i, side in enumerate(("north", "east", "west"))}
    [option] = advise(edited(tank(), arcs=names), 0.7, "protect").options
    title = advice.short_title(option._replace(arcs=(0, 1, 2)))
    assert title == "Keep The long main of the north side and 2 more open"


def test_a_road_whose_lanes_are_reversed_is_not_called_closed():
    road = network({}, [("s", "t", 5, 0, {"name": "Quay"}), ("t", "s", 5, 0, {"name": "Quay"})])
    one, both = (as_edit(road, arcs={i: {"capacity": 0} for i in arcs}) for arcs in ([1], [0, 1]))
    assert summary(one.changes, one.network) == "Quay: closed one way."
    assert summary(both.changes, both.network) == "Quay (2 stretches): closed."
