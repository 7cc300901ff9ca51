import numpy as np
import pytest

import solver
from solver.curves import MEASURES
from solver.flow import engine, optimiser
from tests.programs import seeded


@pytest.mark.parametrize("seed", range(12))
def test_the_way_that_large_networks_are_swept_gives_the_same_curves(monkeypatch, seed):
    streets, rule, amount = seeded(seed), ("farthest", "priority")[seed % 2], 12 if seed % 5 == 0 else None
    expected = solver.curve(streets, rule, amount).with_storage
    monkeypatch.setattr(optimiser, "_MANY_EDGES", 0)
    monkeypatch.setattr(optimiser, "_MANY_GROUPS", 0)
    monkeypatch.setattr(optimiser, "Engine", None)
    if seed % 6 == 1:
        monkeypatch.setattr(engine, "_MOST_DRIFT", 0)  # every solve starts again
    found = solver.curve(streets, rule, amount).with_storage
    for name in MEASURES:
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-9)
    assert found.expected_total == pytest.approx(expected.expected_total)
