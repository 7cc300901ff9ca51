"""The usual table of road classes: lanes each way, km/h, and vehicles per lane and hour."""

from solver.formats.tabular.options import RoadClass

ROAD_CLASSES: dict[str, RoadClass] = {
    "motorway": (2, 100, "Z(1200, 2000, 2300)"),
    "trunk": (1, 80, "Z(1200, 2000, 2200)"),
    "primary": (1, 60, "Z(900, 1500, 1800)"),
    "secondary": (1, 50, "Z(500, 800, 1600)"),
    "tertiary": (1, 40, "Z(350, 600, 1200)"),
    "unclassified": (1, 30, "Z(350, 600, 800)"),
    "road": (1, 30, "Z(350, 600, 800)"),
    "residential": (1, 25, "Z(350, 600, 1000)"),
    "living_street": (1, 10, "Z(200, 300, 600)"),
}
ORIGIN = (
    "The middle capacities are MATSim's defaults, and the highest are osm2gmns's, lowered for living streets. "
    "The lowest, about 60% of the middle, and the speeds are Stowflow's own assumptions."
)
