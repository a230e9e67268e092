"""The incidents that are still open: each holds its vehicle, or is deferred."""

from statistics import median

from django.db.models import QuerySet

from depot.workshop.models import OrderJob
from depot.workshop.models.orders import OPEN
from fleet.models import Depot, Incident

USUAL_REPAIR_MINUTES = 60.0
REPAIRS_RECALLED = 20


def open_defects(depot: Depot, vehicle_id: int | None = None) -> list[Incident]:
    """The oldest first."""
    incidents = Incident.objects.filter(depot=depot).select_related("vehicle", "equipment")
    if vehicle_id is not None:
        incidents = incidents.filter(vehicle=vehicle_id)
    # Two queries, sorted here: with OR or ORDER BY, SQLite passes over the indexes of the open ones.
    found = [*incidents.filter(under_repair=True), *incidents.filter(deferred=True)]
    return sorted(found, key=lambda incident: (incident.at, incident.pk))


def holds_vehicle(defect: Incident) -> bool:
    """A deferred defect does too, once its type turns out to be safety equipment."""
    return defect.under_repair or (defect.deferred and defect.equipment.is_safety)


def deferred_defects(depot: Depot, vehicle_id: int | None = None) -> list[Incident]:
    return [defect for defect in open_defects(depot, vehicle_id) if not holds_vehicle(defect)]


def defect_jobs(depot: Depot) -> QuerySet[OrderJob]:
    """The jobs of open orders that put a defect right."""
    jobs = OrderJob.objects.filter(order__depot=depot, order__status__in=OPEN, incident_id__isnull=False)
    return jobs.select_related("order__vehicle", "report")


def unordered_defects(depot: Depot, vehicle_id: int | None = None) -> list[Incident]:
    """The deferred ones that are on no open order."""
    ordered = set(defect_jobs(depot).values_list("incident_id", flat=True))
    return [defect for defect in deferred_defects(depot, vehicle_id) if defect.pk not in ordered]


class RepairMinutes:
    """The labour to allow for a defect: its own figure, else the median of its type's latest repairs."""

    def __init__(self) -> None:
        self._by_type: dict[int, float] = {}

    def of(self, defect: Incident) -> float:
        return defect.repair_minutes or self.of_type(defect.equipment_id)

    def of_type(self, equipment_id: int) -> float:
        if equipment_id not in self._by_type:
            timed = Incident.objects.filter(equipment=equipment_id, repair_minutes__gt=0).order_by("-pk")
            minutes = [
                each or 0 for each in timed.values_list("repair_minutes", flat=True)[:REPAIRS_RECALLED]
            ]
            self._by_type[equipment_id] = round(median(minutes or [USUAL_REPAIR_MINUTES]), 1)
        return self._by_type[equipment_id]
