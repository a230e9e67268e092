"""A run's work on alerts. Only the lesson reads them all, and most runs take that over."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from depot.operation.alerts.waking import WATCHLIST, StreamMark, Watchlist
from depot.planning.stored import Visit
from fleet.models import Alert, Depot
from reliability.alerts import lessons, stored
from reliability.alerts.ranking import rank_pairs
from reliability.alerts.rules import load_rules
from reliability.analysis.alerts.warnings import OpenWarning, Warnings, warnings_of
from reliability.analysis.alerts.watches import Watch, ruled_pairs, watches_of
from reliability.history import History, to_date
from reliability.history.alerts import heard_vehicles, load_episodes
from reliability.methods.alerts.episodes import Episodes
from reliability.models import Run
from reliability.results import latest_run
from reliability.storable import Sections, plain, restored

# A code that has been on for longer than this counts as having come on then.
STANDING_DAYS = 28
WATCHES = "alert_watches"


class _Watched(NamedTuple):
    """What a quick run takes from its base."""

    watches: list[Watch]
    texts: dict[str, str]


class AlertsRead(NamedTuple):
    warnings: Warnings
    texts: dict[str, str]  # by code
    sections: Sections
    mark: StreamMark


def read_alerts(depot: Depot, history: History) -> AlertsRead:
    """To be called in the snapshot in which the history was read."""
    rules = load_rules(depot)
    if not rules and not Alert.objects.filter(depot=depot).exists():
        return AlertsRead(Warnings(), {}, {}, StreamMark(late=lessons.late_alerts(depot)))
    before = latest_run(depot)
    lesson = lessons.current_lesson(depot, history, ruled_pairs(rules), lessons.stored_lesson(before))
    watches = watches_of(lesson.findings, rules)
    windows, texts = _windows(watches), {sent.code: sent.text for sent in lesson.codes}
    recent = _recent(depot, history, windows)
    sections = {
        lessons.SECTION: lesson,
        stored.RANKING: rank_pairs(history, lesson, rules, watches),
        WATCHES: _Watched(watches, {code: texts.get(code, "") for code in windows}),
        WATCHLIST: Watchlist.of(history, windows, recent),
    }
    newly_watched = sorted(windows.keys() - Watchlist.stored(before).window_days.keys())
    last_id = Alert.objects.order_by("-pk").values_list("pk", flat=True).first()
    return AlertsRead(
        warnings_of(history, watches, recent, heard_vehicles(depot, history)),
        texts,
        {name: {0: plain(data)} for name, data in sections.items()},
        StreamMark(lesson.basis.late_alerts, lesson.alerts, newly_watched, last_id or 0),
    )


def read_alerts_of_some(depot: Depot, part: History, base: Run) -> AlertsRead:
    """Of a few vehicles, by the verdicts of the full run `base`. It reads only their last weeks."""
    mark = StreamMark(**base.summary.get("alerts", {}))
    if not (data := base.result(WATCHES)):
        return AlertsRead(Warnings(), {}, {}, mark)
    watches, texts = restored(_Watched, data)
    windows, vehicle_ids = _windows(watches), part.vehicles.id.tolist()
    recent = _recent(depot, part, windows, vehicle_ids)
    watchlist = Watchlist.stored(base).renewed(vehicle_ids, Watchlist.of(part, windows, recent))
    return AlertsRead(
        warnings_of(part, watches, recent, heard_vehicles(depot, part)),
        texts,
        {WATCHLIST: {0: plain(watchlist)}},
        mark,
    )


def _windows(watches: Sequence[Watch]) -> dict[str, float]:
    """Each code's longest."""
    return {watch.code: watch.window_days for watch in sorted(watches, key=lambda watch: watch.window_days)}


def _recent(
    depot: Depot, history: History, windows: dict[str, float], only: Collection[int] | None = None
) -> dict[str, Episodes]:
    until = history.end + (depot.as_of is None)
    return {
        code: load_episodes(depot, history, code, until, history.end - np.ceil(days) - STANDING_DAYS, only)
        for code, days in windows.items()
    }


def shown_with_others(
    part: History, alerts: AlertsRead, visits: dict[int, list[Visit]], base: Run
) -> list[stored.ShownWarning]:
    """The warnings of `base`, with those of a few vehicles replaced."""
    redone = set(part.vehicles.id.tolist())
    others = [warning for warning in stored.open_warnings(base) if warning.vehicle_id not in redone]
    return sorted([*others, *shown_warnings(part, alerts, visits)], key=_urgency)


def _urgency(warning: stored.ShownWarning) -> tuple[str, float, int, str, int]:
    return warning.due_on, -(warning.chance or 0), warning.vehicle_id, warning.code, warning.equipment_id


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

    return sorted(map(shown, alerts.warnings.open), key=_urgency)
