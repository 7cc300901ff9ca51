"""What is said of the network as a whole: its name, purpose, units, period and credit."""

import secrets
from dataclasses import dataclass, field, replace

import streamlit as st

from dashboard.parts import typed_values
from dashboard.screens.network import times
from dashboard.screens.network.inbox import sentence
from dashboard.session import workspace
from dashboard.style import glossary, literal
from solver import Network
from solver.network.bulk import with_period
from solver.network.kinds import PURPOSES
from solver.network.records import parse_setting
from solver.readable import quoted
from solver.timing.stocks.request import is_consumed
from solver.words.language.terms import terms_of

_LABELS = {
    "name": ("Name", "River district"),
    "description": ("Description", "What the network stands for, and where its figures come from"),
    "credit": ("Credit", "Whom the data comes from"),
    "purpose": ("Purpose", ""),
    "unit": ("Unit of flow", "people, tonnes, m³"),
    "cost_unit": ("Unit of cost", "minutes, euros"),
    "period": ("Planning period (minutes)", "60, if the capacities are per hour"),
    "horizon": ("Time that supplies must last", "3 days"),
}


@dataclass
class Box:
    """A box or a menu. When something else changes the network's value, a new one takes its place."""

    stands_for: str
    typed: str
    problem: str = ""
    key: str = field(default_factory=lambda: f"details_{secrets.token_hex(4)}")


def _boxes() -> dict[str, Box]:
    return workspace.remembered("details", dict)


def _written(network: Network, name: str) -> str:
    if name == "horizon":
        return times.written(network.horizon) if network.horizon else ""
    return f"{network.period:.14g}" if name == "period" and network.period else getattr(network, name) or ""


def receive_texts() -> None:
    work = workspace.current()
    for name, box in _boxes().items():
        typed = workspace.widget_value(box.key, box.typed)
        if typed == box.typed or box.stands_for != _written(work.network, name):
            continue
        box.typed, box.problem = typed, ""
        try:
            given = typed_values.minutes(typed.strip()).value if name in ("period", "horizon") else typed
            if name == "horizon" and isinstance(given, str) and given.strip():
                raise ValueError(f"{quoted(typed)} is not a length of time. Write it like 36 h or 3 days.")
            value = parse_setting(name, given.strip() if isinstance(given, str) else given)
            scales = name == "period" and value
            changed = with_period(work.network, value) if scales else replace(work.network, **{name: value})
        except ValueError as error:
            box.problem = sentence(str(error))
        else:
            box.stands_for = _written(changed, name)
            work.change(changed, f"change the {_LABELS[name][0].lower().partition(' (')[0]}")


def _field(network: Network, name: str) -> None:
    boxes, value = _boxes(), _written(network, name)
    if name not in boxes or boxes[name].stands_for != value:
        boxes[name] = Box(value, value)
    box, (label, example) = boxes[name], _LABELS[name]
    if name == "purpose":
        choices = ["", *PURPOSES]
        st.selectbox(
            label,
            choices,
            choices.index(box.typed),
            format_func=lambda purpose: purpose.capitalize() or "General",
            key=box.key,
            on_change=receive_texts,
            help="It chooses the words and the headline, such as who is left behind. It changes no figure.",
        )
    else:
        widget = st.text_area if name == "description" else st.text_input
        tip = glossary.TERMS["Planning period"] if name == "period" else None
        widget(label, box.typed, key=box.key, placeholder=example, on_change=receive_texts, help=tip)
    if box.problem:
        st.error(literal.markdown(box.problem))


def story_form(network: Network) -> None:
    for name in ("name", "description", "credit"):
        _field(network, name)


def units_form(network: Network) -> None:
    _field(network, "purpose")
    with st.container(horizontal=True):
        _field(network, "unit")
        _field(network, "cost_unit")
    with st.container(horizontal=True):
        _field(network, "period")
        if is_consumed(network) or network.horizon:
            _field(network, "horizon")
    st.caption(
        "Supplies, demands and capacities are for one planning period, and another period scales them all. Stocks and "
        f"{terms_of(network).room} stay. To correct the period without scaling, clear it first."
        if network.period and network.horizon
        else "Another period scales the capacities with it: twice the time lets twice as much through. Supplies and "
        f"{terms_of(network).room} stay. To correct the period without scaling, clear it first."
        if network.period
        else "Capacities are amounts in one planning period, in the unit of flow. Say how long it is to get times."
    )
