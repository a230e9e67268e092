"""What a mechanic needs to know of an order, on a phone or on paper."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from depot.workshop.defects import open_defects
from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.reasons import reason_text
from depot.workshop.repeats import Recurrence, defects_of
from depot.workshop.timetable import duration_text
from depot.workshop.views.job_lines import JobLine, order_lines
from depot.workshop.views.measuring import Gauge, gauges
from fleet.models import Incident, Parameter
from fleet.records.days import from_day
from fleet.records.lookup import Lookup

RECENT = timedelta(days=90)
MOST_TROUBLES = 3
# The other reasons say when a job is due, which is the planner's concern.
TELLING = ("held", "deferred", "added", "past_limit", "condition")


class CardJob(NamedTuple):
    job: OrderJob
    line: JobLine
    gauges: list[Gauge]
    trouble: list[Incident]  # of its equipment, the newest first
    recurrence: Recurrence | None

    @property
    def hint(self) -> str:
        """What to look for."""
        reason = self.job.reason
        if "parts" in reason:
            return _("Part %(part)d of %(parts)d.") % reason
        if reason.get("code") == "alert":
            return _("The vehicle has sent the fault code %(alert)s.") % reason
        return reason_text(reason) if reason.get("code") in TELLING else ""

    @property
    def node(self) -> str:
        """Of `node_choices`, the one on which a fault is found unless the mechanic says otherwise."""
        job, report = self.job, self.job.reported
        if report and report.equipment:
            return f"{report.position or 1}:{report.equipment}"
        return f"{job.position}:{job.equipment.code}" if job.equipment else ""

    @property
    def measures(self) -> list[tuple[str, Gauge, Any]]:
        """Each gauge with its key in a `JobEntry`, and the value reported."""
        reported = self.job.reported.readings if self.job.reported else {}
        keys = (
            f"{gauge.parameter.code}#{gauge.line.position}" if self.job.package_id else gauge.parameter.code
            for gauge in self.gauges
        )
        return [(key, gauge, reported.get(key)) for key, gauge in zip(keys, self.gauges, strict=True)]


class Card(NamedTuple):
    order: WorkOrder
    jobs: list[CardJob]
    other_defects: list[Incident]  # open on the vehicle, and not on this order

    @property
    def duration(self) -> str:
        return duration_text(self.order.minutes)

    @property
    def gauges(self) -> list[Gauge]:
        return [gauge for job in self.jobs for gauge in job.gauges]


def cards_of(orders: Sequence[WorkOrder], lookup: Lookup) -> list[Card]:
    """Prefetch as for `order_lines`."""
    depot = lookup.depot
    parameters = list(Parameter.objects.filter(depot=depot).order_by("key"))
    still_open, trouble = open_defects(depot), _recent_trouble(orders, lookup)
    repeats = {defect.pk: recurrence for defect, recurrence in defects_of(*orders)}
    cards = []
    for order in orders:
        ordered = {job.incident_id for job in order.jobs.all()}
        recent = [incident for incident in trouble[order.vehicle_id] if incident.pk not in ordered]
        jobs, measured = [], set[tuple[int, int]]()
        for job, line in zip(order.jobs.all(), order_lines(order, lookup), strict=True):
            # Two jobs on one node measure it once.
            own = [g for g in gauges([line], parameters) if (g.parameter.pk, g.line.position) not in measured]
            measured |= {(gauge.parameter.pk, gauge.line.position) for gauge in own}
            jobs.append(CardJob(job, line, own, _trouble_of(line, recent), repeats.get(job.incident_id or 0)))
        others = [d for d in still_open if d.vehicle_id == order.vehicle_id and d.pk not in ordered]
        cards.append(Card(order, jobs, others))
    return cards


def _recent_trouble(orders: Sequence[WorkOrder], lookup: Lookup) -> dict[int, list[Incident]]:
    """By vehicle, what has been put right."""
    depot, found = lookup.depot, defaultdict(list)
    recent = from_day(depot.today - RECENT, depot.zone) & Q(under_repair=False, deferred=False)
    incidents = Incident.objects.filter(recent, vehicle__in={order.vehicle_id for order in orders})
    for incident in incidents.select_related("equipment").order_by("-at"):
        found[incident.vehicle_id].append(incident)
    return found


def _trouble_of(line: JobLine, recent: list[Incident]) -> list[Incident]:
    nodes = {(node.equipment_id, node.position) for node in line.nodes or [line]}
    types = {equipment for equipment, _position in nodes}
    return [
        incident
        for incident in recent
        if ((incident.equipment_id, incident.position) in nodes)
        or (incident.position is None and incident.equipment_id in types)
    ][:MOST_TROUBLES]
