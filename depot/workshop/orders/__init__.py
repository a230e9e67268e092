"""What people do with visits: pin, release, move, cancel and close them.

Each service takes a `Batch`, so the depot is locked and the change is recorded. One that changes an order
takes the `revision` of it that the caller saw, and raises `Conflict` if that is no longer the newest.

    with changing(depot, who, Change.Source.FORM) as batch:
        order = release_visit(batch, vehicle.pk, day)
"""

from depot.workshop.orders.booking import (
    cancel,
    move,
    pin_visit,
    release,
    release_days,
    release_visit,
)
from depot.workshop.orders.closing import Closing, JobDone, close
from depot.workshop.orders.findings import Finding, Measurement
from depot.workshop.orders.limits import OverLimit
from depot.workshop.orders.reporting import JobEntry, record_job
from depot.workshop.orders.versions import Conflict

__all__ = [
    "Closing",
    "Conflict",
    "Finding",
    "JobDone",
    "JobEntry",
    "Measurement",
    "OverLimit",
    "cancel",
    "close",
    "move",
    "pin_visit",
    "record_job",
    "release",
    "release_days",
    "release_visit",
]
