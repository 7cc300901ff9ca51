"""One user's work, with its undo history. The only module that touches session state."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from dashboard import samples
from dashboard.session.settings import WORDS, Settings
from solver import Network, NetworkError
from solver.network.scenario_edits import with_scenario_edited
from solver.network.scenarios import position_of

T = TypeVar("T")

_MOST_UNDO_STEPS = 100  # of edits, and as many of settings
_MOST_UNDO_ARCS = 1_000_000  # so that a history of whole cities cannot fill the server
_ONE_MOVEMENT = 1.0  # seconds within which the confidence's moves are one step


class Work(NamedTuple):
    """What Undo, a draft, a link and Open each move as a whole."""

    network: Network
    settings: Settings = Settings()
    draft: int = 0  # the same through all edits; each network that is opened has the next

    def shown(self) -> Network:
        """As the chosen scenario has it, if that can be used."""
        if self.settings.scenario is not None:
            with suppress(NetworkError):
                return self.network.scenario(self.settings.scenario)
        return self.network


class Step(NamedTuple):
    """What Undo or Redo would bring back. `action` is plain text, such as "add Camp"."""

    work: Work
    action: str


@dataclass(eq=False)
class Workspace:
    present: Work
    revision: int = 0  # rises whenever `present` changes, by undo and redo too
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    width: int = 1000  # of the main content area in pixels, once the browser has reported it
    notices: list[str] = field(default_factory=list)  # plain text that the frame shows until it is dismissed
    memory: dict[str, Any] = field(default_factory=dict)  # see `remembered`
    # Streamlit starts the next run while the one that it has cut short may still be at work.
    lock: threading.RLock = field(default_factory=threading.RLock)
    _drafts: int = 0
    _moved: tuple[int, float] = (-1, 0.0)  # the revision and the time of the confidence's last move
    _shown: tuple[Network, str | None, Network] | None = None  # the whole, the scenario's name, and what they give

    @property
    def whole(self) -> Network:
        """What is saved: the base case, with its scenarios and projects."""
        return self.present.network

    @property
    def network(self) -> Network:
        """What the screens show and edit: the chosen scenario, or else the whole."""
        present, known = self.present, self._shown
        if not known or known[0] is not present.network or known[1] != present.settings.scenario:
            known = self._shown = present.network, present.settings.scenario, present.shown()
        return known[2]

    @property
    def scenario(self) -> int | None:
        """The position of the scenario on show."""
        return None if self.network is self.whole else position_of(self.whole, self.settings.scenario or "")

    @property
    def settings(self) -> Settings:
        return self.present.settings

    def once(self, action: Callable[[], object]) -> Callable[[], None]:
        """The action, for the present revision only. The second half of a double click finds another."""
        revision = self.revision

        def act() -> None:
            with self.lock:
                if self.revision == revision:
                    action()

        return act

    def change(self, network: Network, action: str, **settings: Any) -> None:
        """Edit the network, as one step that can be undone. `action` is plain text, such as "add Camp"."""
        with self.lock:
            if (position := self.scenario) is not None:
                network = self.whole if network == self.network else with_scenario_edited(self.whole, position, network)
            self.change_whole(network, action, **settings)

    def change_whole(self, network: Network, action: str, **settings: Any) -> None:
        """As `change`, whichever scenario is on show."""
        network = self.whole if network == self.whole else network
        self._step_to(Work(network, replace(self.settings, **settings), self.present.draft), action)

    def adjust(self, name: str, value: object) -> None:
        """Change one of the settings, as a step. An edit that was undone can still be redone, and compared."""
        if value == getattr(self.settings, name):
            return
        undone = self.edits([step for step in self.future if step.work.draft == self.present.draft])
        if name == "beta" and self._moved[0] == self.revision and time.monotonic() < self._moved[1] + _ONE_MOVEMENT:
            self.undo()
        before = self.revision
        self.change_whole(self.whole, f"change the {WORDS[name]}", **{name: value})
        self.future = [Step(work._replace(settings=self.settings), action) for (work, action), _ in reversed(undone)]
        if name == "beta" and self.revision != before:
            self._moved = self.revision, time.monotonic()

    def note(self, **settings: Any) -> None:
        """Keep settings in the draft, without a step to undo."""
        with self.lock:
            self._show(self.present._replace(settings=replace(self.settings, **settings)))

    def open(self, network: Network, name: str, settings: Settings | None = None) -> None:
        """Put other work in this one's place, as one step. Without `settings`, only the confidence comes along."""
        if network != self.whole or settings not in (None, self.settings):
            self._drafts += 1
            self._step_to(Work(network, settings or Settings(self.settings.beta), self._drafts), f"open {name}")

    def resume(self, work: Work, past: Sequence[Step] = ()) -> None:
        """Take up earlier work. Unlike `open`, this is no step to undo."""
        self.past, self.future = list(past), []
        self._show(work)

    def vacate(self) -> None:
        """Give back all that this user takes up. The browser's draft brings the work back."""
        self.memory, self._shown = {}, None
        self.resume(Work(samples.sample(samples.FIRST)))

    def undo(self) -> None:
        self._move(self.past, self.future)

    def redo(self) -> None:
        self._move(self.future, self.past)

    def edits(self, steps: Sequence[Step]) -> list[tuple[Step, int]]:
        """Of the past or the future, the steps that change the network, with their positions. The nearest is first."""
        nearer = [*(step.work for step in steps[1:]), self.present]
        return [(step, i) for i, step in enumerate(steps) if step.work.network is not nearer[i].network][::-1]

    def _step_to(self, work: Work, action: str) -> None:
        with self.lock:
            if work != self.present:
                self.past.append(Step(self.present, action))
                self.future = []
                self._show(work)
                self._forget_oldest()

    def _forget_oldest(self) -> None:
        edits, arcs = self.edits(self.past), 0
        for count, (step, position) in enumerate(edits):
            if count and (count == _MOST_UNDO_STEPS or (arcs := arcs + len(step.work.network.arcs)) > _MOST_UNDO_ARCS):
                del self.past[: position + 1]
                return
        if len(self.past) - len(edits) > _MOST_UNDO_STEPS:
            del self.past[min(set(range(len(self.past))) - {position for _, position in edits})]

    def _move(self, origin: list[Step], target: list[Step]) -> None:
        with self.lock:
            if origin:
                work, action = origin.pop()
                target.append(Step(self.present, action))
                self._show(work)

    def _show(self, work: Work) -> None:
        self.present = work
        self.revision += 1


def current() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(Work(samples.sample(samples.FIRST)))
    return st.session_state["workspace"]


def remembered(key: str, make: Callable[[], T]) -> T:
    """This user's object under `key`, made on first use. A screen keeps its own state in one mutable object."""
    memory = current().memory
    if key not in memory:
        memory[key] = make()
    return memory[key]


def widget_value(key: str, default: Any = None) -> Any:
    return st.session_state.get(key, default)


def set_widget(key: str, value: object) -> None:
    """Allowed in a callback, or before the widget is drawn."""
    st.session_state[key] = value


def beta() -> float:
    return current().settings.beta


def rule() -> str:
    return current().settings.rule
