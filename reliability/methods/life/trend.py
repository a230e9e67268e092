"""How a fleet's incidents pile up with age: the mean cumulative function and the power-law trend."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Floats, Ints
from reliability.methods.life.data import Lives
from reliability.methods.life.fit import normal_reach
from reliability.methods.life.recurrence import ALIKE, CLEAR_GAIN, DIFFERING, NodeLikelihood, Repeats
from reliability.methods.rates import Estimate


@dataclass(frozen=True)
class Watch:
    """Each node is watched from the age `first` to `last`. Each incident has a node and an age above 0."""

    first: Floats
    last: Floats
    node: Ints
    age: Floats


class Cumulative(NamedTuple):
    x: Floats
    value: Floats
    lower: Floats
    upper: Floats


class Trend(NamedTuple):
    """A node expects (age/scale)^shape incidents by that age."""

    shape: Estimate
    scale: Estimate
    # "running_in", "steady" or "wearing_out"
    verdict: str


def mean_cumulative(watch: Watch, ages: Floats, confidence: float = 0.9) -> Cumulative:
    """Nelson's estimate at rising ages, with Lawless and Nadeau's variance, which lets nodes differ."""
    order = np.argsort(watch.age)
    age, node = watch.age[order], watch.node[order]
    at_risk = np.searchsorted(np.sort(watch.first), age, "right") - np.searchsorted(np.sort(watch.last), age)
    reached = np.searchsorted(age, ages, side="right")
    value = np.r_[0, np.cumsum(1 / at_risk)][reached]

    width = len(ages) + 1
    own = np.bincount(node * width + np.searchsorted(ages, age), 1 / at_risk, len(watch.first) * width)
    usual = np.r_[0, np.cumsum(1 / at_risk**2)]
    since, until = np.searchsorted(age, watch.first), np.searchsorted(age, watch.last, side="right")
    expected = usual[np.minimum(until[:, None], reached)] - usual[np.minimum(since[:, None], reached)]
    deviation = np.linalg.norm(own.reshape(-1, width).cumsum(axis=1)[:, :-1] - expected, axis=0)
    stretch = np.exp(normal_reach(confidence) * deviation / np.maximum(value, 1e-12))
    return Cumulative(ages, value, value / stretch, value * stretch)


def power_law_trend(watch: Watch, confidence: float = 0.9) -> Trend:
    """The Crow–AMSAA model, with a factor for each node where they differ."""
    ends, nodes = len(watch.age), len(watch.first)
    # A node's watch is one censored life; an incident adds its hazard and no exposure.
    lives = Lives(
        np.r_[watch.age, watch.first],
        np.r_[watch.age, watch.last],
        np.r_[watch.age, np.full(nodes, np.inf)],
        np.ones(ends + nodes),
    )
    likelihood = NodeLikelihood(Repeats(lives, np.r_[watch.node, np.arange(nodes)], np.zeros(len(lives))))
    variance = DIFFERING if nodes > 1 else ALIKE
    steady = likelihood.fit(0, variance, shape=(1.0, 1.0))
    law = likelihood.fit(0, variance)
    verdict = "wearing_out" if law.shape > 1 else "running_in"
    clear = law.log_likelihood - steady.log_likelihood > CLEAR_GAIN
    return Trend(*law.estimates(normal_reach(confidence)), verdict if clear else "steady")
