"""The first plan is a draft until a planner has said what no record can."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from depot.workshop.models import WorkOrder
from fleet.errors import Refused
from fleet.models import Depot, EquipmentType

SAFETY_UNKNOWN = Q(group=None, safety_related=None)
INTERVAL_UNKNOWN = Q(regulation_days=None)


def planned_types(depot: Depot) -> QuerySet[EquipmentType]:
    return EquipmentType.objects.filter(depot=depot, inspected=True)


def is_draft(depot: Depot) -> bool:
    """A depot that has issued work of a plan, by any door, is past its first one."""
    unknown = SAFETY_UNKNOWN if depot.intervals_stated else SAFETY_UNKNOWN | INTERVAL_UNKNOWN
    released = WorkOrder.objects.filter(depot=depot, proposed_on__isnull=False, released_at__isnull=False)
    return planned_types(depot).filter(unknown).exists() and not released.exists()


def refuse_draft(depot: Depot) -> None:
    if is_draft(depot):
        raise Refused(
            _(
                "Nothing was issued, because the plan is a draft. First say which equipment is "
                "safety-related, and how often it is inspected today."
            )
        )
