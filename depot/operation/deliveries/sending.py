"""Works off one receiver's queue. A message stays in it until the receiver has answered 2xx."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from depot.operation.deliveries.models import Delivery
from depot.operation.deliveries.posting import Answer, post
from fleet.locks import Job, job_lock

log = logging.getLogger(__name__)

SHORTEST_WAIT = timedelta(seconds=2)
LONGEST_WAIT = timedelta(minutes=10)
GIVE_UP_AFTER = timedelta(days=7)
KEPT_FOR = timedelta(days=30)


def back_off(waited: timedelta) -> timedelta:
    """The pause before the next attempt, a third longer each time: 2, 2.7, 3.6, 4.7 s and so on."""
    return min(SHORTEST_WAIT + waited / 3, LONGEST_WAIT)


def webhooks_with_due_messages() -> set[int]:
    return set(_due().values_list("webhook", flat=True))


def send_due(webhook_id: int, stopped: Callable[[], bool] = lambda: False) -> None:
    """Does nothing while another thread or process is sending to this receiver."""
    with job_lock(Job.WEBHOOK, webhook_id, wait=False) as held:
        if not held:
            return
        while not stopped() and (delivery := _next(webhook_id)):
            _note(delivery, post(delivery.webhook, delivery))
        long_ago = timezone.now() - KEPT_FOR
        Delivery.objects.filter(webhook=webhook_id, due_at=None, queued_at__lt=long_ago).delete()


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now())


def _waiting(webhook_id: int, subject: str) -> QuerySet[Delivery]:
    return Delivery.objects.filter(webhook=webhook_id, subject=subject, due_at__isnull=False)


def _next(webhook_id: int) -> Delivery | None:
    """The oldest message on a subject that is due, so that "held" never arrives after its "ready"."""
    due = _due().filter(webhook=webhook_id).order_by("due_at", "pk")
    subject = due.values_list("subject", flat=True).first()
    return _waiting(webhook_id, subject).select_related("webhook").order_by("pk").first() if subject else None


@transaction.atomic
def _note(delivery: Delivery, answer: Answer) -> None:
    now = timezone.now()
    waited = now - delivery.queued_at
    again = now + back_off(waited) if answer.failure and waited < GIVE_UP_AFTER else None
    Delivery.objects.filter(pk=delivery.pk).update(
        attempts=F("attempts") + 1, tried_at=now, due_at=again, **answer._asdict()
    )
    # The later ones on its subject wait as long as it does, and no longer.
    behind = _waiting(delivery.webhook_id, delivery.subject)
    if again:
        behind.update(due_at=again)
    else:
        behind.filter(due_at__gt=now).update(due_at=now)
    if answer.failure:
        level = logging.INFO if again else logging.WARNING
        fate = "will be tried again" if again else "is given up"
        cause = answer.status_code or answer.failure
        log.log(level, "%s to webhook %d failed (%s), and %s", delivery, delivery.webhook_id, cause, fate)
