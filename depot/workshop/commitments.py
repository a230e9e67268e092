from collections import defaultdict
from datetime import timedelta

from django.db.models import Q, QuerySet

from depot.planning.stored import Commitments, DeferredDefect, FixedJob, FixedVisit
from depot.trial.running import plan_arm
from depot.workshop.defects import RepairMinutes, unordered_defects
from depot.workshop.efforts import CREW_COLUMNS
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from fleet.models import Depot, Service
from fleet.records.days import from_day

JOB_COLUMNS = ("equipment_id", "position", "action", "minutes", "due_on", "package_id", "incident_id")
# A split job that stands unfinished for longer is begun again.
PARTS_KEEP = timedelta(60)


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
    # A finished repair must not keep its vehicle from the work that is due today.
    visited = orders.filter(~unseen, done_on=depot.today, is_repair=False)
    jobs: defaultdict[int, list[FixedJob]] = defaultdict(list)
    rows = OrderJob.objects.filter(order__in=fixed | visited).exclude(
        order__status=WorkOrder.Status.CLOSED, done=""
    )
    rows = rows.filter(Q(incident_id=None) | Q(done=""))
    for order_id, *job in rows.values_list("order_id", *JOB_COLUMNS, *CREW_COLUMNS):
        jobs[order_id].append(FixedJob(*job))

    def visit(order: WorkOrder) -> FixedVisit:
        own = tuple(jobs[order.pk])
        return FixedVisit(order.pk, order.vehicle_id, order.day, own, order.is_repair, order.shift or None)

    visits = [visit(order) for order in fixed.order_by("day", "pk") if order.pk in jobs]
    closed: defaultdict[int, float] = defaultdict(float)
    for order in visited:
        closed[order.vehicle_id] += order.minutes
    in_shifts = [visit(order) for order in visited] if any(order.shift for order in visited) else []
    return Commitments(
        visits,
        dict(closed),
        deferred=_deferred(depot),
        closed=in_shifts,
        parts_done=_parts_done(orders.exclude(unseen), depot),
        plan_arm=plan_arm(depot),
    )


def _parts_done(orders: QuerySet[WorkOrder], depot: Depot) -> list[tuple[int, FixedJob]]:
    """Since each job's last service, whichever way that came on record."""
    recent = orders.filter(status=WorkOrder.Status.CLOSED, done_on__gte=depot.today - PARTS_KEEP)
    parts = []
    for job in (
        OrderJob.objects.filter(order__in=recent, reason__has_key="parts")
        .exclude(done="")
        .select_related("order")
    ):
        subject = {"package": job.package_id} if job.package_id else {"equipment": job.equipment_id}
        since = Service.objects.filter(
            from_day(job.order.done_on or job.order.day, depot.zone), vehicle=job.order.vehicle_id
        )
        if job.reason["part"] < job.reason["parts"] and not since.filter(**subject).exists():
            parts.append((job.order.vehicle_id, FixedJob(*(getattr(job, name) for name in JOB_COLUMNS))))
    return parts


def _deferred(depot: Depot) -> list[DeferredDefect]:
    minutes = RepairMinutes()
    return [
        DeferredDefect(d.pk, d.vehicle_id, d.equipment_id, d.position or 1, minutes.of(d), d.note)
        for d in unordered_defects(depot)
    ]
