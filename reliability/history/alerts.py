"""Reads alerts as episodes, a code at a time. They are too many to be a part of the `History`."""

from collections.abc import Collection
from datetime import datetime, time
from typing import NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Count, Exists, OuterRef

from fleet.models import Alert, Depot, Vehicle
from reliability.history.calendar import local_days, to_date
from reliability.history.history import History
from reliability.history.loading import CHUNK_ROWS, EpochSeconds
from reliability.methods.alerts.episodes import Episodes, episodes_of
from reliability.methods.arrays import Flags

DESCRIBING_ALERTS = 20
HEARD_DAYS = 90


class SentCode(NamedTuple):
    code: str
    alerts: int
    # As its latest alerts have them.
    text: str
    equipment_id: int | None


def alert_counts(depot: Depot) -> dict[str, int]:
    return dict(Alert.objects.filter(depot=depot).values_list("code").annotate(Count("pk")).order_by("code"))


def sent_code(depot: Depot, code: str, alerts: int) -> SentCode:
    latest = Alert.objects.filter(depot=depot, code=code).order_by("-at")
    texts, equipment_ids = zip(*latest.values_list("text", "equipment")[:DESCRIBING_ALERTS], strict=True)
    return SentCode(code, alerts, next(filter(None, texts), ""), next(filter(None, equipment_ids), None))


def heard_vehicles(depot: Depot, history: History) -> Flags:
    """Those that have sent any code lately. No warning is to be expected of the others."""
    lately = Alert.objects.filter(
        vehicle=OuterRef("pk"),
        at__range=(_midnight(depot, history.end - HEARD_DAYS), _midnight(depot, history.end + 1)),
    )
    heard = Vehicle.objects.filter(Exists(lately), pk__in=history.vehicles.id.tolist())
    return np.isin(history.vehicles.id, list(heard.values_list("pk", flat=True)))


def load_episodes(
    depot: Depot,
    history: History,
    code: str,
    until: float,
    since: float | None = None,
    only: Collection[int] | None = None,
) -> Episodes:
    """From the start of one day to the start of another, on the history's own vehicles."""
    alerts = Alert.objects.filter(depot=depot, code=code, at__lt=_midnight(depot, until))
    if since is not None:
        alerts = alerts.filter(at__gte=_midnight(depot, since))
    if only is not None:
        alerts = alerts.filter(vehicle__in=only)
    columns = alerts.values_list("vehicle", EpochSeconds("at"), EpochSeconds("ended"))
    parts = [np.empty((0, 3))]
    with connection.cursor() as cursor:
        cursor.execute(*columns.query.sql_with_params())
        while rows := cursor.fetchmany(CHUNK_ROWS):
            parts.append(np.array(rows, float))
    read = np.concatenate(parts)
    vehicle_id, at, ended = read[np.isin(read[:, 0], history.vehicles.id)].T
    order = np.argsort(history.vehicles.id)
    vehicle = order[np.searchsorted(history.vehicles.id[order], vehicle_id)]
    days = local_days(at, depot.zone)
    return episodes_of(vehicle, days, np.minimum(days + (ended - at) / 86_400, until))


def _midnight(depot: Depot, day: float) -> datetime:
    return datetime.combine(to_date(day), time(), depot.zone)
