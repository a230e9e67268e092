"""A full run in three steps, so that workers on any host can share it: open it, fit each type, and join.

The fits wait in the database, and the join makes whatever is missing. So any step may be lost or repeated.
"""

from datetime import datetime, timedelta
from functools import lru_cache, partial

from django.db import transaction
from django.utils import timezone

from depot.operation.recompute import complete
from depot.operation.run_lock import run_lock
from depot.operation.sweep import await_pause, is_due, logged
from depot.operation.touched import vehicle_writes
from fleet.models import Depot
from reliability.analysis.rates import rates_of
from reliability.analysis.types import TypeResult, analyse_type
from reliability.history import History
from reliability.history.loading import load_history
from reliability.models import Result, Run
from reliability.results import close_abandoned_runs, running, start_run
from reliability.storable import RESULT_FORMAT, plain, restored

FITS = "fit"
# A run that no step has carried on for this long is joined as it stands.
STALLED_AFTER = timedelta(seconds=10)


def open_run(depot_id: int) -> Run | None:
    """A new run, if one is due. A run under way comes first: it is joined here if it has stalled."""
    with run_lock(depot_id, wait=False) as held:
        depot = Depot.objects.filter(pk=depot_id).first() if held else None
        if depot is None:
            return None
        if run := running(depot).filter(format=RESULT_FORMAT).first():
            if timezone.now() - _last_step(run) < STALLED_AFTER:
                return None
            _join(run)
            depot.refresh_from_db()
        close_abandoned_runs(depot)
        if not is_due(depot):
            return None
        await_pause(depot)
        return start_run(depot)


def fit_type(run_id: int, equipment_id: int) -> None:
    open_runs = Run.objects.filter(pk=run_id, status=Run.Status.RUNNING)
    if not open_runs.exists():
        return
    revision, history = _history(run_id)
    for type in (index for index, facts in enumerate(history.types) if facts.id == equipment_id):
        fit = {"revision": revision, "day": history.end, "result": plain(analyse_type(history, type))}
        with transaction.atomic():
            if open_runs.update(progress_at=timezone.now()):
                Result.objects.get_or_create(
                    run_id=run_id, section=FITS, subject_id=equipment_id, defaults={"data": fit}
                )


def join(run_id: int, depot_id: int) -> bool:
    """True if it published the run."""
    with run_lock(depot_id):
        run = Run.objects.filter(pk=run_id, status=Run.Status.RUNNING).first()
        return run is not None and _join(run)


def _join(run: Run) -> bool:
    _history.cache_clear()
    return logged(run.depot, partial(complete, run, partial(_gathered, run), remember=True))


def _last_step(run: Run) -> datetime:
    return run.progress_at or run.started_at


@lru_cache(maxsize=1)
def _history(run_id: int) -> tuple[int, History]:
    """Read once by each process that takes part in the run."""
    depot = Depot.objects.get(runs=run_id)
    history = load_history(depot, remember=True)
    return depot.revision, history


def _gathered(run: Run, history: History) -> list[TypeResult]:
    """A fit that has missed only some log entries serves, with the counts of now, until the next run."""
    fits = {pk: fit for pk, fit in run.section(FITS).items() if fit["day"] == history.end}
    revisions = {fit["revision"] for fit in fits.values()}
    usable = {since for since in revisions if vehicle_writes(run.depot, since, run.revision) is not None}
    run.provisional = bool(usable - {run.revision})

    def result(type: int) -> TypeResult:
        fit = fits.get(history.types[type].id)
        if fit is None or fit["revision"] not in usable:
            return analyse_type(history, type)
        return restored(TypeResult, fit["result"])._replace(rates=rates_of(history, type))

    return [result(type) for type in range(len(history.types))]
