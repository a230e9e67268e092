"""What the regime's pages read of the published run."""

from depot.planning.packages.stored import PackageDue, RegimeSummary
from fleet.access import DepotRequest
from fleet.names import fold
from reliability.results import published_run


def regime_summary(request: DepotRequest) -> RegimeSummary:
    run = published_run(request)
    stored: RegimeSummary | None = run.result("regime") if run else None
    return stored or {"packages": [], "extra_hour": []}


def due_by_vehicle(request: DepotRequest) -> dict[int, list[PackageDue]]:
    """Without the habits that the plan has replaced, and narrowed by `?vehicle=`."""
    run, wanted = published_run(request), fold(request.GET.get("vehicle", ""))
    return {
        pk: kept
        for pk, rows in (run.section("packages") if run else {}).items()
        if wanted in fold(rows[0]["vehicle"]) and (kept := [row for row in rows if not row["replaced"]])
    }
