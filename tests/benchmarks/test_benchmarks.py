"""The benchmarks' own logic. No time is asserted."""

from types import SimpleNamespace

import pytest

from benchmarks import classroom, maps, measure, peers, study
from benchmarks.__main__ import main
from benchmarks.job import Answer, Job
from dashboard.style import literal
from solver.cautious import cautious_plan
from solver.words.plan import sentences
from tests.solver.formats.maps.sketches import GRID, osm


@pytest.mark.parametrize("prepare", [peers.bare_engine, peers.networkx])
@pytest.mark.parametrize(("storage", "expected"), [(True, (6, 7.2, 82.4)), (False, (6, 6, 78.4))])
def test_the_peers_get_the_same_job(paper, prepare, storage, expected):
    job = Job(paper, storage)
    answer = job.answer(prepare(job)(job.capacity(0.7)))
    assert answer.agrees_with(Answer(*expected))
    assert not answer.agrees_with(Answer(*expected)._replace(cost=expected[2] + 0.001))


def test_an_unfinished_curve_is_extrapolated():
    assert measure.sweep_time([10, 1, 3], warm=True) == 14 + 96 * 2
    assert measure.sweep_time([10, 1, 1], warm=False) == 99 * 4
    assert measure.sweep_time([10], warm=True) is None
    assert measure.sweep_time([1] * 99 + [3] * 99 + [50], warm=True) == 198


def test_the_command_compares_every_answer(capsys):
    assert main(["--sizes", "100", "--repeats", "1", "--no-peers"]) == 0
    assert "198 of 198 agree" in capsys.readouterr().out


def test_users_of_one_server_see_only_their_own_numbers():
    lesson = classroom.hold_lesson(users=6, moves=4, pause=0)
    assert (lesson.faults, len(lesson.responses)) == ([], 24)


def test_the_load_test_notices_another_users_screen():
    other = literal.markdown(sentences.movement(cautious_plan(classroom.own_network(5), 0.7)))
    student = SimpleNamespace(errors=[], text=other, received=other.encode())
    assert classroom.faults_on_screen(student, 5, classroom.own_network(5), 70) == []
    assert len(classroom.faults_on_screen(student, 1, classroom.own_network(1), 70)) == 2


def test_the_map_s_peer_gets_the_same_roads(tmp_path, capsys):
    path = tmp_path / "clipped.osm"
    path.write_text(osm([*GRID, ({"highway": "footway"}, [(1, 2), (3, 2)])], missing=[(4, 1)]))
    assert maps.main([str(path), "--repeats", "1", "--peer-python", str(tmp_path / "absent")]) == 0
    printed = capsys.readouterr().out
    assert "| the original | 18 | 2.2 |" in printed and "| its roads | 18 | 2.2 |" in printed
    assert "| OSMnx | failed" in printed


def test_the_study_is_clocked(capsys):
    assert study.main(["sample_networks/flood-evacuation.json", "--scenarios", "3", "--projects", "2"]) == 0
    printed = capsys.readouterr().out
    assert "| 4 answers |" in printed and "| all 4 sets |" in printed
