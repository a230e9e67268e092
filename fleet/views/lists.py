"""The list of each kind of record. The filtered list is also the export."""

from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from fleet.access import DepotRequest, Role, requires, role_to_write
from fleet.importing.export import records_table
from fleet.models import Depot
from fleet.records import KINDS, Kind, Row, fields, read_rows
from fleet.records.merging import MERGEABLE
from fleet.tables import download
from fleet.views.cells import cell_text
from fleet.views.filters import RecordFilter
from fleet.views.shortcuts import paged

TABS = sorted(KINDS.values(), key=lambda kind: not kind.is_log)


@requires(Role.VIEWER)
def logs(request: DepotRequest) -> HttpResponse:
    return redirect("records", "incidents")


@requires(Role.VIEWER)
def record_list(request: DepotRequest, kind: Kind) -> HttpResponseBase:
    depot = request.depot
    filters = RecordFilter(depot, kind, request.GET.dict())
    records = filters.records()
    if format := request.GET.get("format"):
        return download(records_table(depot, kind, records.reverse() if kind.is_log else records), format)
    # Keys first, so that a late page does not join every row before it.
    page = paged(request, records.values_list("pk", flat=True))
    shown = kind.model._default_manager.filter(pk__in=list(page)).order_by(*records.query.order_by)
    context = {
        "kind": kind,
        "tabs": TABS,
        "mergeable": kind.name in MERGEABLE,
        "filters": filters,
        "page": page,
        "may_write": request.role.includes(role_to_write(kind.name)),
        **record_cells(depot, kind, list(read_rows(depot, kind, shown))),
    }
    return render(request, "records/list.html", context)


def record_cells(depot: Depot, kind: Kind, rows: list[Row], without: str = "") -> dict[str, Any]:
    """The context of "records/table.html". Columns that are empty in every row are left out."""
    names = {
        to: {code: name or code for code, name in KINDS[to].records(depot).values_list("code", "name")}
        for to in {getattr(field, "to", "") for field in kind.fields} & {"equipment", "parameters"}
    }

    def text(field: fields.Field, value: Any) -> str:
        if field.name in ("under_repair", "deferred") and not value:
            return ""
        return cell_text(field, names.get(getattr(field, "to", ""), {}).get(value, value), depot)

    ordered = sorted(kind.fields, key=lambda field: field.name not in ("date", "time"))
    texts = {
        field: [text(field, row[field.name]) for row in rows] for field in ordered if field.name != without
    }
    columns = [(field, _style(field)) for field, cells in texts.items() if any(cells)]
    lines = [(row["pk"], [(texts[f][line], style) for f, style in columns]) for line, row in enumerate(rows)]
    return {"columns": columns, "lines": lines}


def _style(field: fields.Field) -> str:
    return (
        "number" if isinstance(field, fields.Number) else "nowrap" if isinstance(field, fields.Moment) else ""
    )
