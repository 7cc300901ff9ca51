"""The network's name, description and units."""

import secrets
from dataclasses import dataclass, field, replace

import streamlit as st

from dashboard.session import workspace
from dashboard.style import literal
from solver.network.columns import TEXT_FIELDS
from solver.network.records import clean_text

_LABELS = {
    "name": ("Name", "River district"),
    "description": ("Description", "What the network stands for, and where its figures come from"),
    "unit": ("Unit of flow", "people, tonnes, m³"),
    "cost_unit": ("Unit of cost", "minutes, euros"),
    "credit": ("Credit", "Whom the data comes from"),
}


@dataclass
class Box:
    """A text box. When something else changes the network's text, a new box takes its place."""

    stands_for: str
    typed: str
    problem: str = ""
    key: str = field(default_factory=lambda: f"details_{secrets.token_hex(4)}")


def _boxes() -> dict[str, Box]:
    return workspace.remembered("details", dict)


def receive_texts() -> None:
    work = workspace.current()
    for name, box in _boxes().items():
        typed = workspace.widget_value(box.key, box.typed)
        if typed == box.typed or box.stands_for != getattr(work.network, name):
            continue
        box.typed, box.problem = typed, ""
        try:
            texts: dict = {name: clean_text(typed, lines=name == "description")}
        except ValueError as error:
            box.problem = str(error)
        else:
            box.stands_for = texts[name]
            work.change(replace(work.network, **texts), f"change the {_LABELS[name][0].lower()}")


def details_form(work: workspace.Workspace) -> None:
    boxes = _boxes()
    for name in TEXT_FIELDS:
        value = getattr(work.network, name)
        if name not in boxes or boxes[name].stands_for != value:
            boxes[name] = Box(value, value)
        box, (label, example) = boxes[name], _LABELS[name]
        widget = st.text_area if name == "description" else st.text_input
        widget(label, box.typed, key=box.key, placeholder=example, on_change=receive_texts)
        if box.problem:
            st.error(literal.markdown(box.problem))
    st.caption("Capacities, supplies and storage are all amounts in one planning period, in the unit of flow.")
