"""Named versions of the network: keeping, opening and deleting them."""

from dataclasses import dataclass
from itertools import takewhile

import streamlit as st

from dashboard.session import workspace
from dashboard.session.drafts.record import ALL_EARLIER
from dashboard.style import glossary, literal
from solver import Network
from solver.readable import quoted

CURRENT, PREVIOUS, UNDONE = "Current network", "Before the last change", "With the undone change"
_NAME_KEY = "version_name"
_MOST_VERSIONS = 20


@dataclass
class _Pending:
    problem: str = ""
    deleted: tuple[str, Network] | None = None  # the last one, until it is put back or another goes


def _pending() -> _Pending:
    return workspace.remembered("versions_pending", _Pending)


def choices() -> dict[str, Network]:
    """Everything that can be compared, by name. The current network is last.

    The history counts only as far as it is this network's: the one that was open before it is no version of it.
    """
    work = workspace.current()

    def is_own(step: workspace.Step) -> bool:
        return step.work.draft == work.present.draft or step.work.network.name == work.network.name != ""

    past, undone = (
        list(takewhile(is_own, (step for step, _ in work.edits(steps)))) for steps in (work.past, work.future)
    )
    history = {}
    if len(past) > 1:
        count = "all the" if past[-1].action == ALL_EARLIER else f"the last {len(past)}"
        history[f"Before {count} changes"] = past[-1].work.network
    if past:
        history[PREVIOUS] = past[0].work.network
    if undone:
        history[UNDONE] = undone[0].work.network
    return history | work.versions | {CURRENT: work.network}


def usual_pair(networks: dict[str, Network]) -> tuple[str, str]:
    """Of two or more `choices`, those to compare unless the user picks others."""
    work = workspace.current()
    own = [name for name, network in work.versions.items() if network.name == work.network.name]
    first = next((name for name in (*own, *networks) if networks[name] != work.network), next(iter(networks)))
    return (CURRENT, UNDONE) if first == UNDONE else (first, CURRENT)


def _refusal(name: str) -> str:
    versions = workspace.current().versions
    if not name:
        return 'Type a name first, such as "today".'
    if name in (*choices(), PREVIOUS, UNDONE):
        return f"The name {quoted(name)} is taken. Choose another, or delete that version first."
    if len(versions) >= _MOST_VERSIONS:
        return f"Up to {_MOST_VERSIONS} versions can be kept. Delete one first."
    return ""


def _keep() -> None:
    work, pending, name = workspace.current(), _pending(), " ".join(workspace.widget_value(_NAME_KEY, "").split())
    if work.versions.get(name) == work.network:  # as after a double click
        return
    pending.problem = _refusal(name)
    if not pending.problem:
        work.versions[name] = work.network
        workspace.set_widget(_NAME_KEY, "")


def _delete(name: str) -> None:
    if (network := workspace.current().versions.pop(name, None)) is not None:
        _pending().deleted = name, network


def _put_back() -> None:
    pending, versions = _pending(), workspace.current().versions
    if pending.deleted:
        (name, network), pending.deleted = pending.deleted, None
        while versions.setdefault(name, network) != network:
            name += " (earlier)"


def show_versions() -> None:
    work, pending = workspace.current(), _pending()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with (
            st.form("keep_version", border=False, width=440),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.text_input("Keep the current network as", key=_NAME_KEY, placeholder="today", max_chars=40)
            st.form_submit_button("Keep version", on_click=_keep, icon=":material/bookmark_add:")
        with st.popover(f"Kept versions ({len(work.versions)})", key="kept_versions"):
            _list_versions()
    with st.container():
        if pending.problem:
            st.warning(literal.markdown(pending.problem))
            pending.problem = ""


def _list_versions() -> None:
    work, deleted = workspace.current(), _pending().deleted
    for name, network in work.versions.items():
        with st.container(horizontal=True, vertical_alignment="center", width=420):
            size = ", ".join(glossary.sizes(network))
            st.markdown(f"**{literal.markdown(name)}**  \n:small[{size}]", width="stretch")
            opening = [network, f"version {name}", work.settings]
            st.button("Open", key=f"open_{name}", on_click=work.open, args=opening, disabled=network == work.network)
            st.button("Delete", key=f"delete_{name}", on_click=_delete, args=[name])
    if deleted:
        st.button(literal.markdown(f"Put back {quoted(deleted[0])}"), on_click=_put_back, icon=":material/undo:")
    st.caption("Versions are kept in this browser, with the draft. To have one as a file, open it and save it.")
