"""Whether a defect has come back, and what was done about it last time."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from depot.workshop.models import OrderJob, WorkOrder
from fleet.causes import cause_text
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
        notes = (
            earlier.note,
            cause_text(earlier.cause),
            report and report.note,
            self.job and self.job.order.note,
        )
        facts = [earlier.get_remedy_display() or _("No remedy on record"), who, *notes]
        last_time = _("Last time: %(facts)s.") % {"facts": "; ".join(f.rstrip(".") for f in facts if f)}
        values = {"equipment": earlier.equipment, "days": self.days, "day": day(earlier.at)}
        return f"{repeat % values} {last_time}"


def defects_of(*orders: WorkOrder) -> list[tuple[Incident, Recurrence | None]]:
    """Those that the orders' jobs put right."""
    keys = [job.incident_id for order in orders for job in order.jobs.all() if job.incident_id]
    defects = list(Incident.objects.filter(pk__in=keys).select_related("equipment").order_by("at"))
    return list(zip(defects, recurrences_of(defects), strict=True))


def recurrence_of(incident: Incident) -> Recurrence | None:
    return recurrences_of([incident])[0]


def recurrences_of(incidents: Sequence[Incident]) -> list[Recurrence | None]:
    """For each, its node's last incident within `REPEAT_WITHIN`, if that had been put right."""
    if not incidents:
        return []
    moments = [incident.at for incident in incidents]
    put_right = Incident.objects.filter(
        vehicle__in={incident.vehicle_id for incident in incidents},
        equipment__in={incident.equipment_id for incident in incidents},
        at__range=(min(moments) - REPEAT_WITHIN, max(moments)),
        under_repair=False,
        deferred=False,
    ).exclude(equipment__key=UNSORTED)
    newest_first = list(put_right.select_related("equipment").order_by("-at", "-pk"))
    found = [next((old for old in newest_first if _repeats(new, old)), None) for new in incidents]
    done = OrderJob.objects.filter(incident_id__in=[old.pk for old in found if old]).exclude(done="")
    jobs = {job.incident_id: job for job in done.select_related("order", "report").order_by("pk")}
    return [
        Recurrence(old, (new.at - old.at).days, jobs.get(old.pk)) if old else None
        for new, old in zip(incidents, found, strict=True)
    ]


def _repeats(new: Incident, old: Incident) -> bool:
    return new != old and _node(new) == _node(old) and timedelta() <= new.at - old.at <= REPEAT_WITHIN


def _node(incident: Incident) -> tuple[int, int, int]:
    return incident.vehicle_id, incident.equipment_id, incident.position or 1
