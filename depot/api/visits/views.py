from collections.abc import Sequence

from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint
from depot.api.paging import PAGING, page_of
from depot.api.problems import Problem
from depot.api.records.filters import DAYS, day_range
from depot.api.reports import run_facts
from depot.api.visits.listing import VisitKey, describe, find_visit, proposal_keys
from depot.workshop.models import WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.timetable import PROPOSED
from fleet.models import Depot
from fleet.names import fold
from fleet.records.fields import Choice, Field, Integer, Text
from fleet.records.lookup import Lookup
from fleet.snapshot import snapshot
from reliability.models import Run
from reliability.results import latest_run

STATUSES = (PROPOSED, *WorkOrder.Status.values)
FILTERS = (
    Text("vehicle", "Only this vehicle's visits"),
    Choice(
        "status",
        "Without it, the visits that are still to be done",
        choices=tuple((status, "") for status in (*STATUSES, "all")),
    ),
    *DAYS,
    Integer("changed_since", "Only work orders changed after this revision, of any status", maximum=1e15),
)


class VisitList(Endpoint):
    def parameters(self, method: str) -> Sequence[Field]:
        return (*FILTERS, *PAGING) if method == "GET" else ()

    def get(self, request: Request) -> Response:
        with snapshot():
            run = latest_run(self.depot)
            keys = sorted(self._keys(run))
            page = page_of(self, len(keys), lambda part: describe(self.depot, run, keys[part]))
        return Response(run_facts(run) | page)

    def _keys(self, run: Run | None) -> list[VisitKey]:
        status, since = self.query["status"], self.query["changed_since"]
        first, last = day_range(self.query)
        usual = (PROPOSED, *OPEN) if since is None else STATUSES
        statuses = STATUSES if status == "all" else (status,) if status else usual
        conditions = {"status__in": statuses, "day__gte": first, "day__lte": last, "revision__gt": since}
        given = {name: value for name, value in conditions.items() if value is not None}
        found = WorkOrder.objects.filter(depot=self.depot, **given).values_list("day", "vehicle", "pk")
        keys = [VisitKey(*row) for row in found]
        if PROPOSED in statuses and since is None:
            keys += proposal_keys(self.depot, run, first, last)
        if self.query["vehicle"]:
            vehicle_id = Lookup(self.depot).ids("vehicles").get(fold(self.query["vehicle"]))
            keys = [key for key in keys if key.vehicle_id == vehicle_id]
        return keys


class VisitDetail(Endpoint):
    def get(self, request: Request, id: str) -> Response:
        with snapshot():
            run = latest_run(self.depot)
            return Response(describe(self.depot, run, [visit_or_404(self.depot, run, id)])[0])


def visit_or_404(depot: Depot, run: Run | None, visit_id: str) -> VisitKey:
    key = find_visit(depot, run, visit_id)
    if key is None:
        raise Problem(404, _("No visit has this id. If it was a proposal, the plan has changed since."))
    return key
