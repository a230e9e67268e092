"""A trolleybus depot with known truth, for the demo, tests and benchmarks."""

from depot.simulation.fleets import FLEETS, Fleet, TrueType
from depot.simulation.past import simulate, simulate_history
from depot.simulation.storing import fill_depot
from depot.simulation.world import World, make_world

__all__ = ["FLEETS", "Fleet", "TrueType", "World", "fill_depot", "make_world", "simulate", "simulate_history"]
