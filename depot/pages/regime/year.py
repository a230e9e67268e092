"""The year's planner: vehicles by weeks."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render

from depot.pages.regime.frame import due_by_vehicle, regime_summary
from depot.planning.packages.stored import PackageDue, PackageSummary
from depot.planning.packages.year import packages_ahead
from fleet.access import DepotRequest, Role, requires
from fleet.models import Vehicle
from fleet.views.shortcuts import paged

WEEKS, VEHICLES_AT_ONCE = 53, 200
# A package that comes this often is in every week, and would hide the others.
FREQUENT_DAYS = 3


class Mark(NamedTuple):
    rank: int  # from 1, for the most frequent package
    sign: str


@requires(Role.VIEWER)
def year_page(request: DepotRequest) -> HttpResponse:
    today, packages = request.depot.today, regime_summary(request)["packages"]
    mondays = [today + timedelta(7 * week - today.weekday()) for week in range(WEEKS)]
    includes = {package["id"]: package["includes"] for package in packages}
    page = paged(request, list(due_by_vehicle(request).items()), VEHICLES_AT_ONCE)
    last = mondays[-1] + timedelta(6)
    retiring = dict(
        Vehicle.objects.filter(depot=request.depot, retired_on__lte=last).values_list("pk", "retired_on")
    )
    rows, rare = [], set[int]()
    for pk, own in page:
        shown = [row for row in own if row["interval_days"] > FREQUENT_DAYS]
        rare |= {row["package_id"] for row in shown}
        until = retired - timedelta(1) if (retired := retiring.get(pk)) else last
        rows.append((pk, own[0]["vehicle"], packages_ahead(shown, includes, today, until)))
    ranked = sorted((p for p in packages if p["id"] in rare), key=lambda p: _usual_days(p["id"], page))
    marks = _marks(ranked)
    grid = [(pk, number, _weeks(ahead, marks, mondays[0])) for pk, number, ahead in rows]
    context = {
        "page": page,
        "mondays": mondays,
        "months": Counter(monday.replace(day=1) for monday in mondays).items(),
        "legend": [(marks[package["id"]], package) for package in ranked],
        "frequent": [
            p["name"] for p in packages if p["id"] not in rare and p["vehicles"] and not p["replaced"]
        ],
        "rows": grid,
        "totals": [sum(bool(weeks[week]) for _pk, _number, weeks in grid) for week in range(WEEKS)],
    }
    return render(request, "regime/year.html", context)


def _marks(ranked: list[PackageSummary]) -> dict[int, Mark]:
    """A week's cell has room for one sign: 2 for TO-2, T for TEST. If two would clash, all are numbered."""
    signs = [code[-1] if code[-1].isdigit() else code[0] for code in (package["code"] for package in ranked)]
    distinct = len(set(signs)) == len(signs)
    return {
        package["id"]: Mark(rank, signs[rank - 1] if distinct else str(rank))
        for rank, package in enumerate(ranked, 1)
    }


def _usual_days(package_id: int, vehicles: Iterable[tuple[int, list[PackageDue]]]) -> float:
    return median(
        row["interval_days"] for _pk, own in vehicles for row in own if row["package_id"] == package_id
    )


def _weeks(ahead: list[tuple[date, int]], marks: dict[int, Mark], monday: date) -> list[list[Mark]]:
    """The marks of each week, the largest package first."""
    weeks: list[set[Mark]] = [set() for _ in range(WEEKS)]
    for day, package in ahead:
        weeks[(day - monday).days // 7].add(marks[package])
    return [sorted(week, reverse=True) for week in weeks]
