"""A diagnostic parameter's limits, and the condition index of Martyushev et al. (2023)."""

import math
from typing import Any, NamedTuple

import numpy as np

from reliability.methods.arrays import Flags, Floats

# So many spans from nominal, a reading is more likely in another unit than true.
_FAR_SPANS = 5


class Limits(NamedTuple):
    """A side with no limit is infinite."""

    nominal: float
    lower: float
    upper: float

    @property
    def given(self) -> bool:
        return math.isfinite(self.lower) or math.isfinite(self.upper)

    @property
    def span(self) -> float:
        """From nominal to the nearer limit. Readings are worked on in spans, whatever their unit."""
        nearer = min(self.nominal - self.lower, self.upper - self.nominal)
        return nearer if self.given else abs(self.nominal) or 1.0

    def spans(self, value: Any) -> Floats:
        return (np.asarray(value, float) - self.nominal) / self.span

    def value(self, spans: Any) -> Floats:
        return self.nominal + np.asarray(spans, float) * self.span

    def used(self, value: Any) -> Floats:
        """The share of the way to a limit: 0 at nominal and on a side with no limit, above 1 past a limit."""
        change = np.asarray(value, float) - self.nominal
        return np.maximum(change / (self.upper - self.nominal), change / (self.lower - self.nominal))

    def condition(self, value: Any) -> Floats:
        """1 at nominal, 0 at a limit, straight between. A node's index is the product over its parameters."""
        return np.clip(1 - self.used(value), 0, 1)

    def wrong_unit(self, value: Floats, usual: float) -> Flags:
        """Readings that look taken in another unit. `usual` is the fleet's median reading."""
        if not self.given:
            return np.zeros(len(value), bool)
        used, size = self.used(value), np.abs(value)
        unlike_fleet = (size > _FAR_SPANS * abs(usual)) | (size < abs(usual) / _FAR_SPANS)
        far_on_safe_side = (used <= 0) & (np.abs(self.spans(value)) > _FAR_SPANS / 2) & unlike_fleet
        thousandth = (used > 1) & (np.abs(self.spans(value * 1000)) < 1) & (value != 0)
        return (used > _FAR_SPANS) | far_on_safe_side | thousandth
