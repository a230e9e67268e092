"""API tokens. Only a hash is stored, so a secret is shown once and never again."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.accounts.models import AccessChange, Token
from fleet.access import Role
from fleet.compiled import Compiled
from fleet.errors import Refused
from fleet.models import Depot

LONGEST_NAME = 100
MOST_DAYS = 3650
PREFIX_LENGTH = 9

_OWN, _DEPOTS = ([field.attname for field in model._meta.fields] for model in (Token, Depot))
_with_depot = Compiled(
    lambda digest: Token.objects.filter(digest=digest).values_list(*_OWN, *(f"depot__{c}" for c in _DEPOTS))
)


def digest_of(secret: str) -> str:
    # 256 random bits need no slow hash, and leaving the site's key out lets that key be changed.
    return sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue_token(depot: Depot, name: str, role: Role, who: str, days: int | None = None) -> str:
    """Returns the secret. Names may repeat, so that a new token can work before the old is revoked."""
    name = name.strip()
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
        raise Refused(_("Give a name of 1 to %(limit)d characters.") % {"limit": LONGEST_NAME}, "name")
    if days is not None and not 1 <= days <= MOST_DAYS:
        raise Refused(_("Must lie between %(low)s and %(high)s.") % {"low": 1, "high": MOST_DAYS}, "days")
    secret = f"dp_{secrets.token_urlsafe(32)}"
    depot.tokens.create(
        name=name,
        role=role,
        digest=digest_of(secret),
        prefix=secret[:PREFIX_LENGTH],
        expires_at=timezone.now() + timedelta(days) if days else None,
    )
    depot.access_changes.create(who=who, action=AccessChange.Action.ISSUED, subject=name, role=role)
    return secret


@transaction.atomic
def revoke_token(token: Token, who: str) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        token.depot.access_changes.create(
            who=who, action=AccessChange.Action.REVOKED, subject=token.name, role=token.role
        )


def find_token(secret: str) -> Token:
    """The token in force that has this secret. Raises `Refused`."""
    row = next(iter(_with_depot(digest_of(secret))), None)
    if row is None:
        raise Refused(_("This token is not known."))
    token = Token.from_db(connection.alias, _OWN, row[: len(_OWN)])
    token.depot = Depot.from_db(connection.alias, _DEPOTS, row[len(_OWN) :])
    if token.revoked_at:
        raise Refused(_("This token has been revoked."))
    if token.is_expired:
        raise Refused(_("This token has expired."))
    return token
