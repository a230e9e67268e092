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
from depot.planning.demand.table import NONE, Covers, Demand, Work
from reliability.methods.arrays import Ints

# A source sees the tasks listed so far, and its own rows follow them. Inspections come first, so that here
# a row of `NodeRisks` is also the row of its inspection.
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
    needed = np.setdiff1d(np.arange(len(demand)), np.flatnonzero(situation.left_to_packages))
    demand, covers = _rows(Work(demand, covers), needed)
    demand = with_checks(situation, demand)
    return _rows(Work(demand, covers), np.lexsort((demand.position, demand.type, demand.vehicle)))


def _rows(work: Work, tasks: Ints) -> Work:
    """Those tasks in that order, with the covers among them."""
    row = np.full(len(work.demand), NONE)
    row[tasks] = np.arange(len(tasks))
    covers = replace(work.covers, by=row[work.covers.by], task=row[work.covers.task])
    return Work(work.demand.take(tasks), covers.take(covers.task != NONE))
