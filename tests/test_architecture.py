"""Which part may know of which."""

import ast
import graphlib
from functools import cache
from pathlib import Path

import pytest

import solver

ROOT = Path(__file__).parents[1]
# From the top down, as docs/architecture.md draws them.
LAYERS = {
    "dashboard": [
        "__main__ launcher",
        "screens",
        "parts report",
        "session",
        "figures",
        "style",
        "results samples tiles",
        "workers",
    ],
    "solver": [
        "__main__ __init__",
        "commands",
        "words",
        "formats",
        "studies improve timing explanation plan curves confidence shortfall cautious",
        "flow",
        "network",
        "errors readable phrase table arrays reach memory startup",
    ],
}


def sources(*places):
    return [file for place in places for file in ([ROOT / place] if "." in place else (ROOT / place).rglob("*.py"))]


@cache
def import_statements(file):
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    return [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]


def imports(file):
    for node in import_statements(file):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.partition(".")[0]


@cache
def module_file(name):
    path = ROOT.joinpath(*name.split("."))
    # By name, as the folder lists it: on some systems "Network" would find the folder "network".
    if path.parent.is_dir() and path.name in {entry.stem for entry in path.parent.iterdir()}:
        return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.exists()), None)
    return None


def used_files(file):
    """The project's own files that this one imports, wherever in it the import stands."""
    for node in import_statements(file):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else []:
            names = [alias.name] if isinstance(node, ast.Import) else [f"{node.module}.{alias.name}", node.module]
            if found := next(filter(None, map(module_file, names)), None):
                yield found


def place(file):
    return file.relative_to(ROOT).with_suffix("").parts


def links(*places):
    return [(place(file), place(used)) for file in sources(*places) for used in used_files(file)]


def named(files):
    return sorted(file.relative_to(ROOT).as_posix() for file in files)


@pytest.mark.parametrize(
    ("places", "forbidden"),
    [
        (["solver"], {"streamlit", "plotly", "dashboard", "benchmarks", "scripts", "tests"}),
        (["dashboard", "pages", "app.py"], {"benchmarks", "scripts", "tests"}),
        (["dashboard/figures", "dashboard/report"], {"streamlit"}),
    ],
)
def test_imports_go_one_way(places, forbidden):
    files = sources(*places)
    assert files
    assert named(file for file in files if forbidden & set(imports(file))) == []


@pytest.mark.parametrize("package", LAYERS)
def test_a_layer_imports_only_from_itself_and_from_below(package):
    depth = {name: row for row, names in enumerate(LAYERS[package]) for name in names.split()}
    assert {place(file)[1] for file in sources(package)} | {"__init__"} == {*depth, "__init__"}
    inside = [(user, used) for user, used in links(package) if used[0] == package]
    assert inside
    assert [(user, used) for user, used in inside if depth[user[1]] > depth[used[1]]] == []


def test_the_result_over_time_knows_no_kind_of_answer():
    assert {used[2] for _, used in links("solver/timing/result") if used[1] == "timing"} == {"result", "tolerances"}


def test_no_imports_run_in_a_circle():
    files = sources("solver", "dashboard")
    graph = {file: set(used_files(file)) for file in files}
    graph[module_file("solver.network")].remove(module_file("solver.network.scenarios"))  # within Network.scenario
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(files)


def test_no_screen_imports_another():
    for page in sources("pages", "app.py"):
        name = "start" if page.stem == "app" else page.stem.lower()
        own = [file for file in sources("dashboard/screens") if place(file)[2] == name]
        used = {place(used) for file in [page, *own] for used in used_files(file)}
        assert {parts[2] for parts in used if parts[:2] == ("dashboard", "screens")} == ({name} if own else set())


def test_the_dashboard_leaves_the_flow_problem_to_the_solver():
    assert [link for link in links("dashboard", "pages", "app.py") if link[1][:2] == ("solver", "flow")] == []


def test_one_module_touches_the_engine_and_one_the_session():
    files = sources("solver", "dashboard", "pages", "app.py")
    assert named(file for file in files if "pylmcf" in imports(file)) == ["solver/flow/engine.py"]
    assert named(f for f in files if "session_state" in f.read_text(encoding="utf-8")) == [
        "dashboard/session/workspace.py"
    ]


def test_released_names_stay():
    released = {"load", "save", "solve", "curve", "highest_confidence", "Network", "Plan", "Curve"}
    released |= {"bottlenecks", "differences", "rank_losses", "rank_storage", "rank_widenings", "storage_use"}
    released |= {"StowflowError", "NetworkError", "InfeasibleError", "UnboundedError", "ProofError"}
    released |= {"timetable", "Timetable", "shortfalls", "confidence_for_all", "least_widening", "reversals"}
    released |= {"route_plan", "RoutePlan"}
    released |= {"study", "best_projects", "endurance", "Endurance"}
    assert released == set(solver.__all__) <= set(dir(solver))
    pages = {"Network", "Upload", "Plan", "Time", "Confidence", "Improve", "Study", "Learn"}
    assert pages == {file.stem for file in sources("pages")}


def test_released_names_keep_their_modules():
    homes = "confidence curves errors formats formats.saving network plan"
    homes += " improve.cuts improve.differences improve.rankings improve.storage_use"
    homes += " improve.reversal improve.widening shortfall timing"
    assert {f"solver.{home}" for home in homes.split()} <= {getattr(solver, name).__module__ for name in solver.__all__}
