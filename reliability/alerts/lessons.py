"""What was learnt from a depot's alerts. A run takes over the last run's lesson while it still holds."""

from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

import numpy as np
from django.db.models import Sum

from fleet.models import Depot
from reliability.analysis.alerts.learning import LEAST_EPISODES, Finding, Pair, learn
from reliability.history import History
from reliability.history.alerts import SentCode, alert_counts, load_episodes, sent_code
from reliability.models import Run
from reliability.storable import restored

SECTION = "alert_lesson"
# A log of up to so many alerts is learnt from anew at any change to the past. A larger one is, once a day,
# and whenever this share of its alerts or incidents is new.
QUICK_ALERTS, NOTABLE_SHARE = 50_000, 0.05


class Basis(NamedTuple):
    """What a lesson rests on. The day's own records are no part of it."""

    frame: int  # a checksum of the day, the catalogue and the rules
    logs: int  # and one of the incidents and services
    incidents: int
    revision: int
    late_alerts: int  # the streams' running count


class Lesson(NamedTuple):
    basis: Basis
    alerts: int
    rare_codes: int  # with too few alerts to be looked at
    codes: list[SentCode]
    findings: list[Finding]


def stored_lesson(run: Run | None) -> Lesson | None:
    data = run and run.result(SECTION)
    return restored(Lesson, data) if data else None


def late_alerts(depot: Depot) -> int:
    return depot.alert_tallies.aggregate(late=Sum("late", default=0))["late"]


def outdates(changed: int, learnt: int) -> bool:
    """Whether so many changes to the past call for learning anew from so many alerts."""
    return changed > (0 if learnt <= QUICK_ALERTS else NOTABLE_SHARE * learnt)


def current_lesson(depot: Depot, history: History, ruled: Sequence[Pair], earlier: Lesson | None) -> Lesson:
    """To be called in the snapshot in which the history was read."""
    basis = _basis(depot, history, ruled)
    if earlier and _holds(earlier, basis, depot):
        return earlier
    counts = alert_counts(depot)
    codes = [sent_code(depot, code, count) for code, count in counts.items() if count >= LEAST_EPISODES]
    episodes = {sent.code: load_episodes(depot, history, sent.code, history.end) for sent in codes}
    named = {*ruled, *((sent.code, sent.equipment_id) for sent in codes if sent.equipment_id)}
    findings = learn(history, episodes, named)
    rare = len(counts) - len({finding.code for finding in findings})
    return Lesson(basis, sum(counts.values()), rare, codes, findings)


def _basis(depot: Depot, history: History, ruled: Sequence[Pair]) -> Basis:
    frame = history.start, history.end, history.confidence, depot.time_zone, sorted(ruled)
    catalogue = [(facts.id, facts.parent) for facts in history.types]
    incidents, services, away = history.incidents, history.services, history.idle
    past, served = incidents.at < history.end, services.at < history.end
    columns = [getattr(incidents, name)[past] for name in ("at", "vehicle", "type", "failure", "at_release")]
    columns += [getattr(services, name)[served] for name in ("at", "vehicle", "type")]
    columns += [away.start, away.end, history.vehicle_start, history.vehicle_end]
    logs = 0
    for column in columns:
        logs = crc32(np.ascontiguousarray(column).data, logs)
    return Basis(
        crc32(repr((frame, catalogue)).encode()), logs, int(past.sum()), depot.revision, late_alerts(depot)
    )


def _holds(lesson: Lesson, now: Basis, depot: Depot) -> bool:
    then = lesson.basis
    if then.frame != now.frame or (then.logs != now.logs and lesson.alerts <= QUICK_ALERTS):
        return False
    changes = depot.changes.filter(revision__gt=then.revision, counts__has_key="alerts")
    recorded = sum(sum(counts["alerts"].values()) for counts in changes.values_list("counts", flat=True))
    few_incidents = abs(now.incidents - then.incidents) <= NOTABLE_SHARE * then.incidents
    return few_incidents and not outdates(recorded + now.late_alerts - then.late_alerts, lesson.alerts)
