"""The packages of the written regime."""

from typing import Any

import numpy as np

from depot.planning.demand.situation import Situation
from depot.planning.demand.table import Covers, Demand, Work
from depot.planning.packages.calendar import PackageDates
from depot.planning.packages.counting import LIMITS
from reliability.history.tables import PackageFacts
from reliability.methods.arrays import Ints


def package_work(situation: Situation, listed: Demand) -> Work:
    """A package stands for those that it includes, and for the inspection of its equipment."""
    history, kept = situation.history, situation.packages_kept
    dates = situation.regime.dates.take(kept)
    facts = [history.packages[index] for index in dates.package.tolist()]
    reasons = list(map(_reason, facts, dates.limit.tolist(), dates.interval.tolist()))
    demand = Demand.of(
        vehicle=dates.vehicle,
        action="package",
        group=[package.group for package in facts],
        minutes=dates.minutes,
        due=dates.due - history.end,
        reason=[r | {"assumed": True} if new else r for r, new in zip(reasons, dates.assumed, strict=True)],
        later_reason=reasons,
        package=[package.code for package in facts],
        name=[package.name or package.code for package in facts],
        people=[package.people for package in facts],
        trade=[package.trade for package in facts],
        needs_bay=[package.needs_bay for package in facts],
        interval=dates.interval,
        fixed_dates=dates.fixed,
        last=dates.last_done - history.end,
    )
    task = len(listed) + np.cumsum(kept) - 1
    rows, nodes = situation.regime.inspects
    larger, smaller = len(listed) + _nested(dates, facts)
    by, covered = np.r_[task[rows[kept[rows]]], larger], np.r_[nodes[kept[rows]], smaller]
    return Work(demand, Covers.of(by=by, task=covered))


def nodes_inspected(situation: Situation, demand: Demand, task: Ints) -> tuple[Ints, Ints]:
    """Pairs of an index into `task` that is a package, and a row of `NodeRisks` that it inspects."""
    pairs, risks = [np.empty((2, 0), np.int64)], situation.risks
    for package in situation.history.packages:
        jobs = np.flatnonzero((demand.package == package.code)[task])
        nodes, vehicle = np.flatnonzero(np.isin(risks.type, package.types)), demand.vehicle[task[jobs]]
        first, end = np.searchsorted(risks.vehicle[nodes], [vehicle, vehicle + 1])
        count = end - first
        within = np.repeat(end - np.cumsum(count), count) + np.arange(count.sum())
        pairs.append(np.array([np.repeat(jobs, count), nodes[within]]))
    jobs, nodes = np.hstack(pairs)
    return jobs, nodes


def _reason(package: PackageFacts, limit: int, interval: float) -> dict[str, Any]:
    amount = (package.every_days, package.every_km, package.every_hours)[limit]
    return {"code": "package", "limit": LIMITS[limit], "amount": amount, "days": int(interval)}


def _nested(dates: PackageDates, facts: list[PackageFacts]) -> Ints:
    """Two rows: of those that include, and of those that they include on the same vehicle."""
    row_of = {
        key: row for row, key in enumerate(zip(dates.vehicle.tolist(), dates.package.tolist(), strict=True))
    }
    pairs = [
        (row, row_of[vehicle, inner])
        for (vehicle, _package), row in row_of.items()
        for inner in facts[row].includes
        if (vehicle, inner) in row_of
    ]
    return np.array(pairs, np.int64).reshape(-1, 2).T
