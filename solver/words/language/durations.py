"""Minutes as people say them."""

import itertools
import math

from solver.readable import counted, number

_DAY = 24 * 60
_COUNTED_IN_HOURS = 4 * _DAY
_ROUND_STEPS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)


def whole_minutes(minutes: float) -> int:
    """Rounded up, so that nothing is promised sooner than it happens."""
    return math.ceil(minutes - 1e-6)


def duration(minutes: float) -> str:
    """
    >>> [duration(m) for m in (0.42, 45, 66.2, 120, 4560)]
    ['0.5 min', '45 min', '1 h 7 min', '2 h', '3 days 4 h']
    """
    if minutes < 10:
        return f"{whole_minutes(10 * minutes) / 10:g} min"
    if minutes < 3 * _DAY:
        parts = zip(divmod(whole_minutes(minutes), 60), ("h", "min"), strict=True)
    else:
        parts = zip(divmod(whole_minutes(minutes / 60), 24), ("days", "h"), strict=True)
    return " ".join(f"{count:,} {unit}" for count, unit in parts if count)


def lasting(minutes: float) -> str:
    """In whole words, and rounded down, so that supplies are never promised for longer than they last.

    >>> [lasting(m) for m in (45, 1079.9, 2880, 4350, 4700)]
    ['45 minutes', '17 hours 59 minutes', '48 hours', '3 days', '3 days 6 hours']
    """
    whole = math.floor(minutes + 1e-6)
    if whole < 3 * _DAY:
        parts = zip(divmod(whole, 60), ("hour", "minute"), strict=True)
    else:
        parts = zip(divmod(whole // 60, 24), ("day", "hour"), strict=True)
    return " ".join(counted(*part) for part in parts if part[0]) or ("under a minute" if minutes else "0 hours")


def moment(minute: float, is_end: bool = False, latest: float = 0) -> str:
    """A time from the start. Day 1 is the first 24 hours. A spell's start is rounded down, and its end up.

    It is told in days if it, or the `latest` time that is told beside it, is long.

    >>> [moment(m) for m in (0, 45, 1090, 7200)]
    ['the start', 'minute 45', 'hour 18.1', 'the start of day 6']
    >>> [moment(m, is_end=True) for m in (1090, 7200, 7500)]
    ['hour 18.2', 'the end of day 5', 'hour 5 of day 6']
    """
    if not minute:
        return "the start"
    if minute < 180 and minute % 60:
        return f"minute {number(minute)}"
    hours = minute / 60 if minute % 15 == 0 else (whole_minutes(minute / 6) if is_end else (minute + 1e-6) // 6) / 10
    if minute < _DAY or max(minute, latest) <= _COUNTED_IN_HOURS:
        return f"hour {hours:g}"
    day, hour = divmod(hours, 24)
    if hour:
        return f"hour {round(hour, 2):g} of day {day + 1:,.0f}"
    return f"the end of day {day:,.0f}" if is_end else f"the start of day {day + 1:,.0f}"


def from_until(start: float, end: float) -> str:
    """
    >>> from_until(360, 1800), from_until(0, math.inf), from_until(7200, math.inf)
    ('from hour 6 to hour 30', 'from the start', 'from the start of day 6')
    """
    if math.isinf(end):
        return f"from {moment(start)}"
    return f"from {moment(start, latest=end)} to {moment(end, is_end=True)}"


def clock(minutes: float, in_days: bool = False) -> str:
    """Hours and minutes from the start, or from the start of the day.

    >>> clock(0), clock(84.2), clock(1500), clock(1500, in_days=True)
    ('0:00', '1:25', '25:00', 'day 2 1:00')
    """
    day, rest = divmod(whole_minutes(minutes), _DAY) if in_days else (0, whole_minutes(minutes))
    return f"day {day + 1:,} " * in_days + "{:,}:{:02}".format(*divmod(rest, 60))


def span(start: float, end: float) -> str:
    """It covers the whole of the time.

    >>> span(4.5, 69.5), span(30, 18660)
    ('0:04 – 1:10', 'day 1 0:30 – day 13 23:00')
    """
    return " – ".join(clock(minute, bool(end > 2 * _DAY)) for minute in (math.floor(start + 1e-6), end))


def round_step(least: float) -> float:
    """The shortest round length of time that is at least this long.

    >>> [round_step(minutes) for minutes in (0.3, 11, 100, 4000)]
    [0.5, 15, 120, 7200]
    """
    days = (_DAY * count * 10**power for power in itertools.count() for count in (1, 2, 5))
    return next(step for step in itertools.chain(_ROUND_STEPS, days) if step >= least * (1 - 1e-9))
