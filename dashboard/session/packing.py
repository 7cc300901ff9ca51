"""A network as short URL-safe text, for drafts and links: its file, compressed with zlib, in unpadded base64url."""

import base64
import json
import sys
import zlib

from solver import Network, NetworkError

_DAMAGED = "It is damaged or cut short."
_TOO_LARGE = "It unpacks to more than Stowflow allows."
_BETWEEN_RECORDS = "},{"


def file_text(network: Network) -> str:
    return json.dumps(network.to_dict(), separators=(",", ":"), ensure_ascii=False)


def pack(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def unpack(packed: object, most_bytes: int) -> str:
    """What is packed is untrusted, so no more than `most_bytes` is ever unpacked."""
    inflater = zlib.decompressobj()
    try:
        compressed = base64.b64decode(f"{packed}{'=' * (-len(str(packed)) % 4)}", altchars="-_", validate=True)
        content = inflater.decompress(compressed, most_bytes + 1)
        if inflater.eof and not inflater.unused_data and len(content) <= most_bytes:
            return content.decode()
    except (ValueError, zlib.error):
        content = b""
    raise NetworkError(_TOO_LARGE if len(content) > most_bytes else _DAMAGED)


def pack_delta(packed: str, packed_base: str) -> str:
    """A file, record by record: how much further on that record stands in the base, or else its text.

    That is a few hundred bytes for a city. It gives back the very file, order and all, as Undo must.
    """
    records, known = (unpack(one, sys.maxsize - 1).split(_BETWEEN_RECORDS) for one in (packed, packed_base))
    where = {record: i for i, record in enumerate(known)}
    return pack(json.dumps([where[record] - i if record in where else record for i, record in enumerate(records)]))


def unpack_delta(packed: object, base: str, most_bytes: int) -> str:
    text, known = unpack(packed, most_bytes), base.split(_BETWEEN_RECORDS)
    try:
        records = [one if isinstance(one, str) else known[i + one] for i, one in enumerate(json.loads(text))]
    except (ValueError, TypeError, IndexError, RecursionError):
        raise NetworkError(_DAMAGED) from None
    if sum(map(len, records)) > most_bytes:
        raise NetworkError(_TOO_LARGE)
    return _BETWEEN_RECORDS.join(records)
