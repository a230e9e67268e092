"""Finds the services that were put in the log, by hand or from a file, while their work order was open."""

from datetime import date, timedelta

from django.db.models import Q

from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from fleet.models import Service
from fleet.records.lookup import Lookup

# Work this much before or after its order's days is still that order's, if the job's interval is long.
LONGEST_SLACK_DAYS = 14
Action = Service.Action


class LoggedServices:
    """Those entered since the order was made, that no other order wrote or stands on."""

    def __init__(self, order: WorkOrder, done_on: date, lookup: Lookup) -> None:
        self.order, self.lookup = order, lookup
        self.first, self.last = sorted((order.day, done_on))
        others = WorkOrder.objects.filter(vehicle=order.vehicle_id).exclude(pk=order.pk)
        closed = others.filter(status=WorkOrder.Status.CLOSED, revision__gt=order.added_revision)
        self.services = list(
            Service.objects.filter(vehicle=order.vehicle_id, added_revision__gt=order.added_revision)
            .exclude(added_revision__in=closed.values("closed_revision"))
            .order_by("-at")
        )
        rivals = OrderJob.objects.filter(Q(order__in=closed) | Q(order__in=others.filter(status__in=OPEN)))
        self.rivals = list(rivals.select_related("order")) if self.services else []

    def of(self, job: OrderJob, action: str, serial: str = "") -> Service | None:
        """The newest that is this work. A defect's repair is on record in its incident instead."""
        for service in () if job.incident_id else self.services:
            own = service.equipment_id == job.equipment_id
            same_unit = not serial or (own and service.serial in ("", serial))
            if same_unit and self._does(service, job, action) and self._is_this_visit(service, job):
                return service
        return None

    def _does(self, service: Service, job: OrderJob, action: str) -> bool:
        """Any work on a node is a look at it. So is an inspection of its assembly, or of the vehicle."""
        contents = self.lookup.packages[service.package_id] if service.package_id else None
        if job.package_id:
            return contents is not None and job.package in (contents.package, *contents.included)
        if contents and service.equipment_id is None:
            return action == Action.INSPECTION and job.equipment in contents.equipment
        if service.equipment_id == job.equipment_id:
            return service.position in (None, job.position) and action in (service.action, Action.INSPECTION)
        wholes = [self.lookup.parents.get(job.subject.pk)]
        while wholes[-1] is not None:
            wholes.append(self.lookup.parents.get(wholes[-1]))
        if service.equipment_id not in wholes or not service.action == action == Action.INSPECTION:
            return False
        if service.position is None or service.equipment_id is None:
            return True
        types = job.subject.pk, service.equipment_id
        parts, holders = (self.lookup.quantity(service.vehicle_id, pk) for pk in types)
        return (job.position - 1) // max(parts // max(holders, 1), 1) + 1 == service.position

    def _is_this_visit(self, service: Service, job: OrderJob) -> bool:
        day = self.lookup.local_day(service.at)
        slack = timedelta(min(job.reason.get("days", 2 * LONGEST_SLACK_DAYS) // 2, LONGEST_SLACK_DAYS))
        return self.first - slack <= day <= self.last + slack and not any(
            rival.logged_service_id == service.pk
            or (rival.order.is_open and abs(rival.order.day - day) < abs(self.order.day - day))
            for rival in self.rivals
            if (rival.equipment_id, rival.package_id, rival.position)
            == (job.equipment_id, job.package_id, job.position)
        )
