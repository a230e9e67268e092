"""Takes an order for a change, and stores it with the change on the record."""

from typing import Any

from django.utils.translation import gettext as _

from depot.workshop.models import WorkOrder
from fleet.errors import Refused
from fleet.figures import moment
from fleet.records import Batch

KIND = "work_orders"
MOST_NOTE_CHARACTERS = 2000
REOPENED: dict[str, Any] = {
    "status": WorkOrder.Status.RELEASED,
    "ended_by": "",
    "ended_at": None,
    "done_on": None,
    "closed_revision": None,
    "note": "",
}


class Conflict(Refused):
    """Someone else got there first."""


def take(batch: Batch, order_id: int, revision: int) -> WorkOrder:
    """An open order, if it is still as the caller saw it."""
    order = find(batch, order_id)
    if not order.is_open:
        message = (
            _("%(who)s closed this work order on %(moment)s. Nothing was written again.")
            if order.status == WorkOrder.Status.CLOSED
            else _("%(who)s cancelled this work order on %(moment)s.")
        )
        raise Conflict(message % {"who": order.ended_by, "moment": moment(order.ended_at)})
    refuse_if_changed(order, revision)
    return order


def find(batch: Batch, order_id: int) -> WorkOrder:
    order = WorkOrder.objects.filter(depot=batch.depot, pk=order_id).select_related("vehicle").first()
    if order is None:
        raise Refused(_("No such work order in this depot."))
    return order


def refuse_if_changed(order: WorkOrder, revision: int) -> None:
    if order.revision != revision:
        raise Conflict(_("Someone changed this work order after you opened it. Check it and try again."))


def store(batch: Batch, order: WorkOrder, kind: str = KIND, /, **changes: Any) -> WorkOrder:
    before = state(order)
    for name, value in changes.items():
        setattr(order, name, value)
    order.revision = batch.revision
    order.save(update_fields=[*changes, "revision"])
    batch.record(kind, order.pk, before, state(order))
    return order


def state(order: WorkOrder) -> dict[str, Any]:
    return {
        "vehicle": order.vehicle.number,
        "day": order.day,
        **({"shift": order.shift} if order.shift else {}),
        "status": str(order.status),
        "minutes": order.minutes,
        "done_on": order.done_on,
        "note": order.note or None,
    }
