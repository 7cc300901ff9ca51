"""One user's work: the network with its undo history, and the settings. The only module that touches session state."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from dashboard import samples
from dashboard.style import glossary
from solver import Network, NetworkError
from solver.network.bounds import check_confidence
from solver.network.distributions import parse_number, plain_number
from solver.shortfall import SIDE

T = TypeVar("T")

CONFIDENCE_KEY = "confidence"  # the sidebar's slider, in percent
RULE_KEY = "rule"
FAIR_KEY = "fair"
MINUTES_KEY = "minutes"  # the time available, on the Time screen
TITLE_KEY, NOTE_KEY = "report_title", "report_note"
MOST_LETTERS = {TITLE_KEY: 120, NOTE_KEY: 2000}
_MOST_UNDO_STEPS = 100
_MOST_UNDO_ARCS = 1_000_000  # so that a history of whole cities cannot fill the server


class Options(NamedTuple):
    """The settings that a draft or a link may lack."""

    fair: str | None = None
    minutes: float | None = None

    def written(self) -> dict[str, Any]:
        minutes = None if self.minutes is None else plain_number(self.minutes)
        return {name: value for name, value in ((FAIR_KEY, self.fair), (MINUTES_KEY, minutes)) if value is not None}


class Step(NamedTuple):
    """What Undo or Redo would bring back. `action` is plain text, such as "add Camp"."""

    network: Network
    action: str


class Opening(Step):
    """A step between two different networks, and not between two states of one."""


@dataclass(eq=False)
class Workspace:
    network: Network
    revision: int = 0  # rises whenever `network` changes, by undo and redo too
    versions: dict[str, Network] = field(default_factory=dict)  # named copies to compare
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    width: int = 1000  # of the main content area in pixels, once the browser has reported it
    notices: list[str] = field(default_factory=list)  # plain text that the frame shows until it is dismissed
    settings: dict[str, Any] = field(default_factory=lambda: {CONFIDENCE_KEY: 70, RULE_KEY: "cheapest"})
    settings_suffix: str = ""
    edited: bool = False  # since the network was opened
    draft_number: int = 0  # rises when another network takes an edited one's place, so that its draft is kept
    memory: dict[str, Any] = field(default_factory=dict)  # see `remembered`

    def vacate(self) -> None:
        """Give back all that this user takes up. The browser's draft brings the work back."""
        self.past, self.future, self.versions, self.memory, self.draft_number = [], [], {}, {}, 0
        self._show(samples.sample(samples.FIRST))

    def resume(self, network: Network, versions: dict[str, Network]) -> None:
        """Take up earlier work. Unlike `change`, this is no step to undo."""
        self.versions, self.edited = versions, True
        self._show(network)

    def change(self, network: Network, action: str) -> None:
        """Edit the network, as one step that can be undone. `action` is plain text, such as "add Camp"."""
        if network != self.network:
            self.edited = True
            self._step_to(network, Step(self.network, action))

    def open(self, network: Network, name: str) -> None:
        """Put another network in this one's place, as one step that can be undone. An edited one keeps its draft."""
        if network != self.network:
            self.draft_number += self.edited
            self.edited = False
            self._step_to(network, Opening(self.network, f"open {name}"))

    def _step_to(self, network: Network, back: Step) -> None:
        self.past.append(back)
        self.future.clear()
        while len(self.past) > _MOST_UNDO_STEPS or sum(len(old.arcs) for old, _ in self.past[:-1]) > _MOST_UNDO_ARCS:
            del self.past[0]
        self._show(network)

    def undo(self) -> None:
        self._move(self.past, self.future)

    def redo(self) -> None:
        self._move(self.future, self.past)

    def _move(self, origin: list[Step], target: list[Step]) -> None:
        if origin:
            step = origin.pop()
            target.append(step._replace(network=self.network))
            self.draft_number += isinstance(step, Opening) and self.edited
            self.edited = True
            self._show(step.network)

    def _show(self, network: Network) -> None:
        self.network = network
        self.revision += 1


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


def current() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(samples.sample(samples.FIRST))
    return st.session_state["workspace"]


def setting_key(name: str) -> str:
    """The key of the widget for CONFIDENCE_KEY, RULE_KEY, MINUTES_KEY, TITLE_KEY or NOTE_KEY."""
    return name + current().settings_suffix


def _setting(name: str) -> Any:
    settings = current().settings
    settings[name] = widget_value(setting_key(name), settings.get(name))
    return settings[name]


def beta() -> float:
    return _setting(CONFIDENCE_KEY) / 100


def rule() -> str:
    return _setting(RULE_KEY)


def fair() -> str | None:
    """Among whom the user wants even shares: "sources" or "sinks"."""
    return current().settings.get(FAIR_KEY)


def set_fair(side: str | None) -> None:
    current().settings[FAIR_KEY] = side


def minutes() -> float | None:
    return _setting(MINUTES_KEY)


def options() -> Options:
    return Options(fair(), minutes())


def cover() -> dict[str, str]:
    """The report's title and note, where they have been typed. A draft keeps them, and a link does not."""
    return {key: text for key in MOST_LETTERS if (text := _setting(key))}


def width() -> int:
    """The width of the main content area in pixels."""
    return current().width


def checked_settings(beta: object, rule: object) -> tuple[float, str]:
    """The settings from a draft or a link."""
    if not isinstance(rule, str) or rule not in glossary.RULES:
        raise NetworkError("Its storage rule is not known.")
    return check_confidence(beta), rule


def checked_options(stored: Mapping[str, Any]) -> Options:
    """The options among the fields of a draft or a link."""
    side, available = stored.get(FAIR_KEY), stored.get(MINUTES_KEY)
    if side not in (None, *SIDE.values()):
        raise NetworkError("Its choice of even shares is not known.")
    try:
        available = None if available is None else parse_number(available)
    except ValueError:
        raise NetworkError("Its time available is not a number.") from None
    if available is not None and available < 0:
        raise NetworkError("Its time available is negative.")
    return Options(side, available)


def checked_cover(stored: Mapping[str, Any]) -> dict[str, str]:
    """Among the fields of a draft. What is not text is dropped: it is not worth losing the network for."""
    texts = {key: stored[key][:most] for key, most in MOST_LETTERS.items() if isinstance(stored.get(key), str)}
    return {key: text.encode("utf-8", "replace").decode() for key, text in texts.items()}


def set_settings(beta: float, rule: str, chosen: Options, typed: Mapping[str, str] | None = None) -> None:
    """Allowed in a callback, or before the sidebar is drawn.

    The widgets start afresh. A value set on the old ones would be lost if this run were cut short.
    """
    work = current()
    work.settings = {CONFIDENCE_KEY: min(99, max(1, round(beta * 100))), RULE_KEY: rule, **chosen._asdict()}
    work.settings |= typed or {}
    work.settings_suffix = f"_{secrets.token_hex(4)}"
