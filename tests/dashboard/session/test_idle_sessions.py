from dataclasses import replace

import pytest

from dashboard.session import idle_sessions, workspace
from dashboard.session.drafts import keeper


@pytest.fixture
def visit(monkeypatch, paper):
    """A user edits the network at this minute, and is 18 nodes and arcs heavy. There is room for two who are away."""
    monkeypatch.setattr(idle_sessions, "_last_seen", idle_sessions.WeakKeyDictionary())
    monkeypatch.setattr(idle_sessions, "MOST_BYTES", 2 * 18 * idle_sessions._RECORD_BYTES)

    def visit(minute, has_draft=True):
        work = workspace.Workspace(
            workspace.Work(paper), memory={"keeper": keeper.Keeper(ready=True, unanswered=not has_draft)}
        )
        monkeypatch.setattr(workspace, "current", lambda: work)
        monkeypatch.setattr(idle_sessions.time, "monotonic", lambda: 60 * minute)
        with idle_sessions.present(work):
            work.change(replace(paper, name="Mine"), "rename")
        return work

    return visit


def test_those_away_longest_make_room_and_nobody_who_is_at_work(visit):
    users = [visit(minute) for minute in (0, 1, 2, 59, 59.5, 60)]
    assert [len(work.past) for work in users] == [0, 1, 1, 1, 1, 1]
    assert (users[0].memory, users[1].network.name) == ({}, "Mine")


def test_work_with_no_draft_is_never_given_up(visit):
    users = [visit(0, has_draft=False), *(visit(minute) for minute in (1, 2, 3, 60))]
    assert [len(work.past) for work in users] == [1, 0, 1, 1, 1]
