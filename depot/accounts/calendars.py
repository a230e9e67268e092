"""A person's calendar token. It opens one depot's plan as iCalendar, and nothing else."""

import secrets

from django.conf import settings
from django.db import transaction

from depot.accounts.models import AccessChange, Membership, Preference
from depot.accounts.tokens import digest_of


@transaction.atomic
def issue_calendar_token(membership: Membership, who: str) -> str:
    """Returns the secret. The person's earlier one stops working."""
    secret = f"cal_{secrets.token_urlsafe(32)}"
    _store(membership, digest_of(secret), AccessChange.Action.CALENDAR_ISSUED, who)
    return secret


@transaction.atomic
def revoke_calendar_token(membership: Membership, who: str) -> None:
    if membership.calendar_token_hash:
        _store(membership, "", AccessChange.Action.CALENDAR_REVOKED, who)


def calendar_owner(secret: str) -> Membership | None:
    return Membership.objects.select_related("depot").filter(calendar_token_hash=digest_of(secret)).first()


def language_of(membership: Membership) -> str:
    """For what a person gets with no browser to ask."""
    chosen = Preference.objects.filter(user=membership.user_id).values_list("language", flat=True).first()
    return chosen or membership.browser_language or settings.LANGUAGE_CODE


def _store(membership: Membership, token_hash: str, action: str, who: str) -> None:
    membership.calendar_token_hash = token_hash
    membership.save(update_fields=["calendar_token_hash"])
    membership.depot.access_changes.create(
        who=who, action=action, subject=membership.user.username, role=membership.role
    )
