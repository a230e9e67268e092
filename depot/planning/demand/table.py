"""The one list of all work that falls due."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliability.history.tables import Table, Texts
from reliability.methods.arrays import Flags, Floats, Ints

NONE = -1
# As `due`: the work has no date of its own, and joins the vehicle's next visit.
NEXT_VISIT = np.inf
# As `interval`: the work does not recur.
ONCE = np.inf


@dataclass(frozen=True)
class Demand(Table):
    """A row for each task. Days are whole, and count from today. `Demand.of` fills what a source omits."""

    vehicle: Ints  # an index into the history
    action: Texts  # of its next job: inspection, repair, replacement or package
    group: Ints  # from 1, which is safety
    minutes: Floats  # of labour
    due: Floats
    reason: Texts  # a code with its numbers, which `reasons.reason_text` puts into words
    # What is worked on: a type at a position, or else a package, or else whatever `name` says.
    type: Ints = field(metadata={"blank": NONE})
    position: Ints
    package: Texts
    name: Texts
    risk: Ints = field(metadata={"blank": NONE})  # the row of `NodeRisks` whose gap the job ends
    people: Ints = field(metadata={"blank": 1})
    trade: Texts  # empty: any
    needs_bay: Flags = field(metadata={"blank": True})
    interval: Floats = field(metadata={"blank": ONCE})
    fixed_dates: Flags  # the interval runs from the due date, and not from the day the job is done
    last: Floats  # when it was last done; NaN with none on record
    # From 0 to 1: the chance of a failure that only its next job, done in time, can prevent.
    urgency: Floats = field(metadata={"blank": 0})
    # Of the jobs after the next; empty where they are the same.
    later_action: Texts
    later_reason: Texts

    @property
    def renewal(self) -> Flags:
        """Where the job mends or replaces a node that is planned for."""
        return (self.risk != NONE) & np.isin(self.action, ("repair", "replacement"))


@dataclass(frozen=True)
class Covers(Table):
    """Doing the task `by` counts as doing `task`. Both are rows of the whole list, and of one vehicle."""

    by: Ints
    task: Ints
    interval: Floats  # at which `task` runs from then on; NaN where that stays as it was


class Work(NamedTuple):
    demand: Demand
    covers: Covers = Covers.of()
