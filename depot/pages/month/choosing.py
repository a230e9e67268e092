"""The month that a request asks for."""

from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.http import urlencode

from depot.monthly.results import months_of
from depot.monthly.stored import LEDGERS, Ledger, Month
from fleet.access import DepotRequest
from fleet.models import Depot, EquipmentType, Vehicle
from reliability.models import Run
from reliability.results import published_run


@dataclass(frozen=True)
class ChosenMonth:
    depot: Depot
    run: Run
    months: list[Month]
    index: int

    @property
    def month(self) -> Month:
        return self.months[self.index]

    @property
    def so_far(self) -> list[Month]:
        return self.months[: self.index + 1]

    @property
    def name(self) -> str:
        return month_name(self.month)

    @property
    def choices(self) -> list[tuple[str, str]]:
        return [(month.month, month_name(month)) for month in reversed(self.months)]

    @cached_property
    def ledger(self) -> Ledger:
        return self.run.result(LEDGERS, self.index)

    @cached_property
    def numbers(self) -> dict[int, str]:
        return dict(Vehicle.objects.filter(depot=self.depot).values_list("pk", "number"))

    @cached_property
    def type_names(self) -> dict[int, str]:
        return {kind.pk: str(kind) for kind in EquipmentType.objects.filter(depot=self.depot)}

    def url(self, listing: str) -> str:
        return f"{reverse(f'month-{listing}')}?month={self.month.month}"

    def log_url(self, log: str, **filters: Any) -> str:
        days = {"since": self.month.first_day, "until": self.month.last_day}
        return f"{_log_path(log)}?{urlencode(days | filters)}"


@cache
def _log_path(log: str) -> str:
    return reverse("records", args=[log])


def month_name(month: Month) -> str:
    return date_format(date.fromisoformat(month.first_day), "F Y")


def chosen_month(request: DepotRequest) -> ChosenMonth | None:
    """By default the last whole month that has records. None before there is any month."""
    run = published_run(request)
    months = months_of(run)
    if run is None or not months:
        return None
    keys = [month.month for month in months]
    wanted = (
        request.GET.get("month")
        or max(months, key=lambda m: (m.failures is not None, m.whole, m.month)).month
    )
    if wanted not in keys:
        raise Http404
    return ChosenMonth(request.depot, run, months, keys.index(wanted))
