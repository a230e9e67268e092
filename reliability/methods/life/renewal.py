"""How many incidents a node of a given age can expect over a coming distance or time."""

import numpy as np

from reliability.methods.arrays import Floats
from reliability.methods.life.laws import Law

_RENEWAL_STEPS, _STEPS = 128, 24


def expected_renewals(law: Law, age: Floats, ahead: Floats) -> Floats:
    """Where each repair makes the node as new: the first incident, and all that follow from it."""
    if not len(age) or not ahead.max() > 0:
        return np.zeros(len(age))
    grid, later = _renewal_function(law, float(ahead.max()))
    run = ahead[:, None] * np.linspace(0, 1, _STEPS + 1)
    hazard = np.minimum(law.cumulative_hazard(age[:, None] + run), 1e300)
    ended = -np.expm1(hazard[:, :1] - hazard)
    # A node past the law's longest life is due at once.
    ended[hazard[:, 0] == 1e300, 1:] = 1
    left = ahead[:, None] - (run[:, 1:] + run[:, :-1]) / 2
    return (np.diff(ended) * (1 + np.interp(left, grid, later))).sum(axis=1)


def _renewal_function(law: Law, until: float) -> tuple[Floats, Floats]:
    """M = Q + M ∗ Q, solved step by step. Many lives on, it rises by one in each mean life."""
    mean = law.mean_life()
    grid = np.linspace(0, min(until, 8 * mean), _RENEWAL_STEPS + 1)
    q, halfway = law.q(grid), law.q(grid + grid[1] / 2)
    rises = np.zeros(len(grid))
    for step in range(1, len(grid)):
        earlier = rises[1:step]
        rises[step] = (q[step] - earlier @ (1 - halfway[step - 1 : 0 : -1])) / max(1 - halfway[0], 1e-6)
    count = rises.cumsum()
    return np.r_[grid, grid[-1] + until], np.r_[count, count[-1] + until / mean]


def expected_repairs(law: Law, restored: float, age: Floats, since_repair: Floats, ahead: Floats) -> Floats:
    """Where a repair takes back only that share of the last life. It follows each node's mean virtual age."""
    count, step = np.zeros(len(age)), ahead / _STEPS
    for _ in range(_STEPS):
        expected = law.cumulative_hazard(age + step) - law.cumulative_hazard(age)
        repaired = -np.expm1(-expected) * (since_repair + step / 2)
        count += expected
        age, since_repair = age + step - restored * repaired, since_repair + step - repaired
    return count
