"""One typed value, read with Upload's parsers. What they cannot read is left as it is, for the network to refuse."""

from collections.abc import Iterable
from typing import NamedTuple

from solver import Network
from solver.formats.tabular.arcs.states import is_closed
from solver.formats.tabular.cells import numerals
from solver.formats.tabular.cells.spelling import spelled
from solver.formats.tabular.cells.values import ANSWERS, DASHES, PRIORITIES, ROLE_WORDS, duration, is_clock
from solver.formats.tabular.nodes.rows import STORE_WORDS
from solver.network import kinds
from solver.network.distributions import plain_number
from solver.network.fields import REQUIRED, Field
from solver.readable import quoted
from solver.words.language.terms import terms_of


class Reading(NamedTuple):
    value: object
    doubt: str = ""  # says how it was read, if it could have meant something else


def decimal_mark(texts: Iterable[str]) -> str:
    """A point, as on every screen, unless these cells prove that they use a comma."""
    parts = filter(None, map(numerals.take_apart, texts))
    proven = numerals.decimal_marks(each for part in parts if not part.commas_divide for each in part.numerals)
    return "," if proven == {","} else "."


def amount(text: str, mark: str = ".", units: Iterable[str] = ()) -> Reading:
    """As the network file writes it. Only a currency or one of `units` is dropped: another would need converting.

    >>> [amount(text).value for text in ("400-700", "2,500", "2,5", "€ 3", "no limit", "5 t/h")]
    ['L(400, 700)', '2500', '2.5', '3', 'unlimited', '5 t/h']
    """
    parts = numerals.take_apart(text)
    if not parts or (parts.unit and parts.unit not in units and not numerals.is_currency(parts.unit)):
        return Reading(text)
    marks = "." if parts.commas_divide else mark + ".,"
    digits = [next(filter(None, (numerals.with_point(each, mark) for mark in marks)), "") for each in parts.numerals]
    if not all(digits):
        return Reading(text)
    value = parts.shape.format(*digits) if digits else parts.shape
    if parts.commas_divide or not any(map(numerals.is_ambiguous, parts.numerals)):
        return Reading(value)
    meant = parts.shape.format(*(plain_number(float(each)) for each in digits))
    return Reading(value, f"{quoted(text)} was read as {meant}.")


def minutes(text: str, mark: str = ".") -> Reading:
    """
    >>> [minutes(text).value for text in ("2,5", "1:30", "90 s", "soon")]
    ['2.5', 90.0, 1.5, 'soon']
    """
    if (found := duration(text)) is None:
        return Reading(text) if getattr(numerals.take_apart(text), "shape", "") != "{}" else amount(text, mark)
    doubt = f"{quoted(text)} was read as hours and minutes. For minutes and seconds, write it like 1 min 30 s."
    return Reading(float(f"{found:.12g}"), doubt * (is_clock(text) and text.count(":") == 1))


def read(network: Network, field: Field, text: str, mark: str = ".") -> Reading:
    text, kind = text.strip(), field.kind
    word = spelled(text)
    if kind is kinds.ROLE:
        own = {getattr(terms_of(network), role): role for role in kinds.ROLES}
        return Reading((ROLE_WORDS | dict.fromkeys(STORE_WORDS, "junction") | own).get(word, text))
    if kind is kinds.FLAG:
        return Reading(ANSWERS[word] == "yes" if word in ANSWERS else text)
    if kind not in (kinds.BOUND, kinds.NUMBER, kinds.MINUTES, kinds.COORDINATE):
        return Reading(text)
    if field.default is not REQUIRED and word in (*DASHES, "n/a", field.blank):
        return Reading("")
    if field.name == "capacity" and text.isalpha() and is_closed(text):
        return Reading(0)
    if field.name == "priority" and word in PRIORITIES:
        return Reading(PRIORITIES[word])
    if kind is kinds.MINUTES:
        return minutes(text, mark)
    if kind is kinds.COORDINATE:  # 59,913 is a latitude
        return Reading(amount(text, "." if "." in text else ",").value)
    found = amount(text, mark, [network.cost_unit if "cost" in field.name else network.unit])
    return found if kind is kinds.BOUND or "(" not in str(found.value) else Reading(text)
