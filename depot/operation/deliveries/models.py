from urllib.parse import urlsplit

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from depot.accounts.models import Membership
from fleet.models import Depot


class Event(models.TextChoices):
    VEHICLE_HELD = "vehicle.held", _("A vehicle is held")
    VEHICLE_READY = "vehicle.ready", _("A held vehicle can go out")
    ORDER_RELEASED = "order.released", _("A work order is issued")
    ORDER_CLOSED = "order.closed", _("A work order is closed")
    ALERT_FORETELLS = "alert.foretells", _("A fault code warns of a failure")
    PLAN_PUBLISHED = "plan.published", _("The plan is recomputed")


class Webhook(models.Model):
    """An address to which one depot's events are sent."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="webhooks")
    url = models.CharField(max_length=2000)
    # Empty: all, with those of later versions.
    events = models.JSONField(default=list)
    loopback_allowed = models.BooleanField(default=False)
    # Signing needs the secret itself, so it cannot be kept as a hash.
    secret = models.CharField(max_length=100)
    old_secret = models.CharField(max_length=100, blank=True)
    old_secret_until = models.DateTimeField(null=True)
    # The keys of the vehicles that this receiver was told are held, and not yet that they are ready.
    held_vehicles = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(name="webhook_once", fields=["depot", "url"])]

    def __str__(self) -> str:
        """The host alone: many receivers have a secret of their own in the path."""
        return urlsplit(self.url).netloc

    def wants(self, event: Event) -> bool:
        return not self.events or event in self.events

    @property
    def signs_with_old_secret(self) -> bool:
        return self.old_secret_until is not None and self.old_secret_until > timezone.now()


class Delivery(models.Model):
    """One message for one receiver. It waits while it has a `due_at`."""

    class Failure(models.TextChoices):
        STATUS = "status", _("The receiver did not accept it")
        REDIRECT = "redirect", _("The receiver redirects, and redirects are not followed")
        TIMEOUT = "timeout", _("No answer in time")
        CONNECTION = "connection", _("The connection was refused or broken")
        CERTIFICATE = "certificate", _("The receiver's certificate is not trusted")
        NAME = "name", _("The host's name is not known")
        ADDRESS = "address", _("The host's name leads to an address that is not allowed")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.CharField(max_length=40)
    event = models.CharField(max_length=40)
    # What it is about, such as "vehicle:12". Messages on one subject arrive in order.
    subject = models.CharField(max_length=100)
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    # When it was last put in the queue, which a resend does too. The back-off counts from here.
    queued_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(null=True, default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    # Of the last attempt.
    tried_at = models.DateTimeField(null=True)
    status_code = models.PositiveSmallIntegerField(null=True)
    failure = models.CharField(max_length=12, choices=Failure, blank=True)

    class Meta:
        indexes = [
            models.Index(name="delivery_due", fields=["due_at"], condition=Q(due_at__isnull=False)),
            models.Index(
                name="delivery_waiting", fields=["webhook", "subject"], condition=Q(due_at__isnull=False)
            ),
            models.Index(name="delivery_queued", fields=["webhook", "queued_at"]),
        ]

    def __str__(self) -> str:
        return self.message_id


class Digest(models.Model):
    """One person's wish for a morning mail about one depot."""

    membership = models.OneToOneField(Membership, models.CASCADE, related_name="digest")
    address = models.EmailField()
    at = models.TimeField()  # by the depot's clock
    due_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True)
    failing = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.address
