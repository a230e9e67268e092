"""How often the depot inspects, as its service log shows."""

from typing import NamedTuple

import numpy as np

from reliability.history import Action, History

# Fewer gaps than this are no habit.
LEAST_GAPS = 3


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
