"""Changes to many arcs or nodes at once."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from dashboard.screens.network.inbox import sentence
from dashboard.session import workspace
from dashboard.style import literal
from solver import Network, NetworkError
from solver.network.bulk import spread_arcs, with_spread
from solver.network.distributions import parse_bound
from solver.network.editing import edited
from solver.phrase import Phrase
from solver.readable import counted, number, quoted
from solver.words.language.terms import in_terms, phrased, terms_of

_MOST_LISTED = 2000
_GROUPS = ("All junctions", Phrase("The present {stores}"), "Junctions that I choose")


def _apply_button(label: str, key: str, count: int, action: str, make: Callable[[], Network]) -> None:
    work = workspace.current()
    if st.button(label, key=key, type="primary", disabled=not count):
        try:
            work.change(make(), action)
        except NetworkError as error:
            st.error(literal.markdown(str(error)))
        else:
            workspace.set_widget(f"{key}_done", work.revision)
            st.rerun()
    if workspace.widget_value(f"{key}_done") == work.revision:
        st.success("Done. Undo takes it back.")


def spread_form(network: Network) -> None:
    st.subheader("Make capacities uncertain")
    with st.container(horizontal=True):
        below = st.number_input("Could be lower by (%)", 0, 100, 30, 5, key="below", persist_state="session")
        above = st.number_input("Could be higher by (%)", 0, 1000, 10, 5, key="above", persist_state="session")
    estimates_too = st.checkbox("Also replace the estimates that are already there", key="estimates_too")
    arcs = spread_arcs(network, estimates_too)
    st.caption(
        f"A capacity of 100 becomes lowest {number(100 - below)}, middle 100, highest {number(100 + above)}. "
        "Capacities that are unlimited or 0 stay as they are."
    )
    label = f"Change {counted(len(arcs), terms_of(network).arc)}"
    _apply_button(
        label, "spread", len(arcs), "make capacities uncertain", lambda: with_spread(network, arcs, below, above)
    )


def storage_form(network: Network) -> None:
    room = terms_of(network).room
    st.subheader(phrased(network, "Set {storage} on many {nodes}"))
    names, label = _choose_junctions(network), f"{room.capitalize()} of each"
    with st.container(horizontal=True):
        storage = st.text_input(label, "unlimited", key="bulk_storage", persist_state="session") or ""
        cost = st.number_input(
            "Cost per unit kept" if network.purpose else "Cost per unit stored",
            0.0,
            value=None,
            step=1.0,
            format="%g",
            placeholder="leave as it is",
            key="bulk_cost",
        )
    try:
        parse_bound(storage)
    except ValueError as error:
        st.error(literal.markdown(f"{label}: {sentence(str(error))}"))
        usable = False
    else:
        st.caption(f"A number, *unlimited*, or an estimate such as Z(80, 100, 110). Write 0 to take {room} away.")
        usable = True
    label = f"Change {counted(len(names), terms_of(network).node)}"
    change = {"storage": storage} if cost is None else {"storage": storage, "storage_cost": cost}
    rows = {network.nodes.index[name]: change for name in names}
    _apply_button(label, "storage", len(names) * usable, f"set {room}", lambda: edited(network, rows))


def _choose_junctions(network: Network) -> set[str]:
    nodes = network.nodes
    labels = {str(group): in_terms(network, group) for group in _GROUPS}
    which = phrased(network, "Which {nodes}")
    group = st.radio(which, labels, format_func=labels.__getitem__, key="bulk_group", horizontal=True)
    names = [nodes.id[i] for i in np.flatnonzero(nodes.is_store if group == _GROUPS[1] else nodes.is_junction)]
    if group != _GROUPS[2]:
        return set(names)
    listed = len(names) <= _MOST_LISTED
    chosen = st.multiselect(
        "Junctions",
        names if listed else [],
        key="bulk_nodes",
        accept_new_options=not listed,
        placeholder="Choose junctions" if listed else "Type a name and press Enter",
    )
    for name in sorted(set(chosen).difference(names)):
        st.warning(literal.markdown(f"There is no junction {quoted(name)}."))
    return set(chosen).intersection(names)
