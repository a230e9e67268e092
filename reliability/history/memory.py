"""Keeps a depot's logs in memory between runs, so that the next reads only what was written since."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from django.db.models import QuerySet

from fleet.models import Depot


class CachedHistory(NamedTuple):
    revision: int
    # After a restore, the same revision can stand for other records.
    written_at: datetime | None
    cutoff: datetime
    log: Any


_kept: dict[tuple[int, object], CachedHistory] = {}


def read_again(
    depot: Depot, records: QuerySet[Any], cutoff: datetime, read: Callable[[QuerySet[Any]], Any]
) -> Any:
    """What `read` gives for the records before the cutoff. Call it inside a snapshot."""
    key, counted, log = (depot.pk, records.model), records.filter(at__lt=cutoff), None
    kept = _kept.pop(key, None)
    if kept and kept.cutoff == cutoff and kept.written_at == _written_at(depot, kept.revision):
        log = _brought_up_to_date(kept, records, read)
    # Every row that exists is now there, so one too many means that some were deleted.
    if log is None or len(log) != counted.count():
        log = read(counted)
    if written_at := _written_at(depot, depot.revision):
        _kept[key] = CachedHistory(depot.revision, written_at, cutoff, log)
    # A copy, which the run may do with as it likes.
    return log.joined(log)


def _brought_up_to_date(
    kept: CachedHistory, records: QuerySet[Any], read: Callable[[QuerySet[Any]], Any]
) -> Any:
    # Asked directly, SQLite would walk the index of times instead of that of revisions.
    written = records.filter(revision__gt=kept.revision).values("pk")
    fresh = read(records.model.objects.filter(pk__in=written, at__lt=kept.cutoff))
    if not len(fresh):
        return kept.log
    log = fresh.joined(kept.log.take(~np.isin(kept.log.id, fresh.id)), fresh)
    return log.take(np.argsort(log.id, kind="stable"))


def _written_at(depot: Depot, revision: int) -> datetime | None:
    return depot.changes.filter(revision=revision).values_list("at", flat=True).first()
