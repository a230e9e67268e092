"""Every report as a page and as a file."""

from itertools import islice
from typing import Any

from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from depot.reports import all_reports
from fleet.access import DepotRequest, Role, requires
from fleet.figures import readable
from fleet.tables import Table, download
from fleet.views.shortcuts import PAGE_ROWS
from reliability.reports import Report
from reliability.results import published_run
from reliability.terms import meanings_in


@requires(Role.VIEWER)
def report_list(request: DepotRequest) -> HttpResponse:
    reports = sorted(all_reports().values(), key=lambda report: str(report.title))
    return render(request, "pages/reports.html", {"reports": reports})


@requires(Role.VIEWER)
def report_page(request: DepotRequest, name: str) -> HttpResponseBase:
    report = all_reports().get(name)
    if report is None:
        raise Http404
    run = published_run(request)
    table = report.table(run) if run else Table(name, report.columns, [])
    if format := request.GET.get("format"):
        return download(table, format)
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 7 else 1
    # Rows are not counted, so that the first page of a long report need not make the last.
    rows = list(islice(table.rows, (number - 1) * PAGE_ROWS, number * PAGE_ROWS + 1))
    numeric = [any(_is_number(row[column.key]) for row in rows) for column in table.columns]
    context = {
        "report": report,
        "columns": list(zip(table.columns, numeric, strict=True)),
        "rows": [zip(_texts(report, row), numeric, strict=True) for row in rows[:PAGE_ROWS]],
        "meanings": meanings_in(column.label for column in table.columns),
        "previous": number - 1,
        "following": number + 1 if len(rows) > PAGE_ROWS else None,
    }
    return render(request, "pages/report.html", context)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _texts(report: Report, row: dict[str, Any]) -> list[Any]:
    cells = ((column.key, row[column.key]) for column in report.columns)
    return [
        report.words[key](value) if key in report.words and value is not None else readable(value)
        for key, value in cells
    ]
