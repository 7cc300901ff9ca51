"""Numbers and lists as people read them."""

import math
import re
from collections.abc import Iterable, Sequence

_RIGHT_TO_LEFT = "\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
_NAME = re.compile(f"[{_RIGHT_TO_LEFT}](?:[ '\"\\-\u200c\u200d]?[{_RIGHT_TO_LEFT}])*+")
_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")


def number(value: float) -> str:
    """Round for reading: four significant digits, and whole numbers from 1,000 up.

    >>> [number(x) for x in (7.199999, 1234.56, 0.00025, math.inf)]
    ['7.2', '1,235', '0.00025', 'unlimited']
    """
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "unlimited"
    if value == 0:
        return "0"
    if not 1e-6 <= abs(value) < 1e15:
        return f"{value:.4g}"
    decimals = max(0, 3 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(share: float) -> str:
    """A confidence as a percentage, rounded down so that it never promises more than is true.

    >>> percent(0.7), percent(0.62549), percent(0.9999999)
    ('70%', '62.5%', '99.9%')
    """
    tenths = math.floor(share * 1000 + 1e-9)
    return f"{tenths / 10:g}%" if tenths or not share else "under 0.1%"


def listing(items: Sequence[str], most: int = 6) -> str:
    """
    >>> listing(["a", "b", "c"]), listing(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    shown = list(items) if len(items) <= most else [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "arc"), counted(1200, "arc")
    ('1 arc', '1,200 arcs')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    """A user's value inside a message, cut short so that a huge cell cannot flood it."""
    text = str(value).encode("utf-8", "replace").decode()
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}…"'


def isolated(text: str) -> str:
    """For showing only. Figures and arrows beside a right-to-left name, or after U+202E, would change places."""
    return text if text.isascii() else _NAME.sub("\u2068\\g<0>\u2069", _OVERRIDES.sub("", text))


def quoted_list(values: Iterable[object], most: int = 6) -> str:
    return listing(list(map(quoted, values)), most)
