"""The `stowflow` command: the dashboard when it stands alone, and otherwise the commands."""

import contextlib
import errno
import importlib
import os
import socket
import sys
import threading
import time
import webbrowser
from argparse import ArgumentTypeError, Namespace
from collections.abc import Sequence

from dashboard import tiles
from dashboard.report.command import add_report_command
from dashboard.samples import APP_FOLDER
from solver import StowflowError
from solver.commands import build_parser, run

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8501


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise ArgumentTypeError(f"{text!r} is not a port. Give a whole number from 1 to 65535, such as {_USUAL_PORT}.")
    return int(text)


def _tiles(text: str) -> str:
    if text != "none" and not tiles.host_of(text):
        example = "https://tiles.example.org/{z}/{x}/{y}.png"
        raise ArgumentTypeError(f"{text!r} is no address of tiles. Write it as {example}, or write none.")
    return text


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def check_address(host: str, port: int) -> None:
    """Streamlit would end with a traceback, or move to another port, where the browser has no drafts."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            other = _USUAL_PORT + 1 + (port == _USUAL_PORT + 1)
            raise StowflowError(
                f"Port {port} is in use or not allowed. If Stowflow is running already, open {_url(host, port)} "
                f"in your browser. Otherwise choose another port, such as --port {other}."
            ) from None
        raise StowflowError(
            f"{host} is not an address of this computer. Leave out --host, or use --host 0.0.0.0 to serve a room."
        ) from None


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Once the server answers, say where it is."""
    everywhere = host in ("0.0.0.0", "::")
    here = ("::1" if ":" in host else _LOOPBACK) if everywhere else host
    while True:
        with contextlib.suppress(OSError), socket.create_connection((here, port), timeout=1):
            break
        time.sleep(0.1)
    print(f"Stowflow is running at {_url(here, port)}. Press Ctrl+C to stop it.", flush=True)
    if host not in (_LOOPBACK, "localhost", "::1"):
        address = _url(socket.gethostname() if everywhere else host, port)
        print(f"Others can open {address}. There is no login: anyone who can reach it can use it.", flush=True)
    if open_browser:
        webbrowser.open(_url(here, port))


def _serve(args: Namespace) -> None:
    check_address(args.host, args.port)
    # Imported here: a second that the other commands do not need.
    from streamlit.web import cli

    # Streamlit would ask a web service for this computer's public address when a request has a foreign origin.
    with contextlib.suppress(ImportError):
        vars(importlib.import_module("streamlit.net_util"))["get_external_ip"] = lambda: None
    if args.tiles is not None:
        os.environ[tiles.ADDRESS_SETTING] = args.tiles
    # With no screen, Python's webbrowser would start a text browser in this terminal.
    has_screen = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ))
    threading.Thread(
        target=_announce, args=(args.host, args.port, has_screen and not args.no_browser), daemon=True
    ).start()
    settings = [f"--server.address={args.host}", f"--server.port={args.port}", "--server.headless=true"]
    settings.append("--logger.hideWelcomeMessage=true")
    cli.main(["run", str(APP_FOLDER / "app.py"), *settings])


def main(arguments: Sequence[str] | None = None) -> int:
    parser = build_parser("stowflow", add_report_command)
    options = parser.add_argument_group("with no command, open the dashboard")
    options.add_argument("--host", default=_LOOPBACK, help="the address to listen on; 0.0.0.0 serves a room")
    options.add_argument("--port", type=_port, default=_USUAL_PORT, help=f"default: {_USUAL_PORT}")
    options.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    options.add_argument("--tiles", type=_tiles, metavar="ADDRESS", help="of the base map's tiles, or none")
    parser.set_defaults(run=_serve)
    return run(parser, arguments)
