"""What is said of the method behind an answer over time. No other words depend on the kind of answer."""

import math
from functools import singledispatch
from typing import NamedTuple

from solver.timing import RoutePlan, TimedResult, Timetable
from solver.words.language.durations import duration
from solver.words.language.terms import terms_of


class Method(NamedTuple):
    assumption: str = ""
    accuracy: str = ""
    queueing: str = "Some queue on the way"
    name: str = "Timetable"
    gives_orders: bool = True  # whether it says when each group is to leave, and at what pace


def is_noticeably_later(minute: float, than: float) -> bool:
    return minute > max(than + 1, than * 1.02)


@singledispatch
def method_of(result: TimedResult) -> Method:
    return Method()


@method_of.register
def _of_route_plan(plan: RoutePlan) -> Method:
    assumption = "Everyone takes the quickest way to the nearest exit, and nobody turns away from a jam."
    no_room = "Queues take up no room here, so none blocks a junction behind it."
    accuracy = f"{no_room} In trials on other towns, a traffic simulator took up to 5% longer."
    if plan.posts_used:
        assumption = "Everyone obeys the posts, and otherwise takes the quickest way to the nearest exit."
        accuracy = f"{no_room} With posts, real traffic may need a quarter longer."
    return Method(assumption, accuracy * bool(plan.total), "The longest queues", "Routes", gives_orders=False)


@method_of.register
def _of_timetable(table: Timetable) -> Method:
    assumption = "This is the best case: everything keeps to the timetable, and nothing is held up on the way."
    if table.network.purpose == "evacuation":
        assumption = "This is the best case, with everyone following the timetable. It is no traffic simulation."
    accuracy = ""
    if not table.exact and table.at_least and is_noticeably_later(table.finish, table.at_least):
        accuracy = f"A finer timetable might finish sooner, but none before {duration(math.floor(table.at_least))}."
    queueing = f"To be past {terms_of(table.network).arc}s before they close, some queue on the way"
    return Method(assumption, accuracy, queueing)
