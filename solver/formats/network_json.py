"""The network file: Stowflow's own JSON."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

from solver.formats.limits import MOST_DEPTH, check_size, refusal
from solver.formats.text.decoding import decode
from solver.network import Network, from_document
from solver.readable import quoted

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def dumps(network: Network) -> str:
    """One node or arc to a line, so that two versions of a file compare well."""
    entries = []
    for key, value in network.to_dict().items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            opening = f'{{"{next(iter(value[0]))}": '  # of every entry; within a text its quotes would be escaped
            lines = _encode(value)[1:-1].replace(f"}}, {opening}", f"}},\n  {opening}")
            entries.append(f' "{key}": [\n  {lines}\n ]')
        else:
            entries.append(f' "{key}": {_encode(value)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def loads(content: str | bytes, origin: str = "", encoding: str | None = None) -> Network:
    """Open a network file exactly as it was saved. Any content gives a Network or a NetworkError."""
    check_size(len(content), origin)
    notices: list[str] = []
    text = content.removeprefix("\ufeff") if isinstance(content, str) else decode(content, origin, encoding, notices)
    if not text.strip():
        raise refusal(origin, "The file is empty.")
    network = from_document(parse(text, origin), origin)
    return replace(network, notices=(*notices, *network.notices))


def parse(text: str, origin: str) -> Any:
    """Any JSON, with the place and the mend for what is wrong in it."""

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        if len(record) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            entry = {name: record[name] for name in ("id", "from", "to") if isinstance(record.get(name), str | int)}
            owner = f"the entry for {' to '.join(map(quoted, entry.values()))}" if entry else "one object"
            raise refusal(origin, f"The field {quoted(key)} is given twice in {owner}. Keep one.")
        return record

    too_deep = refusal(origin, f"Brackets are nested deeper than the limit of {MOST_DEPTH}. A network file needs 6.")
    try:
        document = json.loads(text, object_pairs_hook=distinct, parse_int=_integer)
    except json.JSONDecodeError as error:
        place = ", ".join(filter(None, [origin, f"line {error.lineno}", f"column {error.colno}"]))
        raise refusal(place, _syntax_advice(error)) from None
    except RecursionError:
        raise too_deep from None
    if text.count("[") + text.count("{") > _usual_brackets(document) + MOST_DEPTH and _is_deep(document):
        raise too_deep
    return document


def _integer(digits: str) -> int | str:
    """Python refuses to convert thousands of digits. As text, they are refused later, with their place."""
    return int(digits) if len(digits) < 90 else digits


def _usual_brackets(document: object) -> int:
    """How many brackets the nodes, arcs, shapes and outlines account for. Only the others can lie deep."""
    tables = document.values() if isinstance(document, dict) else ()
    records = [entry for table in tables if isinstance(table, list) for entry in table if isinstance(entry, dict)]
    lines = _lists(record.get("shape") for record in records)
    lines += _lists(chain.from_iterable(_lists(record.get("outline") for record in records)))
    return len(records) + len(lines) + len(_lists(chain.from_iterable(lines)))


def _lists(values: Iterable[object]) -> list[list[Any]]:
    return [value for value in values if isinstance(value, list)]


def _is_deep(document: object) -> bool:
    level = [document]
    for _ in range(MOST_DEPTH):
        nested = (item for item in level if isinstance(item, dict | list))
        level = [child for item in nested for child in (item.values() if isinstance(item, dict) else item)]
    return bool(level)


def _syntax_advice(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + 200].strip()
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        return "the file ends too soon. It was cut short: save or download it again."
    found = quoted(rest.splitlines()[0][:20])
    if (rest[0] in "]}" and error.doc[: error.pos].rstrip().endswith(",")) or "trailing comma" in error.msg:
        return "there is a comma after the last entry. Delete it."
    if rest[0] in "'‘’“”„":
        return f'{found} has the wrong quotation marks. JSON needs straight double ones: "like this".'
    if rest[0] in "/#":
        return f"{found} is a comment, which JSON does not allow. Delete it."
    return f"this is not valid JSON at {found} ({error.msg.lower()}). Look for a missing comma, quote or bracket."
