"""Adding a depot to the installation."""

import re

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from depot.accounts.models import AccessChange
from fleet.access import Role
from fleet.errors import Refused
from fleet.models import Depot
from fleet.records.fields import Text


def may_add_depots(user: User) -> bool:
    """Only an admin of every real depot may: once there are two, each one's commands need --depot."""
    managed = user.memberships.filter(role=Role.ADMIN).values("depot")
    return not Depot.objects.filter(simulated=False).exclude(pk__in=managed).exists()


@transaction.atomic
def add_depot(code: str, name: str, admin: User | None = None) -> Depot:
    code = code.strip().lower()
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", code):
        raise Refused(_("Use Latin letters, digits and hyphens only, and at most 40 of them."), "code")
    try:
        name = Text("name", "", max_length=100).clean(name)
    except Refused as problem:
        raise Refused(problem, "name") from None
    try:
        depot = Depot.objects.create(code=code, name=name or code)
    except IntegrityError:
        raise Refused(_("Another depot has this code."), "code") from None
    if admin:
        depot.memberships.create(user=admin, role=Role.ADMIN)
        depot.access_changes.create(
            who=admin.username, action=AccessChange.Action.ADDED, subject=admin.username, role=Role.ADMIN
        )
    return depot
