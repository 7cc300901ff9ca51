"""Loads the dashboard's own browser components, which are plain scripts with no build step."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

DOM = str(Path(__file__).with_name("dom.js"))  # a full path, so that a component in any folder can list it


def component(name: str, folder: Path, *files: str, shadow: bool = True) -> Callable[..., Any]:
    """The .js files are joined in order into one module, so they share a scope. One of them defines `mount`."""

    def joined(suffix: str) -> str:
        return "\n".join((folder / file).read_text("utf-8") for file in files if file.endswith(suffix))

    script = joined(".js") + "\nexport default mount;"
    return st.components.v2.component(f"stowflow_{name}", js=script, css=joined(".css") or None, isolate_styles=shadow)
