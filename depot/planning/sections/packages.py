"""The sections "packages" and "regime"."""

from collections import defaultdict
from typing import cast

import numpy as np

from depot.planning.intervals.gain import YearlyFailures
from depot.planning.packages.counting import LIMITS
from depot.planning.packages.stored import ExtraHour, PackageDue, PackagePart, PackageSummary, RegimeSummary
from depot.planning.plan import Plan
from depot.planning.scheduling import NO_DAY
from depot.planning.sections.labels import iso, records
from reliability.methods.arrays import YEAR_DAYS
from reliability.storable import plain


def regime_rows(plan: Plan, yearly: YearlyFailures) -> dict[int, RegimeSummary]:
    if not plan.history.packages:
        return {}
    regime: RegimeSummary = {
        "packages": [_summary(plan, index) for index in range(len(plan.history.packages))],
        "extra_hour": _extra_hour(plan, yearly),
    }
    return {0: plain(regime)}


def due_rows(plan: Plan) -> dict[int, list[PackageDue]]:
    history, dates, planned = plan.history, plan.regime.dates, _planned_days(plan)
    columns = records(
        due_by=np.array(LIMITS)[dates.limit],
        interval_days=dates.interval.astype(int),
        fixed_dates=dates.fixed,
        overdue=dates.overdue & plan.packages_kept,
        assumed=dates.assumed,
        unread=dates.unread,
        replaced=~plan.packages_kept,
        km_left=dates.km_left.round(),
        hours_left=dates.hours_left.round(),
        due_km=plain(dates.due_km.round()),
        last_done=[None if np.isnan(day) else iso(day) for day in dates.last_done.tolist()],
        due_on=map(iso, dates.due.tolist()),
    )
    rows: dict[int, list[PackageDue]] = defaultdict(list)
    for vehicle, index, row in zip(dates.vehicle.tolist(), dates.package.tolist(), columns, strict=True):
        package = history.packages[index]
        own = {"vehicle": history.vehicles.number[vehicle], "package_id": package.id, "package": package.code}
        row["planned"] = planned[vehicle, package.code]
        rows[int(history.vehicles.id[vehicle])].append(cast(PackageDue, own | row))
    return dict(rows)


def _planned_days(plan: Plan) -> dict[tuple[int, str], list[str]]:
    jobs = plan.jobs.take((plan.jobs.day != NO_DAY) & (plan.demand.package[plan.jobs.task] != ""))
    days = defaultdict(list)
    for task, day in dict.fromkeys(zip(jobs.task.tolist(), jobs.day.tolist(), strict=True)):
        days[int(plan.demand.vehicle[task]), plan.demand.package[task]].append(iso(plan.history.end + day))
    return days


def _summary(plan: Plan, index: int) -> PackageSummary:
    regime, packages = plan.regime, plan.history.packages
    package, own = packages[index], regime.dates.package == index
    jobs_a_year = YEAR_DAYS * regime.jobs_a_day(np.ones(len(own), bool))[own]
    rows, nodes = regime.inspects
    nodes, jobs = nodes[own[rows]], YEAR_DAYS * regime.jobs_a_day(np.ones(len(own), bool))[rows[own[rows]]]
    own_hours = np.bincount(plan.risks.type[nodes], plan.risks.minutes[nodes] * jobs / 60, len(plan.types))
    # Where the inspections' own times add up to more than the package's, they only say how it is shared.
    total = float(jobs_a_year @ regime.dates.minutes[own] / 60)
    hours = own_hours * min(1, total / max(own_hours.sum(), 1e-9))
    parts: list[PackagePart] = [
        {
            "equipment_id": plan.types[type].id,
            "name": plan.types[type].name,
            "evidence": plan.types[type].inspection.effect.evidence,
            "safety": plan.types[type].inspection.group == 1,
            "hours_per_year": hours[type],
        }
        for type in np.unique(plan.risks.type[nodes]).tolist()
    ]
    return {
        "id": package.id,
        "code": package.code,
        "name": package.name or package.code,
        "includes": [packages[other].id for other in package.includes],
        "safety_related": package.safety_related,
        "vehicles": int(own.sum()),
        "unread": int(regime.dates.unread[own].sum()),
        "replaced": bool((own & ~plan.packages_kept).any()),
        "hours_per_year": total,
        "parts": parts,
    }


def _extra_hour(plan: Plan, yearly: YearlyFailures) -> list[ExtraHour]:
    """What one more inspection halfway between the planned ones would buy, the best first.

    Only where looking sooner is shown or assumed to help, and leaves time to run in.
    """
    risks, spacing = plan.risks, plan.choice.cycles.spacing
    open_to_more = risks.helps & (spacing >= 2 * np.maximum(risks.floor, 1))
    if not open_to_more.any():
        return []
    prevented = yearly.failures(spacing) - yearly.failures(np.where(open_to_more, spacing / 2, spacing))
    hours = np.bincount(risks.type, open_to_more * YEAR_DAYS * risks.minutes / 60 / spacing)
    rows: list[ExtraHour] = [
        {
            "equipment_id": plan.types[type].id,
            "name": plan.types[type].name,
            "evidence": plan.types[type].inspection.effect.evidence,
            "interval_days": float(np.median(spacing[open_to_more & (risks.type == type)])),
            "hours_per_year": hours[type],
            "prevented": yearly.bounded(prevented[type]),
            "prevented_per_100_hours": yearly.bounded(100 * prevented[type] / hours[type]),
        }
        for type in np.flatnonzero(hours).tolist()
        if prevented[type, 0] > 0
    ]
    return sorted(rows, key=lambda row: -row["prevented_per_100_hours"]["value"])
