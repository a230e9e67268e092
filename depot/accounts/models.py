from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.access import Role
from fleet.models import Depot


class Membership(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=12, choices=Role)
    calendar_token_hash = models.CharField(max_length=64, blank=True)
    # The language in which the person subscribed to the calendar or the digest.
    browser_language = models.CharField(max_length=8, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="membership_once", fields=["user", "depot"])]

    def __str__(self) -> str:
        return f"{self.user} in {self.depot}"


class Preference(models.Model):
    """What a person has chosen, whichever browser they use."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="preference")
    language = models.CharField(max_length=8, blank=True)
    depot = models.ForeignKey(Depot, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.user)


class Token(models.Model):
    """Lets another system use one depot's API."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    role = models.CharField(max_length=12, choices=Role)
    digest = models.CharField(max_length=64, unique=True)
    # The secret's first characters, by which people tell two tokens apart.
    prefix = models.CharField(max_length=12)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)
    # Kept only where requests are counted in Redis; see `usage.last_used`.
    used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class AccessChange(models.Model):
    """Who gave or took away access. Kept apart from `Change`, since it calls for no recompute."""

    class Action(models.TextChoices):
        ADDED = "added", _("Person added")
        ROLE = "role", _("Role changed")
        PASSWORD = "password", _("Password reset")
        REMOVED = "removed", _("Person removed")
        ISSUED = "issued", _("Token issued")
        REVOKED = "revoked", _("Token revoked")
        CALENDAR_ISSUED = "calendar_issued", _("Calendar address made")
        CALENDAR_REVOKED = "calendar_revoked", _("Calendar address revoked")
        WEBHOOK_ADDED = "webhook_added", _("Webhook added")
        WEBHOOK_ROTATED = "webhook_rotated", _("Webhook's secret rotated")
        WEBHOOK_REMOVED = "webhook_removed", _("Webhook removed")

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="access_changes")
    at = models.DateTimeField(default=timezone.now)
    who = models.CharField(max_length=200)
    action = models.CharField(max_length=20, choices=Action)
    subject = models.CharField(max_length=150)
    role = models.CharField(max_length=12, choices=Role)

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"
