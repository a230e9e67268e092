"""The sections "nodes" and "fleet"."""

from collections import Counter
from typing import Any, cast

import numpy as np

from depot.planning.demand.alerts import checks_called_for
from depot.planning.demand.inspections import inspection_reasons
from depot.planning.demand.renewals import renewal_reason
from depot.planning.plan import Plan
from depot.planning.sections.forecast import PlannedFailures
from depot.planning.sections.labels import brief, identities, iso, records
from depot.planning.stored import Concern, Node, VehicleSummary, Visit, package_key
from reliability.history.tables import PackageFacts
from reliability.methods.arrays import Flags, Floats

RISK_DAYS = 28


def node_rows(plan: Plan, forecast: PlannedFailures) -> dict[int, list[Node]]:
    history, risks, due, outlook = plan.history, plan.risks, plan.due, plan.outlook
    interval, reasons = plan.choice.cycles.interval, _reasons(plan)
    over_interval = risks.coming_rate * outlook.ageing_over(risks.node, interval) * risks.multiple(interval)
    p_interval = np.exp(-over_interval * interval) * forecast.within_limits(interval)
    renewed_for = np.array(["replacement_age", "diagnostics"])[plan.renewals.for_condition.astype(int)]
    due_day, assumed = due.day, due.assumed
    limited_by = np.where(due.renewal_first, renewed_for, plan.choice.limited_by).astype(object)
    for risk, warning in checks_called_for(plan).items():
        if warning.due <= due_day[risk]:
            due_day[risk], assumed[risk], limited_by[risk] = warning.due, False, "alert"
            reasons[risk] = warning.reason(history)
    rows = records(
        quantity=history.quantities[risks.type, risks.vehicle],
        provisional=np.array([result.inspection.provisional for result in plan.types])[risks.type],
        factor=outlook.factor[risks.node],
        expected_failures=_where_known(plan, forecast.failures(plan.workshop.horizon_days)),
        p_no_failure=_where_known(plan, forecast.p_no_failure()),
        p_interval=_where_known(plan, p_interval),
        interval_days=interval,
        limited_by=limited_by,
        last_service=_dates(due.last_service),
        due_on=_dates(due_day),
        due_km=_due_km(plan, due_day),
        assumed=assumed,
        planned_on=_dates(history.end + forecast.first_job),
        remaining_days=outlook.remaining_days[risks.node],
        past_limit=outlook.past_limit[risks.node],
        reason=reasons,
        outlook=[outlook.details.get(node, {}) for node in risks.node.tolist()],
    )
    nodes: dict[int, list[Node]] = {pk: [] for pk in history.vehicles.id[plan.vehicles].tolist()}
    labels = identities(plan, risks.type, history.nodes.position[risks.node], risks.group)
    for pk, identity, row in zip(history.vehicles.id[risks.vehicle].tolist(), labels, rows, strict=True):
        nodes[pk].append(cast(Node, identity | row))
    return nodes


def _reasons(plan: Plan) -> list[dict[str, Any]]:
    reasons = inspection_reasons(plan)
    for risk in np.flatnonzero(plan.due.assumed).tolist():
        reasons[risk]["assumed"] = True
    for risk in np.flatnonzero(plan.due.renewal_first).tolist():
        reasons[risk] = renewal_reason(plan, risk)
    return reasons


def _where_known(plan: Plan, values: Floats) -> Floats:
    """With no exposure there is no rate."""
    known = np.array([result.rates.per_year is not None for result in plan.types], bool)
    return np.where(known[plan.risks.type], values, np.nan)


def _dates(days: Floats) -> list[str | None]:
    return [iso(day) if abs(day) < np.inf else None for day in days.tolist()]


def _due_km(plan: Plan, days: Floats) -> list[float | None]:
    km = plan.history.mileage.km_at(plan.risks.vehicle, days).round()
    return [None if np.isnan(value) else value for value in km.tolist()]


def fleet_rows(
    plan: Plan, forecast: PlannedFailures, nodes: dict[int, list[Node]], visits: dict[int, list[Visit]]
) -> list[VehicleSummary]:
    history, risks, due = plan.history, plan.risks, plan.due
    failures = _where_known(plan, forecast.failures(RISK_DAYS))
    missed = (due.inspection < history.end) & ~np.isnan(due.last_service)
    renewal_missed, safety = due.renewal < history.end, risks.group == 1
    past_limit = plan.outlook.past_limit[risks.node]
    # Replacing by age only saves money, so missing it is no reason to hold a vehicle.
    unsafe = safety & ((missed & _past_regulation(plan)) | (renewal_missed & plan.renewals.for_condition))
    edges = np.searchsorted(risks.vehicle, np.arange(len(history.vehicles) + 1))
    concerns, uninspected = _concerns(plan), forecast.uninspected_failures(RISK_DAYS)
    late = _overdue_packages(plan)

    def summary(vehicle: int) -> VehicleSummary:
        pk, model = int(history.vehicles.id[vehicle]), history.vehicles.model[vehicle]
        own = slice(edges[vehicle], edges[vehicle + 1])
        known = not np.isnan(failures[own]).all()

        def types(which: Flags) -> list[Concern]:
            return [concerns[type] for type in dict.fromkeys(risks.type[own][which[own]].tolist())]

        return {
            "id": pk,
            "vehicle": history.vehicles.number[vehicle],
            "model": history.models[model].name if model >= 0 else "",
            "failures_28_days": float(np.nansum(failures[own]) + uninspected[vehicle])
            if known or uninspected[vehicle]
            else None,
            "riskiest": nodes[pk][int(np.nanargmax(failures[own]))] if known else None,
            "overdue": [*map(_concern, late[vehicle]), *types(overdue)],
            "overdue_safety": [*(_concern(p) for p in late[vehicle] if p.safety_related), *types(unsafe)],
            "past_limit": types(past_limit),
            "past_safety_limit": types(past_safety_limit),
            "visits": [brief(visit) for visit in visits[pk]],
        }

    overdue, past_safety_limit = (missed & ~plan.left_to_packages) | renewal_missed, past_limit & safety
    return [summary(vehicle) for vehicle in np.flatnonzero(plan.vehicles).tolist()]


def _overdue_packages(plan: Plan) -> list[list[PackageFacts]]:
    """For each vehicle."""
    late: list[list[PackageFacts]] = [[] for _ in plan.history.vehicles.id]
    dates = plan.regime.dates.take(plan.regime.dates.overdue & plan.packages_kept)
    for vehicle, package in zip(dates.vehicle, dates.package, strict=True):
        late[vehicle].append(plan.history.packages[package])
    return late


def _concern(package: PackageFacts) -> Concern:
    return {"id": package_key(package.id), "name": package.name or package.code}


def _past_regulation(plan: Plan) -> Flags:
    """An estimate may shorten an interval overnight. It holds no vehicle that the written rule lets out."""
    risks = plan.risks
    return ~risks.regulated | (plan.due.last_service + np.floor(risks.regulation) < plan.history.end)


def _concerns(plan: Plan) -> list[Concern]:
    """For each type. Its code stands beside a name that another type has too."""
    uses = Counter(result.name for result in plan.types)
    return [{"id": t.id, "name": t.name if uses[t.name] == 1 else f"{t.name} ({t.code})"} for t in plan.types]
