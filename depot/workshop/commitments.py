from collections import defaultdict
from datetime import timedelta

from django.db.models import Q

from depot.planning.stored import Commitments, DeferredDefect, FixedJob, FixedVisit
from depot.workshop.defects import RepairMinutes, unordered_defects
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from fleet.models import Depot


def closed_unseen(depot: Depot, revision: int) -> Q:
    """Orders whose services a run of that revision has not read: closed since, or dated from `as_of` on."""
    unseen = Q(revision__gt=revision)
    if depot.as_of:
        unseen |= Q(done_on__gte=depot.as_of, day__lt=depot.as_of + timedelta(depot.horizon_days))
    return Q(status=WorkOrder.Status.CLOSED) & unseen


def load_commitments(depot: Depot) -> Commitments:
    """The work orders that the plan must be built around.

    A closed order stands in for its services until the analysis reads them, so that the plan does not
    ask for the same work again.
    """
    orders = WorkOrder.objects.filter(depot=depot).exclude(vehicle__retired_on__lte=depot.today)
    unseen = closed_unseen(depot, depot.revision)
    fixed = orders.filter(Q(status__in=OPEN) | unseen)
    jobs: defaultdict[int, list[FixedJob]] = defaultdict(list)
    rows = OrderJob.objects.filter(order__in=fixed).exclude(order__status=WorkOrder.Status.CLOSED, done="")
    rows = rows.filter(Q(incident_id=None) | Q(done=""))
    columns = ("equipment_id", "position", "action", "minutes", "due_on", "package_id", "incident_id")
    for order_id, *job in rows.values_list("order_id", *columns):
        jobs[order_id].append(FixedJob(*job))
    visits = [
        FixedVisit(order.pk, order.vehicle_id, order.day, tuple(jobs[order.pk]), is_repair=order.is_repair)
        for order in fixed.order_by("day", "pk")
        if order.pk in jobs
    ]
    closed: defaultdict[int, float] = defaultdict(float)
    # A finished repair must not keep its vehicle from the work that is due today.
    visited = orders.filter(~unseen, done_on=depot.today, is_repair=False)
    for vehicle, minutes in visited.values_list("vehicle", "minutes"):
        closed[vehicle] += minutes
    return Commitments(visits, dict(closed), deferred=_deferred(depot))


def _deferred(depot: Depot) -> list[DeferredDefect]:
    minutes = RepairMinutes()
    return [
        DeferredDefect(d.pk, d.vehicle_id, d.equipment_id, d.position or 1, minutes.of(d), d.note)
        for d in unordered_defects(depot)
    ]
