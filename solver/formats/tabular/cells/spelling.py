"""Headers and cells as words, so that they can be looked up however they were typed."""

import re
import unicodedata

from solver.formats.tabular.tables import Cell, text_of

COMMENT_MARKS = ("#", "%", "//")
BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


def words(text: str) -> list[str]:
    """
    >>> words("StartNode"), words("Kapazität_2")
    (['start', 'node'], ['kapazitat', '2'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text[:200])
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", bare.casefold())


def phrase(text: str) -> str:
    return " ".join(words(text))


def split_brackets(header: str) -> tuple[str, str]:
    """
    >>> split_brackets("Capacity (veh/h) [worst]")
    ('Capacity', 'veh/h, worst')
    """
    header = header[:200].replace("（", "(").replace("）", ")")
    return BRACKETS.sub(" ", header).strip(), ", ".join(inside.strip() for inside in BRACKETS.findall(header))


def spelled(cell: Cell) -> str:
    """A cell as the vocabularies have it. Unlike `words`, this keeps signs and arrows."""
    plain = unicodedata.normalize("NFKC", text_of(cell)).casefold().removesuffix(".")
    return re.sub(r"(?<=\w)[-_\s]+(?=\w)", " ", plain)


def is_comment(text: str) -> bool:
    return text in COMMENT_MARKS or text.startswith(("# ", "// "))


def vocabulary(**meanings: str) -> dict[str, str]:
    return {" ".join(word.split()): meaning for meaning, listed in meanings.items() for word in listed.split(",")}
