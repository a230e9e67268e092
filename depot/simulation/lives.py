"""Simulated lives with a known law, for testing and timing the fitters."""

import numpy as np

from reliability.methods.arrays import Floats, Ints
from reliability.methods.life.data import Lives
from reliability.methods.life.laws import Law, Weibull
from reliability.methods.life.recurrence import Repeats


def weibull_lives(count: int, rng: np.random.Generator) -> tuple[Floats, Ints]:
    """Lives of shape 1.7 and scale 1,000, about a third of them censored, and which of them failed."""
    life, watched = 1000 * rng.weibull(1.7, count), rng.uniform(0, 2500, count)
    return np.minimum(life, watched), (life <= watched).astype(np.int64)


def repaired_lives(
    nodes: int,
    restored: float,
    rng: np.random.Generator,
    law: Law = Weibull(2.5, 100.0),  # noqa: B008 (it is frozen)
    watched: float = 500.0,
    variance: float = 0.0,
) -> Repeats:
    """Nodes watched from new, whose rates have that variance. A repair takes back a share of a life."""
    factors = rng.gamma(1 / variance, variance, nodes) if variance else np.ones(nodes)
    node, worn, rounds = np.arange(nodes), np.zeros(nodes), []
    while len(node):
        age = (1 - restored) * worn
        life = law.age_at(law.cumulative_hazard(age) + rng.exponential(size=len(node)) / factors[node]) - age
        ended = worn + life < watched
        rounds.append((node, worn, np.minimum(life, watched - worn), np.where(ended, life, np.inf)))
        node, worn = node[ended], (worn + life)[ended]
    node, worn, lower, upper = map(np.concatenate, zip(*rounds, strict=True))
    order = np.argsort(node, kind="stable")
    lives = Lives(np.zeros(len(node)), lower, upper, np.ones(len(node)))
    return Repeats(lives.take(order), node[order], worn[order])
