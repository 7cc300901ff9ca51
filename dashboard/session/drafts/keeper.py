"""The server's half of the hidden component on every screen. `keeper.js` is the browser's half.

A new session asks for the tab's draft and draws nothing until the answer comes, so the default sample can neither
flash nor overwrite it. From then on every run sends the settings and a digest, and large networks only when they
change. The browser answers only when something that the server said is out of date.
"""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard import samples
from dashboard.session import share, uploads, workspace
from dashboard.session.drafts import record
from dashboard.session.settings import Settings
from dashboard.style import assets, literal
from solver import NetworkError

_KEY = "draft_keeper"
_WIDTHS = range(200, 10_001)
_SMALL = 500  # nodes and arcs: sending these every time is cheaper than a rerun to ask for them
_LOSSES = {"undo": "the earlier steps to undo", "upload": "the files that were waiting on Upload"}
_component = assets.component("draft_keeper", Path(__file__).parent, "storage.js", "keeper.js")


@dataclass
class Keeper:
    session: str = field(default_factory=lambda: secrets.token_hex(8))
    ready: bool = False
    asked: int = 0
    unanswered: bool = False  # the user went on without the draft, which must then be left alone
    unreadable: bool = False
    trouble: str = ""  # why the browser cannot keep the draft: "full" or "blocked"
    last: str = ""  # the digest of all the work, when it was last sent
    changes: int = 0  # since the work was found
    sent: str = ""
    packed: dict[Any, str] = field(default_factory=dict)


def current() -> Keeper:
    # Without an address there is no browser to ask, as under AppTest.
    return workspace.remembered("keeper", lambda: Keeper(ready=not st.context.url))


def listen(work: workspace.Workspace) -> bool:
    """Take in the browser's report and any link. Returns whether the screen can be drawn."""
    keeper = current()
    report = (workspace.widget_value(_KEY) or {}).get("report")
    if isinstance(report, dict) and report.get("session") == keeper.session:
        if isinstance(width := report.get("width"), int) and width in _WIDTHS:
            work.width = width
        keeper.trouble = report["trouble"] if report.get("trouble") in ("full", "blocked") else ""
        if report.get("missing"):
            keeper.sent = ""
        if not keeper.ready and "draft" in report:
            _restore(keeper, work, report["draft"])
            _tell_of_losses(work, report.get("lost"))
    if keeper.ready:
        share.open_link(work)
    return keeper.ready


def _restore(keeper: Keeper, work: workspace.Workspace, text: object) -> None:
    if isinstance(text, str):
        try:
            draft = record.read(text)
        except NetworkError as error:
            keeper.unreadable = True
            work.notices.append(
                f"The draft in this browser could not be opened. {error}\n"
                "It has been kept: you will find it under Open on the Network screen."
            )
        else:
            work.resume(draft.work, draft.past)
            keeper.sent = record.digest(work.whole, record.outline(work)[1])
    keeper.last = summary(work)
    keeper.ready = True


def _on_the_server_only(work: workspace.Workspace) -> list[str]:
    upload = uploads.current()
    held = {"undo": len(work.past) > len(record.kept_steps(work)), "upload": upload.files and not upload.used}
    return [name for name in held if held[name]]


def _tell_of_losses(work: workspace.Workspace, lost: object) -> None:
    if gone := [words for name, words in _LOSSES.items() if isinstance(lost, list) and name in lost]:
        work.notices.append(
            "Stowflow was restarted, or this tab was away for long. Your network is back from this browser's draft, "
            f"but {' and '.join(gone)} are gone."
        )


def ask() -> None:
    keeper = current()
    keeper.asked += 1  # new data makes the browser answer again, should an answer have been lost
    _mount(_KEY, {"session": keeper.session, "asked": keeper.asked})


def go_on_without() -> None:
    keeper = current()
    keeper.ready = keeper.unanswered = True


def summary(work: workspace.Workspace) -> str:
    return record.digest(work.whole, work.settings.written())


def save(work: workspace.Workspace, again: bool = False) -> None:
    """`again` is a second call in one run, for what the screen itself has changed."""
    keeper = current()
    if keeper.unanswered:
        return
    (outline, earlier), now = record.outline(work), summary(work)
    digest = record.digest(work.whole, earlier)
    keeper.changes += now != keeper.last
    keeper.last = now
    known = digest == keeper.sent and len(work.whole.nodes) + len(work.whole.arcs) > _SMALL
    data = {
        "session": keeper.session,
        "reports": not again,
        "width": work.width,
        "trouble": keeper.trouble,
        "unreadable": keeper.unreadable,
        "changes": keeper.changes,
        "number": work.present.draft,
        "own": work.settings != Settings(work.settings.beta) or not samples.is_given(work.whole),
        "draft": outline | {"summary": now},
        "digest": digest,
        "last": literal.shortened(work.past[-1].action, 60) if work.past else None,
        "losable": _on_the_server_only(work),
        "content": None if known else record.content(work.whole, earlier, keeper.packed),
    }
    _mount(f"{_KEY}_again" if again else _KEY, data)
    keeper.sent = digest


def _mount(key: str, data: dict[str, Any]) -> None:
    _component(key=key, data=data, on_report_change=lambda: None)
