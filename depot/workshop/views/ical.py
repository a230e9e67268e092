from django.http import Http404, HttpResponse

from depot.workshop.ical import calendar_chunks
from depot.workshop.orders.limits import last_day
from fleet.access import DepotRequest, Role, requires
from reliability.results import published_run


@requires(Role.VIEWER)
def plan_calendar(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    if run is None:
        raise Http404
    return HttpResponse(
        calendar_chunks(request.depot, run, last_day(request.depot)),
        content_type="text/calendar; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="plan.ics"'},
    )
