"""A class on one server, on loopback: python -m benchmarks.classroom"""

import random
import re
import sys
import time
from argparse import ArgumentParser
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import cycle

import numpy as np
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import ClientConnection, connect

import solver
from benchmarks.processes import megabytes
from benchmarks.roads import road_network
from benchmarks.student import Student
from dashboard import samples
from dashboard.style import literal
from solver import Network
from solver.cautious import cautious_plan
from solver.words.plan import sentences
from tests.browser.driver import free_port, running

_OWNER = re.compile(rb"seat(\d+)x")


@dataclass
class Lesson:
    openings: list[float] = field(default_factory=list)
    responses: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    memory: list[tuple[int, float]] = field(default_factory=list)  # the server's megabytes after so many moves
    city_answers: list[float] = field(default_factory=list)  # seconds for each whole Time screen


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
    if literal.markdown(answer := sentences.movement(cautious_plan(network, percent / 100))) not in student.text:
        faults.append(f"did not read: {answer}")
    return [f"Seat {seat}: {fault}" for fault in faults]


def connect_to(address: str) -> ClientConnection:
    stream = f"{address.replace('http', 'ws', 1)}/_stcore/stream"
    return connect(stream, proxy=None, max_size=None, open_timeout=60, ping_interval=None)


def timed_city(arcs: int) -> Network:
    roads = road_network(arcs)
    return Network.from_dict(roads | {"period": 60, "arcs": [arc | {"time": arc["cost"]} for arc in roads["arcs"]]})


def _plan_city(planner: Student, city: Network, lesson: Lesson) -> None:
    """Asks the Time screen for one confidence after another, until the socket is closed."""
    with suppress(ConnectionClosed):
        planner.resume(city)
        for percent in cycle(range(1, 100)):
            lesson.faults.extend(f"The planner: {error}" for error in planner.errors)
            start = time.perf_counter()
            planner.move(percent)
            lesson.city_answers.append(time.perf_counter() - start)


def _attend(address: str, seat: int, moves: int, pause: float, lesson: Lesson) -> None:
    chance, network = random.Random(seat), own_network(seat)
    with connect_to(address) as socket:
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


def hold_lesson(users: int, moves: int, pause: float, city: Network | None = None) -> Lesson:
    """All open their links at the same moment, and then move the slider with a random pause between moves.

    With a `city`, one more user has its timetables worked out from before the lesson until it ends.
    """
    port, lesson = free_port(), Lesson()
    address, command = f"http://127.0.0.1:{port}", [sys.executable, "-m", "dashboard", "--no-browser", f"--port={port}"]
    with running(command, port) as server, ThreadPoolExecutor(users + 1) as pool, connect_to(address) as socket:
        planner, others = Student(socket, address, "Time"), []
        if city:
            others.append(pool.submit(_plan_city, planner, city, lesson))
            while not (planner.is_waiting or lesson.city_answers or others[0].done()):
                time.sleep(0.1)
        seats = [pool.submit(_attend, address, seat, moves, pause, lesson) for seat in range(users)]
        while wait(seats, timeout=1).not_done:
            lesson.memory.append((len(lesson.responses), megabytes(server.pid)))
        lesson.memory.append((len(lesson.responses), megabytes(server.pid)))
    for seat, done in enumerate([*seats, *others]):
        lesson.faults += [f"Seat {seat}: {done.exception()!r}"] if done.exception() else []
    return lesson


def _print(title: str, lesson: Lesson) -> None:
    print(f"{title}: {len(lesson.responses):,} moves, {len(lesson.faults)} faults", *lesson.faults[:20], sep="\n")
    if not lesson.responses:
        return
    for name, times in (("Opening a link, all at once", lesson.openings), ("A move of β", lesson.responses)):
        median, high, most = np.percentile(times, [50, 95, 100])
        print(f"  {name}: median {median:.2f} s, 95th percentile {high:.2f} s, longest {most:.2f} s")
    for fifth in range(1, 6):
        moves, memory = next(pair for pair in lesson.memory if pair[0] >= len(lesson.responses) * fifth / 5)
        print(f"  The server's memory after {moves:,} moves: {memory:.0f} MB")
    if lesson.city_answers:
        print(
            f"  The city's Time screen, {len(lesson.city_answers)} times: median {np.median(lesson.city_answers):.1f} s"
        )


def main() -> int:
    parser = ArgumentParser("python -m benchmarks.classroom", description="The exit status is 1 after any fault.")
    parser.add_argument("--users", type=int, choices=range(1, 201), default=30, metavar="N", help="default: 30")
    parser.add_argument("--moves", type=int, choices=range(1, 1001), default=60, metavar="N", help="each; default: 60")
    parser.add_argument("--pause", type=float, default=4, help="mean seconds between one user's moves; default: 4")
    parser.add_argument(
        "--city",
        metavar="ARCS|FILE",
        help="hold the lesson again while one more user solves timetables for a city: generated, or a network file",
    )
    args = parser.parse_args()
    cities: dict[str, Network | None] = {f"{args.users} users": None}
    if args.city:
        city = timed_city(int(args.city)) if args.city.isdecimal() else solver.load(args.city)
        cities[f"{args.users} users, and one who solves {len(city.arcs):,} arcs"] = city
    faults = 0
    for title, network in cities.items():
        lesson = hold_lesson(args.users, args.moves, abs(args.pause), network)
        _print(title, lesson)
        faults += len(lesson.faults)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
