"""Takes the canvas's edits and the map's picks in order, each exactly once, however often the browser repeats them.

The browser numbers them and sends all that are not yet confirmed, so a rerun that is cut short loses none.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from dashboard.screens.network import operations, times
from dashboard.session.workspace import Workspace
from solver import NetworkError

_WRITTEN_ESTIMATE = re.compile(r'^"[A-Z]+\([^"]*"')


def sentence(message: str) -> str:
    return message[:1].upper() + message[1:]


@dataclass
class Inbox:
    client: str = ""  # one load of the page
    done: int = 0
    refusals: list[dict[str, Any]] = field(default_factory=list)
    former: dict[int, operations.FormerRoles] = field(default_factory=dict)  # by draft
    unfinished: tuple[object, int] | None = None  # the typing that a pause made a step of, and the revision after it

    def unread(self, client: str, sent: list[Any]) -> Iterator[dict[str, Any]]:
        """Each counts as done once it is handed out."""
        if client != self.client:
            self.client, self.done, self.refusals = client, 0, []
        for item in sent:
            if isinstance(item, dict) and isinstance(number := item.get("number"), int) and number > self.done:
                self.done = number
                yield item

    def receive(self, work: Workspace, client: str, edits: list[Any]) -> None:
        unconfirmed = [edit.get("number") for edit in edits if isinstance(edit, dict)]
        with work.lock:
            self.refusals = [refusal for refusal in self.refusals if refusal["number"] in unconfirmed]
            for edit in self.unread(client, edits):
                self._apply(work, edit)

    def _apply(self, work: Workspace, edit: dict[str, Any]) -> None:
        try:
            if edit.get("do") == "undo":
                work.undo()
            elif edit.get("do") == "redo":
                work.redo()
            else:
                self._change(work, edit)
        except NetworkError as error:
            problem = error.problems[0]
            box = problem.index if problem.table == "boxes" else None
            message = times.explained(problem)
            if isinstance(edit.get("value"), dict):  # typed in boxes, so the file's spelling would be news to the user
                message = _WRITTEN_ESTIMATE.sub("this estimate", message).replace(" and lie between 0 and 1", "")
            self.refusals.append({"number": edit["number"], "message": sentence(message), "box": box})

    def _change(self, work: Workspace, edit: dict[str, Any]) -> None:
        """When typing goes on after a pause, the half-typed value is taken back, even if the whole is refused."""
        typing = self.client, edit.get("typing")
        if edit.get("typing") and self.unfinished == (typing, work.revision):
            work.undo()
            work.future.clear()
        before = work.revision
        work.change(*operations.apply(work.network, edit, self.former.setdefault(work.present.draft, {})))
        self.unfinished = (typing, work.revision) if work.revision != before else None
