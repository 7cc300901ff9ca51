"""Text that is made before its reader is known, and can be said again in the reader's terms."""

from collections.abc import Mapping, Sequence
from string import Formatter

from solver.readable import listing


class Phrase(str):
    """The template marks its terms, such as {arc}, {nodes} or {A source}, and has a {} for each value.

    As a string it is in the general terms. Users' text must come as a value, since values are never parsed.

    >>> phrase = Phrase("{An arc} ends at {}.", "the old arc")
    >>> phrase, phrase.said({"An arc": "A road"})
    ('An arc ends at the old arc.', 'A road ends at the old arc.')
    """

    template: str
    values: tuple[object, ...]

    def __new__(cls, template: str, *values: object) -> "Phrase":
        phrase = super().__new__(cls, _filled(template, values, {}))
        phrase.template, phrase.values = template, values
        return phrase

    def __getnewargs__(self) -> tuple[object, ...]:  # type: ignore[override]
        return self.template, *self.values

    @classmethod
    def term(cls, word: str) -> "Phrase":
        """A word of the program's own, such as a role or a field, which is marked if it is a term."""
        return cls(f"{{{word}}}")

    @classmethod
    def joined(cls, separator: str, items: Sequence[str]) -> "Phrase":
        """Phrases that are joined as strings, or put in an f-string, lose their marks."""
        return cls(separator.join(["{}"] * len(items)), *items)

    @classmethod
    def listing(cls, items: Sequence[str], most: int = 6) -> "Phrase":
        return cls(listing(["{}"] * len(items), most), *items[:most])

    def said(self, terms: Mapping[str, str]) -> str:
        values = [value.said(terms) if isinstance(value, Phrase) else value for value in self.values]
        return _filled(self.template, values, terms)


def _filled(template: str, values: Sequence[object], terms: Mapping[str, str]) -> str:
    marks = [mark for _, mark, _, _ in Formatter().parse(template) if mark]
    return template.format(*values, **{mark: terms.get(mark, mark) for mark in marks})
