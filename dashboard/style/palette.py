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
# The districts of a residents' map: a colour, the ink to write on it, and a dash. They differ in grey too.
DISTRICTS = (
    ("#0072b2", "white", "solid"),
    ("#e69f00", "black", "solid"),
    ("#009e73", "white", "5px,2px"),
    ("#cc79a7", "black", "2px,2px"),
    ("#56b4e9", "black", "5px,2px"),
    ("#a8400a", "white", "2px,2px"),
)
IDLE = "rgba(138, 146, 156, 0.45)"


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"
