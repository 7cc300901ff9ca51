import ast
import subprocess
import sys
import tomllib

import pytest

import run


def test_too_old_a_python_gets_a_plain_message(monkeypatch):
    ast.parse((run.ROOT / "run.py").read_text(), feature_version=(3, 6))
    monkeypatch.setattr(sys, "version_info", (3, 9, 1))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or later, and this is 3\.9"):
        run.main([])


@pytest.fixture
def pip(monkeypatch, tmp_path):
    """Stands in for pip, in an empty project. Set `status` to make it fail."""

    def call(command):
        call.installs += "--prefer-binary" in command
        return call.status, ""

    call.installs = call.status = 0
    monkeypatch.setattr(run, "echoed", call)
    monkeypatch.setattr(run, "works", lambda *command: True)
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path)
    (tmp_path / "requirements.txt").write_text("first")
    return call


def test_a_second_start_installs_only_if_the_requirements_changed(pip, tmp_path):
    run.install("requirements.txt")
    run.install("requirements.txt")
    assert pip.installs == 1
    (tmp_path / "requirements.txt").write_text("second")
    run.install("requirements.txt")
    assert pip.installs == 2


def test_a_failed_installation_is_tried_again(pip):
    pip.status = 1
    with pytest.raises(SystemExit, match="installation failed"):
        run.install("requirements.txt")
    pip.status = 0
    run.install("requirements.txt")
    assert pip.installs == 2


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        ("error: subprocess-exited-with-error\nproj executable not found", "could not be built here"),
        ("Retrying after connection broken by 'NewConnectionError'\nNo matching distribution found", "internet"),
        ("[Errno 28] No space left on device", "disk space"),
        ("[Errno 13] Permission denied", "Mend that"),
    ],
)
def test_only_a_failed_connection_is_blamed_on_the_internet(said, advice, capsys):
    status, heard = run.echoed([sys.executable, "-Sc", f"raise SystemExit({said!r})"])
    assert (status, capsys.readouterr().err) == (1, f"{said}\n")
    assert advice in run.advice(heard)
    assert ("internet" in run.advice(heard)) == (advice == "internet")


def test_a_users_own_solver_py_is_not_taken_for_ours(monkeypatch, tmp_path):
    (tmp_path / "solver.py").write_text("raise RuntimeError")
    started = []
    monkeypatch.setenv("PYTHONPATH", "")
    monkeypatch.setattr(run, "PYTHON", sys.executable)
    monkeypatch.setattr(run.os, "execv", lambda *_: None)
    monkeypatch.setattr(run.subprocess, "call", started.append)
    run.start(["--help"])
    assert "open the dashboard" in subprocess.check_output(started[0], cwd=tmp_path, text=True)


def test_the_package_needs_the_same_as_a_checkout_except_pytest():
    needed = tomllib.loads((run.ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    listed = (run.ROOT / "requirements.txt").read_text().split()
    assert needed == [line for line in listed if not line.startswith("pytest")]
