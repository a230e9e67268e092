"""The list of work orders. What the filter leaves is also the export."""

from typing import Any

from django import forms
from django.db.models import Count, Q, QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.workshop.models import OrderJob, WorkOrder
from depot.workshop.models.orders import OPEN
from depot.workshop.orders.limits import overbooked_days
from depot.workshop.timetable import duration_text
from fleet.access import DepotRequest, Role, requires
from fleet.names import fold
from fleet.tables import Column, Table, download
from fleet.views.shortcuts import paged

TABS = {
    "open": pgettext_lazy("work orders", "Open"),
    "closed": pgettext_lazy("work orders", "Closed"),
    "cancelled": pgettext_lazy("work orders", "Cancelled"),
}
EXPORTED = {
    "order": "order_id",
    "vehicle": "order__vehicle__number",
    "date": "order__day",
    "status": "order__status",
    "equipment": "equipment__code",
    "position": "position",
    "action": "action",
    "minutes": "minutes",
    "due_on": "due_on",
    "done": "done",
    "done_on": "order__done_on",
    "released_by": "order__released_by",
    "ended_by": "order__ended_by",
    "note": "order__note",
}


class Filters(forms.Form):
    vehicle = forms.CharField(label=_("Vehicle"), required=False)
    first = forms.DateField(label=_("From"), required=False, widget=forms.DateInput({"type": "date"}))
    last = forms.DateField(label=_("To"), required=False, widget=forms.DateInput({"type": "date"}))

    def narrow(self, orders: QuerySet[WorkOrder]) -> QuerySet[WorkOrder]:
        if not self.is_valid():
            return orders.none()
        given = self.cleaned_data
        wanted = {
            "vehicle__key": fold(given["vehicle"]),
            "day__gte": given["first"],
            "day__lte": given["last"],
        }
        return orders.filter(**{name: value for name, value in wanted.items() if value})


@requires(Role.VIEWER)
def order_list(request: DepotRequest) -> HttpResponseBase:
    filters, tab = Filters(request.GET), request.GET.get("status", "")
    tab = tab if tab in TABS else "open"
    matching = filters.narrow(WorkOrder.objects.filter(depot=request.depot))
    orders = matching.filter(status__in=OPEN if tab == "open" else [tab])
    if format := request.GET.get("format"):
        return download(_table(orders), format)
    counts = matching.aggregate(
        **{name: Count("pk", filter=Q(status__in=OPEN if name == "open" else [name])) for name in TABS},
        behind=Count("pk", filter=Q(status__in=OPEN, day__lt=request.depot.today)),
    )
    ordered = orders.order_by("day", "pk") if tab == "open" else orders.order_by("-revision", "-pk")
    page = paged(request, ordered.select_related("vehicle").prefetch_related("jobs"))
    context = {
        "filters": filters,
        "tab": tab,
        "tabs": [(name, label, counts[name]) for name, label in TABS.items()],
        "behind": counts["behind"],
        "overbooked": overbooked_days(request.depot),
        "page": page,
        "rows": [_row(order) for order in page],
    }
    return render(request, "workshop/orders/list.html", context)


def _row(order: WorkOrder) -> dict[str, Any]:
    jobs = order.jobs.all()
    return {
        "order": order,
        "jobs": len(jobs),
        "done": sum(bool(job.done) for job in jobs),
        "group": min((job.group for job in jobs), default=None),
        "duration": duration_text(order.minutes),
    }


def _table(orders: QuerySet[WorkOrder]) -> Table:
    jobs = OrderJob.objects.filter(order__in=orders).order_by("order__day", "order_id", "pk")
    rows = (dict(zip(EXPORTED, row, strict=True)) for row in jobs.values_list(*EXPORTED.values()).iterator())
    return Table("work-orders", [Column(key, key) for key in EXPORTED], rows)
