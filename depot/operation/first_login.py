"""There is no default password: a depot that nobody can manage yet gets a generated login."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from depot.accounts.logins import generate_login
from fleet.access import Role
from fleet.models import Depot


@transaction.atomic
def first_logins() -> list[str]:
    """Create the missing logins, and return the text that announces each."""
    message = _(
        "First login for the depot “%(depot)s”. Note it now: it is shown only once.\n"
        "Login: %(username)s\nPassword: %(password)s"
    )
    notices = []
    for depot in Depot.objects.filter(simulated=False).select_for_update(no_key=True).order_by("pk"):
        if not depot.memberships.filter(role=Role.ADMIN).exists():
            username = _free_username(depot)
            password = generate_login(username, depot)
            notices.append(message % {"depot": depot.code, "username": username, "password": password})
    return notices


def _free_username(depot: Depot) -> str:
    name = "admin"
    while User.objects.filter(username__iexact=name).exists():
        name += f"-{depot.code}"
    return name
