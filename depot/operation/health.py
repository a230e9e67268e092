"""/healthz. It needs no login, so it names no depot."""

from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from depot.operation.disk import has_room
from depot.operation.freshness import behind_since, is_failing
from fleet.access import public
from fleet.models import Depot
from reliability.results import latest_run

TOLERATED_LAG_SECONDS = 300


@public
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Only a lost database answers 503: without the rest, pages are still shown."""
    parts = {"broker": _broker(), "disk": "ok" if has_room() else "full"}
    try:
        results = _results()
    except Error:
        return JsonResponse({"status": "down", "database": "down", **parts, "results": None}, status=503)
    stale = results["failing"] or results["behind_seconds"] > TOLERATED_LAG_SECONDS
    status = "degraded" if stale or parts["broker"] == "down" or parts["disk"] == "full" else "ok"
    return JsonResponse({"status": status, "database": "ok", **parts, "results": results})


def _broker() -> str:
    if not settings.REDIS_URL:
        return "unused"
    # The embedded server never loads Celery.
    from depot.operation.broker import is_up

    return "ok" if is_up() else "down"


def _results() -> dict[str, Any]:
    runs = {depot: latest_run(depot) for depot in Depot.objects.all()}
    behind = {depot: run for depot, run in runs.items() if run is None or run.is_behind}
    now = timezone.now()
    oldest = min((behind_since(depot, run) or now for depot, run in behind.items()), default=now)
    return {
        "behind": len(behind),
        "behind_seconds": max(round((now - oldest).total_seconds()), 0),
        "failing": sum(map(is_failing, behind)),
    }
