import socket
import sys

import pytest
from streamlit import net_util
from streamlit.web import cli

from dashboard import launcher, tiles
from tests.browser.driver import free_port


def test_a_busy_port_gets_a_plain_message(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert launcher.main(["--port", str(port)]) == 2
    assert capsys.readouterr().err.startswith(f"Port {port} is in use")


@pytest.mark.parametrize("port", ["0", "65536", "eighty", "-1"])
def test_a_wrong_port_gets_a_plain_message(capsys, port):
    with pytest.raises(SystemExit, match="2"):
        launcher.main([f"--port={port}"])
    assert "is not a port" in capsys.readouterr().err


@pytest.mark.parametrize(("arguments", "host"), [([], "127.0.0.1"), (["--host", "localhost"], "localhost")])
def test_the_server_listens_only_where_it_is_told_and_asks_nobody_for_its_address(monkeypatch, arguments, host):
    started, port = [], free_port()
    monkeypatch.setattr(cli, "main", started.extend)
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "asked")
    assert launcher.main([*arguments, f"--port={port}"]) == 0
    assert {f"--server.address={host}", f"--server.port={port}"} <= set(started)
    assert net_util.get_external_ip() is None


def test_it_starts_without_streamlits_net_util_and_passes_the_tiles_on(monkeypatch):
    started = []
    monkeypatch.setattr(cli, "main", started.extend)
    monkeypatch.setattr(launcher, "_announce", lambda *_: None)
    monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    monkeypatch.setenv(tiles.ADDRESS_SETTING, "http://127.0.0.1/{z}/{x}/{y}.png")
    assert tiles.server()["host"] == "127.0.0.1"
    assert launcher.main([f"--port={free_port()}", "--tiles=none"]) == 0
    assert (started[0], tiles.server()) == ("run", None)


def test_an_address_that_names_no_tile_gets_a_plain_message(capsys):
    with pytest.raises(SystemExit, match="2"):
        launcher.main(["--tiles=http://127.0.0.1/map.png"])
    assert "{z}/{x}/{y}" in capsys.readouterr().err
