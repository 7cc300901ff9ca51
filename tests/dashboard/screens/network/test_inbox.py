from dashboard.screens.network.inbox import Inbox
from dashboard.session.workspace import Work, Workspace
from tests.networks import network


def new_arc(number):
    return {"number": number, "do": "add_arc", "from": "1", "to": "4"}


def test_a_repeated_edit_counts_once(paper):
    work, inbox = Workspace(Work(paper)), Inbox()
    for edits in ([new_arc(1)], [new_arc(1), new_arc(2)], [new_arc(2)], [new_arc(2), {"number": 3, "do": "undo"}]):
        inbox.receive(work, "tab", edits)
    assert (len(work.network.arcs), len(work.future), inbox.done) == (6, 1, 3)


def test_a_reloaded_page_numbers_its_edits_afresh(paper):
    work, inbox = Workspace(Work(paper)), Inbox()
    inbox.receive(work, "before", [new_arc(1)])
    inbox.receive(work, "after", [new_arc(1)])
    assert len(work.network.arcs) == 7


def test_a_refusal_stops_no_later_edit_and_stays_until_the_browser_has_it(paper):
    work, inbox = Workspace(Work(paper)), Inbox()
    value = {"kind": "zigzag", "boxes": ["9", "5", "6"]}
    wrong = {"number": 1, "do": "set", "arc": ["1", "2", 0], "field": "capacity", "value": value}
    for _ in range(2):
        inbox.receive(work, "tab", [wrong, new_arc(2)])
        message = "This estimate is out of order. Its values must go from the lowest to the highest."
        assert inbox.refusals == [{"number": 1, "message": message, "box": None}]
    assert [action for _, action in work.past] == ["connect 1 to 4"]
    inbox.receive(work, "tab", [])
    assert inbox.refusals == []


def typed(number, text, typing):
    value = {"kind": "fixed", "boxes": [text]}
    return {"number": number, "do": "set", "arc": ["2", "4", 0], "field": "capacity", "value": value, "typing": typing}


def test_typing_that_goes_on_after_a_pause_is_one_step_or_none(paper):
    work, inbox = Workspace(Work(paper)), Inbox()
    inbox.receive(work, "tab", [typed(1, "2", 1), typed(2, "2,500", 1)])
    assert (work.network.arc_record(3)["capacity"], len(work.past)) == (2500, 1)
    inbox.receive(work, "tab", [typed(3, "7", 3), typed(4, "7?", 3), typed(5, "7??", 3)])
    assert (work.network.arc_record(3)["capacity"], len(work.past), work.future) == (2500, 1, [])


def test_a_role_that_is_changed_back_brings_its_amounts_back():
    start = network({"a": {"storage": "L(4, 6)", "storage_cost": 2, "priority": 1}}, [("s", "a", 1)])
    work, inbox = Workspace(Work(start)), Inbox()
    steps = [("a", "role", "sink"), ("a", "demand", "9"), ("a", "id", "b"), ("b", "role", "source")]
    steps += [("b", "role", "junction"), ("b", "role", "sink")]
    for number, (node, field, value) in enumerate(steps, 1):
        inbox.receive(work, "tab", [{"number": number, "do": "set", "node": node, "field": field, "value": value}])
    assert work.network.nodes.record(1)["demand"] == 9
    work.undo()
    assert work.network.nodes.record(1).items() >= (start.nodes.record(1) | {"id": "b"}).items()
