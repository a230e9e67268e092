"""Who gets the morning digest, and when."""

import logging
from datetime import datetime, time, timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone, translation

from depot.accounts.calendars import language_of
from depot.accounts.models import Membership
from depot.operation.deliveries.digest_text import write_digest
from depot.operation.deliveries.models import Digest
from fleet.locks import Job, job_lock
from fleet.models import Depot
from reliability.results import latest_run

log = logging.getLogger(__name__)

RETRY_AFTER = timedelta(minutes=5)
# A digest waits this long for the day's first run, and then says that its results are older.
WAIT_FOR_RUN = timedelta(minutes=10)


def mail_is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def subscribe(membership: Membership, address: str, at: time) -> None:
    wish = {"address": address, "at": at, "due_at": next_time(membership.depot, at), "failing": False}
    Digest.objects.update_or_create(membership=membership, defaults=wish)


def next_time(depot: Depot, at: time) -> datetime:
    now = timezone.now()
    day = now.astimezone(depot.zone).date()
    return next(
        moment for days in (0, 1) if (moment := datetime.combine(day + timedelta(days), at, depot.zone)) > now
    )


def due_digests() -> QuerySet[Digest]:
    return Digest.objects.filter(due_at__lte=timezone.now()) if mail_is_set_up() else Digest.objects.none()


def send_digests() -> None:
    """A server that was off in the morning sends one digest when it starts, however many it missed."""
    with job_lock(Job.DIGESTS, 0, wait=False) as held:
        for digest in due_digests().select_related("membership__depot") if held else ():
            if not _waits_for_run(digest):
                _send(digest)


def _waits_for_run(digest: Digest) -> bool:
    depot = digest.membership.depot
    run = latest_run(depot)
    return (run is None or run.as_of != depot.today) and timezone.now() < digest.due_at + WAIT_FOR_RUN


def _send(digest: Digest) -> None:
    depot = digest.membership.depot
    # Whoever changed the hour meanwhile keeps the new one.
    unchanged = Digest.objects.filter(pk=digest.pk, due_at=digest.due_at)
    try:
        with translation.override(language_of(digest.membership)), timezone.override(depot.zone):
            subject, text = write_digest(depot)
        EmailMessage(subject, text, to=[digest.address], headers={"Auto-Submitted": "auto-generated"}).send()
    except (OSError, ValueError) as error:
        log.warning("The digest for %s was not sent, and will be tried again: %s", digest.membership, error)
        unchanged.update(due_at=timezone.now() + RETRY_AFTER, failing=True)
    else:
        unchanged.update(due_at=next_time(depot, digest.at), sent_at=timezone.now(), failing=False)
