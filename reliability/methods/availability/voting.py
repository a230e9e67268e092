"""The chance that at least k of n independent parts are up.

The chances of being up and of being down travel side by side, since 1 − p loses the smaller one.
"""

from bisect import bisect_left
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betainc, betaln, gammaln, xlog1py, xlogy

from reliability.methods.arrays import Floats, Ints

MOST_VEHICLES = 20_000
_NEGLIGIBLE = 1e-150
_NEARLY_CERTAIN = 1 - 1e-15


class Vote(NamedTuple):
    up: float
    down: float
    # For each part, the chance that exactly k − 1 of the others are up, so that all depends on it.
    decisive: Floats


def unlike(k: int, up: Floats, down: Floats) -> Vote:
    """Counts working or failed parts, whichever settles the vote sooner."""
    fatal = len(up) - k + 1
    if k <= fatal:
        return Vote(*_reach(k, up, down))
    lost, held, decisive = _reach(fatal, down, up)
    return Vote(held, lost, decisive)


def _reach(count: int, hit: Floats, miss: Floats) -> tuple[float, float, Floats]:
    """The chances of at least `count` hits and of fewer, and of `count` − 1 among each one's others."""
    if count == 1:
        earlier = np.cumprod(np.append(1.0, miss))
        later = np.cumprod(np.append(1.0, miss[:0:-1]))[::-1]
        return min(float(earlier[:-1] @ hit), 1.0), float(earlier[-1]), earlier[:-1] * later
    before = np.zeros((len(hit) + 1, count))
    before[0, 0] = 1
    for index in range(len(hit)):
        before[index + 1] = _with_one_more(before[index], hit[index], miss[index])
    after, decisive = before[0], np.empty(len(hit))
    for index in reversed(range(len(hit))):
        decisive[index] = before[index] @ after[::-1]
        after = _with_one_more(after, hit[index], miss[index])
    return min(float(before[:-1, -1] @ hit), 1.0), min(float(before[-1].sum()), 1.0), decisive


def _with_one_more(chances: Floats, hit: float, miss: float) -> Floats:
    result = chances * miss
    result[1:] += chances[:-1] * hit
    return result


def alike(k: int, n: int, up: float, down: float) -> Vote:
    decisive = np.exp(xlogy(k - 1, up) + xlogy(n - k, down) - betaln(k, n - k + 1)) / n
    return Vote(float(betainc(k, n - k + 1, up)), float(alike_down(k, n, down)), np.array([decisive]))


def alike_down(k: int, n: int, down: Any) -> Any:
    return betainc(n - k + 1, k, down)


def ready_counts(vehicles: Ints, availability: Floats) -> Floats:
    """The chance of each number of ready vehicles, from 0 up, in a fleet of several models."""
    fewest, chances = 0, np.ones(1)
    for count, up in zip(vehicles, availability, strict=True):
        ready = np.arange(count + 1)
        ways = gammaln(count + 1) - gammaln(ready + 1) - gammaln(count - ready + 1)
        model = np.exp(ways + xlogy(ready, up) + xlog1py(count - ready, -up))
        likely = np.flatnonzero(model > _NEGLIGIBLE)
        fewest, chances = fewest + likely[0], np.convolve(chances, model[likely[0] : likely[-1] + 1])
    result = np.zeros(vehicles.sum() + 1)
    result[fewest : fewest + len(chances)] = chances / chances.sum()
    return result


def peak_chance(needed: int, vehicles: Ints, availability: Floats) -> float:
    """Rounding never makes it 1: that takes enough vehicles that are always ready."""
    if vehicles[availability == 1].sum() >= needed:
        return 1.0
    chances = ready_counts(vehicles, availability)
    enough, short = chances[needed:].sum(), chances[:needed].sum()
    return float(enough if enough < short else min(1 - short, _NEARLY_CERTAIN))


def fleet_vote(needed: int, vehicles: Ints, availability: Floats) -> Vote:
    """`decisive` is for one vehicle of each model. Every model needs at least one vehicle."""
    chances = ready_counts(vehicles, availability)
    others = (ready_counts(vehicles - one, availability) for one in np.eye(len(vehicles), dtype=np.int64))
    decisive = np.array([rest[needed - 1] for rest in others])
    return Vote(min(float(chances[needed:].sum()), 1.0), min(float(chances[:needed].sum()), 1.0), decisive)


def resized(vehicles: Ints, size: int) -> Ints:
    """A fleet of another size with the same mix of models. No model shrinks as the fleet grows."""
    present = np.flatnonzero(vehicles)
    sure = np.maximum(vehicles * (size - len(present)) // vehicles.sum() - 1, 0)
    for _ in range(size - int(sure.sum())):
        sure[present[np.argmin((sure[present] + 0.5) / vehicles[present])]] += 1
    return sure


def smallest_fleet(needed: int, target: float, vehicles: Ints, availability: Floats) -> int | None:
    """With the present mix of models; None if `MOST_VEHICLES` would not do."""

    def reaches(size: int) -> bool:
        return peak_chance(needed, resized(vehicles, size), availability) >= target

    most = needed
    while not reaches(most):
        if most >= MOST_VEHICLES:
            return None
        most = min(2 * most, MOST_VEHICLES)
    return bisect_left(range(most), True, lo=max(needed, most // 2), key=reaches)
