"""When a stream of alerts calls for a run: at once for a new warning, and at leisure for a backlog."""

from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Max, Sum
from django.utils import timezone

from fleet.models import Alert, Depot, Vehicle
from fleet.records import Batch
from reliability.alerts.lessons import NOTABLE_SHARE, late_alerts, outdates
from reliability.history import History, to_day
from reliability.history.calendar import local_days
from reliability.methods.alerts.episodes import REPEAT_DAYS, Episodes
from reliability.models import Run
from reliability.results import latest_run

WATCHLIST = "alert_watchlist"
# The sweep waits until a backlog has stopped coming. A smaller one waits for whatever run comes next.
BACKLOG_PAUSE = timedelta(seconds=3)
LEAST_BACKLOG = 100


class Watchlist(NamedTuple):
    """By code. It is all that a request reads to tell news from repeats."""

    window_days: dict[str, float]
    known: dict[str, list[Any]]  # the recent episodes: the vehicle's id, the start and the last repeat

    @classmethod
    def of(cls, history: History, windows: dict[str, float], recent: Mapping[str, Episodes]) -> "Watchlist":
        known = {}
        for code, episodes in recent.items():
            own = episodes.take(episodes.last + windows[code] + 1 >= history.end)
            known[code] = np.c_[history.vehicles.id[own.vehicle], own.start, own.last].tolist()
        return cls(windows, known)

    @classmethod
    def stored(cls, run: Run | None) -> "Watchlist":
        data = run and run.result(WATCHLIST)
        return cls(**data) if data else cls({}, {})

    def renewed(self, vehicle_ids: Collection[int], theirs: "Watchlist") -> "Watchlist":
        """With the episodes of those vehicles replaced."""
        known = {
            code: [episode for episode in episodes if episode[0] not in vehicle_ids] + theirs.known[code]
            for code, episodes in self.known.items()
        }
        return self._replace(known=known)


class StreamMark(NamedTuple):
    """How far a run had read the streams. It stands in the run's summary."""

    late: int = 0
    learnt: int = 0
    # The codes that the run was the first to watch. Those that came while it worked went unnoticed.
    newly_watched: Sequence[str] = ()
    last_id: int = 0


def note_news(batch: Batch, **signal: Any) -> None:
    """Puts the batch on the change record, and so starts a run, if it opens an episode of a watched code."""
    depot, watchlist = batch.depot, Watchlist.stored(latest_run(batch.depot))
    today, news = to_day(depot.today), set()
    for code, window in watchlist.window_days.items():
        alerts = [alert for alert in batch.streamed if alert["code"] == code]
        if not alerts:
            continue
        vehicle = np.array([alert["vehicle_id"] for alert in alerts])
        at = local_days(np.array([alert["at"].timestamp() for alert in alerts]), depot.zone)
        fresh = (at + window + 1 >= today) & (at < today + (depot.as_of is None))
        for own, start, last in watchlist.known[code]:
            fresh &= (vehicle != own) | (at < start) | (at > last + REPEAT_DAYS)
        news |= {(code, own) for own in vehicle[fresh].tolist()}
    numbers = Vehicle.objects.filter(pk__in=[pk for _code, pk in news]).in_bulk()
    for code, pk in sorted(news):
        batch.record("warnings", pk, None, {"vehicle": numbers[pk].number, "code": code})


def lacks_alerts(run: Run) -> bool:
    """Whether another run at the same revision would make something of alerts that this one has not read."""
    mark = StreamMark(**run.summary.get("alerts", {}))
    return outdates(late_alerts(run.depot) - mark.late, mark.learnt) or _unwatched(run.depot, mark)


def owes_run(run: Run) -> bool:
    """As `lacks_alerts`, for the sweep, which a trickle of late alerts must not keep at work."""
    mark = StreamMark(**run.summary.get("alerts", {}))
    now = run.depot.alert_tallies.aggregate(late=Sum("late", default=0), last=Max("last_late_at"))
    backlog = now["late"] - mark.late > max(NOTABLE_SHARE * mark.learnt, min(LEAST_BACKLOG, mark.learnt))
    return (backlog and now["last"] + BACKLOG_PAUSE <= timezone.now()) or _unwatched(run.depot, mark)


def _unwatched(depot: Depot, mark: StreamMark) -> bool:
    return Alert.objects.filter(depot=depot, code__in=mark.newly_watched, pk__gt=mark.last_id).exists()
