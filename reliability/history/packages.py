"""The depot's service packages as a history holds them."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from fleet.models import Depot
from fleet.records.nesting import package_contents
from reliability.history.calendar import to_day
from reliability.history.tables import Action, PackageFacts, Services


def package_facts(
    depot: Depot, type_index: Mapping[int | None, int], model_index: Mapping[int | None, int]
) -> list[PackageFacts]:
    contents = package_contents(depot)
    index = {pk: index for index, pk in enumerate(contents)}
    changes = depot.changes.filter(revision__in={each.package.added_revision for each in contents.values()})
    days = {
        revision: at.astimezone(depot.zone).date() for revision, at in changes.values_list("revision", "at")
    }
    facts = []
    for package, included, equipment in contents.values():
        derived: dict[str, Any] = {
            "model": model_index.get(package.model_id),
            "includes": tuple(index[other.pk] for other in included),
            "types": tuple(type_index[kind.pk] for kind in equipment),
            "entered": float(to_day(min(days.get(package.added_revision, depot.today), depot.today))),
        }
        stored = {f.name: getattr(package, f.name) for f in fields(PackageFacts) if f.name not in derived}
        facts.append(PackageFacts(**stored | derived))
    return facts


def packages_apart(log: Services) -> Services:
    """Work on a part under a package becomes two rows: that work, and the package's inspection."""
    mixed = (log.package >= 0) & ((log.type >= 0) | (log.action != Action.INSPECTION))
    if not mixed.any():
        return log
    work = log.take(mixed)
    packages = Services.of(
        id=work.id, vehicle=work.vehicle, at=work.at, package=work.package, odometer_km=work.odometer_km
    )
    return Services.joined(replace(log, package=np.where(mixed, -1, log.package)), packages)
