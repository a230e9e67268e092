"""The first plan is a draft until a planner has said what no record can."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from depot.workshop.models import WorkOrder
from fleet.errors import Refused
from fleet.models import Depot, EquipmentType
from fleet.records.nesting import package_contents

SAFETY_UNKNOWN = Q(group=None, safety_related=None)


def planned_types(depot: Depot) -> QuerySet[EquipmentType]:
    return EquipmentType.objects.filter(depot=depot, inspected=True)


def packaged_types(depot: Depot) -> set[int]:
    """Those that a package inspects, which says how often they are inspected today."""
    return {kind.pk for contents in package_contents(depot).values() for kind in contents.equipment}


def interval_unknown(depot: Depot) -> Q:
    return Q(regulation_days=None) & ~Q(pk__in=packaged_types(depot))


def is_draft(depot: Depot) -> bool:
    """A depot that has issued work of a plan, by any door, is past its first one."""
    released = WorkOrder.objects.filter(depot=depot, proposed_on__isnull=False, released_at__isnull=False)
    if released.exists():
        return False
    unknown = SAFETY_UNKNOWN if depot.intervals_stated else SAFETY_UNKNOWN | interval_unknown(depot)
    return planned_types(depot).filter(unknown).exists()


def refuse_draft(depot: Depot) -> None:
    if is_draft(depot):
        raise Refused(
            _(
                "Nothing was issued, because the plan is a draft. First say which equipment is "
                "safety-related, and how often it is inspected today."
            )
        )
