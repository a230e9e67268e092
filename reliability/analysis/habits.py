"""How often the depot inspects, as its service log shows."""

from typing import NamedTuple

import numpy as np

from reliability.history import Action, History

# Fewer gaps than this are no habit.
LEAST_GAPS = 3
# Rounds that name no package are a calendar of their own only if they come this much more often.
OWN_ROUNDS_SHARE = 2 / 3


class UsualGap(NamedTuple):
    days: float
    gaps: int


def usual_gap(history: History, type: int) -> UsualGap | None:
    """The median of the days between a node's inspections. Those of one day are one visit.

    A package has an interval of its own, so its services are left out.
    """
    log = history.services_of(type)
    node, at, inspected = log.node, log.at, (log.action == Action.INSPECTION) & (log.package < 0)
    days = np.diff(np.floor(at[inspected]))
    gaps = days[(np.diff(node[inspected]) == 0) & (days > 0)]
    return UsualGap(float(np.median(gaps)), len(gaps)) if len(gaps) >= LEAST_GAPS else None


def regulation_days(history: History, type: int, logged_days: float | None) -> float | None:
    """The type's own interval, or else that of its most frequent package, unless the log shows a shorter."""
    if stated := history.types[type].regulation_days:
        return stated
    intervals = []
    for package in (package for package in history.packages if type in package.types):
        intervals.append(package.every_days or np.inf)
        for amount, meter in (
            (package.every_km, history.mileage),
            (package.every_hours, history.running_hours),
        ):
            if amount and (running := meter.km_per_day[meter.km_per_day > 0]).size:
                intervals.append(amount / np.median(running))
    days = float(min(intervals, default=np.inf))
    return days if days < np.inf and (logged_days or np.inf) > OWN_ROUNDS_SHARE * days else None
