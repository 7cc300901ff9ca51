"""The wheel, in an environment of its own, from a folder that is not the checkout."""

import json
import os
import subprocess
import sys
import venv
import zipfile
from importlib import metadata

from packaging.requirements import Requirement
from playwright.sync_api import expect

from tests.browser import driver
from tests.browser.driver import go_to, main_area, visit
from tests.solver.formats.maps import sketches


def needed_by(distribution, extras=()):
    """What pip would install with it, from the releases that are installed here."""
    for need in map(Requirement, distribution.requires or []):
        if not need.marker or any(need.marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            found = metadata.distribution(need.name)
            assert need.specifier.contains(found.version, prereleases=True), need
            yield found
            yield from needed_by(found, need.extras)


def lend_dependencies(packages):
    """Link in what the wheel declares and nothing else, which saves a minute of downloading and unpacking."""
    (wheel,) = metadata.distributions(path=[str(packages)])
    for found in needed_by(wheel):
        for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(found.locate_file(top))


def test_the_installed_command_solves_reads_a_map_and_serves_the_dashboard(page, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, driver.ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    top_level = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {name for name in top_level if not name.endswith(".dist-info")} == {"solver", "dashboard"}

    venv.create(tmp_path / "clean")
    subprocess.run([*pip, "--python", tmp_path / "clean", "install", "--no-deps", wheel], check=True)
    (packages,) = (tmp_path / "clean").glob("[Ll]ib/**/site-packages")
    lend_dependencies(packages)
    assert (packages / "streamlit").exists() and not (packages / "pytest").exists()
    stowflow = tmp_path / "clean" / ("Scripts" if os.name == "nt" else "bin") / "stowflow"

    (tmp_path / "roads.csv").write_text("from,to,capacity,cost\nTown,School,4-8,1\nSchool,Camp,3,2\n")
    solved = subprocess.check_output([stowflow, "solve", "roads.csv", "--beta", "0.75", "--json"], cwd=tmp_path)
    assert json.loads(solved).items() >= {"delivered": 3, "stored": 2, "cost": 11}.items()
    subprocess.run([stowflow, "report", "roads.csv", "--beta", "0.75", "--output", "r.html"], cwd=tmp_path, check=True)
    assert "5 units can leave" in (tmp_path / "r.html").read_text(encoding="utf-8")

    (tmp_path / "town.osm").write_text(sketches.osm(sketches.GRID))
    (tmp_path / "west.kml").write_text(sketches.kml([({"name": "West"}, sketches.WEST)]))
    timed = [stowflow, "time", "town.osm", "west.kml", "--people", "900", "--beta", "0.75"]
    assert "everyone is safe after" in subprocess.check_output(timed, cwd=tmp_path, text=True)

    port = driver.free_port()
    with driver.running([stowflow, "--no-browser", f"--port={port}"], port, tmp_path):
        visit(page, f"http://127.0.0.1:{port}/Plan")
        expect(main_area(page)).to_contain_text("960 are left behind")
        expect(page.get_by_test_id("stApp")).to_have_css("font-size", "15px")  # from the theme
        go_to(page, "Network")
        expect(main_area(page).get_by_role("application")).to_be_visible()
        go_to(page, "Start")
        expect(main_area(page).get_by_role("button", name="City evacuation")).to_be_visible()
