import subprocess
import sys
import time
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import solver
from dashboard import results, samples
from dashboard.workers.pool import Pool, WorkerError
from tests.dashboard.workers import jobs

LONG = 1e9
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


class Left(BaseException):
    """As Streamlit ends a run."""


@pytest.fixture(scope="module")
def pool():
    pool = Pool(results._pool._keep, size=1, grace=0.5)
    yield pool
    pool.close()


@pytest.fixture(autouse=True)
def own_pool_and_cache(pool, monkeypatch):
    monkeypatch.setattr(results, "_pool", pool)
    monkeypatch.setattr(results, "_entries", OrderedDict())


def run(function, *arguments, watcher=lambda status: None, solves=LONG, **options):
    with results.watching(watcher):
        return results.run(function, samples.sample(samples.PAPER), *arguments, solves=solves, **options)


def eventually(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("it never happened")


def is_running(pid):
    try:
        return "(zombie)" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def leave_once_started(folder):
    def watcher(status):
        if (folder / "started").exists():
            raise Left

    return watcher


def test_only_long_work_that_a_screen_watches_leaves_the_process(paper):
    here = jobs.process_id(paper)
    assert run(jobs.process_id) != here
    results._entries.clear()
    assert run(jobs.process_id, solves=1) == here
    results._entries.clear()
    assert results.run(jobs.process_id, paper, solves=LONG) == here


def test_a_plan_comes_back_with_the_network_that_was_sent(paper):
    plan = run(solver.solve, 0.7, rule="farthest")
    assert (plan.cost, plan.arcs["flow"][3]) == (82.6, 4.4)
    assert plan.network is paper
    assert run(solver.solve, 0.7, rule="farthest") is plan


def test_errors_keep_their_fields(paper):
    with pytest.raises(solver.InfeasibleError, match=r"0\.8 short") as refusal:
        run(solver.solve, 0.7, amount=8)
    assert (refusal.value.arcs, refusal.value.shortfall) == ((0, 1), pytest.approx(0.8))
    with pytest.raises(solver.NetworkError) as here:
        solver.solve(paper, 7)
    with pytest.raises(solver.NetworkError) as there:
        run(solver.solve, 7)
    assert (there.value.problems, str(there.value)) == (here.value.problems, str(here.value))


def test_equal_requests_share_a_job_and_others_wait_their_turn(tmp_path):
    heard = [], [], []
    with ThreadPoolExecutor(3) as users:
        same = [users.submit(run, jobs.wait_for_file, tmp_path, watcher=heard[i].append) for i in (0, 1)]
        eventually(lambda: all(results.Status(0.25) in statuses for statuses in heard[:2]))
        other = users.submit(run, jobs.process_id, watcher=heard[2].append)
        eventually(lambda: results.Status(None, queued=True) in heard[2])
        (tmp_path / "go").touch()
    assert [str(user.result()) for user in (*same, other)] == (tmp_path / "started").read_text().split() * 3


def test_a_screen_that_starts_again_finds_its_job_still_running(tmp_path):
    with pytest.raises(Left):
        run(jobs.wait_for_file, tmp_path, watcher=leave_once_started(tmp_path))
    past_grace = time.monotonic() + 0.7
    run(jobs.wait_for_file, tmp_path, watcher=lambda _: time.monotonic() > past_grace and (tmp_path / "go").touch())
    assert len((tmp_path / "started").read_text().split()) == 1


@on_linux
def test_unwanted_work_is_stopped_inside_a_native_call(tmp_path):
    with pytest.raises(Left):
        run(jobs.hold_the_gil, tmp_path, watcher=leave_once_started(tmp_path))
    stopped = int((tmp_path / "started").read_text())
    assert run(jobs.process_id) != stopped
    assert not is_running(stopped)


def test_a_job_survives_one_death_and_a_second_is_told_but_not_remembered(tmp_path):
    with pytest.raises(WorkerError, match="lack of memory"):
        run(jobs.die, tmp_path, 3)
    assert run(jobs.die, tmp_path, 3) == "survived"


def test_a_bug_in_a_worker_reaches_the_log_with_its_traceback():
    with pytest.raises(RuntimeError, match=r"(?s)in divide.*ZeroDivisionError"):
        run(jobs.divide)


@on_linux
def test_no_worker_outlives_a_killed_server(tmp_path):
    script = f"""
import sys
from dashboard import results, samples
from tests.dashboard.workers import jobs
assert "streamlit" not in sys.modules
with results.watching(lambda status: None):
    results.run(jobs.hold_the_gil, samples.sample(samples.PAPER), {str(tmp_path)!r}, solves=1e9)
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=samples.APP_FOLDER) as server:
        try:
            eventually((tmp_path / "started").exists)
            worker = int((tmp_path / "started").read_text())
            assert is_running(worker)
        finally:
            server.kill()
    eventually(lambda: not is_running(worker))
