"""What people do with visits: create, pin, issue, move, cancel, close and reopen them.

Each service takes a `Batch`, so the depot is locked and the change is recorded. One that changes an order
takes the `revision` of it that the caller saw, and raises `Conflict` if that is no longer the newest.

    with changing(depot, who, Change.Source.FORM) as batch:
        order = release_visit(batch, vehicle.pk, day)
"""

from depot.workshop.orders.booking import (
    cancel,
    pin_visit,
    release,
    release_days,
    release_visit,
)
from depot.workshop.orders.closing import Closing, JobDone, close, close_as_reported
from depot.workshop.orders.composing import add_jobs, add_offered, create, offered_jobs, remove_job
from depot.workshop.orders.findings import Finding, Measurement
from depot.workshop.orders.jobs import NewJob
from depot.workshop.orders.limits import OverLimit
from depot.workshop.orders.moving import Move, move, move_job, move_order
from depot.workshop.orders.reopening import reopen
from depot.workshop.orders.reporting import JobEntry, record_job
from depot.workshop.orders.versions import Conflict

__all__ = [
    "Closing",
    "Conflict",
    "Finding",
    "JobDone",
    "JobEntry",
    "Measurement",
    "Move",
    "NewJob",
    "OverLimit",
    "add_jobs",
    "add_offered",
    "cancel",
    "close",
    "close_as_reported",
    "create",
    "move",
    "move_job",
    "move_order",
    "offered_jobs",
    "pin_visit",
    "record_job",
    "release",
    "release_days",
    "release_visit",
    "remove_job",
    "reopen",
]
