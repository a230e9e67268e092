from django.db import transaction

from fleet.models import ChangeItem, Depot
from fleet.records import KINDS


@transaction.atomic
def erase_depot(depot: Depot) -> None:
    """Delete a depot with everything in it."""
    # The logs go first and by SQL: Django's cascade would load each row to look for dependants.
    for kind in KINDS.values():
        if kind.is_log:
            kind.records(depot)._raw_delete("default")
    ChangeItem.objects.filter(change__depot=depot).delete()
    depot.delete()
