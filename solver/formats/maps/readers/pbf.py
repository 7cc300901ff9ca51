"""OpenStreetMap's compressed form, PBF, read by osmium."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from solver.formats.limits import MOST_BYTES, refusal, refusing
from solver.formats.maps.layers import MOST_ROADS, MOST_VERTICES, Extract, cut_short, too_large
from solver.formats.maps.readers.osm import Keeps
from solver.formats.maps.roads.tags import NODE_TAGS, TAGS, is_barrier

_TAGS = frozenset(TAGS)
_DATA_SIZE, _RAW_SIZE = 3, 2  # fields of a block's header, and of the block


def read(data: bytes, file: str, keeps: Keeps) -> Extract:
    with refusing(cut_short(file, "OpenStreetMap file"), RuntimeError, LookupError, ValueError):
        if sum(_unpacked_sizes(data)) > MOST_BYTES:
            raise too_large(file)
        return _roads(data, file, keeps)


def _roads(data: bytes, file: str, keeps: Keeps) -> Extract:
    import osmium

    def processor(entities: Any) -> Any:
        return osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"), entities)

    if processor(osmium.osm.NOTHING).header.has_multiple_object_versions:
        raise refusal(file, "This file holds the map's history. Export the map as it is today.")
    extract, count = Extract(file), 0
    for way in processor(osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway")):
        tags = {key: value for key, value in way.tags if key in _TAGS}
        if keeps(tags):
            refs = [(node.ref, node.location) for node in way.nodes]
            extract.ways[way.id] = [ref for ref, _ in refs], tags
            extract.nodes |= {ref: (at.lon, at.lat) for ref, at in refs if at.valid()}  # some files put them here
            if len(extract.ways) > MOST_ROADS or (count := count + len(refs)) > MOST_VERTICES:
                raise too_large(file)
    for node in processor(osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("barrier")):
        if is_barrier({key: value for key in NODE_TAGS if (value := node.tags.get(key))}):
            extract.barriers.add(node.id)
    wanted = {ref for refs, _ in extract.ways.values() for ref in refs} - extract.nodes.keys()
    if min(wanted, default=0) < 0:  # osmium's own index drops an editor's new nodes
        for node in processor(osmium.osm.NODE):
            if node.id in wanted and node.location.valid():
                extract.nodes[node.id] = node.location.lon, node.location.lat
        return extract
    index = osmium.index.create_map("sparse_mem_array")
    handler = osmium.NodeLocationsForWays(index)
    handler.ignore_errors()
    for entities in (osmium.osm.NODE, osmium.osm.WAY):  # in this order, whatever the file's: a way sorts the index
        with osmium.io.Reader(osmium.io.FileBuffer(data, "pbf"), entities) as reader:
            osmium.apply(reader, handler)
    for ref in wanted:
        with suppress(KeyError, osmium.InvalidLocationError):
            at = index.get(ref)
            extract.nodes[ref] = at.lon, at.lat
    return extract


def _unpacked_sizes(data: bytes) -> Iterator[int]:
    """Each block states its size, and osmium holds it to that. So a country is refused before any of it is unpacked."""
    at, view = 0, memoryview(data)
    while at < len(data):
        block = at + 4 + int.from_bytes(view[at : at + 4])
        at = block + _numbers(view[at + 4 : block])[_DATA_SIZE]
        if at > len(data):
            raise ValueError
        yield max(_numbers(view[block:at]).get(_RAW_SIZE, 0), at - block, 1024)  # a flood of tiny blocks counts too


def _numbers(message: memoryview) -> dict[int, int]:
    """The whole-number fields of a protocol buffer."""
    numbers: dict[int, int] = {}
    at = 0
    for _ in range(16):
        if at >= len(message):
            return numbers
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == 0:
            numbers[key >> 3] = value
        elif key & 7 == 2:
            at += value
        else:
            break
    raise ValueError


def _varint(message: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for i in range(10):
        value |= (message[at + i] & 0x7F) << 7 * i
        if message[at + i] < 0x80:
            return value, at + i + 1
    raise ValueError
