"""The morning digest's words: what Today shows of held vehicles, overdue work and warnings."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from depot.planning.stored import VehicleSummary
from depot.workshop.dispatch import DayAvailability, availability_by_day, done_since, undone
from depot.workshop.timetable import fleet_summary
from fleet.figures import moment
from fleet.models import Depot
from fleet.snapshot import snapshot
from fleet.tables.writers import printable
from reliability.alerts.stored import open_warnings
from reliability.alerts.words import alert_reason_text
from reliability.models import Run
from reliability.results import latest_run
from reliability.warnings import warning_text

LINES_A_LIST = 50


def write_digest(depot: Depot) -> tuple[str, str]:
    """The subject and the plain text, in the active language."""
    with snapshot():
        depot.refresh_from_db()
        run = latest_run(depot)
        fleet = fleet_summary(run)
        today = availability_by_day(depot, run, fleet=fleet)[0]
        lists = {
            _("Held vehicles"): _held(today),
            _("Overdue work"): _overdue(today, fleet, done_since(depot, run)),
            _("Warnings"): _warnings(run),
        }
    facts = {"ready": today.ready, "all": len(today.in_service)}
    headline = _("%(ready)d of %(all)d vehicles can go out") % facts
    parts = [
        " ".join([f"{headline}.", *_cautions(depot, today, run)]),
        *(_listed(title, lines) for title, lines in lists.items()),
        _("You chose this mail on your account page in Depot Planner, and can stop it there."),
    ]
    return _one_line(f"{depot.name}, {date_format(today.day)}: {headline}"), "\n\n".join(parts) + "\n"


def _cautions(depot: Depot, today: DayAvailability, run: Run | None) -> list[str]:
    cautions = []
    if today.short:
        cautions.append(_("The peak needs %(peak)d.") % {"peak": today.peak})
    if run is None:
        cautions.append(_("There is no plan yet, so overdue work and warnings are not known."))
    elif run.as_of != depot.today:
        message = _("The plan is out of date: overdue work and warnings are as of %(moment)s.")
        cautions.append(message % {"moment": moment(run.started_at)})
    return cautions


def _held(today: DayAvailability) -> list[str]:
    held = [standing for standing in today.standings if standing.state == "held"]
    return [f"{each.vehicle}: {' '.join(hold.text for hold in each.holds)}" for each in held]


def _overdue(
    today: DayAvailability, fleet: list[VehicleSummary], done: set[tuple[int, int | str]]
) -> list[str]:
    """Vehicles with overdue safety work come first."""
    return [
        f"{vehicle['vehicle']}: {'; '.join(concern['name'] for concern in overdue)}"
        for vehicle in sorted(fleet, key=lambda vehicle: not vehicle["overdue_safety"])
        if vehicle["id"] in today.in_service and (overdue := undone(vehicle["id"], vehicle["overdue"], done))
    ]


def _warnings(run: Run | None) -> list[str]:
    coded = [f"{each.vehicle}: {alert_reason_text(each.reason)}" for each in open_warnings(run)]
    return coded + [warning_text(warning) for warning in (run.warnings if run else ())]


def _listed(title: str, lines: list[str]) -> str:
    shown = [f"- {_one_line(line)}" for line in lines[:LINES_A_LIST]]
    if len(lines) > LINES_A_LIST:
        shown.append(_("and %(count)s more") % {"count": len(lines) - LINES_A_LIST})
    return "\n".join([f"{title}: {len(lines)}", *shown])


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())
