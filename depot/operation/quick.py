"""A quick run: the few vehicles that have new records are redone, against what the last full run stored.

It is provisional, so a full run always follows, and anything that it cannot do is left to that.
"""

import logging
from datetime import datetime
from functools import partial

from depot.operation.alerts.reading import read_alerts_of_some, shown_with_others
from depot.operation.freshness import is_failing
from depot.operation.recompute import announce
from depot.operation.touched import touched_vehicles
from depot.planning.replan import CrowdedOut, replanned
from depot.workshop.commitments import load_commitments
from depot.workshop.setup import workshop_of
from fleet.locks import Job, job_lock
from fleet.models import Depot, Incident, Service
from fleet.snapshot import snapshot
from reliability.alerts.stored import WARNINGS
from reliability.analysis.quality import mileage_rows
from reliability.analysis.recount import recounted_types, updated_outlook, within_fleet
from reliability.history.loading import load_vehicles_history
from reliability.models import Run
from reliability.results import latest_full_run, latest_run, publish
from reliability.storable import RESULT_FORMAT, Sections, plain

log = logging.getLogger(__name__)

# Of what has been written since the full run. Beyond that, it would only hold up the next full one.
MOST_RECORDS, MOST_VEHICLES = 200, 20

# By depot: the base and the revision of this process's last try, which is not worth repeating.
_tried: dict[int, tuple[datetime, int]] = {}


def replan(depot_id: int) -> bool:
    """Make a quick run if one would help. True if it was published."""
    with job_lock(Job.QUICK_RUN, depot_id):
        try:
            with snapshot():
                depot = Depot.objects.filter(pk=depot_id).first()
                made = depot and _made(depot)
            if made:
                publish(made[0], made[1], partial(announce, made[0]))
        except Exception:
            log.exception("The quick run of depot %s failed; the full run follows", depot_id)
            return False
    return bool(made)


def _made(depot: Depot) -> tuple[Run, Sections] | None:
    shown, base = latest_run(depot), latest_full_run(depot)
    if not (shown and base) or shown.revision == depot.revision or base.as_of != depot.today:
        return None
    if _tried.get(depot.pk) == (base.started_at, depot.revision) or is_failing(depot):
        return None
    _tried[depot.pk] = base.started_at, depot.revision
    run = Run(depot=depot, base=base, provisional=True, format=RESULT_FORMAT, revision=depot.revision)
    run.as_of, run.warnings, run.summary = base.as_of, base.warnings, base.summary
    vehicles = touched_vehicles(depot, base.revision, MOST_RECORDS)
    if not vehicles or len(vehicles) > MOST_VEHICLES or _predate(vehicles, base):
        return None
    try:
        try:
            return run, _sections(depot, base, vehicles)
        except CrowdedOut as crowded:
            return run, _sections(depot, base, vehicles | crowded.vehicles)
    except LookupError as reason:
        log.debug("Depot %s waits for a full run: %r", depot.code, reason)
        return None


def _predate(vehicles: set[int], base: Run) -> bool:
    """Whether a new entry is older than the records were, which may change every vehicle's exposure."""
    start = datetime.fromisoformat(base.summary["records_from"]).replace(tzinfo=base.depot.zone)
    new = {"vehicle__in": vehicles, "revision__gt": base.revision, "at__lt": start}
    return any(log.objects.filter(**new).exists() for log in (Incident, Service))


def _sections(depot: Depot, base: Run, vehicles: set[int]) -> Sections:
    part = within_fleet(load_vehicles_history(depot, vehicles), base.section)
    types = recounted_types(part, base.section)
    outlook, alerts = updated_outlook(part, types, base.section), read_alerts_of_some(depot, part, base)
    outlook.warnings = alerts.warnings
    commitments = load_commitments(depot).of(vehicles)
    plan = replanned(part, types, outlook, workshop_of(depot), commitments, base.section)
    return {
        "type": {result.id: plain(result) for result in types},
        "mileage": mileage_rows(part),
        **plan,
        **alerts.sections,
        WARNINGS: {0: plain(shown_with_others(part, alerts, plan["visits"], base))},
    }
