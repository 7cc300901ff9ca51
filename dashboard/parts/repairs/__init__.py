"""What Streamlit's own page gets wrong, mended in the browser on every screen."""

from pathlib import Path

from dashboard.style import assets

_SCRIPTS = "clipboard.js", "pasting.js", "labels.js", "wording.js", "double_click.js", "repairs.js"
_component = assets.component("repairs", Path(__file__).parent, *_SCRIPTS)


def mend_the_page() -> None:
    _component(key="repairs")
