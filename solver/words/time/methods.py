"""What is said of the method behind an answer over time. No other words depend on the kind of answer."""

import math
from functools import singledispatch
from typing import NamedTuple

from solver.timing import TimedResult, Timetable
from solver.words.language.durations import duration
from solver.words.language.terms import terms_of


class Method(NamedTuple):
    assumption: str = ""
    accuracy: str = ""
    queueing: str = "Some queue on the way"


def is_noticeably_later(minute: float, than: float) -> bool:
    return minute > max(than + 1, than * 1.02)


@singledispatch
def method_of(result: TimedResult) -> Method:
    return Method()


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
