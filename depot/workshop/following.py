"""What follows from a write in the same transaction, whichever door it came by."""

from typing import Any

from depot.workshop.orders.repair_orders import follow_defects
from depot.workshop.reading_defects import follow_readings
from depot.workshop.sign_off import refuse_unsigned
from fleet.records import Batch

BEARING_ON_REPAIRS = {"incidents", "equipment", "vehicles", "work_orders"}


def follow_records(sender: Any, batch: Batch, **kwargs: Any) -> None:
    follow_readings(batch)
    refuse_unsigned(batch)
    if batch.counts.keys() & BEARING_ON_REPAIRS:
        follow_defects(batch)
