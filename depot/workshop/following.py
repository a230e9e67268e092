"""What follows from a write in the same transaction, whichever door it came by."""

from typing import Any

from django.db.models import Exists, OuterRef

from depot.workshop.models import WorkOrder
from depot.workshop.orders.repair_orders import follow_defects
from depot.workshop.reading_defects import follow_readings
from depot.workshop.sign_off import refuse_unsigned
from fleet.records import Batch

BEARING_ON_REPAIRS = {"incidents", "equipment", "vehicles", "work_orders"}


def follow_records(sender: Any, batch: Batch, **kwargs: Any) -> None:
    _follow_renamed_shifts(batch)
    follow_readings(batch)
    refuse_unsigned(batch)
    if batch.counts.keys() & BEARING_ON_REPAIRS and not _only_adds_closed_incidents(batch):
        follow_defects(batch)


def _only_adds_closed_incidents(batch: Batch) -> bool:
    """As most of a control room's posts do. Those added in bulk have no states to tell by."""
    states = batch.states("incidents").values()
    if batch.counts != {"incidents": {"added": len(states)}}:
        return False
    return not any(after["under_repair"] or after["deferred"] for _before, after in states)


def _follow_renamed_shifts(batch: Batch) -> None:
    """An order that still names a deleted shift of the new name keeps its vehicle's place in it."""
    for before, after in batch.written("shifts").values():
        if before and before["code"] != after["code"]:
            orders = WorkOrder.objects.filter(depot=batch.depot)
            taken = orders.filter(shift=after["code"], vehicle=OuterRef("vehicle"), day=OuterRef("day"))
            orders.filter(~Exists(taken), shift=before["code"]).update(shift=after["code"])
