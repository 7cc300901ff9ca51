from contextlib import nullcontext

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from dashboard import samples
from dashboard.parts import frame


@pytest.mark.parametrize(("vast", "shown"), [(5, ["Working on a large network…"]), (6, [])])
def test_only_a_vast_network_gets_a_spinner(monkeypatch, vast, shown):
    """The first sample has five arcs."""
    spinners = []
    monkeypatch.setattr(frame, "_VAST_ARCS", vast)
    monkeypatch.setattr(st, "spinner", lambda text: spinners.append(text) or nullcontext())
    app = AppTest.from_file(samples.APP_FOLDER / "app.py", default_timeout=120).run()
    assert (spinners, len(app.error)) == (shown, 0)
