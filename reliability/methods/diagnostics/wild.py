"""Which readings to believe. A reading counts once a neighbour, or a person, bears it out.

Readings are sorted by `life` (one node between two renewals) and by `use`, in days of usual running.
`level` is in spans from nominal.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints

# Two readings agree within this many standard errors of their difference, and always within the least step.
ERRORS, LEAST_STEP = 5, 0.15
# And within what this multiple of the series' steady speed explains.
SPEED_MARGIN = 3
_FEWEST_FOR_NOISE, _FEWEST_LIVES = 10, 3
_MAD_TO_ERROR = 1.4826


class Screen(NamedTuple):
    """What the fleet's readings of one parameter show to be normal."""

    step: float
    speed: float | None


def learn_screen(life: Ints, use: Floats, level: Floats) -> Screen:
    three = (life[2:] == life[:-2]) & (use[2:] > use[:-2])
    share = (use[1:-1] - use[:-2])[three] / (use[2:] - use[:-2])[three]
    off_line = level[1:-1][three] - (1 - share) * level[:-2][three] - share * level[2:][three]
    errors = np.abs(off_line) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    noise = _MAD_TO_ERROR * float(np.median(errors)) if len(errors) >= _FEWEST_FOR_NOISE else 0.0
    speeds = _steady_speeds(life, use, level)
    speeds = speeds[~np.isnan(speeds)]
    speed = float(np.median(speeds)) if len(speeds) >= _FEWEST_LIVES else None
    return Screen(max(ERRORS * math.sqrt(2) * noise, LEAST_STEP), speed)


def _steady_speeds(life: Ints, use: Floats, level: Floats) -> Floats:
    """Each life's lower quartile of speeds between near readings, which no one wild reading can raise."""
    keys = []
    for lag in (1, 2):
        run, rise = use[lag:] - use[:-lag], np.abs(level[lag:] - level[:-lag])
        pair = (life[lag:] == life[:-lag]) & (run > 0)
        # Squeezed below a half, so that one sort orders the speeds within each life.
        keys.append(life[lag:][pair] + rise[pair] / (rise[pair] + run[pair]) * 0.499)
    key = np.sort(np.concatenate(keys))
    pairs = np.bincount(key.astype(int), minlength=life.max(initial=-1) + 1)
    squeezed = np.append(key, 0)[np.cumsum(pairs) - pairs + pairs // 4] % 1 / 0.499
    return np.where(pairs >= 3, squeezed / np.maximum(1 - squeezed, 1e-9), np.nan)


def believe(
    life: Ints, use: Floats, level: Floats, confirmed: Flags, inside: Flags, screen: Screen
) -> tuple[Flags, Flags]:
    """The readings that are believed, and those of them at which the level truly jumped."""
    own = _steady_speeds(life, use, level)
    speed = np.fmax(own, screen.speed or 0)
    if screen.speed is None:
        # With nothing to go by, a span in a year is believable.
        speed[np.isnan(own)] = 1 / YEAR_DAYS / SPEED_MARGIN

    def agree(later: Any, earlier: Any) -> Flags:
        allowed = screen.step + SPEED_MARGIN * speed[life[later]] * np.abs(use[later] - use[earlier])
        return (life[later] == life[earlier]) & (np.abs(level[later] - level[earlier]) <= allowed)

    believed = confirmed.copy()
    for lag in (1, 2):
        pair = agree(slice(lag, None), slice(None, -lag))
        believed[lag:] |= pair
        believed[:-lag] |= pair
    # Where nothing is borne out, the reading nearest to nominal stands, unless it is past a limit.
    alone = np.flatnonzero((np.bincount(life, believed)[life] == 0) & inside)
    alone = alone[np.lexsort((np.abs(level[alone]), life[alone]))]
    believed[alone[np.diff(life[alone], prepend=-1) != 0]] = True
    # A sound reading may follow several wild ones.
    before = np.maximum.accumulate(np.where(believed, np.arange(len(life)), -1))
    doubted = np.flatnonzero(~believed & (before >= 0))
    believed[doubted] = agree(doubted, before[doubted])
    kept, jumped = np.flatnonzero(believed), np.zeros(len(life), bool)
    jumped[kept[1:]] = ~agree(kept[1:], kept[:-1]) & (np.diff(life[kept]) == 0)
    return believed, jumped
