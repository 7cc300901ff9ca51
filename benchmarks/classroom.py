"""A class on one server, on loopback: python -m benchmarks.classroom"""

import random
import re
import sys
import time
from argparse import ArgumentParser
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

import numpy as np
from websockets.sync.client import connect

import solver
from benchmarks.processes import megabytes
from benchmarks.student import Student
from dashboard import samples
from dashboard.style import literal
from solver import Network
from solver.words import sentences
from tests.browser.driver import free_port, running

_OWNER = re.compile(rb"seat(\d+)x")


@dataclass
class Lesson:
    openings: list[float] = field(default_factory=list)
    responses: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    memory: list[tuple[int, float]] = field(default_factory=list)  # the server's megabytes after so many moves


def own_network(seat: int) -> Network:
    """A sample with a mark in its name and unit, and with a short cut that gives it figures of its own."""
    document = samples.sample(samples.NAMES[seat % 4]).to_dict()
    ends = {node.get("role"): node["id"] for node in document["nodes"]}
    document["arcs"].append({"from": ends["source"], "to": ends["sink"], "capacity": f"L({seat + 1}, {2 * seat + 9})"})
    return Network.from_dict(document | {"name": f"seat{seat}x", "unit": f"seat{seat}x"})


def faults_on_screen(student: Student, seat: int, network: Network, percent: int) -> list[str]:
    faults = student.errors
    if (owners := set(map(int, _OWNER.findall(student.received)))) != {seat}:
        faults.append(f"was sent the networks of seats {sorted(owners)}")
    if literal.markdown(answer := sentences.movement(solver.solve(network, percent / 100))) not in student.text:
        faults.append(f"did not read: {answer}")
    return [f"Seat {seat}: {fault}" for fault in faults]


def _attend(address: str, seat: int, moves: int, pause: float, lesson: Lesson) -> None:
    chance, network = random.Random(seat), own_network(seat)
    stream = f"{address.replace('http', 'ws', 1)}/_stcore/stream"
    with connect(stream, proxy=None, max_size=None, open_timeout=60, ping_interval=None) as socket:
        student, start = Student(socket, address), time.perf_counter()
        student.open(network)
        lesson.openings.append(time.perf_counter() - start)
        lesson.faults.extend(faults_on_screen(student, seat, network, 70))
        for _ in range(moves):
            time.sleep(chance.uniform(0, 2 * pause))
            percent, start = chance.randint(1, 90), time.perf_counter()
            student.move(percent)
            lesson.responses.append(time.perf_counter() - start)
            lesson.faults.extend(faults_on_screen(student, seat, network, percent))


def hold_lesson(users: int, moves: int, pause: float) -> Lesson:
    """All open their links at the same moment, and then move the slider with a random pause between moves."""
    port, lesson = free_port(), Lesson()
    command = [sys.executable, "-m", "dashboard", "--no-browser", f"--port={port}"]
    with running(command, port) as server, ThreadPoolExecutor(users) as pool:
        seats = [pool.submit(_attend, f"http://127.0.0.1:{port}", seat, moves, pause, lesson) for seat in range(users)]
        while wait(seats, timeout=1).not_done:
            lesson.memory.append((len(lesson.responses), megabytes(server.pid)))
        lesson.memory.append((len(lesson.responses), megabytes(server.pid)))
    lesson.faults += [f"Seat {seat}: {done.exception()!r}" for seat, done in enumerate(seats) if done.exception()]
    return lesson


def main() -> int:
    parser = ArgumentParser("python -m benchmarks.classroom", description="The exit status is 1 after any fault.")
    parser.add_argument("--users", type=int, choices=range(1, 201), default=30, metavar="N", help="default: 30")
    parser.add_argument("--moves", type=int, choices=range(1, 1001), default=60, metavar="N", help="each; default: 60")
    parser.add_argument("--pause", type=float, default=4, help="mean seconds between one user's moves; default: 4")
    args = parser.parse_args()
    lesson = hold_lesson(args.users, args.moves, abs(args.pause))
    print(
        f"{args.users} users, {len(lesson.responses):,} moves, {len(lesson.faults)} faults",
        *lesson.faults[:20],
        sep="\n",
    )
    if lesson.responses:
        for name, times in (("Opening a link, all at once", lesson.openings), ("A move of β", lesson.responses)):
            print(f"{name}: median {np.median(times):.2f} s, 95th percentile {np.percentile(times, 95):.2f} s")
        for fifth in range(1, 6):
            moves, memory = next(pair for pair in lesson.memory if pair[0] >= len(lesson.responses) * fifth / 5)
            print(f"The server's memory after {moves:,} moves: {memory:.0f} MB")
    return 1 if lesson.faults else 0


if __name__ == "__main__":
    sys.exit(main())
