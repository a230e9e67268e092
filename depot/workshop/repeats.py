"""Whether a defect has come back, and what was done about it last time."""

from datetime import timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from depot.workshop.models import OrderJob, WorkOrder
from fleet.figures import day
from fleet.models import Incident
from fleet.names import UNSORTED

REPEAT_WITHIN = timedelta(days=30)


class Recurrence(NamedTuple):
    earlier: Incident
    days: int
    job: OrderJob | None  # that put the earlier one right

    @property
    def text(self) -> str:
        earlier, report = self.earlier, self.job.reported if self.job else None
        repeat = ngettext(
            "A repeat: %(equipment)s had trouble %(days)d day before, on %(day)s.",
            "A repeat: %(equipment)s had trouble %(days)d days before, on %(day)s.",
            self.days,
        )
        who = report.who if report else self.job.order.ended_by if self.job else ""
        notes = (earlier.note, earlier.cause, report and report.note, self.job and self.job.order.note)
        facts = [earlier.get_remedy_display() or _("No remedy on record"), who, *notes]
        last_time = _("Last time: %(facts)s.") % {"facts": "; ".join(f.rstrip(".") for f in facts if f)}
        values = {"equipment": earlier.equipment, "days": self.days, "day": day(earlier.at)}
        return f"{repeat % values} {last_time}"


def defects_of(order: WorkOrder) -> list[tuple[Incident, Recurrence | None]]:
    """Those that the order's jobs put right."""
    defects = Incident.objects.filter(pk__in=[job.incident_id for job in order.jobs.all() if job.incident_id])
    return [(defect, recurrence_of(defect)) for defect in defects.select_related("equipment").order_by("at")]


def recurrence_of(incident: Incident) -> Recurrence | None:
    """The node's last incident within `REPEAT_WITHIN`, if that had been put right."""
    if incident.equipment.key == UNSORTED:
        return None
    before = Incident.objects.filter(
        vehicle=incident.vehicle_id,
        equipment=incident.equipment_id,
        at__range=(incident.at - REPEAT_WITHIN, incident.at),
        under_repair=False,
        deferred=False,
    ).exclude(pk=incident.pk)
    for earlier in before.order_by("-at", "-pk"):
        if (earlier.position or 1) == (incident.position or 1):
            job = OrderJob.objects.filter(incident_id=earlier.pk).exclude(done="").last()
            return Recurrence(earlier, (incident.at - earlier.at).days, job)
    return None
