"""Results in words, in the network's own units. The command line, the screens and the report share them."""

import math

from solver.network import Network
from solver.plan import Plan
from solver.readable import number, percent


def quantity(network: Network, value: float) -> str:
    """Such as "7.2 units" or "900 people"."""
    words = f"{number(value)} {network.unit or 'units'}"
    return "1 unit" if words == "1 units" else words


def price(network: Network, value: float) -> str:
    return f"{number(value)} {network.cost_unit}".strip()


def gain(total: float, total_without: float) -> str:
    """The gain from storage as a percentage, such as "20%". Without storage, something must move.

    >>> gain(7.2, 6), gain(6.003, 6), gain(0.3, 0.1 + 0.2)
    ('20%', '0.05%', '0%')
    """
    share = 0 if math.isclose(total, total_without, rel_tol=1e-9) else 100 * (total / total_without - 1)
    return f"{share:,.0f}%" if share >= 10 else f"{float(f'{share:.2g}'):g}%"


def answer(plan: Plan) -> str:
    """
    >>> from solver import load, solve
    >>> answer(solve(load("sample_networks/paper-example.json"), 0.7))
    'At 70% confidence, 7.2 units can leave: 6 reach the destination and 1.2 wait in storage.'
    """
    opening = f"At {percent(plan.beta)} confidence{'' if plan.storage else ' and without storage'},"
    if not plan.total:
        return f"{opening} nothing {'can leave' if plan.amount is None else 'needs to move'}."
    goal = "the destination" if plan.network.nodes.is_sink.sum() == 1 else "the destinations"
    if not plan.stored:
        split = f", and all reach {goal}"
    elif not plan.delivered:
        split = f", but none reach {goal}: all wait in storage"
    else:
        split = f": {number(plan.delivered)} reach {goal} and {number(plan.stored)} wait in storage"
    return f"{opening} {quantity(plan.network, plan.total)} can leave{split}."


def comparison(plan: Plan, without: Plan | None) -> str:
    """What storage adds. `without` is None where no plan exists without storage."""
    if without is None:
        return "Without storage no plan exists."
    if not plan.network.nodes.is_store.any():
        return "No junction has storage."
    if math.isclose(plan.total, without.total, rel_tol=1e-9):
        return "Storage adds nothing here."
    if not without.total:
        return "Without storage nothing could leave."
    return f"That is {gain(plan.total, without.total)} more than without storage."


def expected(network: Network, value: float | None) -> str:
    if value is None:
        return "undefined, because at some confidence no plan exists"
    if math.isinf(value):
        return "infinite, because lognormal estimates with σ of 1.82 or more have no finite average"
    return quantity(network, value)


def confidence(network: Network, amount: float, beta: float | None, storage: bool) -> str:
    """The highest confidence for an amount."""
    opening = f"{'With' if storage else 'Without'} storage, {quantity(network, amount)}"
    if beta is None:
        return f"{opening} cannot be moved at any confidence."
    if beta > 1 - 1e-6:
        return f"{opening} can be moved at every confidence."
    return f"{opening} can be moved with {'' if beta < 0.001 else 'up to '}{percent(beta)} confidence."
