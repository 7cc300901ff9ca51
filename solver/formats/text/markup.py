"""XML from files that nobody vouches for."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from solver.formats.limits import MOST_DEPTH, refusal

_CHUNK = 2**18


def _local(name: str) -> str:
    return name.rpartition("}")[2]


class _Builder(TreeBuilder):
    def __init__(self, tags: tuple[str, ...], place: str) -> None:
        super().__init__()
        self.tags, self.place = tags, place
        self.open: list[Element] = []
        self.finished: list[tuple[Element, Element]] = []

    def start(self, tag: Any, attributes: Any, /) -> Element:
        if len(self.open) >= MOST_DEPTH:
            raise refusal(self.place, f"Elements are nested deeper than the limit of {MOST_DEPTH}.")
        self.open.append(super().start(_local(tag), {_local(name): value for name, value in attributes.items()}))
        return self.open[-1]

    def end(self, tag: str, /) -> Element:
        element = super().end(_local(tag))
        self.open.pop()
        if element.tag in self.tags and self.open:
            self.finished.append((element, self.open[-1]))
            del self.open[-1][-1]
        return element


def elements(content: str | bytes, tags: tuple[str, ...], place: str) -> Iterator[tuple[Element, Element]]:
    """Each finished element with one of these tags, and its parent, from which it is cut. Namespaces are dropped."""
    builder = _Builder(tags, place)
    parser = DefusedXMLParser(target=builder)
    try:
        for start in range(0, len(content), _CHUNK):
            parser.feed(content[start : start + _CHUNK])
            yield from builder.finished
            builder.finished.clear()
        parser.close()
        yield from builder.finished
    except DefusedXmlException:
        raise refusal(place, "The file declares XML entities, which are not expanded. Save it without them.") from None
    except ParseError as error:
        line, column = error.position
        reason = str(error).partition(":")[0]
        message = f"this is not valid XML ({reason}). If the file was cut short, save it again."
        raise refusal(f"{place}, line {line}, column {column + 1}", message) from None
