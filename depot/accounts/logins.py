"""Logins that the commands generate, since there is no default password."""

import secrets

from django.contrib.auth.models import User

from depot.accounts.models import Membership
from fleet.access import Role
from fleet.models import Depot


def generate_login(username: str, depot: Depot, role: Role = Role.ADMIN) -> str:
    """Create the user or reset their password, and return the new one."""
    user, _created = User.objects.get_or_create(username=username)
    password = secrets.token_urlsafe(12)
    user.set_password(password)
    user.save()
    Membership.objects.update_or_create(user=user, depot=depot, defaults={"role": role})
    return password
