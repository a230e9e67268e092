"""What an admin does with webhooks."""

from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.db.models import Count, Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.accounts.models import AccessChange
from depot.operation.deliveries.addresses import checked_url
from depot.operation.deliveries.events import announce_holds
from depot.operation.deliveries.models import Delivery, Webhook
from depot.operation.deliveries.outbox import store
from depot.operation.deliveries.signing import new_secret
from fleet.errors import Refused
from fleet.models import Depot

Action = AccessChange.Action

# Each may take a thread and a database connection.
MOST_WEBHOOKS = 10
OLD_SECRET_LASTS = timedelta(hours=24)
TEST_EVENT = "webhook.test"


@transaction.atomic
def add_webhook(
    depot: Depot, url: str, who: str, events: Collection[str] = (), *, loopback_allowed: bool = False
) -> Webhook:
    """The receiver is told at once of the vehicles that are held now."""
    url = checked_url(url, loopback_allowed=loopback_allowed)
    # A write that is under way would not see the new receiver.
    Depot.objects.select_for_update(no_key=True).get(pk=depot.pk)
    if depot.webhooks.filter(url=url).exists():
        raise Refused(_("This address is on the list already."), "url")
    if depot.webhooks.count() >= MOST_WEBHOOKS:
        raise Refused(_("A depot can have at most %(limit)d webhooks.") % {"limit": MOST_WEBHOOKS})
    webhook = depot.webhooks.create(
        url=url, events=sorted(set(events)), loopback_allowed=loopback_allowed, secret=new_secret()
    )
    _note(webhook, Action.WEBHOOK_ADDED, who)
    announce_holds(depot)
    return webhook


@transaction.atomic
def remove_webhook(webhook: Webhook, who: str) -> None:
    """With its messages, sent or not."""
    # Or a write that is under way would store a message for a receiver that is gone.
    Depot.objects.select_for_update(no_key=True).get(pk=webhook.depot_id)
    _note(_locked(webhook), Action.WEBHOOK_REMOVED, who)
    webhook.delete()


@transaction.atomic
def rotate_secret(webhook: Webhook, who: str, version: str) -> str:
    """The old secret signs too for a day, while the receiver is given the new one.

    `version` is the `secret_version` that the admin saw: a second rotation would end the secret in use.
    """
    webhook = _locked(webhook)
    if version != secret_version(webhook):
        raise Refused(_("The secret was replaced after you opened the page. Nothing was changed now."))
    webhook.old_secret, webhook.secret = webhook.secret, new_secret()
    webhook.old_secret_until = timezone.now() + OLD_SECRET_LASTS
    webhook.save(update_fields=["secret", "old_secret", "old_secret_until"])
    _note(webhook, Action.WEBHOOK_ROTATED, who)
    return webhook.secret


def secret_version(webhook: Webhook) -> str:
    return webhook.old_secret_until.isoformat() if webhook.old_secret_until else ""


def send_test(webhook: Webhook) -> None:
    store(webhook.depot, [webhook], TEST_EVENT, {})


def resend(deliveries: QuerySet[Delivery]) -> int:
    """Under the same ids, so that a receiver knows those that it has."""
    return deliveries.update(queued_at=timezone.now(), due_at=timezone.now())


def undelivered(webhook: Webhook) -> QuerySet[Delivery]:
    return webhook.deliveries.exclude(due_at=None, failure="")


def with_tallies(depot: Depot) -> QuerySet[Webhook]:
    delivered = Q(deliveries__failure="", deliveries__tried_at__isnull=False)
    return depot.webhooks.annotate(
        waiting=Count("deliveries__due_at"),
        given_up=Count("deliveries", filter=Q(deliveries__due_at=None, deliveries__failure__gt="")),
        last_delivered=Max("deliveries__tried_at", filter=delivered),
    ).order_by("pk")


def _locked(webhook: Webhook) -> Webhook:
    if current := Webhook.objects.select_for_update().filter(pk=webhook.pk).first():
        return current
    raise Refused(_("This webhook has been removed."))


def _note(webhook: Webhook, action: str, who: str) -> None:
    webhook.depot.access_changes.create(who=who, action=action, subject=str(webhook)[:150])
