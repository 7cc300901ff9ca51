"""Widgets that show a setting and change it, and buttons that act once.

The work holds the value, and a widget only shows it. When Undo or Open changes it, a new widget takes the old one's
place, so nothing that the browser still holds can put the old value back.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from dashboard.session import workspace
from dashboard.session.settings import WORDS
from solver.network.distributions import LARGEST


@dataclass
class _Control:
    name: str
    shown: Any
    read: Callable[[Any], Any]
    made_for: object
    touched: bool = False
    key: str = field(default_factory=lambda: f"setting_{secrets.token_hex(4)}")  # a count would repeat after a restart


def _controls() -> dict[str, _Control]:
    return workspace.remembered("controls", dict)


def _subject(work: workspace.Workspace, name: str) -> object:
    return work.present.draft, getattr(work.settings if name in WORDS else work.network, name)


def _adjust(work: workspace.Workspace, name: str, value: Any) -> None:
    """`name` is a setting, or else one of the network's own fields."""
    if name in WORDS:
        work.adjust(name, value)
    else:
        work.change(replace(work.network, **{name: value}), f"change the {name}")


def receive() -> None:
    """Every run calls this too, since one that is cut short may not have reached its callbacks."""
    work = workspace.current()
    for control in list(_controls().values()):
        typed = workspace.widget_value(control.key, control.shown)
        with work.lock:
            if typed != control.shown and control.made_for == _subject(work, control.name):
                _adjust(work, control.name, control.read(typed))
                control.shown, control.made_for, control.touched = typed, _subject(work, control.name), True


def _control(
    name: str, shown: object, read: Callable[[Any], Any] = lambda typed: typed, variant: object = ""
) -> _Control:
    slot, subject = f"{name} {variant}", _subject(workspace.current(), name)
    control = _controls().get(slot)
    if not control or (control.shown, control.made_for) != (shown, subject):
        control = _controls()[slot] = _Control(name, shown, read, subject)
    return control


def bound(name: str, shown: object, **how: Any) -> dict[str, Any]:
    """The arguments that tie a widget, whose default is `shown`, to a setting.

    `read` turns the widget's value into the setting's, and each `variant` is a widget of its own.
    """
    return {"key": _control(name, shown, **how).key, "on_change": receive}


def field_for(widget: Callable[..., Any], label: str, name: str, **style: Any) -> Any:
    """A switch, a checkbox or a text box."""
    value = getattr(workspace.current().settings, name)
    widget(label, value, **bound(name, value), **style)
    return value


def menu(label: str, name: str, options: list[str], usual: str | None = None, **style: Any) -> Any:
    """`usual` stands in while the setting is not among the options. Without it, the menu can be emptied."""
    chosen = getattr(workspace.current().settings, name)
    value: Any = chosen if chosen in options else usual
    control = _control(name, value, variant=options)
    index = None if usual is None else options.index(value)
    st.selectbox(label, options, index, **_filled(control, index is None), **style)
    return value


def number(label: str, name: str, usual: float | None = None, **style: Any) -> Any:
    """A box that can be emptied. `usual` then stands in."""
    value = getattr(workspace.current().settings, name)
    value = usual if value is None else value
    st.number_input(label, 0.0, float(LARGEST), None, format="%.12g", **_filled(_control(name, value), True), **style)
    return value


def count(label: str, name: str, **style: Any) -> None:
    """A whole number of the network's own, which is empty at 0."""
    control = _control(name, getattr(workspace.current().network, name) or None, lambda typed: typed or 0)
    st.number_input(label, 0, max(10**6, control.shown or 0), None, **_filled(control, True), **style)


def _filled(control: _Control, by_state: bool) -> dict[str, Any]:
    """Streamlit lets a user empty only a widget without a default, so its value must be sent to it.

    That is repeated until the user changes it, since the browser may have missed a run that was cut short.
    """
    control.touched &= workspace.widget_value(control.key, control) is not control  # not if it has left the screen
    if by_state and not control.touched and control.shown is not None:
        workspace.set_widget(control.key, control.shown)
    return {"key": control.key, "on_change": receive}


def button(label: str, key: str, action: Callable[[], object], **style: Any) -> None:
    """It names the revision that it was drawn for, so a click on an earlier one does nothing."""
    work = workspace.current()
    st.button(label, key=f"{key}_{work.revision}", on_click=work.once(action), **style)
