"""A run's work on alerts. Only the lesson reads them all, and most runs take that over."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depot.operation.alerts.waking import WATCHLIST, StreamMark, Watchlist
from depot.planning.stored import Visit
from fleet.models import Alert, Depot
from reliability.alerts import lessons, stored
from reliability.alerts.ranking import rank_pairs
from reliability.alerts.rules import load_rules
from reliability.analysis.alerts.warnings import OpenWarning, Warnings, warnings_of
from reliability.analysis.alerts.watches import ruled_pairs, watches_of
from reliability.history import History, to_date
from reliability.history.alerts import load_episodes
from reliability.results import latest_run
from reliability.storable import Sections, plain

# A code that has been on for longer than this counts as having come on then.
STANDING_DAYS = 28


class AlertsRead(NamedTuple):
    warnings: Warnings
    texts: dict[str, str]  # by code
    sections: Sections
    mark: StreamMark
    told: Sequence[stored.ShownWarning] = ()  # the last run's


def read_alerts(depot: Depot, history: History) -> AlertsRead:
    """To be called in the snapshot in which the history was read."""
    rules = load_rules(depot)
    if not rules and not Alert.objects.filter(depot=depot).exists():
        return AlertsRead(Warnings(), {}, {}, StreamMark(late=lessons.late_alerts(depot)))
    before = latest_run(depot)
    lesson = lessons.current_lesson(depot, history, ruled_pairs(rules), lessons.stored_lesson(before))
    watches = watches_of(lesson.findings, rules)
    windows = {watch.code: watch.window_days for watch in sorted(watches, key=lambda w: w.window_days)}
    until = history.end + (depot.as_of is None)
    recent = {
        code: load_episodes(depot, history, code, until, since=history.end - np.ceil(days) - STANDING_DAYS)
        for code, days in windows.items()
    }
    sections = {
        lessons.SECTION: lesson,
        stored.RANKING: rank_pairs(history, lesson, rules, watches),
        WATCHLIST: Watchlist.of(history, windows, recent),
    }
    newly_watched = sorted(windows.keys() - Watchlist.stored(before).window_days.keys())
    last_id = Alert.objects.order_by("-pk").values_list("pk", flat=True).first()
    return AlertsRead(
        warnings_of(history, watches, recent),
        {sent.code: sent.text for sent in lesson.codes},
        {name: {0: plain(data)} for name, data in sections.items()},
        StreamMark(lesson.basis.late_alerts, lesson.alerts, newly_watched, last_id or 0),
        stored.open_warnings(before),
    )


def shown_warnings(
    history: History, alerts: AlertsRead, visits: dict[int, list[Visit]]
) -> list[stored.ShownWarning]:
    def shown(warning: OpenWarning) -> stored.ShownWarning:
        pk, facts, code = (
            int(history.vehicles.id[warning.vehicle]),
            history.types[warning.type],
            warning.watch.code,
        )
        days = [
            visit["date"]
            for visit in visits.get(pk, ())
            if visit["date"] and any(job["equipment_id"] == facts.id for job in visit["jobs"])
        ]
        return stored.ShownWarning(
            *(pk, history.vehicles.number[warning.vehicle], code, alerts.texts.get(code, "")),
            *(facts.id, facts.code, facts.name or facts.code),
            since=to_date(warning.start).isoformat(),
            due_on=to_date(warning.due).isoformat(),
            planned_on=min(days, default=None),
            chance=warning.chance or None,
            reason=warning.reason(history),
        )

    return [shown(warning) for warning in alerts.warnings.open]
