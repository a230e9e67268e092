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


TODAY, PLAN, SHIFTS = Link(_("Today"), "today"), Link(_("Plan"), "plan"), Link(_("Shifts"), "shifts")
ORDERS, VEHICLES = Link(_("Work orders"), "work-orders"), Link(_("Vehicles"), "vehicles")
JOBS, LOGS = Link(_("My jobs"), "jobs", Role.MECHANIC), Link(_("Logs"), "logs")

# The floor's menus are short. Their other pages are linked from these.
FLOOR_MENUS = {
    Role.MECHANIC: (JOBS, SHIFTS, ORDERS, VEHICLES),
    Role.DISPATCHER: (TODAY, PLAN, ORDERS, VEHICLES, LOGS),
}
OFFICE_MENU = (
    TODAY,
    PLAN,
    SHIFTS,
    ORDERS,
    VEHICLES,
    Link(_("Regime"), "regime"),
    Link(_("The month"), "month"),
)
OFFICE_FOLDS = (
    (
        _("Studies"),
        (
            Link(_("Equipment"), "equipment"),
            Link(_("Trial"), "trial"),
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
            LOGS,
            JOBS,
            Link(_("Test bench"), "test-bench", Role.DISPATCHER),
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
            Link(_("Calculations"), "runs", Role.PLANNER),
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


def _menu(path: str, role: Role) -> list[dict[str, Any]]:
    """The first section has no title, and is never folded."""
    sections = [("", FLOOR_MENUS[role])] if role in FLOOR_MENUS else [("", OFFICE_MENU), *OFFICE_FOLDS]
    menu = []
    for title, links in sections:
        if items := [_item(link, path) for link in links if role.includes(link.role)]:
            menu.append({"title": title, "links": items, "open": any(item["current"] for item in items)})
    return menu


def _item(link: Link, path: str) -> dict[str, Any]:
    url = reverse(link.route)
    return {"label": link.label, "url": url, "current": path == url or (url != "/" and path.startswith(url))}
