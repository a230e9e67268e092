"""Messages are stored in the transaction that causes them, so one exists exactly if its cause does."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from depot.api.rendering import to_json
from depot.operation.deliveries.models import Delivery, Event, Webhook
from fleet.models import Depot

__all__ = ["Event", "emit", "message_queued", "store"]

# Sent after commit with `webhook_id`. It only hastens the sweep.
message_queued = Signal()


def emit(depot: Depot, event: Event, data: Mapping[str, Any], subject: str = "") -> None:
    """Queue an event for each receiver that wants it. Call it inside the transaction of its cause.

    Messages with the same `subject`, by default the event's type, reach a receiver in order.
    """
    store(depot, [each for each in depot.webhooks.all() if each.wants(event)], event, data, subject)


def store(
    depot: Depot, webhooks: Iterable[Webhook], event: str, data: Mapping[str, Any], subject: str = ""
) -> None:
    body = to_json({"type": event, "timestamp": timezone.now(), "data": {"depot": depot.code, **data}})
    message = {"message_id": f"msg_{uuid4().hex}", "event": event, "subject": subject or event}
    deliveries = [Delivery(webhook=each, body=body.decode(), **message) for each in webhooks]
    for delivery in Delivery.objects.bulk_create(deliveries):
        transaction.on_commit(partial(message_queued.send_robust, Delivery, webhook_id=delivery.webhook_id))
