"""Whether, and for how long, a depot's results are behind its records."""

from datetime import datetime, time, timedelta

from django.http import JsonResponse

from fleet.access import DepotRequest, Role, requires
from fleet.models import Depot
from reliability.models import Run
from reliability.results import published_run


@requires(Role.VIEWER)
def freshness(request: DepotRequest) -> JsonResponse:
    """Polled by a page whose results are behind; with `final`, by one that shows a provisional run."""
    run = published_run(request)
    behind = run is None or (not run.is_final if "final" in request.GET else run.is_behind)
    return JsonResponse({"behind": behind, "failed": is_failing(request.depot)})


def is_failing(depot: Depot) -> bool:
    finished = depot.runs.filter(base=None).exclude(status=Run.Status.RUNNING).order_by("-pk")
    return finished.values_list("status", flat=True).first() == Run.Status.FAILED


def behind_since(depot: Depot, run: Run | None) -> datetime | None:
    """The first write or change of day that the run has missed."""
    missed = depot.changes.filter(revision__gt=run.revision if run else 0).order_by("revision")
    moments = list(missed.values_list("at", flat=True)[:1])
    if run and not depot.as_of:
        next_day = run.started_at.astimezone(depot.zone).date() + timedelta(days=1)
        if next_day <= depot.today:
            moments.append(datetime.combine(next_day, time(), depot.zone))
    return min(moments, default=None)
