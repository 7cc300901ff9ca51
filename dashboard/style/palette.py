"""One meaning per colour, on every screen. Okabe and Ito's colour-blind-safe hues, legible on light and dark."""

FLOW = "#2b8cc9"  # arcs that carry flow; anything "without storage" or "delivered"
FULL = "#d9531e"  # arcs at their capacity; bottlenecks; what is to blame
STORAGE = "#e69f00"  # stores; anything "with storage" or "stored"
SOURCE = "#009e73"  # triangle, pointing right
SINK = "#b5609a"  # diamond
JUNCTION = "#8a929c"  # small circle
IDLE = "rgba(138, 146, 156, 0.45)"


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"
