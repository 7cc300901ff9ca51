"""Sets Stowflow up in .venv, if that has not been done, and starts it. Needs only Python itself.

python run.py              open the dashboard (--host and --port serve a room)
python run.py test         run ruff, mypy and the tests
python run.py solve ...    any other stowflow command
"""

# This file must parse on a Python too old for the rest, in order to say so.
import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

OLDEST = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# What pip says, and what to do about it. The first that fits counts.
CAUSES = (
    ("No space left|not enough space", "Free some disk space, then try again."),
    (
        "subprocess-exited-with-error|Failed (to build|building)|metadata-generation-failed",
        "A package has no ready-made build for this computer and this Python, and could not be built here. "
        "Try the last Python but one from python.org, or update the operating system. Then delete .venv and try again.",
    ),
    (
        "ConnectionError|ConnectTimeout|connection broken|timed out|ProxyError|SSLError|from versions: none",
        "Check the internet connection, then try again.",
    ),
    ("No matching distribution", "A package is not made for this computer or this Python. Try another Python."),
)


def works(*command: str) -> bool:
    try:
        return subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def echoed(command: "list[str]") -> "tuple[int, str]":
    """Run the command, and keep what it prints as well as showing it."""
    lines = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace") as process:
        for line in process.stdout or ():
            sys.stderr.write(line)
            lines.append(line)
    return process.returncode, "".join(lines)


def advice(said: str) -> str:
    for signs, words in CAUSES:
        if re.search(signs, said, re.IGNORECASE):
            return words
    return "Mend that, then try again."


def install(requirements: str) -> None:
    """Install what the file lists, unless this very file was installed here before."""
    wanted = hashlib.sha256((ROOT / requirements).read_bytes()).hexdigest()
    receipt = VENV / (requirements + ".installed")
    if receipt.exists() and receipt.read_text() == wanted and works(PYTHON, "-c", ""):
        return
    print("Installing " + requirements + ". This takes a minute or two, the first time only.", file=sys.stderr)
    if not works(PYTHON, "-Pm", "pip", "--version") and not works(sys.executable, "-Pm", "venv", "--clear", str(VENV)):
        sys.exit("Could not make a virtual environment in .venv. On Debian or Ubuntu, install python3-venv first.")
    pip = [PYTHON, "-Pm", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # On an older system the newest release may have no wheel, where an earlier one has.
    status, said = echoed([*pip, "--prefer-binary", "-r", str(ROOT / requirements)])
    if status:
        sys.exit("The installation failed, for the reason above. " + advice(said))
    receipt.write_text(wanted)


def test(pytest_arguments: "list[str]") -> int:
    install("requirements-dev.txt")
    pytest = ["pytest", "-n", "2", "--dist", "worksteal", *pytest_arguments]
    checks = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], pytest]
    return max(abs(subprocess.call([PYTHON, "-m", *check], cwd=ROOT)) for check in checks)


def start(arguments: "list[str]") -> int:
    command = [PYTHON, "-P", "-m", "dashboard", *arguments]  # -P: a solver.py in the user's folder is not ours
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that stopping this process stops the server
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    if tuple(sys.version_info[:2]) < OLDEST:
        found = ".".join(map(str, sys.version_info[:2]))
        sys.exit("Stowflow needs Python 3.11 or later, and this is " + found + ". Get a newer one from python.org.")
    try:
        install("requirements.txt")
        return test(arguments[1:]) if arguments[:1] == ["test"] else start(arguments)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
