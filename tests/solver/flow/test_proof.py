"""An engine that lies must never produce a result."""

import numpy as np
import pytest

import solver
from solver.flow.engine import Engine
from solver.flow.reduction import Part, Reduction
from tests.networks import network

# One unit has the choice of a cheap arc and a dear one.
CHOICE = network({"s": {"supply": 1}}, [("s", "t", 5, 1), ("s", "t", 5, 2)])
REDUCTION = Reduction.of(CHOICE, storage=True)
CHEAP, DEAR = REDUCTION.edges[Part.ARC]


def dearer(flow, potential):
    flow[[CHEAP, DEAR]] = flow[[DEAR, CHEAP]]


def less(flow, potential):
    flow[REDUCTION.bypass] += flow[CHEAP]
    flow[REDUCTION.part != Part.BYPASS] = 0


def leaking(flow, potential):
    flow[CHEAP] -= 1


def backwards(flow, potential):
    flow[[CHEAP, DEAR]] += (1, -1)


def over_supply(flow, potential):
    flow += flow > 0
    flow[REDUCTION.bypass] -= 2


def wrapped(flow, potential):
    potential[:2] = np.iinfo(np.int64).min, np.iinfo(np.int64).max


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (dearer, "a better plan exists"),
        (less, "a better plan exists"),
        (leaking, "out of balance"),
        (backwards, "out of bounds"),
        (over_supply, "out of bounds"),
        (wrapped, "out of range"),
    ],
)
def test_a_tampered_plan_is_rejected(monkeypatch, tamper, words):
    honest = Engine.solve

    def solve(engine, problem):
        answer = honest(engine, problem)
        tamper(*answer)
        return answer

    monkeypatch.setattr(Engine, "solve", solve)
    for ask in (lambda: solver.solve(CHOICE, 0.5), lambda: solver.curve(CHOICE)):
        with pytest.raises(solver.ProofError, match=words):
            ask()


def test_a_false_claim_that_no_plan_exists_is_rejected(monkeypatch):
    monkeypatch.setattr(Engine, "solve", lambda engine, problem: None)
    monkeypatch.setattr(Engine, "overloaded", lambda engine: np.arange(4) == REDUCTION.source)
    with pytest.raises(solver.ProofError, match="nothing is in the way"):
        solver.solve(CHOICE, 0.5)
