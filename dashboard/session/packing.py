"""A network as short URL-safe text, for drafts and links: its file, compressed with zlib, in unpadded base64url."""

import base64
import json
import zlib

from solver import Network, NetworkError
from solver.formats import network_json


def file_bytes(network: Network) -> bytes:
    return json.dumps(network.to_dict(), separators=(",", ":"), ensure_ascii=False).encode()


def pack(network: Network) -> str:
    return base64.urlsafe_b64encode(zlib.compress(file_bytes(network))).decode().rstrip("=")


def unpack(packed: object, most_bytes: int) -> tuple[Network, int]:
    """The network and its unpacked size. The text is untrusted, so no more than `most_bytes` is ever unpacked."""
    damaged = NetworkError("It is damaged or cut short.")
    if not isinstance(packed, str):
        raise damaged
    inflater = zlib.decompressobj()
    try:
        compressed = base64.b64decode(packed + "=" * (-len(packed) % 4), altchars="-_", validate=True)
        content = inflater.decompress(compressed, most_bytes + 1)
        text = content[:most_bytes].decode() if inflater.eof else ""
    except (ValueError, zlib.error):
        raise damaged from None
    if len(content) > most_bytes:
        raise NetworkError("It unpacks to more than Stowflow allows.")
    if not inflater.eof or inflater.unused_data:
        raise damaged
    return network_json.loads(text, ""), len(content)
