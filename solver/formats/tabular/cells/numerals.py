"""Numbers and estimates as people type them: 1.234,5 and $1,234.50, 12 km, 4-8, zigzag(4,5; 5; 6)."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from solver.formats.tabular.tables import Cell
from solver.network.distributions import KINDS, LETTERS, UNLIMITED_WORDS

_DIGITS = r"(?:\d+(?:[.,'’ ]\d+)*[.]?|[.,]\d+)(?:[eE][-+]?\d+)?"
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺₪₫₱₦฿¢]|USD|EUR|GBP|CHF|JPY|CNY|INR|NPR|AUD|CAD|Rs\.?|kr\.?|zł|Kč)"
_UNIT = r"(?:[^\W\d_]|[/%°])[\w/.%° ]{0,19}"
_AMOUNT = re.compile(rf"([-+]?) ?({_CURRENCY})? ?([-+]?)({_DIGITS})(?:[.,]-)? ?({_CURRENCY}|{_UNIT})?")
_RANGE = re.compile(rf"({_DIGITS}) ?(?:-|~|\.\.\.?|to) ?({_DIGITS}) ?({_UNIT})?")
_CALL = re.compile(r"([A-Za-z]*) ?([(\[])(.*)[)\]]")
PLAIN = r"-?\d++(?:\.(?:\d{4,}+|\d\d?+))?+"
PLAIN_ESTIMATE = rf"[LZN]\({PLAIN}(?:, {PLAIN})++\)"
_PLAIN, _PLAIN_ESTIMATE = re.compile(PLAIN, re.ASCII), re.compile(PLAIN_ESTIMATE, re.ASCII)
_SIGNED = re.compile(rf"[-+]?{_DIGITS}")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3})")  # 1,234,567 or 12,34,567
_NO_LIMIT = UNLIMITED_WORDS | {"+∞", "no limit", "unbounded", "uncapacitated"}
_NOT_UNITS = re.compile(
    r"(?i:k|mn|bn|mio\.?|mill?ions?|billions?|thousands?|lakhs?|e|x|%|万|千|(?:or|to|and) .*|am|pm"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.?)|[MGB]|/\d.*|.*\d\d.*|.* \d.*"
)
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–—‒‑", "-") | {"٫": ".", "٬": "'"} | dict.fromkeys("\u200b\u200e\u200f\ufeff")
)
LETTER_OF = {name: LETTERS[kind] for name, kind in KINDS.items()}


class Typed(NamedTuple):
    """`shape.format(*numerals)` is the value as a network file writes it, once each numeral has a decimal point."""

    shape: str
    numerals: tuple[str, ...] = ()
    unit: str = ""
    commas_divide: bool = False  # as in Z(1.5, 2, 3), so its numerals say nothing about the table's decimal mark


def is_currency(unit: str) -> bool:
    return bool(re.fullmatch(_CURRENCY, unit))


def is_unlimited(text: str) -> bool:
    return text.lower() in _NO_LIMIT


def is_plain(text: str) -> bool:
    """Whether every country would read this number alike."""
    return bool(_PLAIN.fullmatch(text))


def take_apart(text: str) -> Typed | None:
    """None if this is neither a number nor an estimate.

    >>> take_apart("€ 1.200,50")[:3], take_apart("4–8")[:3]
    (('{}', ('1.200,50',), '€'), ('L({}, {})', ('4', '8'), ''))
    """
    if _PLAIN_ESTIMATE.fullmatch(text):  # as programs write them, often by the hundred thousand
        return Typed(text)
    if re.search(r"\d[²³¹⁰-⁹¼-¾⅐-⅞]", text):  # a footnote mark or a fraction would turn into more digits
        return None
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_SPELLINGS).split()).removeprefix("'")
    if not text.isascii():
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    if is_unlimited(text):
        return Typed("unlimited")
    if call := _CALL.fullmatch(text):
        return _estimate(*call.groups())
    if len(text) > 120:
        return None
    if span := _RANGE.fullmatch(text):
        dated = any(re.match(r"0\d", end) for end in span.groups()[:2])
        typed = None if dated else Typed("L({}, {})", (span[1], span[2]), span[3] or "")
    elif (amount := _AMOUNT.fullmatch(text)) and not (amount[1] and amount[3]):
        if amount[2] and amount[5] and not amount[5].startswith(("/", "per ")):
            return None
        typed = Typed("{}", (amount[1] + amount[3] + amount[4],), amount[2] or amount[5] or "")
    else:
        return None
    return None if typed and _NOT_UNITS.fullmatch(typed.unit) else typed


def _estimate(name: str, bracket: str, inside: str) -> Typed | None:
    local = ";" in inside or bool(re.search(r"\d,\d", inside) and ", " in inside)
    parts = [part.strip() for part in inside.split(";" if ";" in inside else ", " if local else ",")]
    if not name and len(parts) == 1 and (owed := _AMOUNT.fullmatch(inside)) and not owed[1] + owed[3]:
        return Typed("{}", (f"-{owed[4]}",), owed[2] or owed[5] or "")  # an accountant's minus
    unnamed = "Z" if len(parts) == 3 else "L" if len(parts) == 2 and (bracket == "[" or " " in inside) else None
    letter = LETTER_OF.get(name.lower()) if name else unnamed
    numerals = [half.strip() for part in parts for half in part.split(":")]
    if not letter or not all(map(_SIGNED.fullmatch, numerals)):
        return None
    shape = f"{letter}({', '.join(': '.join(['{}'] * (part.count(':') + 1)) for part in parts)})"
    if local and ";" not in inside and letter != "E" and len(parts) != (3 if letter == "Z" else 2):
        return Typed(f"{letter}({inside})")  # Z(4,5, 6) is only spaced unevenly
    return Typed(shape, tuple(numerals), commas_divide=not local)


def is_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(cell) and take_apart(cell) is not None
    return isinstance(cell, int | float)


def with_point(numeral: str, decimal: str) -> str | None:
    """The numeral as Python writes it, if it makes sense with this decimal mark.

    >>> with_point("1.234,5", ","), with_point("1.234,5", "."), with_point("1,23", ".")
    ('1234.5', None, None)
    """
    if numeral.isdigit():
        return numeral
    digits, e, exponent = numeral.lower().partition("e")
    whole, mark, fraction = digits.partition(decimal)
    if fraction and not fraction.isdigit():
        return None
    if groupers := set(whole) & set(".,'’ "):
        grouper = groupers.pop()
        if not _GROUPED.fullmatch(whole.replace(grouper, "_")):
            return None
        whole = whole.replace(grouper, "")
    return whole + ("." if mark else "") + fraction + e + exponent


def is_ambiguous(numeral: str) -> bool:
    """1,234 and 1.234 are each a thousand times more in some countries than in others."""
    return bool(_EITHER.fullmatch(numeral))


def decimal_marks(numerals: Iterable[str]) -> set[str]:
    """The decimal marks that these numerals prove to be in use."""
    marks = set()
    for numeral in numerals:
        if not numeral.isdigit():
            possible = [mark for mark in ".," if with_point(numeral, mark)]
            if len(possible) == 1:
                marks.add(possible[0])
    return marks
