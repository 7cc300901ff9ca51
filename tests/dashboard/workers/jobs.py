"""Work for the pool's tests. A worker imports it by name."""

import ctypes
import os
import sys
import time
from pathlib import Path


def process_id(network):
    print("a stray print")
    return os.getpid()


def wait_for_file(network, folder, progress):
    with Path(folder, "started").open("a") as started:
        print(os.getpid(), file=started)
    while not Path(folder, "go").exists():
        progress(1, 3)
        time.sleep(0.02)
    return os.getpid()


def hold_the_gil(network, folder):
    Path(folder, "pid").write_text(str(os.getpid()))
    Path(folder, "pid").rename(Path(folder, "started"))
    if sys.platform == "win32":
        ctypes.PyDLL("kernel32").Sleep(600_000)
    else:
        ctypes.PyDLL(None).sleep(600)


def die(network, folder, times):
    deaths = list(Path(folder).iterdir())
    if len(deaths) < times:
        Path(folder, str(len(deaths))).touch()
        os._exit(1)
    return "survived"


def divide(network):
    return 1 / 0
