"""Which missing data would improve the plan most."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from depot.workshop.draft import SAFETY_UNKNOWN, interval_unknown, planned_types
from fleet.models import Shift, Vehicle
from reliability.analysis.types import TypeResult
from reliability.models import Run
from reliability.results import type_results

# Less than this share of the failures is not worth a planner's time.
LEAST_SHARE = 0.05


class Gap(NamedTuple):
    title: str
    gain: str
    url: str
    # How much the data matters where it is missing, from 0 to 1: a judgement, used only for the order.
    weight: float
    # Of the depot's failures, the share in the equipment types that lack it; None where all do.
    share: float | None = None


def missing_data(run: Run) -> list[Gap]:
    """The most useful first."""
    gaps = [*_of_depot(run), *_of_types(run)]
    worthwhile = [gap for gap in gaps if gap.share is None or gap.share >= LEAST_SHARE]
    return sorted(worthwhile, key=lambda gap: -gap.weight * (1 if gap.share is None else gap.share))


def _import(kind: str) -> str:
    return f"{reverse('import')}?kind={kind}"


def _of_depot(run: Run) -> Iterator[Gap]:
    depot, summary = run.depot, run.summary
    if Vehicle.objects.filter(depot=depot, from_log=True).exists():
        gain = _(
            "Some vehicles are known only from a log. Without those that never failed, failure rates are too "
            "high."
        )
        yield Gap(_("The full list of vehicles"), gain, _import("vehicles"), 0.8)
    if not summary["services"]:
        gain = _("Only the dates of services show what inspection prevents. Due dates count from them too.")
        yield Gap(_("The service log"), gain, _import("services"), 1.0)
    has_shifts = Shift.objects.filter(depot=depot).exists()
    if depot.labour_hours_per_day is None and depot.bays is None and not has_shifts:
        gain = _("With hours and bays, no day is booked beyond what the workshop can do.")
        yield Gap(_("The workshop's capacity"), gain, reverse("settings"), 0.5)
    if not summary["odometer"]:
        gain = _("With mileage, wear is measured by distance and each job gets a due mileage.")
        yield Gap(_("Odometer readings"), gain, _import("odometer"), 0.3)
    if depot.peak_vehicles is None and not has_shifts:
        gain = _("The plan then leaves enough vehicles in service, and Today shows the reserve.")
        yield Gap(_("Vehicles needed at the peak"), gain, reverse("settings"), 0.25)
    if not summary["readings"]:
        gain = _("Readings show wear before it becomes a failure, and bring the work forward.")
        yield Gap(_("Diagnostic readings"), gain, reverse("records", args=["parameters"]), 0.15)


def _of_types(run: Run) -> Iterator[Gap]:
    results = type_results(run)
    types = planned_types(run.depot)
    catalogue = reverse("records", args=["equipment"])

    def share(lacks: Callable[[TypeResult], bool]) -> float:
        failures = [(result.rates.failures, lacks(result)) for result in results.values()]
        return sum(count for count, lacking in failures if lacking) / max(sum(c for c, _l in failures), 1)

    def share_of(records: QuerySet[Any]) -> float:
        keys = set(records.values_list("pk", flat=True))
        return share(lambda result: result.id in keys)

    yield Gap(
        _("Faults found in the depot"),
        _("They sharpen what the failures say of each inspection."),
        _import("incidents"),
        0.5,
        share(lambda result: result.inspection.basis == "no_faults"),
    )
    yield Gap(
        _("Present inspection intervals"),
        _("The plan is compared with them, and by default spends the hours that they take."),
        reverse("questions"),
        0.9,
        share_of(types.filter(interval_unknown(run.depot))),
    )
    if types.filter(SAFETY_UNKNOWN).exists():
        gain = _(
            "Records cannot tell which equipment is safety-related. Until you say, groups are provisional."
        )
        yield Gap(_("Which equipment is safety-related"), gain, reverse("questions"), 0.75)
    yield Gap(
        _("Minutes of each inspection"),
        _("10 minutes are assumed. With real figures the hours go where they buy most."),
        catalogue,
        0.4,
        share_of(types.filter(inspection_minutes=None)),
    )
    yield Gap(
        _("Costs of failures and replacements"),
        _("Costly failures then weigh more, and wearing parts get a replacement age."),
        catalogue,
        0.35,
        share_of(types.filter(failure_cost=None)),
    )
    yield Gap(
        _("Downtime of failures"),
        _("It gives the fleet's availability and the reserve that the peak needs."),
        _import("incidents"),
        0.2,
        share(lambda result: not result.rates.timed_failures),
    )
