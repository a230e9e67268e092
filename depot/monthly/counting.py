"""Counts every month of a history, by vehicle and by equipment type."""

from functools import cached_property
from typing import Any

import numpy as np

from depot.monthly import backlog
from depot.monthly.calendar import Months
from depot.monthly.failures import days_in_service, earlier_incidents, measured_running
from depot.monthly.labour import planned_work
from depot.monthly.readiness import DOWN, State, days_in, periods_in, tightest_moments, vehicle_states
from depot.monthly.reading import DepotFacts
from depot.monthly.stored import LEDGERS, MONTHS, DayEntry, Ledger, Month, PackageEntry
from depot.planning.packages.done import packages_done
from depot.planning.shifts import DAY_MINUTES
from depot.workshop.repeats import REPEAT_WITHIN
from reliability.history import History, to_date
from reliability.methods.arrays import Floats
from reliability.storable import Sections, plain

DECIMALS = 4


def month_sections(history: History, facts: DepotFacts) -> Sections:
    if not len(history.vehicles) or history.start >= history.end + (not history.end_stated):
        return {}
    count = MonthlyCount(history, facts)
    months = range(len(count.months))
    return {
        MONTHS: {0: [plain(count.month(index)) for index in months]},
        LEDGERS: {index: count.ledger(index) for index in months},
    }


class MonthlyCount:
    def __init__(self, history: History, facts: DepotFacts) -> None:
        self.history, self.facts, self.months = history, facts, Months.of(history)
        self.log = history.counted_incidents
        self.earlier = earlier_incidents(history, REPEAT_WITHIN.days, facts.deferred_ids)
        self.packages = packages_done(history)
        self.states = vehicle_states(history, facts)
        self.down = periods_in(self.states, *DOWN)
        self.moments = tightest_moments(history, self.states, facts)
        self.overdue = backlog.overdue_packages(history, self.months)
        self.defects = backlog.open_defects(history, self.months, facts.deferred_ids)

    @cached_property
    def _by_incident(self) -> dict[str, Any]:
        log, hours = self.log, np.nan_to_num(self.log.repair_minutes) / 60
        price = np.array([facts.failure_cost for facts in self.history.types], float)[log.type]
        again = log.failure & (self.earlier >= 0)
        return {
            "failures": log.failure,
            "faults": ~log.failure,
            "repeat_failures": again & log.failure[self.earlier],
            "failures_after_fault": again & ~log.failure[self.earlier],
            "corrective_hours": hours,
            "untimed_repairs": np.isnan(log.repair_minutes),
            "failures_without_downtime": log.failure & np.isnan(log.downtime_minutes) & ~log.under_repair,
            # A failure's cost is taken to include its repair.
            "cost": np.where(
                log.failure, np.nan_to_num(price), hours * (self.facts.labour_cost_per_hour or 0)
            ),
            "unpriced": log.failure & np.isnan(price),
        }

    @cached_property
    def by_type(self) -> dict[str, Floats]:
        log, count = self.log, len(self.history.types)
        return {
            key: self.months.sums(log.at, log.type, count, each) for key, each in self._by_incident.items()
        }

    @cached_property
    def by_vehicle(self) -> dict[str, Floats]:
        history, months, log, done = self.history, self.months, self.log, self.packages
        count = len(history.vehicles)
        services, minutes = planned_work(history, self.facts.repair_service_ids)
        measured_days, km = measured_running(history, months)
        measured = log.failure & history.mileage.covers(log.vehicle, log.at)
        return {
            key: months.sums(log.at, log.vehicle, count, each) for key, each in self._by_incident.items()
        } | {
            "vehicle_days": days_in_service(history, months),
            "measured_days": measured_days,
            "km": km,
            "measured_failures": months.sums(log.at, log.vehicle, count, measured),
            "packages_done": months.sums(done.day, done.vehicle, count),
            "packages_judged": months.sums(done.day, done.vehicle, count, done.judged),
            "packages_on_time": months.sums(done.day, done.vehicle, count, done.on_time),
            "planned_hours": months.sums(services.at, services.vehicle, count, minutes / 60),
            "untimed_services": months.sums(services.at, services.vehicle, count, minutes == 0),
            "days_in_repair": days_in(self.states, State.REPAIR, months, count),
            "days_in_planned_work": days_in(self.states, State.PLANNED, months, count),
            "days_held": days_in(self.states, State.HELD, months, count),
        }

    @cached_property
    def _totals(self) -> dict[str, Floats]:
        return {key: table.sum(axis=1).round(DECIMALS) for key, table in self.by_vehicle.items()}

    def month(self, index: int) -> Month:
        """A zero stands only where the depot logs such things, and logged this month."""
        first, after = map(to_date, self.months.edges[index : index + 2])
        total = {key: column[index].item() for key, column in self._totals.items()}
        logged = bool(len(self.log) and (total["vehicle_days"] or total["failures"] or total["faults"]))
        lost = round(total["days_in_repair"] + total["days_in_planned_work"] + total["days_held"], DECIMALS)
        timed = bool(lost or (logged and len(self.down) and not total["failures_without_downtime"]))
        days = self.moments.take(self.months.index(self.moments.day) == index)
        short, defects, overdue = int(days.short.sum()), len(self.defects[index]), len(self.overdue[index])
        regime = bool((self.packages.day < self.months.edges[index + 1]).any())

        def count(key: str, known: bool = True) -> Any:
            return int(total[key]) if known else None

        def hours(key: str, untimed: str) -> float | None:
            known = total[key] or (logged and self._totals[key].any() and not total[untimed])
            return total[key] if known else None

        return Month(
            month=f"{first:%Y-%m}",
            first_day=first.isoformat(),
            last_day=to_date(self.months.edges[index + 1] - 1).isoformat(),
            whole=bool(first.day == after.day == 1 and self.months.edges[index + 1] <= self.history.end),
            vehicle_days=total["vehicle_days"],
            measured_days=total["measured_days"],
            km=total["km"] if total["measured_days"] else None,
            failures=count("failures", logged),
            faults=count("faults"),
            measured_failures=count("measured_failures"),
            repeat_failures=count("repeat_failures", logged),
            failures_after_fault=count("failures_after_fault", logged),
            packages_done=count("packages_done", regime),
            packages_judged=count("packages_judged"),
            packages_on_time=count("packages_on_time"),
            planned_hours=hours("planned_hours", "untimed_services"),
            untimed_services=count("untimed_services"),
            corrective_hours=hours("corrective_hours", "untimed_repairs"),
            untimed_repairs=count("untimed_repairs"),
            vehicle_days_lost=lost if timed else None,
            days_in_repair=total["days_in_repair"],
            days_in_planned_work=total["days_in_planned_work"],
            days_held=total["days_held"],
            failures_without_downtime=count("failures_without_downtime"),
            days_judged=len(days),
            days_short=short if short or (timed and len(days)) else None,
            overdue_packages=overdue if regime or overdue else None,
            open_defects=defects if timed or defects else None,
            priced=bool(total["cost"] and not total["unpriced"]),
        )

    def ledger(self, index: int) -> Ledger:
        history, log, done = self.history, self.log, self.packages
        failures = np.flatnonzero(log.failure & (self._incident_month == index))
        failures = failures[np.argsort(log.at[failures], kind="stable")]
        late = done.take(done.judged & ~done.on_time & (self.months.index(done.day) == index))
        return Ledger(
            vehicles=_table(history.vehicles.id, self.by_vehicle, index),
            types=_table(np.array([facts.id for facts in history.types]), self.by_type, index),
            failure_ids=log.id[failures].tolist(),
            earlier_ids=np.append(log.id, 0)[self.earlier[failures]].tolist(),
            late_packages=[
                PackageEntry(
                    int(history.vehicles.id[vehicle]), history.packages[package].code, str(to_date(day))
                )
                for vehicle, package, day in zip(late.vehicle, late.package, late.day, strict=True)
            ],
            overdue_packages=self.overdue[index],
            open_defect_ids=self.defects[index],
            days=self._days(index),
        )

    @cached_property
    def _incident_month(self) -> Any:
        return self.months.index(self.log.at)

    def _days(self, index: int) -> list[DayEntry]:
        days, ids = self.moments.take(self.months.index(self.moments.day) == index), self.history.vehicles.id
        # Half a second on, clear of the rounding at the very start of a stop.
        standing = self.down.holds(np.arange(len(ids)), days.at[:, None] + 6e-6) & days.short[:, None]
        return [
            DayEntry(
                to_date(days.day[row]).isoformat(),
                round(days.at[row] % 1 * DAY_MINUTES) % DAY_MINUTES,
                int(days.ready[row]),
                int(days.needed[row]),
                ids[standing[row]].tolist(),
            )
            for row in range(len(days))
        ]


def _table(ids: Any, columns: dict[str, Floats], index: int) -> dict[str, list[float]]:
    """Without the rows and the columns that hold nothing."""
    cells = np.array([column[index] for column in columns.values()]).round(DECIMALS)
    rows = cells.any(axis=0)
    filled = {key: row[rows].tolist() for key, row in zip(columns, cells, strict=True) if row.any()}
    return {"id": ids[rows].tolist()} | filled
