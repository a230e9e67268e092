"""The frame around every page: the menu, what the user may do, and whether results are behind."""

from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from depot.workshop.dispatch import DayAvailability, availability_by_day
from fleet.access import DepotRequest, Role
from reliability.results import published_run


class Link(NamedTuple):
    label: Any
    route: str
    role: Role = Role.VIEWER


MENU = (
    (
        _("Work"),
        (
            Link(_("Today"), "today"),
            Link(_("Plan"), "plan"),
            Link(_("Shifts"), "shifts"),
            Link(_("Regime"), "regime"),
            Link(_("Work orders"), "work-orders"),
            Link(_("My jobs"), "jobs", Role.MECHANIC),
            Link(_("Vehicles"), "vehicles"),
            Link(_("Test bench"), "test-bench", Role.DISPATCHER),
        ),
    ),
    (
        _("Analysis"),
        (
            Link(_("The month"), "month"),
            Link(_("Trial"), "trial"),
            Link(_("Equipment"), "equipment"),
            Link(_("Fault codes"), "fault-codes"),
            Link(_("Accuracy"), "accuracy"),
            Link(_("Availability"), "availability"),
            Link(_("Economics"), "economics"),
            Link(_("Life data"), "life-data"),
            Link(_("Reports"), "reports"),
        ),
    ),
    (
        _("Records"),
        (
            Link(_("Logs"), "logs"),
            Link(_("Serial units"), "units"),
            Link(_("Import"), "import", Role.PLANNER),
            Link(_("Sorting"), "sorting", Role.PLANNER),
            Link(_("Data quality"), "data-quality"),
            Link(_("Change record"), "changes", Role.PLANNER),
        ),
    ),
    (
        _("Depot"),
        (
            Link(_("Getting started"), "start", Role.PLANNER),
            Link(_("Settings"), "settings", Role.PLANNER),
            Link(_("People and tokens"), "people", Role.ADMIN),
            Link(_("Webhooks"), "webhooks", Role.ADMIN),
            Link(_("Runs"), "runs", Role.PLANNER),
        ),
    ),
)


def page_frame(request: HttpRequest) -> dict[str, Any]:
    role = getattr(request, "role", None)
    if role is None:
        return {}
    return {
        "depot": request.depot,  # type: ignore[attr-defined]
        "menu": SimpleLazyObject(lambda: _menu(request.path, role)),
        "can": {other.value: role.includes(other) for other in Role},
        "run": SimpleLazyObject(lambda: published_run(request)),  # type: ignore[arg-type]
        "ready_now": SimpleLazyObject(lambda: _ready_now(request)),  # type: ignore[arg-type]
    }


def _ready_now(request: DepotRequest) -> DayAvailability:
    """Today's own count, so that no other page has one that differs."""
    return availability_by_day(request.depot, published_run(request))[0]


def _menu(path: str, role: Role) -> list[tuple[Any, list[dict[str, Any]]]]:
    sections = [(title, [link for link in links if role.includes(link.role)]) for title, links in MENU]
    return [(title, [_item(link, path) for link in links]) for title, links in sections if links]


def _item(link: Link, path: str) -> dict[str, Any]:
    url = reverse(link.route)
    return {"label": link.label, "url": url, "current": path == url or (url != "/" and path.startswith(url))}
