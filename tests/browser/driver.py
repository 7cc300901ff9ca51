"""Starts the real app on loopback and drives it in the system's Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PATIENCE = 60_000
CLASSROOM = "classroom.test"  # loopback under a name, so that the browser treats it as it does a teacher's computer
_OPENING_ON = "from dashboard import samples; samples.FIRST = {!r}; from streamlit.web.cli import main; main()"
expect.set_options(timeout=30_000)


def find_chromium():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
    flags.append(f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1")
    return playwright.chromium.launch(executable_path=find_chromium(), args=[*flags, "--enable-unsafe-swiftshader"])


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(port=None, first=None, **settings):
    """Yield the address of a fresh server. `first` names the sample that a new user gets, in place of the usual."""
    port = port or free_port()
    streamlit = ["-c", _OPENING_ON.format(first)] if first else ["-m", "streamlit"]
    command = [sys.executable, *streamlit, "run", "app.py", f"--server.port={port}", "--server.headless=true"]
    with running([*command, "--logger.hideWelcomeMessage=true"], port, **settings):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def running(command, port, folder=ROOT, **settings):
    """Yield the process once it listens. Leaving the block fails if it logged a traceback."""
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, cwd=folder, env=os.environ | settings, stdout=log, stderr=subprocess.STDOUT)
        try:
            _wait_for(port, process)
            yield process
        finally:
            log.seek(0)
            output = log.read()
            process.kill()
            process.wait()
            print(output, file=sys.stderr)
        assert "Traceback" not in output


def _wait_for(port, process):
    for _ in range(900):
        assert process.poll() is None, "the server stopped"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise AssertionError("the server did not start")


_QUIET = """() => {
  const app = document.querySelector('[data-testid="stApp"]');
  const idle = app?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid="stPageLink"], .st-key-learn_title')
    && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]');
  window.quietSince = idle ? window.quietSince || performance.now() : 0;
  return idle && performance.now() - window.quietSince > 400;
}"""


def settle(page):
    """Wait until the script has run, and no rerun has followed."""
    page.evaluate("window.quietSince = 0")
    page.wait_for_function(_QUIET, timeout=PATIENCE, polling=50)


def visit(page, address):
    page.goto(address)
    settle(page)


def go_to(page, screen):
    """Change screen as a user does, by the sidebar, which keeps the session."""
    page.get_by_test_id("stSidebar").get_by_role("link", name=screen).click()
    expect(page).to_have_title(f"{screen} · Stowflow")
    settle(page)


def set_confidence(page, percent):
    slider = page.get_by_test_id("stSidebar").get_by_role("slider")
    now = int(slider.get_attribute("aria-valuenow") or slider.input_value())
    slider.focus()
    for _ in range(abs(percent - now)):
        page.keyboard.press("ArrowRight" if percent > now else "ArrowLeft")
    expect(page.get_by_test_id("stSidebar")).to_contain_text(f"{percent}% confidence")
    settle(page)


def choose(page, label, option):
    menu = page.get_by_role("combobox", name=label)
    menu.scroll_into_view_if_needed()
    settle(page)  # scrolling would close the list
    menu.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")
    settle(page)


def main_area(page):
    return page.get_by_test_id("stMain")


def metric(page, label):
    """The value of the figure with this label."""
    labelled = page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
    return page.get_by_test_id("stMetric").filter(has=labelled).get_by_test_id("stMetricValue")


def upload(page, name, data):
    page.locator("input[type=file]").first.set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def accept_as_read(page):
    """Give each question its last answer, and use the network."""
    use = page.get_by_role("button", name="Use this network")
    use.wait_for(timeout=PATIENCE)
    settle(page)
    questions = page.locator("[class*=st-key-question_]")
    answers = questions.first.locator('[data-testid="stButton"] button:not([kind="tertiary"])')
    for _ in range(30):
        if not questions.count():
            break
        answers.last.click()
        settle(page)
    use.click()


def open_file(page, path):
    """Upload a file and accept it as it was read, and go on to the Plan screen."""
    go_to(page, "Upload")
    page.locator("input[type=file]").first.set_input_files(path)
    expect(page.get_by_text("Open other files instead")).to_have_count(0, timeout=PATIENCE)
    accept_as_read(page)
    expect(page).not_to_have_title("Upload · Stowflow")
    go_to(page, "Plan")
