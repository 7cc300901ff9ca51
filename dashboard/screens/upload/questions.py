"""The reader's doubts, each as a question with its answers as buttons."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from dashboard.session import workspace
from dashboard.session.uploads import Upload
from dashboard.style import literal
from solver.formats.tabular.doubts import Answer, Doubt
from solver.readable import counted
from solver.words.language.terms import in_terms


class Entry(NamedTuple):
    """An answer that is typed. `said` repeats it; `least` is None for text; a number is multiplied by `size`."""

    prompt: str
    said: str
    least: float | None = None
    size: int = 1


ENTRIES = {
    "storage": Entry("Storage at each junction", "{} at each junction"),
    "capacity": Entry("Capacity, such as 500", "A capacity of {}"),
    "per_vehicle": Entry("Another number", "{:g} in a vehicle", 0.01),
    "period": Entry("Other minutes", "{:g} minutes", 0.01),
    "horizon": Entry("Other days", "{:g} days", 0.01, 1440),
    "commodity": Entry("Another commodity", "{}"),
    "people": Entry("Number of people", "{:,.0f} people", 0.0),
    "snap": Entry("Other metres", "{:g} metres", 0.0),
    "safe_distance": Entry("Other metres", "{:g} metres", 0.0),
    "crs": Entry("Code, such as EPSG:27700", "{}"),
}


def _shown(upload: Upload, text: str) -> str:
    network = upload.reading().draft
    return literal.markdown(in_terms(network, text) if network else text)


def ask(upload: Upload, doubts: list[Doubt], illustrate: Callable[[Doubt], None] | None = None) -> None:
    """`illustrate` may draw something in a question's box, below its answers."""
    for doubt in doubts:
        key = upload.key(f"doubt_{doubt.key}")
        with st.container(border=True, gap="xsmall", key=f"question_{key}"):
            st.markdown(f"{_shown(upload, doubt.fact)} **{_shown(upload, doubt.question)}**")
            with st.container(horizontal=True, gap="xsmall"):
                for number, answer in enumerate(doubt.answers):
                    label = _shown(upload, answer.label)
                    st.button(label, key=f"{key}_{number}", on_click=upload.answer, args=(doubt, answer))
                if doubt.entry:
                    _entry(upload, doubt, f"{key}_typed")
            if illustrate:
                illustrate(doubt)


def _entry(upload: Upload, doubt: Doubt, key: str) -> None:
    prompt, said, least, size = ENTRIES[doubt.entry]

    def take() -> None:
        value = workspace.widget_value(key)
        if (value := value.strip() if isinstance(value, str) else value) not in (None, ""):
            upload.answer(doubt, Answer(said.format(value), {doubt.entry: value * size}))

    common: dict[str, Any] = {"key": key, "on_change": take, "placeholder": prompt, "label_visibility": "collapsed"}
    if least is None:
        st.text_input(prompt, width=240, **common)
    else:
        st.number_input(prompt, least, value=None, step=1.0, format="%g", width=240, **common)


def show_answers(upload: Upload, expanded: bool) -> None:
    if not upload.answers:
        return
    with st.expander(f"Your {counted(len(upload.answers), 'answer')}", expanded=expanded):
        for key, (doubt, answer) in upload.answers.items():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                fact, question, label = (_shown(upload, text) for text in (doubt.fact, doubt.question, answer.label))
                st.markdown(f"{fact} {question} **{label}**", width="stretch")
                st.button("Change", key=upload.key(f"change_{key}"), on_click=upload.take_back, args=(key,))
