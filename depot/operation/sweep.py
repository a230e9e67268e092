"""Finds the depots whose results are behind, and recomputes them. The thread and the workers share it.

All that it goes by is in the database, so a lost message or a killed process only delays it.
"""

import logging
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from itertools import takewhile

from django.utils import timezone

from depot.operation.alerts.waking import owes_run
from depot.operation.recompute import Analyse, run_locked
from depot.operation.run_lock import run_lock
from fleet.models import Depot
from reliability.analysis.types import analyse_types
from reliability.models import Run
from reliability.results import close_abandoned_runs, latest_run

log = logging.getLogger(__name__)

# A run starts once the writes pause, or after the longest wait if they never do.
QUIET_SECONDS = 0.25
LONGEST_WAIT_SECONDS = 2.0
LONGEST_BACK_OFF_SECONDS = 600


def depots_to_sweep() -> list[int]:
    """Those with a run marked as under way are included, since its process may have died."""
    running = set(Run.objects.filter(status=Run.Status.RUNNING).values_list("depot", flat=True))
    return [depot.pk for depot in Depot.objects.order_by("pk") if depot.pk in running or is_due(depot)]


def is_due(depot: Depot) -> bool:
    run = latest_run(depot)
    if run and run.is_final and not owes_run(run):
        return False
    retry = retry_at(depot)
    return retry is None or retry <= timezone.now()


def retry_at(depot: Depot) -> datetime | None:
    """After each failure on the same records the wait doubles. A write may be the cure, so it ends it."""
    recent = depot.runs.filter(base=None).order_by("-pk").defer("error")[:10]
    failures = list(takewhile(lambda run: run.status == Run.Status.FAILED and not run.is_behind, recent))
    if not failures or not failures[0].finished_at:
        return None
    return failures[0].finished_at + timedelta(seconds=min(2 ** len(failures), LONGEST_BACK_OFF_SECONDS))


def catch_up(depot_id: int, analyse: Analyse = analyse_types) -> bool:
    """Recompute the depot if it is due and nobody else is at it. True if a run was published."""
    with run_lock(depot_id, wait=False) as held:
        depot = Depot.objects.filter(pk=depot_id).first() if held else None
        if depot is None:
            return False
        close_abandoned_runs(depot)
        if not is_due(depot):
            return False
        await_pause(depot)
        return logged(depot, partial(run_locked, depot, analyse, remember=True))


def logged(depot: Depot, work: Callable[[], Run]) -> bool:
    """Whether the work published its run."""
    try:
        run = work()
    except Exception:
        log.exception("The recompute of depot %s failed", depot.code)
        return False
    seconds = (timezone.now() - run.started_at).total_seconds()
    log.info("Recomputed depot %s at revision %d in %.1f s", depot.code, run.revision, seconds)
    return True


def await_pause(depot: Depot) -> None:
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    seen = None
    while depot.revision != seen and time.monotonic() < deadline:
        seen = depot.revision
        time.sleep(QUIET_SECONDS)
        depot.refresh_from_db(fields=["revision"])
