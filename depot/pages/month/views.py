from collections.abc import Iterable
from itertools import islice
from typing import Any

from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from depot.monthly.results import is_measured
from depot.pages.month.choosing import chosen_month
from depot.pages.month.figures import figures_of
from depot.pages.month.listings import LISTINGS, Row
from depot.pages.month.trend import month_sentence, trend_chart, trend_sentence
from depot.workshop.repeats import REPEAT_WITHIN
from fleet.access import DepotRequest, Role, requires
from fleet.figures import readable
from fleet.tables import Column, Table, download
from fleet.views.shortcuts import paged

COSTLIEST = 5


@requires(Role.VIEWER)
def month_page(request: DepotRequest) -> HttpResponseBase:
    chosen = chosen_month(request)
    if chosen is None:
        return render(request, "month/month.html")
    costliest = []
    for name in ("vehicles", "types"):
        listing = LISTINGS[name]
        rows = list(islice(listing.rows(chosen), COSTLIEST))
        columns = [column for column in listing.columns if any(row[column.key] is not None for row in rows)]
        costliest.append((listing.title, chosen.url(name), _table(columns, rows)))
    context = {
        "chosen": chosen,
        "answer": month_sentence(chosen),
        "trend": trend_sentence(chosen),
        "figures": [(chosen.url(each.listing), each) for each in figures_of(chosen)],
        "chart": trend_chart(chosen),
        "by_distance": is_measured(chosen.month),
        "costliest": costliest,
        "repeat_days": REPEAT_WITHIN.days,
    }
    return render(request, "month/month.html", context)


@requires(Role.VIEWER)
def month_records(request: DepotRequest, name: str) -> HttpResponseBase:
    chosen, listing = chosen_month(request), LISTINGS[name]
    if chosen is None:
        return redirect("month")
    rows = list(listing.rows(chosen))
    if format := request.GET.get("format"):
        cells = ({key: row[key] for key in listing.keys} for row in rows)
        return download(Table(f"{chosen.month.month}-{name}", listing.columns, cells), format)
    page = paged(request, rows)
    context = {
        "chosen": chosen,
        "title": listing.title,
        "tabs": [(chosen.url(other), each.title, other == name) for other, each in LISTINGS.items()],
        "page": page,
        "table": _table(listing.columns, page),
    }
    return render(request, "month/records.html", context)


def _table(columns: list[Column], rows: Iterable[Row]) -> dict[str, Any]:
    """The context of "month/table.html"."""
    rows = list(rows)
    numeric = {c.key for c in columns if any(isinstance(row[c.key], int | float) for row in rows)}

    def cells(row: Row) -> list[tuple[str, str | None, bool]]:
        links = row["links"]
        return [(readable(row[c.key]), links.get(c.key), c.key in numeric) for c in columns]

    return {"columns": [(c.label, c.key in numeric) for c in columns], "rows": list(map(cells, rows))}
