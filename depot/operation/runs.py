"""The page of a depot's recomputes."""

from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render

from depot.operation.freshness import behind_since, is_failing
from depot.operation.sweep import retry_at
from fleet.access import DepotRequest, Role, requires
from fleet.views.shortcuts import paged
from reliability.models import Run
from reliability.results import RUNS_KEPT, published_run
from reliability.warnings import warning_text

PAGE_RUNS = 25


@requires(Role.PLANNER)
def runs(request: DepotRequest) -> HttpResponse:
    depot, shown = request.depot, published_run(request)
    page = paged(request, depot.runs.order_by("-pk"), PAGE_RUNS)
    context = {
        "page": page,
        "rows": [_row(run) for run in page],
        "behind_since": behind_since(depot, shown),
        "failing": is_failing(depot),
        "retry_at": retry_at(depot),
        "warnings": [warning_text(warning) for warning in shown.warnings] if shown else [],
        "with_workers": bool(settings.REDIS_URL),
        "kept": RUNS_KEPT,
    }
    return render(request, "operation/runs.html", context)


def _row(run: Run) -> dict[str, Any]:
    interrupted = run.status == Run.Status.FAILED and not run.error
    # An interrupted run is closed when it is found, which says nothing of how long it worked.
    ended = None if interrupted else run.finished_at
    return {
        "run": run,
        "interrupted": interrupted,
        "seconds": ended and (ended - run.started_at).total_seconds(),
        "cause": run.error.partition("\n")[0],
    }
