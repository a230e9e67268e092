"""Passwords are generated, since there is no default one."""

from axes.utils import reset as end_lockout
from django.contrib.auth.models import User
from django.utils.crypto import get_random_string

from depot.accounts.models import Membership
from fleet.access import Role
from fleet.models import Depot

# It is read out, and typed on phones: no capitals, and no letters that look like digits.
ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"


def generate_password(user: User) -> str:
    """Replace the user's password, which ends their sessions and any lockout."""
    password = "-".join(get_random_string(4, ALPHABET) for _ in range(4))
    user.set_password(password)
    user.save(update_fields=["password"])
    end_lockout(username=user.username)
    return password


def generate_login(username: str, depot: Depot, role: Role = Role.ADMIN) -> str:
    """Create the user or reset their password, and return the new one."""
    user, _created = User.objects.get_or_create(username=username)
    Membership.objects.update_or_create(user=user, depot=depot, defaults={"role": role})
    return generate_password(user)
