from dashboard.screens.network.inbox import Inbox
from dashboard.session.workspace import Work, Workspace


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
