"""The highest confidence at which an amount can be moved: the bisection of the paper's Algorithm 2."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.errors import InfeasibleError, NetworkError
from solver.flow.optimiser import Optimiser
from solver.flow.reduction import Reduction
from solver.network import Network

_STEPS = 10_000_000  # β moves on a decimal grid, so an answer such as 0.7 comes out exactly


class Trial(NamedTuple):
    """One halving: the answer lay between `low` and `high`, and `beta` was tried."""

    low: float
    high: float
    beta: float
    feasible: bool


def halvings(works: Callable[[float], bool]) -> Iterator[Trial]:
    """What works at some confidence works at every lower one, so each trial rules out half."""
    low, high = 0, _STEPS
    while high - low > 1:
        middle = (low + high) // 2
        beta = middle / _STEPS
        try:
            feasible = works(beta)
        except InfeasibleError:
            feasible = False
        yield Trial(low / _STEPS, high / _STEPS, beta, feasible)
        low, high = (middle, high) if feasible else (low, middle)


def bisection(network: Network, amount: float, storage: bool = True) -> Iterator[Trial]:
    """The trials for an amount."""
    if amount is None:
        raise NetworkError("Give the amount to move, as a number.")
    optimiser = Optimiser(Reduction.of(network, storage), amount=amount)
    return halvings(lambda beta: not optimiser.falls_short(optimiser.optimum(beta, optimiser.reduction.upper(beta))))


def highest_confidence(network: Network, amount: float, storage: bool = True) -> float | None:
    """The greatest β, to within 1e-7, at which a plan moves exactly this amount; None if there is none.

    An amount that can always be moved gives 0.9999999.

    >>> from solver import load
    >>> highest_confidence(load("sample_networks/paper-example.json"), 8)
    0.5
    """
    return max((trial.beta for trial in bisection(network, amount, storage) if trial.feasible), default=None)
