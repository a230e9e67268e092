"""The data-quality page: records that could mislead the analysis, each with a way to mend it."""

from collections.abc import Callable
from datetime import date
from hashlib import blake2b
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Depot, Incident, OdometerReading, Vehicle
from fleet.records import INCIDENTS, ODOMETER, SERVICES, changing, save
from fleet.records.overtaking import opened_at, refuse_if_overtaken
from fleet.tables import Column, Table, download
from fleet.views.shortcuts import paged
from reliability.analysis.quality import DUPLICATE_MINUTES, LISTED
from reliability.presence import SIGNS, confirm, inferences, proposed_day
from reliability.results import published_run
from reliability.warnings import warning_text

Rows = list[dict[str, Any]]

CAUSES = {
    "digit": _("A digit seems to be lost"),
    "first": _("A first value that the later ones contradict"),
    "jump": _("Too high for the readings around it"),
    "drop": _("Lower than an earlier reading"),
}
DATE_CAUSES = {
    "stray": _("Far from every other date in the log"),
    "away": _("The vehicle was away on that day"),
    "not_in_service": _("The vehicle was not in service on that day"),
}
# Each of these has a list of its own on this page.
LISTED_WARNINGS = ("suspect", "stray", "hole", "gone", "inferred")
NOTHING: dict[str, Any] = {
    "suspects": [],
    "suspect_count": 0,
    "duplicates": [],
    "duplicate_count": 0,
    "silent": [],
    "dates": [],
    "date_count": 0,
    "holes": [],
}


def _suspects(depot: Depot, quality: dict[str, Any]) -> Rows:
    readings = OdometerReading.objects.filter(depot=depot).select_related("vehicle")
    found = readings.in_bulk([suspect["id"] for suspect in quality["suspects"]])
    return [
        {
            "pk": reading.pk,
            "vehicle_id": reading.vehicle_id,
            "vehicle": reading.vehicle.number,
            "date": timezone.localdate(reading.at),
            "odometer_km": reading.odometer_km,
            "expected_km": suspect["expected_km"],
            "cause": str(CAUSES[suspect["cause"]]),
            "dropped": suspect["cause"] in ("drop", "digit"),
        }
        for suspect in quality["suspects"]
        if (reading := found.get(suspect["id"]))
    ]


def _duplicates(depot: Depot, quality: dict[str, Any]) -> Rows:
    incidents = Incident.objects.filter(depot=depot).select_related("vehicle", "equipment")
    found = incidents.in_bulk([pk for pair in quality["duplicates"] for pk in pair])
    pairs = [
        (found[one], found[other]) for one, other in quality["duplicates"] if {one, other} <= found.keys()
    ]
    return [
        {
            "vehicle_id": first.vehicle_id,
            "vehicle": first.vehicle.number,
            "equipment": str(first.equipment),
            "first": timezone.localtime(first.at),
            "second": timezone.localtime(second.at),
            "pair": (first, second),
        }
        for first, second in pairs
    ]


def _dates(depot: Depot, quality: dict[str, Any]) -> Rows:
    found = {
        (kind.name, entry.pk): (kind, entry)
        for kind in (INCIDENTS, SERVICES)
        for entry in kind.records(depot)
        .filter(pk__in=[row["id"] for row in quality["dates"] if row["kind"] == kind.name])
        .select_related("vehicle", "equipment")
    }
    listed = [(row, *found[key]) for row in quality["dates"] if (key := (row["kind"], row["id"])) in found]
    return [
        {
            "kind": kind.name,
            "singular": kind.singular,
            "pk": entry.pk,
            "vehicle_id": entry.vehicle_id,
            "vehicle": entry.vehicle.number,
            "equipment": str(entry.equipment or ""),
            "date": timezone.localdate(entry.at),
            "cause": str(DATE_CAUSES[row["cause"]]),
        }
        for row, kind, entry in listed
    ]


def _holes(depot: Depot, quality: dict[str, Any]) -> Rows:
    return [
        row | {key: date.fromisoformat(row[key]) for key in ("from", "until")} for row in quality["holes"]
    ]


def _presence(depot: Depot, quality: dict[str, Any]) -> Rows:
    """What the plan leaves out comes first."""
    rows = [
        row | {"index": index, "day": proposed_day(row), "why": SIGNS[row["sign"]]}
        for index, row in enumerate(quality["presence"])
    ]
    return sorted(rows, key=lambda row: row["planned"])


def _digest(inferred: Rows) -> str:
    return blake2b(repr(inferred).encode(), digest_size=8).hexdigest()


def _silent(depot: Depot, quality: dict[str, Any]) -> Rows:
    return list(quality["silent"])


def _from_log(depot: Depot, quality: dict[str, Any]) -> Rows:
    vehicles = Vehicle.objects.filter(depot=depot, from_log=True).order_by("key")
    return [{"id": pk, "vehicle": number} for pk, number in vehicles.values_list("pk", "number")]


# Each list's title, rows and exported keys.
LISTS: dict[str, tuple[Any, Callable[[Depot, dict[str, Any]], Rows], tuple[str, ...]]] = {
    "dates": (_("Suspect dates"), _dates, ("kind", "vehicle", "equipment", "date", "cause")),
    "holes": (_("Holes in the log"), _holes, ("from", "until", "days", "left_out")),
    "presence": (_("Inferred absences"), _presence, ("vehicle", "from", "until", "sign", "planned")),
    "suspects": (
        _("Suspect readings"),
        _suspects,
        ("vehicle", "date", "odometer_km", "expected_km", "cause"),
    ),
    "duplicates": (_("Likely duplicates"), _duplicates, ("vehicle", "equipment", "first", "second")),
    "silent": (_("Silent vehicles"), _silent, ("vehicle", "last_on", "days")),
    "from-log": (_("Known only from a log"), _from_log, ("vehicle",)),
}


@requires(Role.VIEWER)
def data_quality(request: DepotRequest) -> HttpResponseBase:
    depot, run = request.depot, published_run(request)
    inferred = inferences(run)
    quality = NOTHING | ((run and run.result("quality")) or {}) | {"presence": inferred}
    counts: dict[str, Any] = {
        "dates": quality["date_count"],
        "holes": len(quality["holes"]),
        "presence": len(inferred),
        "suspects": quality["suspect_count"],
        "duplicates": quality["duplicate_count"],
        "silent": len(quality["silent"]),
        "from-log": Vehicle.objects.filter(depot=depot, from_log=True).count(),
    }
    shown = request.GET.get("list") or next((name for name in LISTS if counts[name]), "suspects")
    if shown not in LISTS:
        raise Http404
    _title, rows_of, keys = LISTS[shown]
    rows = rows_of(depot, quality)
    if format := request.GET.get("format"):
        cells = ({key: row[key] for key in keys} for row in rows)
        return download(Table(shown, [Column(key, key) for key in keys], cells), format)
    context = {
        "tabs": [(name, title, counts[name]) for name, (title, *_rest) in LISTS.items()],
        "total": sum(counts.values()),
        "shown": shown,
        "page": paged(request, rows),
        "cut_to": LISTED if counts[shown] > len(rows) and counts[shown] > LISTED else None,
        "duplicate_minutes": DUPLICATE_MINUTES,
        "seen": _digest(inferred),
        "sure": sum(not row["doubtful"] for row in inferred),
        "unplanned": {row["id"] for row in inferred if not row["planned"]},
        "warnings": [
            warning_text(w) for w in (run.warnings if run else []) if w["code"] not in LISTED_WARNINGS
        ],
    }
    return render(request, "quality/page.html", context)


@requires(Role.DISPATCHER)
@require_POST
def settle_reading(request: DepotRequest, pk: int) -> HttpResponse:
    """Say that a suspect reading is right as it stands, or that it is a new meter's."""
    get_object_or_404(OdometerReading, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            refuse_if_overtaken(batch.depot, ODOMETER.name, pk, opened_at(request))
            save(batch, ODOMETER, {"new_meter" if "new_meter" in request.POST else "confirmed": True}, pk)
        messages.success(request, _("Saved."))
    except Refused as problem:
        messages.error(request, problem.reason)
    return redirect("data-quality")


@requires(Role.PLANNER)
@require_POST
def confirm_presence(request: DepotRequest) -> HttpResponse:
    """Store one inference, or all that are sure, exactly as the planner saw them."""
    inferred, asked = inferences(published_run(request)), request.POST.get("row")
    rows = [r for index, r in enumerate(inferred) if (asked == str(index) if asked else not r["doubtful"])]
    try:
        if request.POST.get("seen") != _digest(inferred):
            raise Refused(_("The list has changed since you opened it. Look it over again."))
        with changing(request.depot, request.who, Change.Source.FORM, str(_("Inferred absences"))) as batch:
            count = confirm(batch, rows)
        messages.success(
            request, _("Confirmed: %(count)d. The change record can undo this.") % {"count": count}
        )
    except Refused as problem:
        messages.error(request, problem.reason)
    return redirect(f"{reverse('data-quality')}?list=presence")
