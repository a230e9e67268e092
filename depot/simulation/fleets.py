"""The kinds of depot that can be simulated. Every figure but those of `PUBLISHED` is made up."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from fleet.starter import CATALOGUE, REGULATION_DAYS, TYPES
from reliability.history.tables import DEFAULT_INSPECTION_MINUTES
from reliability.methods.delay import delay_for_share, surfacing_share

VISIT_MINUTES = 10


class TrueType(NamedTuple):
    """What befalls an equipment type. Rates are for one node and one year."""

    code: str
    group: int
    defects: float = 0  # each becomes a failure after its delay, unless an inspection finds it first
    delay_days: float = 1  # the mean
    sudden: float = 0  # failures with no warning
    harmless: float = 0  # findings that would never have stopped the vehicle
    minutes: float = DEFAULT_INSPECTION_MINUTES
    running_in_days: float | None = None
    name: Any = ""


@dataclass(frozen=True)
class Fleet:
    """Equipment, and how the depot looks after it. The defaults are the textbook's."""

    types: tuple[TrueType, ...]
    vehicles: int = 80
    years: float = 3
    round_days: int = REGULATION_DAYS
    delay_shape: float = 1  # of a Weibull law; 1 is the exponential one that the product assumes
    missed_share: float = 0  # the chance that an inspection overlooks a defect
    unlogged_share: float = 0  # of the faults; failures are always logged
    slip_days: float = 0  # by how much a round is late, on average; the next counts from it
    brought_forward_share: float = 0  # of the failures, those after which the round is done at once
    busy_spread: float = 0  # σ of the log of a vehicle's use, which hastens its defects and its rounds alike

    @property
    def round_minutes(self) -> float:
        return VISIT_MINUTES + sum(kind.minutes for kind in self.types)


PUBLISHED = Fleet(
    tuple(
        TrueType(
            kind.code,
            kind.group,
            kind.rate_per_year,
            delay_for_share(REGULATION_DAYS, kind.return_share),
            running_in_days=kind.running_in_days,
            name=kind.name,
        )
        for kind in TYPES
    )
)

UNLIKE = Fleet(
    (
        TrueType("doors", 2, defects=14, delay_days=6, minutes=8),
        TrueType("collectors", 2, defects=18, delay_days=4, minutes=6),
        TrueType("brakes", 1, defects=5, delay_days=20, minutes=20),
        TrueType("steering", 1, defects=1, delay_days=60, minutes=10),
        TrueType("air", 2, defects=6, delay_days=10, minutes=8),
        TrueType("contactors", 2, defects=12, delay_days=12, minutes=10),
        TrueType("motor", 2, defects=1.5, delay_days=45, minutes=25),
        TrueType("controls", 2, defects=2, delay_days=8, minutes=15),
        TrueType("battery", 3, defects=3, delay_days=25, minutes=10),
        TrueType("suspension", 3, defects=1, delay_days=120, minutes=20),
        TrueType("heating", 4, defects=6, delay_days=90, minutes=15),
        TrueType("body", 4, defects=0.5, delay_days=60, minutes=20),
    )
)

MIXED = Fleet(
    (
        TrueType("doors", 2, defects=10, delay_days=6, sudden=0.5, harmless=3),
        TrueType("collectors", 2, defects=12, delay_days=5, harmless=2),
        TrueType("brakes", 1, defects=5, delay_days=15, harmless=4, minutes=15),
        TrueType("steering", 1, defects=1.5, delay_days=30, harmless=1),
        TrueType("air", 2, defects=6, delay_days=8, sudden=0.3, harmless=2),
        TrueType("battery", 3, defects=4, delay_days=12, sudden=0.3, harmless=1),
        TrueType("inverter", 2, sudden=2, harmless=3),
        TrueType("controls", 2, sudden=3, harmless=4),
        TrueType("converter", 2, sudden=1.5, harmless=2),
        TrueType("heating", 3, sudden=1, harmless=2),
        TrueType("displays", 4, sudden=2.5, harmless=5),
        TrueType("lighting", 4, sudden=1.5, harmless=6),
    ),
    delay_shape=2,
    missed_share=0.2,
    slip_days=1,
)


def _without_warning(kind: TrueType) -> TrueType:
    """As many failures and faults under the weekly round, but the faults foretell nothing."""
    failures = kind.defects * float(surfacing_share(REGULATION_DAYS, kind.delay_days))
    return kind._replace(defects=0, sudden=failures, harmless=kind.defects - failures)


NO_WARNING = Fleet(
    tuple(kind._replace(harmless=kind.sudden) for kind in map(_without_warning, PUBLISHED.types))
)


def _further(code: str, **figures: float) -> TrueType:
    return TrueType(code, CATALOGUE[code].group, name=CATALOGUE[code].name, **figures)


# The whole starter catalogue. Steering fails too seldom for the records to tell much.
DEMO = Fleet(
    (
        *(
            _without_warning(kind) if kind.code in ("CB", "RR", "VR", "CC", "ALM", "HL") else kind
            for kind in PUBLISHED.types
        ),
        _further("DOOR", defects=9, delay_days=5, sudden=0.4, harmless=2),
        _further("BRK", defects=4, delay_days=20, harmless=3),
        _further("STR", defects=0.2, delay_days=40, harmless=0.3),
        _further("AIR", defects=5, delay_days=8, sudden=0.3, harmless=1.5),
    )
)

FLEETS = {
    "published": PUBLISHED,
    "unlike": UNLIKE,
    "mixed": MIXED,
    "failures only": replace(MIXED, unlogged_share=1),
    "no warning": NO_WARNING,
    # Inspection prevents nothing here either, but the dates of services depend on the failures.
    "misleading": replace(NO_WARNING, slip_days=1, brought_forward_share=0.3, busy_spread=0.3),
    # Two more safety types make five.
    "thin": Fleet(
        tuple(kind._replace(group=1) if kind.code in ("COL", "CTL") else kind for kind in PUBLISHED.types),
        vehicles=6,
        years=1,
    ),
}
