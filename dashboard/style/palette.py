"""One meaning per colour, on every screen. Okabe and Ito's colour-blind-safe hues, legible on light and dark."""

FLOW = "#2b8cc9"  # arcs that carry flow; anything "without storage" or "delivered"
FULL = "#d9531e"  # arcs at their capacity; bottlenecks; what is to blame
STORAGE = "#e69f00"  # stores; anything "with storage" or "stored"
SOURCE = "#009e73"  # triangle, pointing right
SINK = "#b5609a"  # diamond
SHORT = "#e0284f"  # who is left behind, and demand that is unmet
AREA = SOURCE  # the outline of an area to clear
CLOSED = "#6b7280"  # a closed arc, which is also struck out with a cross
JUNCTION = "#8a929c"  # small circle
IDLE = "rgba(138, 146, 156, 0.45)"


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"
