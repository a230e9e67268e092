from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import idempotent
from depot.api.parsing import clean_fields
from depot.api.visits.actions import NEW_JOBS, NOTE, PlanChange
from depot.api.visits.listing import describe, order_key
from depot.api.visits.views import VisitList
from depot.workshop import orders
from fleet.errors import Refused
from fleet.names import fold
from fleet.records.fields import Day, Flag, Text


class Visits(VisitList, PlanChange):
    """Create a work order, which is issued at once"""

    fields = (
        Text("vehicle", "Its number", required=True),
        Day("date", "The day of the visit", required=True),
        NEW_JOBS,
        Flag("despite_limits", "Even if the workshop is closed or full, or the peak is not met"),
        NOTE,
        Text("shift", "Its code; by default the day's first", max_length=60),
    )

    @idempotent
    def post(self, request: Request) -> Response:
        given = clean_fields(self.json, self.fields)
        jobs = [orders.NewJob(**job) for job in given["jobs"]]
        with self.changing() as batch:
            vehicle_id = batch.lookup.ids("vehicles").get(fold(given["vehicle"]))
            if vehicle_id is None:
                raise Refused(_("No such vehicle in this depot."), "vehicle", given["vehicle"])
            order = orders.create(
                batch, vehicle_id, given["date"], jobs, given["despite_limits"], given["note"], given["shift"]
            )
            return Response(describe(self.depot, None, [order_key(order)])[0], status=201)
