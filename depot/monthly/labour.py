"""The labour of logged services, at the depot's own standard times. None is assumed."""

import numpy as np

from reliability.history import Action, History, Services
from reliability.methods.arrays import Flags, Floats, series_key


def planned_work(history: History, repair_service_ids: list[int]) -> tuple[Services, Floats]:
    """The services that are work of their own, and the minutes of each: 0 where no time is stated."""
    log = history.services
    looks = (log.action == Action.INSPECTION) | (log.action == Action.ADJUSTMENT)
    packaged = log.package >= 0
    within_package = ~packaged & looks & np.isin(log.id, log.id[packaged])
    own = ~within_package & ~np.isin(log.id, repair_service_ids) & ~_said_again(log)
    log, looks = log.take(own), looks[own]
    by_subject, by_package = _standard_minutes(history)
    carried = np.vstack([history.quantities, np.ones(len(history.vehicles))])[log.type, log.vehicle]
    share = np.where(log.position > 0, 1 / np.maximum(carried, 1), 1)
    renewal = np.array([*(facts.replacement_minutes or 0 for facts in history.types), 0])
    minutes = np.select(
        [log.package >= 0, looks, log.action == Action.REPLACEMENT],
        [
            by_package[log.package, log.vehicle],
            by_subject[log.type, log.vehicle] * share,
            renewal[log.type] * carried * share,
        ],
    )
    return log, minutes


def _said_again(log: Services) -> Flags:
    """A package is done once on a vehicle's day, however many rows name it."""
    rows = np.flatnonzero(log.package >= 0)
    subject = log.vehicle[rows] * (log.package.max(initial=0) + 1) + log.package[rows]
    again = log.package >= 0
    again[rows[np.unique(series_key(subject, np.floor(log.at[rows])), return_index=True)[1]]] = False
    return again


def _standard_minutes(history: History) -> tuple[Floats, Floats]:
    """By vehicle (column): of each type with its parts and then the whole vehicle; and of each package."""
    count = len(history.types)
    each = np.array([facts.inspection_minutes or 0 for facts in history.types], float)
    inspected = np.array([facts.inspected for facts in history.types], bool)
    minutes = each[:, None] * history.quantities
    covers = np.eye(count + 1, count)
    for type in np.flatnonzero(inspected).tolist():
        covers[[*history.assemblies_of(type), -1], type] = 1
    by_package = np.zeros((len(history.packages) + 1, len(history.vehicles)))
    for index, package in enumerate(history.packages):
        included = max((history.packages[other].minutes or 0 for other in package.includes), default=0)
        listed = (inspected & np.isin(np.arange(count), package.types)) @ minutes
        by_package[index] = package.minutes or np.maximum(listed, included)
    return covers @ minutes, by_package
