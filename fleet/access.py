"""Who may open a view. A view that says nothing is closed to everyone."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_htmx.middleware import HtmxDetails

from fleet.models import Depot

View = TypeVar("View", bound=Callable[..., Any])


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = "viewer", _("Viewer")
    MECHANIC = "mechanic", _("Mechanic")
    DISPATCHER = "dispatcher", _("Dispatcher")
    PLANNER = "planner", _("Planner")
    ADMIN = "admin", _("Admin")

    def includes(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


class DepotRequest(HttpRequest):
    """A request that has passed the access middleware. Take every record through `depot`."""

    user: User
    depot: Depot
    role: Role
    who: str
    htmx: HtmxDetails


def requires(role: Role, to_change: Role | None = None) -> Callable[[View], View]:
    """Open a view to `role`; anything but GET and HEAD needs `to_change`, where that is given."""

    def mark(view: View) -> View:
        view.required_roles = (role, to_change or role)  # type: ignore[attr-defined]
        return view

    return mark


def public(view: View) -> View:
    """Needs no login, or checks its own credentials."""
    view.required_roles = None  # type: ignore[attr-defined]
    return view


def role_to_write(kind_name: str) -> Role:
    daily = ("incidents", "services", "odometer", "readings", "holds", "absences", "alerts")
    return Role.DISPATCHER if kind_name in daily else Role.PLANNER
