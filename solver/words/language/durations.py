"""Minutes as people say them."""

import itertools
import math

_DAY = 24 * 60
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


def clock(minutes: float) -> str:
    """Hours and minutes from the start.

    >>> clock(0), clock(84.2), clock(1500)
    ('0:00', '1:25', '25:00')
    """
    return "{:,}:{:02}".format(*divmod(whole_minutes(minutes), 60))


def span(start: float, end: float) -> str:
    """It covers the whole of the time.

    >>> span(4.5, 69.5)
    '0:04 – 1:10'
    """
    return f"{clock(math.floor(start + 1e-6))} – {clock(end)}"


def round_step(least: float) -> float:
    """The shortest round length of time that is at least this long.

    >>> [round_step(minutes) for minutes in (0.3, 11, 100, 4000)]
    [0.5, 15, 120, 7200]
    """
    days = (_DAY * count * 10**power for power in itertools.count() for count in (1, 2, 5))
    return next(step for step in itertools.chain(_ROUND_STEPS, days) if step >= least * (1 - 1e-9))
