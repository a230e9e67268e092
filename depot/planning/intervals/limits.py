"""The range within which a policy may set an interval."""

from dataclasses import dataclass

import numpy as np

from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Rows
from reliability.methods.intervals import FULL_CYCLE_DAYS

_CEILINGS = np.array(["max_days", "regulation", "full_cycle", "norm"], object)


@dataclass(frozen=True)
class Limits(Rows):
    shortest: Floats
    longest: Floats
    longest_by: Texts

    def name(self, wanted: Floats, otherwise: str) -> Texts:
        """What sets the interval where a policy asks for `wanted`."""
        pinned = (wanted >= self.longest) | (self.shortest == self.longest)
        return np.where(pinned, self.longest_by, np.where(wanted <= self.shortest, "floor", otherwise))


def limits(floor: Floats, norm: Floats, max_days: Floats, regulation: Floats, safety: Flags) -> Limits:
    """A ceiling that does not apply is inf. Every ceiling beats the floor, but a norm outside group 1."""
    norm = np.where(safety, norm, np.maximum(norm, floor))
    ceilings = np.array([max_days, regulation, np.full(len(norm), FULL_CYCLE_DAYS), norm])
    longest, by = ceilings.min(axis=0), _CEILINGS[ceilings.argmin(axis=0)]
    by = np.where((by == "norm") & ~safety & (norm == floor), "floor", by)
    return Limits(np.minimum(floor, longest), longest, by)


def whole_days(days: Floats) -> Floats:
    """Rounded down, since a ceiling must hold; but work is planned once a day at most."""
    return np.maximum(np.floor(days + 1e-9), 1)
