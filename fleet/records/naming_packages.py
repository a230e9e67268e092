"""Gives a package to the services that were logged before it was entered, and name it only in their note."""

from django.db.models import Count, QuerySet

from fleet.models import Depot, Package, Service
from fleet.records.batch import Batch
from fleet.records.kinds import SERVICES
from fleet.records.moving import move, stored_columns


def noted_packages(depot: Depot) -> list[tuple[str, Package, int]]:
    """Each such note, with its package and the number of its services."""
    spellings = _spellings(depot)
    counts = _noting(depot, spellings).values_list("note").annotate(Count("pk")).order_by("note")
    return [(note, spellings[note], count) for note, count in counts]


def name_packages(batch: Batch) -> None:
    spellings = _spellings(batch.depot)
    services = stored_columns(SERVICES, _noting(batch.depot, spellings))
    move(batch, SERVICES, [(service, {"package_id": spellings[service["note"]].pk}) for service in services])


def _spellings(depot: Depot) -> dict[str, Package]:
    packages = list(Package.objects.filter(depot=depot))
    names = [(p.name, p) for p in packages if p.name] + [(p.code, p) for p in packages]
    return {text: p for name, p in names for text in (name.lower(), name.upper(), name.capitalize(), name)}


def _noting(depot: Depot, spellings: dict[str, Package]) -> QuerySet[Service]:
    return Service.objects.filter(depot=depot, package=None, note__in=spellings)
