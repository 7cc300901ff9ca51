"""OpenStreetMap's XML and Overpass's JSON, as the site, editors and Overpass write them."""

from collections.abc import Callable, Mapping
from typing import Any
from xml.parsers.expat import ExpatError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from solver.errors import NetworkError
from solver.formats.limits import MOST_DEPTH, refusal, refusing
from solver.formats.maps.layers import MOST_ROADS, Extract, Point, Tags, too_large
from solver.formats.maps.roads.tags import is_barrier
from solver.readable import quoted

Keeps = Callable[[Tags], bool]

_UNNUMBERED = -(10**30)  # and downwards: ids for vertices that come with a position only


class _Reader:
    """Called by the parser for each element. It builds no tree, which would take several times as long."""

    def __init__(self, file: str, keeps: Keeps) -> None:
        self.extract, self.keeps = Extract(file), keeps
        self.depth = 0
        self.node: int | None = None
        self.way: int | None = None
        self.untagged: dict[int, list[int]] = {}
        self.refs: list[int] = []
        self.tags: dict[str, str] = {}
        self.unnumbered: dict[Point, int] = {}

    def start(self, tag: str, attributes: Mapping[str, Any]) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise refusal(self.extract.file, f"Elements are nested deeper than the limit of {MOST_DEPTH}.")
        if tag == "node":
            self.node, self.tags = int(attributes["id"]), {}
            if _is_deleted(attributes):
                self.extract.nodes.pop(int(attributes["id"]), None)
            elif "lat" in attributes:
                self.extract.nodes[int(attributes["id"])] = _position(attributes)
        elif tag == "way":
            self.way, self.refs, self.tags = int(attributes["id"]), [], {}
            if _is_deleted(attributes):
                self.extract.ways.pop(self.way, None)  # an earlier version of it
                self.way = None
        elif self.way is None and self.node is None:
            return
        elif tag == "tag":
            self.tags[attributes["k"]] = attributes["v"]
        elif tag == "nd":
            self.refs.append(self._placed(attributes) if "lat" in attributes else int(attributes.get("ref", 0)))

    def _placed(self, attributes: Mapping[str, Any]) -> int:
        """Overpass's `out geom` gives the positions inside the way."""
        at = _position(attributes)
        ref = int(attributes.get("ref") or self.unnumbered.setdefault(at, _UNNUMBERED - len(self.unnumbered)))
        self.extract.nodes[ref] = at
        return ref

    def end(self, tag: str) -> None:
        self.depth -= 1
        if tag == "node" and self.node is not None:
            if self.tags:
                (self.extract.barriers.add if is_barrier(self.tags) else self.extract.barriers.discard)(self.node)
            self.node = None
        elif tag == "way" and self.way is not None:
            self._add_way(self.way)
            self.way = None

    def _add_way(self, way: int) -> None:
        """Overpass may write a way twice, once without its tags or without its nodes."""
        refs, tags = self.extract.ways.pop(way, (self.untagged.pop(way, []), {}))
        refs, tags = self.refs or refs, self.tags or tags
        if not tags:
            self.untagged[way] = refs
        elif self.keeps(tags):
            self.extract.ways[way] = refs, tags
            if len(self.extract.ways) > MOST_ROADS:
                raise too_large(self.extract.file)


def _is_deleted(attributes: Mapping[str, Any]) -> bool:
    return attributes.get("action") == "delete" or attributes.get("visible") == "false"


def _position(attributes: Mapping[str, Any]) -> Point:
    x, y = float(attributes["lon"]), float(attributes["lat"])
    if not (-180 <= x <= 180 and -90 <= y <= 90):
        raise ValueError
    return x, y


def read_xml(text: str, file: str, keeps: Keeps) -> Extract:
    reader = _Reader(file, keeps)
    parser = DefusedXMLParser().parser  # with its guards against entities
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.DefaultHandlerExpand = parser.CharacterDataHandler = parser.CommentHandler = None
    parser.ProcessingInstructionHandler = None
    parser.ordered_attributes = False
    try:
        parser.Parse(text, True)
    except DefusedXmlException:
        raise refusal(file, "The file declares XML entities, which are not expanded. Save it without them.") from None
    except ExpatError as error:
        reason = str(error).partition(":")[0]
        message = f"this is not valid XML ({reason}). If the file was cut short, save or download it again."
        raise refusal(f"{file}, line {error.lineno}", message) from None
    except NetworkError:
        raise
    except (KeyError, ValueError):
        message = "an id, a tag, a latitude or a longitude is missing or unreadable here. Export the map again."
        raise refusal(f"{file}, line {parser.CurrentLineNumber}", message) from None
    if (at := text.rfind("<remark>")) >= 0:
        _check_remark(text[at + 8 : at + 300].partition("<")[0], file)
    return reader.extract


def read_json(document: Mapping[str, Any], file: str, keeps: Keeps) -> Extract:
    _check_remark(str(document.get("remark", "")), file)
    reader = _Reader(file, keeps)
    lacking = refusal(file, "An element lacks its type, its id or a readable position. Export the map again.")
    with refusing(lacking, KeyError, ValueError, TypeError, AttributeError, OverflowError):
        for element in document["elements"]:
            reader.start(element["type"], element)
            if element["type"] == "way":
                positions = element.get("geometry") or [None] * len(element.get("nodes", ()))
                for ref, at in zip(element.get("nodes") or [0] * len(positions), positions, strict=True):
                    reader.start("nd", {"ref": ref} | (at or {}))
                    reader.end("nd")
            reader.tags = {key: str(value) for key, value in element.get("tags", {}).items()}
            reader.end(element["type"])
    return reader.extract


def _check_remark(remark: str, file: str) -> None:
    """Overpass ends a file properly even when it has given up halfway."""
    if "error" in remark:
        raise refusal(file, f"The server cut this map short: {quoted(remark.strip())}. Export a smaller part.")
