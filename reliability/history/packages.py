"""The depot's service packages as a history holds them."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace

import numpy as np

from fleet.models import Depot, EquipmentType, Package
from fleet.models.packages import ALL_EQUIPMENT, codes_in
from fleet.records.packages import included_by
from reliability.history.calendar import to_day
from reliability.history.tables import Action, PackageFacts, Services


def package_facts(
    depot: Depot, types: Sequence[EquipmentType], model_index: Mapping[int | None, int]
) -> list[PackageFacts]:
    packages = list(Package.objects.filter(depot=depot).order_by("key"))
    includes = {package.key: package.includes for package in packages}
    changes = depot.changes.filter(revision__in={package.added_revision for package in packages})
    entered = {
        revision: at.astimezone(depot.zone).date() for revision, at in changes.values_list("revision", "at")
    }
    facts = []
    for package in packages:
        inside = included_by(package.key, includes)
        lists = [other.equipment for other in packages if other is package or other.key in inside]
        derived = {
            "model": model_index.get(package.model_id),
            "includes": tuple(index for index, other in enumerate(packages) if other.key in inside),
            "types": _with_parts({code for cell in lists for code in codes_in(cell)}, types),
            "entered": float(to_day(min(entered.get(package.added_revision, depot.today), depot.today))),
        }
        stored = {f.name: getattr(package, f.name) for f in fields(PackageFacts) if f.name not in derived}
        facts.append(PackageFacts(**stored | derived))
    return facts


def _with_parts(codes: set[str], types: Sequence[EquipmentType]) -> tuple[int, ...]:
    listed = {kind.pk for kind in types if codes & {kind.code, ALL_EQUIPMENT}}
    while parts := {kind.pk for kind in types if kind.parent_id in listed} - listed:
        listed |= parts
    return tuple(index for index, kind in enumerate(types) if kind.pk in listed)


def packages_apart(log: Services) -> Services:
    """Work on a part under a package becomes two rows: that work, and the package's inspection."""
    mixed = (log.package >= 0) & ((log.type >= 0) | (log.action != Action.INSPECTION))
    if not mixed.any():
        return log
    work = log.take(mixed)
    packages = Services.of(id=work.id, vehicle=work.vehicle, at=work.at, package=work.package)
    return Services.joined(replace(log, package=np.where(mixed, -1, log.package)), packages)
