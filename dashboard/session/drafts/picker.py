"""The list of the drafts that this browser keeps."""

from pathlib import Path

from dashboard.session import workspace
from dashboard.session.drafts import record
from dashboard.style import assets
from solver import NetworkError

_KEY = "draft_picker"
_component = assets.component(
    "draft_picker", Path(__file__).parent, assets.DOM, "storage.js", "picker.js", "picker.css"
)


def draft_picker(close_key: str) -> None:
    """`close_key` is the key of the popover that holds the list."""
    _component(key=_KEY, on_chosen_change=lambda: _open(close_key), on_deleted_change=lambda: None)


def _open(close_key: str) -> None:
    work = workspace.current()
    workspace.set_widget(close_key, False)
    chosen = workspace.widget_value(_KEY)["chosen"]
    try:
        draft = record.read(str(chosen["text"]))
    except NetworkError as error:
        work.notices.append(f"That draft could not be opened. {error}")
        return
    network, settings, _ = draft.past[0].work if chosen["original"] and draft.past else draft.work
    work.open(network, "a draft", settings)
