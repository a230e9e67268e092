from django.http import JsonResponse

from fleet.access import DepotRequest, Role, requires
from reliability.models import Run
from reliability.results import published_run


@requires(Role.VIEWER)
def freshness(request: DepotRequest) -> JsonResponse:
    """Polled by a page whose results are behind."""
    run = published_run(request)
    finished = request.depot.runs.exclude(status=Run.Status.RUNNING).order_by("-pk")
    failed = finished.values_list("status", flat=True).first() == Run.Status.FAILED
    return JsonResponse({"behind": run is None or run.is_behind, "failed": failed})
