"""Remakes the generated sample: python -m scripts.city_sample"""

import solver
from benchmarks.roads import road_network
from dashboard.samples import APP_FOLDER

STREETS = ("Harbour", "Canal", "Foundry", "Linden", "Market", "Cathedral", "Union", "Station", "College", "Orchard")
STREETS_NORTH = ("Observatory", "Quarry", "Windmill", "Summit", "Ridge")


def corner_name(column: int, row: int) -> str:
    number = column + 1
    ending = "th" if 4 <= number <= 20 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{(STREETS + STREETS_NORTH)[row]} & {number}{ending}"


def street_name(tail: str, head: str) -> str:
    (street, avenue), (other, _) = tail.split(" & "), head.split(" & ")
    return f"{street} Street" if street == other else f"{avenue} Avenue"


def city() -> solver.Network:
    story = (
        "The centre of Port Marlow must be cleared, over a thousand streets. See which few carry the flow, "
        "and which shelters are worth opening.\nThe city is generated, and its figures are invented."
    )
    roads = road_network(1000, name_of=corner_name)
    about = {"name": "City evacuation", "description": story, "purpose": "evacuation", "period": 60}
    arcs = [arc | {"name": street_name(arc["from"], arc["to"]), "time": arc["cost"]} for arc in roads["arcs"]]
    return solver.Network.from_dict(roads | about | {"arcs": arcs})


if __name__ == "__main__":
    solver.save(city(), APP_FOLDER / "sample_networks" / "city-evacuation.json")
