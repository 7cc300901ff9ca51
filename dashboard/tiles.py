"""Where a base map's pictures come from. Only the browser asks for them, and only once its user agrees."""

import os
from urllib.parse import urlsplit

from solver.network.kinds import OSM_CREDIT

ADDRESS_SETTING, CREDIT_SETTING = "STOWFLOW_TILES", "STOWFLOW_TILES_CREDIT"
_USUAL_ADDRESS = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def host_of(address: str) -> str | None:
    """None where this is no address of tiles."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return None
    return parts.hostname if parts.scheme in ("http", "https") and all(f"{{{c}}}" in address for c in "zxy") else None


def server() -> dict[str, str] | None:
    """None where the setting turns the base map off."""
    address = os.environ.get(ADDRESS_SETTING, _USUAL_ADDRESS)
    credit = os.environ.get(CREDIT_SETTING, OSM_CREDIT if address == _USUAL_ADDRESS else "")
    return {"address": address, "host": host, "credit": credit} if (host := host_of(address)) else None
