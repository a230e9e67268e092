"""The range within which a policy may set an interval. Doubt keeps the present calendar."""

from dataclasses import dataclass

import numpy as np

from reliability.history.tables import Texts
from reliability.methods.arrays import Flags, Floats, Rows
from reliability.methods.intervals import FULL_CYCLE_DAYS

LONGEST_DAYS = 3653


@dataclass(frozen=True)
class Limits(Rows):
    shortest: Floats
    longest: Floats
    longest_by: Texts

    def name(self, wanted: Floats, otherwise: str) -> Texts:
        """What sets the interval where a policy asks for `wanted`."""
        pinned = (wanted >= self.longest) | (self.shortest == self.longest)
        return np.where(pinned, self.longest_by, np.where(wanted <= self.shortest, "floor", otherwise))


def limits(
    *,
    floor: Floats,
    norm: Floats,
    forced: Floats,
    regulation: Floats,
    max_days: Floats,
    safety: Flags,
    may_stretch: Flags,
    package_days: Floats | float = np.inf,
) -> Limits:
    """In whole days. A span that does not apply is inf.

    `norm` is taken at the upper bounds, and only says how far past the regulation an interval may go.
    `forced` is a norm that the regulation breaks at the best estimate, where looking sooner would help.
    """
    floor, norm, forced = np.ceil(floor - 1e-9), whole_days(norm), whole_days(forced)
    regulated, regulation = np.isfinite(regulation), whole_days(regulation)
    stretched = ~regulated | (may_stretch & (norm > regulation))
    longest = np.where(np.isfinite(forced), forced, np.where(stretched, norm, regulation))
    by = np.where(np.isfinite(forced) | stretched, "norm", "regulation").astype(object)
    # Running-in lifts a ceiling outside group 1, but takes no type past a regulation that it may not leave.
    lifted = np.where(safety, 0, np.where(regulated & ~may_stretch, np.minimum(floor, regulation), floor))
    by[lifted > longest] = "floor"
    longest = np.maximum(longest, lifted)
    for name, ceiling in (
        ("full_cycle", np.where(regulated, LONGEST_DAYS, FULL_CYCLE_DAYS)),
        ("max_days", whole_days(max_days)),
        ("package", package_days),
    ):
        by[ceiling <= longest] = name
        longest = np.minimum(longest, ceiling)
    return Limits(np.minimum(floor, longest), longest, by)


def whole_days(days: Floats) -> Floats:
    """Rounded down, since a ceiling must hold; but work is planned once a day at most."""
    return np.maximum(np.floor(days + 1e-9), 1)
