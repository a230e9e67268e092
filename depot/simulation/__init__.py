"""A trolleybus depot with known truth, for the demo, tests and benchmarks."""

from depot.simulation.storing import fill_depot
from depot.simulation.weekly import simulate_history
from depot.simulation.world import World, make_world

__all__ = ["World", "fill_depot", "make_world", "simulate_history"]
