"""The regime on one screen."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot.pages.regime.examples import examples
from depot.pages.regime.form import RegimeForm
from depot.pages.regime.frame import regime_summary
from fleet.access import DepotRequest, Role, requires
from fleet.models import Change
from fleet.records import changing
from fleet.records.naming_packages import name_packages, noted_packages
from fleet.records.overtaking import opened_at


@requires(Role.VIEWER, to_change=Role.PLANNER)
def regime(request: DepotRequest) -> HttpResponse:
    depot, offered = request.depot, examples(request.depot)
    example = offered.get(request.GET.get("example", ""))
    posted = request.POST if request.method == "POST" else None
    form = RegimeForm(depot, posted, example.rows if example else ())
    if posted is not None and form.save(request.who, opened_at(request)):
        messages.success(request, _("Saved."))
        return redirect("regime")
    summaries = regime_summary(request)["packages"]
    context = {
        "form": form,
        "examples": offered,
        "example": example,
        "stored": any(row.pk for row in form.forms),
        "refused": posted is not None,
        "unused": [package for package in summaries if not package["vehicles"]],
        "unread": [package for package in summaries if package["unread"]],
        "replaced": [package["name"] for package in summaries if package["replaced"]],
        "noted": noted_packages(depot),
    }
    return render(request, "regime/regime.html", context)


@requires(Role.PLANNER)
@require_POST
def count_noted(request: DepotRequest) -> HttpResponse:
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        name_packages(batch)
    messages.success(request, _("Saved."))
    return redirect("packages-due")
