"""What the months need of a depot beyond its `History`."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from math import inf
from typing import NamedTuple

from django.db.models import Exists, OuterRef

from depot.planning.shifts import Shift
from depot.workshop.models import Clearance
from depot.workshop.setup import workshop_of
from fleet.models import Depot, Hold, Incident, Service
from reliability.history import to_day


class Stay(NamedTuple):
    vehicle_id: int
    since: float
    until: float


@dataclass(frozen=True)
class DepotFacts:
    peak: int | None = None
    shifts: tuple[Shift, ...] = ()
    labour_cost_per_hour: float | None = None
    holds: list[Stay] = field(default_factory=list)
    clearances: list[Stay] = field(default_factory=list)
    deferred_ids: list[int] = field(default_factory=list)
    # Services that only tell how an incident of the same order was put right.
    repair_service_ids: list[int] = field(default_factory=list)


def read_depot_facts(depot: Depot) -> DepotFacts:
    """To be called in the snapshot in which the history is read."""

    def day(moment: datetime) -> float:
        clock = moment.astimezone(depot.zone).replace(tzinfo=None)
        return (clock - datetime(1970, 1, 1)) / timedelta(days=1)

    holds = Hold.objects.filter(depot=depot).values_list("vehicle", "at", "ended")
    clearances = Clearance.objects.filter(depot=depot).values_list("vehicle", "at", "day")
    services = Service.objects.filter(depot=depot).exclude(order="")
    same_order = Incident.objects.filter(
        **{name: OuterRef(name) for name in ("vehicle", "equipment", "order")}
    )
    repairs = services.filter(Exists(same_order), action__in=Incident.Remedy.values)
    return DepotFacts(
        peak=depot.peak_vehicles,
        shifts=workshop_of(depot).shifts,
        labour_cost_per_hour=depot.labour_cost_per_hour,
        holds=[Stay(pk, day(at), day(ended) if ended else inf) for pk, at, ended in holds],
        clearances=[Stay(pk, max(day(at), to_day(on)), to_day(on) + 1) for pk, at, on in clearances],
        deferred_ids=list(Incident.objects.filter(depot=depot, deferred=True).values_list("pk", flat=True)),
        repair_service_ids=list(repairs.values_list("pk", flat=True)),
    )
