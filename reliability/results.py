"""Storing a run's results, and finding the published ones."""

import json
from collections.abc import Callable

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from fleet.access import DepotRequest
from fleet.models import Depot
from fleet.records.bulk import insert
from reliability.analysis.types import TypeResult
from reliability.models import Result, Run
from reliability.storable import RESULT_FORMAT, Sections, restored

# A page that has just picked a run must still find its results after the next is published.
RUNS_WITH_RESULTS, QUICK_RUNS_WITH_RESULTS = 3, 10
RUNS_KEPT = 200


def type_results(run: Run) -> dict[int, TypeResult]:
    return {pk: restored(TypeResult, data) for pk, data in run.section("type").items()}


def type_result(run: Run, equipment_id: int) -> TypeResult | None:
    data = run.result("type", equipment_id)
    return restored(TypeResult, data) if data else None


def latest_run(depot: Depot) -> Run | None:
    return published_runs(depot).first()


def latest_full_run(depot: Depot) -> Run | None:
    return published_runs(depot).filter(base=None).first()


def published_runs(depot: Depot) -> QuerySet[Run]:
    """Newest first. A full run can end after a quick one that has seen later records."""
    runs = depot.runs.filter(status=Run.Status.PUBLISHED, format=RESULT_FORMAT)
    return runs.order_by("-revision", F("base").asc(nulls_first=True), "-pk")


def published_run(request: DepotRequest) -> Run | None:
    """The one run that this request shows."""
    if "_run" not in vars(request):
        vars(request)["_run"] = latest_run(request.depot)
    return vars(request)["_run"]


def start_run(depot: Depot) -> Run:
    return Run.objects.create(depot=depot, format=RESULT_FORMAT, revision=depot.revision, as_of=depot.today)


def publish(run: Run, sections: Sections, *alongside: Callable[[], None]) -> None:
    """Store the results and make them the ones shown, in one step with whatever `alongside` writes."""
    # Encoded first: on SQLite, every writer waits for this transaction.
    rows = [
        (section, int(subject_id), json.dumps(data, separators=(",", ":")))
        for section, subjects in sections.items()
        for subject_id, data in subjects.items()
    ]
    with transaction.atomic():
        # Nobody waits for a quick run, so it is not stored before it is done.
        if run.pk is None:
            run.save()
        elif not running(run.depot).select_for_update().filter(pk=run.pk).exists():
            raise RuntimeError("The run was given up for lost while it worked, and another took its place.")
        run.own_results.all().delete()
        insert(Result, ("run_id", "section", "subject_id", "data"), [(run.pk, *row) for row in rows])
        run.status, run.finished_at = Run.Status.PUBLISHED, timezone.now()
        run.save()
        for write in alongside:
            write()
    _forget_old_runs(run.depot)


def fail(run: Run, error: str) -> None:
    running(run.depot).filter(pk=run.pk).update(
        status=Run.Status.FAILED,
        finished_at=timezone.now(),
        error=error,
        revision=run.revision,
        as_of=run.as_of,
    )
    _forget_old_runs(run.depot)


def close_abandoned_runs(depot: Depot) -> None:
    """For the holder of the run lock, who knows that they are dead. They fail with no error text."""
    if running(depot).exists():
        running(depot).update(status=Run.Status.FAILED, finished_at=timezone.now())


def running(depot: Depot) -> QuerySet[Run]:
    return depot.runs.filter(status=Run.Status.RUNNING)


def _forget_old_runs(depot: Depot) -> None:
    runs = list(depot.runs.order_by("-pk").values_list("pk", "status", "base"))
    published = [(pk, base) for pk, status, base in runs if status == Run.Status.PUBLISHED]
    full = [pk for pk, base in published if base is None][:RUNS_WITH_RESULTS]
    quick = [pk for pk, base in published if base in full][:QUICK_RUNS_WITH_RESULTS]
    old = [pk for pk, status, _base in runs if status != Run.Status.RUNNING and pk not in {*full, *quick}]
    Result.objects.filter(run__in=old).delete()
    Run.objects.filter(pk__in=set(old) & {pk for pk, *_rest in runs[RUNS_KEPT:]}).delete()
