"""Non-conservative maximum flow at least cost, on networks whose capacities are expert estimates."""

from solver import startup  # noqa: F401 (before anything slow)
from solver.confidence import highest_confidence
from solver.curves import Curve, curve
from solver.errors import InfeasibleError, NetworkError, ProofError, StowflowError, UnboundedError
from solver.formats import load, save
from solver.improve.cuts import bottlenecks
from solver.improve.differences import differences
from solver.improve.rankings import rank_losses, rank_storage, rank_widenings
from solver.improve.reversal import reversals
from solver.improve.storage_use import storage_use
from solver.improve.widening import least_widening
from solver.network import Network
from solver.plan import Plan, solve
from solver.shortfall import confidence_for_all, shortfalls
from solver.studies.budget import best_projects
from solver.studies.cases import study
from solver.timing import Endurance, RoutePlan, Timetable, endurance, route_plan, timetable

__all__ = [
    "Curve",
    "Endurance",
    "InfeasibleError",
    "Network",
    "NetworkError",
    "Plan",
    "ProofError",
    "RoutePlan",
    "StowflowError",
    "Timetable",
    "UnboundedError",
    "best_projects",
    "bottlenecks",
    "confidence_for_all",
    "curve",
    "differences",
    "endurance",
    "highest_confidence",
    "least_widening",
    "load",
    "rank_losses",
    "rank_storage",
    "rank_widenings",
    "reversals",
    "route_plan",
    "save",
    "shortfalls",
    "solve",
    "storage_use",
    "study",
    "timetable",
]
