"""A month's figures in words. One that the records do not give says what would give it."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from django.utils.translation import gettext as _

from depot.monthly.results import YEAR_MONTHS, between_failures, is_measured
from depot.pages.month.choosing import ChosenMonth
from depot.workshop.repeats import REPEAT_WITHIN
from fleet.figures import distance, figure, fixed, percent


class Figure(NamedTuple):
    listing: str
    label: str
    value: str | None
    notes: Sequence[object]  # the false ones are left out
    tone: str = ""


def figures_of(chosen: ChosenMonth) -> list[Figure]:
    return [
        each(chosen) for each in (_between, _failures, _repeats, _on_time, _short, _lost, _hours, _backlog)
    ]


def _usual(chosen: ChosenMonth, key: str) -> str:
    """Given for scale only: no change is claimed from it."""
    earlier = [getattr(month, key) for month in chosen.so_far[-YEAR_MONTHS - 1 : -1] if month.whole]
    known = [value for value in earlier if value is not None]
    if not known or not chosen.month.whole:
        return ""
    mean = percent(fmean(known)) if key == "on_time_share" else figure(fmean(known), 2)
    return _("Usually %(mean)s.") % {"mean": mean}


def _counted(text: str, count: float | None) -> str:
    return text % {"count": figure(count)} if count else ""


def _between(chosen: ChosenMonth) -> Figure:
    month, depot = chosen.month, chosen.depot
    by_distance = is_measured(month)
    label = _("Distance between failures") if by_distance else _("Vehicle-days between failures")
    found = between_failures(month, by_distance, depot.confidence)
    if found is None:
        return Figure("running", label, None, [_("No incident log covers this month.")])
    shown = {
        key: distance(each, depot) if by_distance else figure(each) for key, each in found._asdict().items()
    }
    shown["confidence"] = percent(depot.confidence)
    if not by_distance:
        basis = _("Too few odometer readings to count by distance.")
    elif (share := month.measured_days / month.vehicle_days) < 0.995:
        basis = _("Odometer readings cover %(share)s of the running.") % {"share": percent(share)}
    else:
        basis = _("Run in all: %(distance)s.") % {"distance": distance(month.km, depot)}
    if found.value is None:
        return Figure(
            "running", label, _("over %(lower)s") % shown, [_("No failure, so only a bound."), basis]
        )
    return Figure(
        "running",
        label,
        shown["value"],
        [_("%(lower)s to %(upper)s, with %(confidence)s confidence.") % shown, basis],
    )


def _failures(chosen: ChosenMonth) -> Figure:
    label, count = _("Failures on the line"), chosen.month.failures
    if count is None:
        return Figure("failures", label, None, [_("No incident log covers this month.")])
    faults = _counted(_("Faults found besides: %(count)s."), chosen.month.faults)
    return Figure("failures", label, fixed(count), [_usual(chosen, "failures"), faults])


def _repeats(chosen: ChosenMonth) -> Figure:
    label, month = _("Repeat failures"), chosen.month
    if month.repeat_failures is None:
        return Figure("repeats", label, None, [_("No incident log covers this month.")])
    notes = [
        _("Within %(days)d days of the last failure.") % {"days": REPEAT_WITHIN.days},
        _counted(_("After a fault: %(count)s more."), month.failures_after_fault),
        _usual(chosen, "repeat_failures"),
    ]
    return Figure("repeats", label, fixed(month.repeat_failures), notes)


def _on_time(chosen: ChosenMonth) -> Figure:
    label, month, target = _("Packages done on time"), chosen.month, chosen.depot.on_time_target
    if month.on_time_share is None:
        if month.packages_done is None:
            why = _("No service on record names a package of the regime.")
        else:
            why = _("Done: %(count)s, and none with a known due date.") % {
                "count": fixed(month.packages_done)
            }
        return Figure("packages", label, None, [why])
    met = target is not None and month.on_time_share >= target - 1e-9
    verdict = _("The target of %(target)s is met.") if met else _("Below the target of %(target)s.")
    counts = {"on_time": fixed(month.packages_on_time), "judged": fixed(month.packages_judged)}
    notes = [
        _("%(on_time)s of %(judged)s with a known due date.") % counts,
        _("No target is set.") if target is None else verdict % {"target": f"{figure(100 * target)}%"},
        _counted(_("Overdue and still not done: %(count)s."), month.overdue_packages),
    ]
    # A share just short of the target must not be rounded up to it.
    decimals = int(target is not None and abs(month.on_time_share - target) < 0.005)
    tone = "" if target is None else "good" if met else "bad"
    listing = "late" if month.on_time_share < 1 else "packages"
    return Figure(listing, label, percent(month.on_time_share, decimals), notes, tone)


def _short(chosen: ChosenMonth) -> Figure:
    label, month = _("Days short of the peak"), chosen.month
    if month.days_short is None:
        needs_set = any(each.days_judged for each in chosen.months)
        why = (
            _("No downtime is on record.") if needs_set else _("The vehicles needed at the peak are not set.")
        )
        return Figure("days", label, None, [why])
    notes = [_counted(_("Days counted: %(count)s."), month.days_judged), _usual(chosen, "days_short")]
    return Figure("days", label, fixed(month.days_short), notes, "bad" if month.days_short else "")


def _lost(chosen: ChosenMonth) -> Figure:
    label, month = _("Vehicle-days lost"), chosen.month
    if month.vehicle_days_lost is None:
        return Figure("downtime", label, None, [_("No downtime is on record.")])
    notes = [
        _counted(_("In repair: %(count)s."), month.days_in_repair),
        _counted(_("In planned work: %(count)s."), month.days_in_planned_work),
        _counted(_("Held: %(count)s."), month.days_held),
        _counted(_("Failures with no downtime, left out: %(count)s."), month.failures_without_downtime),
        _usual(chosen, "vehicle_days_lost"),
    ]
    return Figure("downtime", label, figure(month.vehicle_days_lost), notes)


def _hours(chosen: ChosenMonth) -> Figure:
    label, month = _("Labour hours"), chosen.month
    if month.labour_hours is None:
        return Figure("hours", label, None, [_("No minutes are given for this month's services or repairs.")])
    planned, repairs = (_known(hours) for hours in (month.planned_hours, month.corrective_hours))
    notes = [
        _("Planned: %(planned)s. Repairs: %(repairs)s.") % {"planned": planned, "repairs": repairs},
        _counted(
            _("Jobs with no minutes, left out: %(count)s."), month.untimed_services + month.untimed_repairs
        ),
        _usual(chosen, "labour_hours"),
    ]
    return Figure("hours", label, figure(month.labour_hours), notes)


def _backlog(chosen: ChosenMonth) -> Figure:
    month = chosen.month
    label = _("Backlog at the month's end") if month.whole else _("Backlog")
    if month.backlog is None:
        return Figure(
            "backlog", label, None, [_("Neither packages nor the length of repairs are on record.")]
        )
    counts = {"packages": _known(month.overdue_packages), "defects": _known(month.open_defects)}
    notes = [
        _("Packages overdue: %(packages)s. Open defects: %(defects)s.") % counts,
        _usual(chosen, "backlog"),
    ]
    return Figure("backlog", label, fixed(month.backlog), notes)


def _known(value: float | None) -> str:
    return _("no data") if value is None else figure(value)
