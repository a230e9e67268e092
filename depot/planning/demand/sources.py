"""Gathers the sources of work into one list."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depot.planning.demand.alerts import with_checks
from depot.planning.demand.defects import deferred_work
from depot.planning.demand.inspections import inspection_work
from depot.planning.demand.packages import package_work
from depot.planning.demand.renewals import renewal_work
from depot.planning.demand.situation import Situation
from depot.planning.demand.table import Covers, Demand, Work

# A source sees the tasks listed so far, and its own rows follow them. Inspections come first, so that until
# the list is sorted a row of `NodeRisks` is also the row of its inspection.
SOURCES: tuple[Callable[[Situation, Demand], Work], ...] = (
    inspection_work,
    renewal_work,
    package_work,
    deferred_work,
)


def work_due(situation: Situation) -> Work:
    """Sorted by vehicle, type and position; for one node, in the order of the sources.

    The inspections that packages alone will do are left out.
    """
    demand, covers = Demand.of(), Covers.of()
    for source in SOURCES:
        more = source(situation, demand)
        demand, covers = Demand.joined(demand, more.demand), Covers.joined(covers, more.covers)
    demand = with_checks(situation, demand)
    order = np.lexsort((demand.position, demand.type, demand.vehicle))
    order = order[~np.isin(order, np.flatnonzero(situation.left_to_packages))]
    covers, row = covers.take(np.isin(covers.task, order)), np.zeros(len(demand), np.int64)
    row[order] = np.arange(len(order))
    return Work(demand.take(order), replace(covers, by=row[covers.by], task=row[covers.task]))
