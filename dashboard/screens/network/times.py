"""Times as people type and read them in the forms and tables: "6 h" and "2 days" as well as minutes."""

import re
from collections.abc import Mapping
from typing import Any

from solver import Network
from solver.errors import Problem
from solver.formats.tabular.supplies.outages import DAY
from solver.network.distributions import plain_number
from solver.network.fields import TABLES, of_kind
from solver.network.kinds import MINUTES
from solver.timing.stocks.request import is_consumed

TIMES = {name for table in TABLES for name in of_kind(table, MINUTES)}


def written(minutes: float) -> str:
    """
    >>> [written(minutes) for minutes in (0, 45, 90, 1800, 2880)]
    ['0', '45 min', '1.5 h', '30 h', '2 days']
    """
    if minutes >= 2880 and not minutes % 1440:
        return f"{plain_number(minutes / 1440)} days"
    if minutes >= 60 and not minutes % 15:
        return f"{plain_number(minutes / 60)} h"
    return f"{plain_number(minutes)} min" if minutes and round(minutes, 2) == minutes else str(plain_number(minutes))


def shown(network: Network, record: Mapping[str, Any]) -> dict[str, Any]:
    """Supplies are planned over days, so there the record's times get their units."""
    if not is_consumed(network):
        return dict(record)
    return {name: written(value) if name in TIMES else value for name, value in record.items()}


def taken(before: Mapping[str, Any], read: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """The fields as they were `read`. What is closed until some time, from no time, is closed now."""
    row = dict(read)
    if (day := DAY.fullmatch(str(typed.get("closes")).strip())) and int(day[1]):
        row["closes"] = (int(day[1]) - 1) * 1440  # from the start of that day
    if row.get("reopens") and {**before, **row}.get("closes") in (None, ""):
        row["closes"] = 0
    elif row.get("closes") == "" and "reopens" in before:
        row["reopens"] = ""
    return row


def explained(problem: Problem) -> str:
    """Its message, which for a time says what can be typed here."""
    if problem.field not in TIMES:
        return problem.message
    return re.sub(r"is not a number\..*", "is not a time. Write it like 45 min, 6 h or 2 days.", problem.message)
