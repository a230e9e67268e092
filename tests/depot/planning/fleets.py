"""Depots as arrays, for tests of planning that need no database."""

from dataclasses import replace
from datetime import date

import numpy as np

from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from depot.planning.workshop import Workshop
from depot.simulation.following import recounted
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History, Incidents, ModelFacts, Services, TypeFacts, Vehicles, to_date, to_day
from reliability.methods.arrays import YEAR_DAYS

TODAY = to_day(date(2025, 10, 1))  # a Wednesday


def fleet(count, **columns):
    return Vehicles.of(id=np.arange(count) + 1, number=[str(101 + n) for n in range(count)], **columns)


def kinds(*facts):
    return [TypeFacts(id=index + 1, code=f"T{index + 1}", **given) for index, given in enumerate(facts)]


def logged(types, counts, vehicles=10, years=10, last_service=None, assumed=True):
    """Each type has (faults, failures), spread evenly over the vehicles and the years.

    No gap is dated, so what inspection does is either assumed or unknown.
    """
    rows = [
        (type, failure)
        for type, pair in enumerate(counts)
        for failure in (0, 1)
        for _ in range(pair[failure])
    ]
    type, failure = np.array(rows, int).reshape(-1, 2).T
    start, index = TODAY - years * YEAR_DAYS, np.arange(len(rows))
    at = start + (index * 0.618 % 1) * years * YEAR_DAYS
    incidents = Incidents.of(vehicle=index % vehicles, type=type, failure=failure, at=at)
    history = History(
        start, TODAY, fleet(vehicles), types, incidents=incidents, assume_inspection_works=assumed
    )
    if last_service is None:
        return history
    return replace(
        history, services=Services.of(vehicle=np.arange(vehicles), at=TODAY + np.array(last_service))
    )


def analysed(history, factor=1.0):
    """Each node at its type's rate, times `factor`."""
    types = [
        recounted(TypeResult(facts.id, facts.code, facts.code, None, None, LifeSummary(), {}), history, type)
        for type, facts in enumerate(history.types)
    ]
    ones = np.ones(len(history.nodes))
    value, upper = (
        np.array([getattr(result.rates.per_year, key, 0) for result in types])[history.nodes.type]
        * factor
        / YEAR_DAYS
        for key in ("value", "upper")
    )
    return types, Outlook(value, upper, factor * ones, np.inf * ones, np.nan * ones, ones < 0, ones.copy())


def planned(history, factor=1.0, **settings):
    return make_plan(history, *analysed(history, factor), Workshop(**settings))


def stored(history, **settings):
    return sections_of(planned(history, **settings))


def random_depot(seed):
    """A history, its analysis, settings and work orders. About half have too little room."""
    rng = np.random.default_rng(seed)

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    count, type_count = int(rng.integers(3, 16)), int(rng.integers(3, 7))
    types = kinds(
        *(
            {
                "group": int(rng.integers(1, 5)),
                "regulation_days": maybe(float(rng.choice([3.5, 7, 7, 14, 30])), 0.8),
                "max_days": maybe(float(rng.uniform(2, 30)), 0.3),
                "inspection_minutes": maybe(float(rng.uniform(3, 50))),
                "running_in_days": maybe(float(rng.uniform(0.3, 3)), 0.3),
                "failure_cost": maybe(float(rng.uniform(50, 900))),
            }
            for _ in range(type_count)
        )
    )
    counts = rng.integers(0, 8 * count, (type_count, 2)) * (rng.random((type_count, 2)) < 0.85)
    served = np.flatnonzero(rng.random(count) < 0.7)
    history = replace(
        logged(types, counts, count, years=2),
        vehicles=fleet(
            count,
            retired=np.where(rng.random(count) < 0.2, TODAY + rng.integers(-5, 20, count), np.inf),
            model=rng.integers(-1, 1, count),
        ),
        models=[ModelFacts(1, "M", fitments={0: 2, 1: 1})],
        services=Services.of(vehicle=served, at=TODAY + rng.uniform(-15, 1, len(served))),
    )
    workshop = Workshop(
        policy=str(rng.choice(["", "labour", "cost", "norms", "regulation"])),
        horizon_days=int(rng.choice([1, 21, 28, 60])),
        inspection_hours_per_day=maybe(count * rng.uniform(0.05, 0.5), 0.2),
        labour_cost_per_hour=maybe(25),
        labour_hours_per_day=maybe(count * rng.uniform(0.1, 0.8), 0.7),
        bays=maybe(int(rng.integers(1, count))),
        visit_minutes=float(rng.choice([0, 10, 25])),
        working_weekdays=frozenset(rng.permutation(7)[: rng.choice([1, 5, 6, 7, 7])].tolist()),
        holiday_dates=frozenset(to_date(TODAY + day) for day in rng.integers(0, 28, 2)),
        peak_vehicles=maybe(int(rng.integers(0, count)), 0.3),
    )
    factor = rng.gamma(4, 1 / 4, len(history.nodes))
    return history, analysed(history, factor), workshop, _orders(history, rng)


def _orders(history, rng):
    working = history.vehicles.id[np.isinf(history.vehicles.retired)].tolist()
    visits = []
    for order_id, vehicle_id in enumerate(working[: rng.integers(0, 4)], 1):
        day = TODAY + int(rng.integers(-2, 30))
        job = FixedJob(int(rng.integers(1, 4)), 1, "inspection", 15, to_date(day + rng.integers(-9, 3)))
        visits.append(FixedVisit(order_id, vehicle_id, to_date(day), (job,)))
    return Commitments(visits, dict.fromkeys(working[3 : rng.integers(0, 5)], 20.0))
