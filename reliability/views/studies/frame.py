"""What every study's page shares: its place among the tabs, and its saved scenarios."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role
from fleet.models import Change
from fleet.records import changing
from fleet.records.overtaking import opened_at
from reliability.models import Scenario
from reliability.results import published_run
from reliability.studies import AVAILABILITY, ECONOMICS
from reliability.studies.facts import Facts
from reliability.studies.saving import save_scenario
from reliability.studies.study import Study

_FIRST_TABS = {AVAILABILITY[0]: "availability", ECONOMICS[0]: "economics"}


def route_of(kind: type[Study]) -> str:
    return _FIRST_TABS.get(kind, f"study-{kind.name}")


def address_of(kind: type[Study]) -> str:
    area = "availability" if kind in AVAILABILITY else "economics"
    return f"{area}/" if kind in _FIRST_TABS else f"{area}/{kind.name}/"


def study_frame(request: DepotRequest, kind: type[Study]) -> dict[str, Any]:
    title, area = (_("Availability"), AVAILABILITY) if kind in AVAILABILITY else (_("Economics"), ECONOMICS)
    return {
        "area": title,
        "title": kind.title,
        "tabs": [(reverse(route_of(other)), other.title) for other in area],
        "study_url": reverse(route_of(kind)),
        "compare_url": reverse(f"compare-{kind.name}"),
        "scenarios": request.depot.scenarios.filter(study=kind.name).defer("inputs").order_by("name"),
    }


def facts_of(request: DepotRequest) -> Facts:
    return Facts(request.depot, published_run(request))


def scenario_of(request: DepotRequest, kind: type[Study], pk: str | None) -> Scenario | None:
    if not pk:
        return None
    if not (pk.isascii() and pk.isdigit() and len(pk) < 19):
        raise Http404
    return get_object_or_404(Scenario, depot=request.depot, study=kind.name, pk=pk)


def edited_scenario(request: DepotRequest, kind: type[Study], pk: str | None) -> Scenario | None:
    """The one that a draft began as. If it has been deleted since, the draft lives on without it."""
    try:
        return scenario_of(request, kind, pk)
    except Http404:
        return None


def save_as_posted(
    request: DepotRequest, kind: type[Study], inputs: dict[str, Any], opened: Scenario | None
) -> Scenario:
    if not request.role.includes(Role.PLANNER):
        raise PermissionDenied
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        name = request.POST.get("scenario_name", "")
        return save_scenario(batch, kind.name, name, inputs, opened, opened_at(request))
