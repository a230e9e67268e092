"""The ratio of two rates, with each vehicle compared only with itself.

Of a vehicle's n events, each falls in the watched share p of its exposure with probability
R·p / (R·p + 1 − p), whatever the vehicle's own rate.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, expit, logit, rel_entr

from reliability.methods.arrays import Floats, Rows

_LOG_RATIOS = np.linspace(-12, 18, 601)


@dataclass(frozen=True)
class Tallies(Rows):
    """A row for each vehicle that had events, and was watched for some of its exposure but not all."""

    events: Floats
    hits: Floats  # the events while watched
    share: Floats

    @classmethod
    def of(cls, events: Floats, hits: Floats, share: Floats) -> "Tallies":
        return cls(events, hits, share).take((events > 0) & (share > 0) & (share < 1 - 1e-9))

    def joined(self, other: "Tallies") -> "Tallies":
        return Tallies(*(np.r_[vars(self)[name], vars(other)[name]] for name in vars(self)))

    @property
    def excess(self) -> float:
        """The hits beyond those that the rate at other times would give."""
        return float(self.hits.sum() - (self.events - self.hits) @ (self.share / (1 - self.share)))

    @property
    def strength(self) -> float:
        """The log-likelihood ratio against R = 1; negative where there are fewer hits than by chance."""
        events, hits, expected = self.events.sum(), self.hits.sum(), self.events @ self.share
        gain = rel_entr(hits, expected) + rel_entr(events - hits, events - expected)
        return float(gain * np.sign(hits - expected))

    @property
    def p_value(self) -> float:
        """Of so many hits if R = 1. One binomial has wider tails than the sum of unlike ones."""
        events, hits = self.events.sum(), self.hits.sum()
        return float(betainc(hits, events - hits + 1, self.events @ self.share / events)) if hits else 1.0


def ratio_with_bounds(tallies: Tallies, confidence: float) -> tuple[float, float, float]:
    """The median and the bounds under Jeffreys' prior, which stay finite when every event is a hit."""
    if not len(tallies):
        return np.nan, np.nan, np.nan
    log_odds = _LOG_RATIOS[:, None] + logit(tallies.share)
    chance = expit(log_odds)
    log_density = log_odds @ tallies.hits - np.logaddexp(0, log_odds) @ tallies.events
    log_density += np.log(chance * (1 - chance) @ tallies.events + 1e-300) / 2
    weight = np.exp(log_density - log_density.max())
    below = (np.cumsum(weight) - weight / 2) / weight.sum()
    levels = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    value, lower, upper = np.exp(np.interp(levels, below, _LOG_RATIOS)).tolist()
    return value, lower, upper
