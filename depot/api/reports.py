from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint
from depot.api.paging import PAGE, PAGE_SIZE, page_of
from depot.api.problems import Problem
from depot.api.records.filters import DAYS, day_range
from depot.reports import all_reports
from fleet.models import Depot
from fleet.names import fold
from fleet.records.fields import Choice, Field, Integer, Text
from fleet.snapshot import snapshot
from fleet.tables import Table, download
from reliability.models import Run
from reliability.reports import Report
from reliability.results import latest_run
from reliability.warnings import warning_text

BY_NAME = (
    Text("vehicle", "Only this vehicle's rows"),
    Text("equipment", "Only the rows of this equipment code"),
)
RUN = Integer("run", "Read this run instead of the newest. Links between pages carry it", maximum=1e15)
FORMAT = Choice(
    "format",
    "A file holds all the rows, unpaged",
    default="json",
    choices=(("json", ""), ("csv", ""), ("xlsx", "")),
)
# Every page builds the whole report, so pages are larger here.
ROWS = replace(PAGE_SIZE, default=1000)


def run_facts(run: Run | None, kept_by_quick_runs: bool = True) -> dict[str, Any]:
    """What a reader needs to judge derived results. Before the first run they are behind, and empty."""
    return {
        "run": run and run.pk,
        "computed_at": run and run.finished_at,
        "as_of": run and run.as_of,
        "revision": run and run.revision,
        "behind": run is None or run.is_behind or (run.provisional and not kept_by_quick_runs),
        "provisional": bool(run and run.provisional),
    }


class ReportIndex(Endpoint):
    def get(self, request: Request) -> Response:
        results = [
            {
                "name": name,
                "title": report.title,
                "description": report.description,
                "url": request.build_absolute_uri(f"{name}/"),
            }
            for name, report in sorted(all_reports().items())
        ]
        return Response({"results": results})


class ReportRows(Endpoint):
    report: Report = None  # type: ignore[assignment]

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.report.columns]

    def parameters(self, method: str) -> Sequence[Field]:
        by_name = [field for field in BY_NAME if field.name in self.keys]
        return (*by_name, *(DAYS if "date" in self.keys else ()), RUN, FORMAT, PAGE, ROWS)

    def get(self, request: Request) -> HttpResponseBase:
        with snapshot():
            run = _chosen_run(self.depot, self.query["run"])
            rows = self._filtered(list(self.report.rows(run))) if run else []
        if self.query["format"] != "json":
            if run is None:
                raise Problem(409, _("The first results are being computed."))
            return download(Table(self.report.name, self.report.columns, rows), self.query["format"])
        keys = self.keys
        page = page_of(
            self,
            len(rows),
            lambda part: ({key: row.get(key) for key in keys} for row in rows[part]),
            run=run and run.pk,
        )
        warnings = [warning_text(warning) for warning in run.warnings] if run else []
        return Response(run_facts(run, self.report.kept_by_quick_runs) | {"warnings": warnings} | page)

    def _filtered(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        for field in BY_NAME:
            if wanted := fold(self.query.get(field.name, "")):
                rows = [row for row in rows if fold(row.get(field.name) or "") == wanted]
        first, last = day_range(self.query) if "date" in self.keys else (None, None)
        if first:
            rows = [row for row in rows if row["date"] and str(row["date"])[:10] >= str(first)]
        if last:
            rows = [row for row in rows if row["date"] and str(row["date"])[:10] <= str(last)]
        return rows


def _chosen_run(depot: Depot, pk: int | None) -> Run | None:
    newest = latest_run(depot)
    if pk is None or (newest and newest.pk == pk):
        return newest
    run = newest and depot.runs.filter(pk=pk, status=newest.status, format=newest.format).first()
    if run is None or not run.own_results.exists():
        raise Problem(410, _("That run's results are no longer kept. Start again from the first page."))
    return run
