"""What has been written since a run read the records, as the change record tells it."""

from django.db.models import Q

from fleet.models import ChangeItem, Depot, Vehicle
from fleet.records import KINDS

LOGS = frozenset({"incidents", "services", "odometer", "readings"})
# A record of these kinds bears on its own vehicle alone, but for the fleet's statistics. Any other kind
# changes how the depot is set up, which every step of a run reads.
OF_ONE_VEHICLE = LOGS | {"warnings", "holds", "clearances", "work_orders", "repair_orders", "job_reports"}


def vehicle_writes(depot: Depot, since: int, until: int) -> dict[str, int] | None:
    """How many records of each kind those revisions wrote; None if the depot's set-up has changed."""
    changes = depot.changes.filter(revision__gt=since, revision__lte=until).values_list("counts", flat=True)
    written: dict[str, int] = {}
    for counts in changes:
        for kind, by_action in counts.items():
            written[kind] = written.get(kind, 0) + sum(by_action.values())
    return written if len(changes) == until - since and written.keys() <= OF_ONE_VEHICLE else None


def touched_vehicles(depot: Depot, since: int, most_records: int) -> set[int] | None:
    """The keys of the vehicles that later writes concern; None where those are not a few such records."""
    if depot.revision - since > most_records:
        return None
    written = vehicle_writes(depot, since, depot.revision)
    if written is None or sum(written.values()) > most_records:
        return None
    items = ChangeItem.objects.filter(change__depot=depot, change__revision__gt=since)
    states = [state for pair in items.values_list("before", "after") for state in pair if state]
    keys = {state["vehicle_id"] for state in states if "vehicle_id" in state}
    numbers = {state["vehicle"] for state in states if "vehicle" in state}
    # Records added in bulk have no item.
    for name in written.keys() & KINDS.keys():
        keys.update(
            KINDS[name].records(depot).filter(revision__gt=since).values_list("vehicle_id", flat=True)
        )
    vehicles = Vehicle.objects.filter(Q(pk__in=keys) | Q(number__in=numbers), depot=depot)
    return set(vehicles.values_list("pk", flat=True))
