"""The records behind each figure of a month."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, time
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.monthly.results import rows_of
from depot.monthly.stored import DayEntry, PackageEntry
from depot.pages.month.choosing import ChosenMonth
from fleet.causes import cause_text
from fleet.models import Incident
from fleet.tables import Column

# Cells by column key. Under "links" are the addresses of those that lead further.
Row = dict[str, Any]

LABELS = {
    "date": _("Date"),
    "time": _("Time"),
    "vehicle": _("Vehicle"),
    "equipment": _("Equipment"),
    "package": _("Package"),
    "note": _("Note"),
    "downtime_minutes": _("Downtime, minutes"),
    "earlier_date": _("Previous trouble"),
    "earlier_kind": _("Kind"),
    "vehicle_days": _("Days in service"),
    "measured_days": _("Days with known mileage"),
    "km": _("Distance, km"),
    "failures": _("Failures"),
    "faults": _("Faults"),
    "packages_done": _("Packages done"),
    "packages_judged": _("With a known due date"),
    "packages_on_time": _("On time"),
    "ready": _("Fewest ready"),
    "needed": _("Needed"),
    "short": _("Short by"),
    "standing": _("Vehicles off the line"),
    "days_in_repair": _("Days in repair"),
    "days_in_planned_work": _("Days in planned work"),
    "days_held": _("Days held"),
    "planned_hours": _("Planned work, hours"),
    "corrective_hours": _("Repairs, hours"),
    "untimed_services": _("Services with no time"),
    "untimed_repairs": _("Repairs with no time"),
    "waiting": _("Waiting work"),
    "since": _("Waiting since"),
    "cost": _("Cost"),
}
# The log that each sum by vehicle comes from.
_LOGS = {
    "incidents": ("faults", "days_in_repair", "corrective_hours", "untimed_repairs", "failures"),
    "services": ("packages_done", "days_in_planned_work", "planned_hours", "untimed_services"),
    "odometer": ("km",),
    "holds": ("days_held",),
}
_KINDS = {"failures": {"kind": Incident.Kind.FAILURE}, "faults": {"kind": Incident.Kind.FAULT}}


class Listing(NamedTuple):
    title: Any
    keys: tuple[str, ...]
    rows: Callable[[ChosenMonth], Iterable[Row]]

    @property
    def columns(self) -> list[Column]:
        return [Column(key, LABELS[key]) for key in self.keys]


def _incidents(chosen: ChosenMonth, ids: Iterable[int]) -> dict[int, Row]:
    """Less any that have been deleted since the run."""
    wanted, found = sorted(set(ids)), {}
    for incident in Incident.objects.filter(depot=chosen.depot).in_bulk(wanted).values():
        at, pk = timezone.localtime(incident.at, chosen.depot.zone), incident.vehicle_id
        filters = {"vehicle": pk, "equipment": incident.equipment_id, "since": at.date(), "until": at.date()}
        found[incident.pk] = {
            "date": at.date(),
            "time": at.time() if at.time() != time() else None,
            "vehicle": chosen.numbers.get(pk),
            "equipment": chosen.type_names.get(incident.equipment_id),
            "kind": incident.get_kind_display(),
            "downtime_minutes": incident.downtime_minutes,
            "note": incident.note or cause_text(incident.cause),
            "filters": filters,
        }
    return found


def _failures(chosen: ChosenMonth) -> Iterator[Row]:
    found = _incidents(chosen, chosen.ledger["failure_ids"])
    for row in filter(None, map(found.get, chosen.ledger["failure_ids"])):
        yield row | {"links": {"date": chosen.log_url("incidents", **row["filters"])}}


def _repeats(chosen: ChosenMonth) -> Iterator[Row]:
    ledger = chosen.ledger
    pairs = [pair for pair in zip(ledger["failure_ids"], ledger["earlier_ids"], strict=True) if pair[1]]
    found = _incidents(chosen, (pk for pair in pairs for pk in pair))
    for row, earlier in ((found.get(pk), found.get(before)) for pk, before in pairs):
        if row and earlier:
            both = chosen.log_url("incidents", **row["filters"] | {"since": earlier["date"]})
            yield row | {
                "earlier_date": earlier["date"],
                "earlier_kind": earlier["kind"],
                "links": {"date": both},
            }


def _package(chosen: ChosenMonth, entry: PackageEntry) -> Row:
    log = chosen.log_url("services", vehicle=entry.vehicle_id, since="")
    return {
        "vehicle": chosen.numbers.get(entry.vehicle_id),
        "date": date.fromisoformat(entry.day),
        "log": log,
    }


def _late(chosen: ChosenMonth) -> Iterator[Row]:
    for entry in sorted(map(PackageEntry._make, chosen.ledger["late_packages"]), key=lambda entry: entry.day):
        row = _package(chosen, entry)
        yield row | {"package": entry.package, "links": {"date": row["log"]}}


def _backlog(chosen: ChosenMonth) -> list[Row]:
    rows = []
    for entry in map(PackageEntry._make, chosen.ledger["overdue_packages"]):
        row, waiting = _package(chosen, entry), gettext("Package %(code)s") % {"code": entry.package}
        rows.append(row | {"since": row["date"], "waiting": waiting, "links": {"since": row["log"]}})
    for row in _incidents(chosen, chosen.ledger["open_defect_ids"]).values():
        links = {"since": chosen.log_url("incidents", **row["filters"])}
        rows.append(
            row | {"since": row["date"], "waiting": f"{row['kind']}: {row['equipment']}", "links": links}
        )
    return sorted(rows, key=lambda row: row["since"])


def _days(chosen: ChosenMonth) -> Iterator[Row]:
    for entry in map(DayEntry._make, chosen.ledger["days"]):
        yield entry._asdict() | {
            "date": date.fromisoformat(entry.day),
            "time": time(*divmod(entry.minute, 60)),
            "short": max(entry.needed - entry.ready, 0) or "",
            "standing": ", ".join(filter(None, map(chosen.numbers.get, entry.standing_ids))),
            "links": {"date": chosen.log_url("incidents", since=entry.day, until=entry.day)},
        }


def _sums(
    chosen: ChosenMonth, keys: tuple[str, ...], of: str, ranked_by: Callable[[Row], Any]
) -> Iterator[Row]:
    """By `vehicle` or `equipment`, the greatest first."""
    month, names = chosen.month, chosen.numbers if of == "vehicle" else chosen.type_names
    unknown = {"cost": not month.priced} | {
        key: getattr(month, key) is None for key in ("planned_hours", "corrective_hours")
    }
    table = chosen.ledger["vehicles"] if of == "vehicle" else chosen.ledger["types"]
    rows = [dict.fromkeys((*keys, "measured_days"), 0) | row for row in rows_of(table) if row["id"] in names]
    for row in sorted((row for row in rows if any(row[key] for key in keys)), key=ranked_by, reverse=True):
        lacking = unknown | {"km": not row["measured_days"]}
        cells = {key: None if lacking.get(key) else row[key] for key in keys}
        yield cells | {of: names[row["id"]], "links": _sum_links(chosen, of, row["id"], cells)}


def _sum_links(chosen: ChosenMonth, of: str, pk: int, cells: Row) -> dict[str, str]:
    own = reverse("vehicle" if of == "vehicle" else "equipment-type", args=[pk])
    return {of: own} | {
        key: chosen.log_url(log, **{of: pk}, **_KINDS.get(key, {}))
        for log, keys in _LOGS.items()
        for key in keys
        if cells.get(key)
    }


def _by_vehicle(title: Any, *keys: str, ranked_by: Callable[[Row], Any]) -> Listing:
    return Listing(title, ("vehicle", *keys), lambda chosen: _sums(chosen, keys, "vehicle", ranked_by))


def _costliest(title: Any, of: str) -> Listing:
    keys = ("cost", "failures", "corrective_hours", "faults")

    def rows(chosen: ChosenMonth) -> Iterator[Row]:
        ranking = keys if chosen.month.priced else keys[1:]
        return _sums(chosen, keys, of, lambda row: [row[key] for key in ranking])

    return Listing(title, (of, *keys), rows)


LISTINGS = {
    "failures": Listing(
        _("Failures"), ("date", "time", "vehicle", "equipment", "downtime_minutes", "note"), _failures
    ),
    "running": _by_vehicle(
        _("Time in service"),
        "vehicle_days",
        "measured_days",
        "km",
        "failures",
        ranked_by=lambda row: row["km"],
    ),
    "repeats": Listing(
        _("Repeat failures"),
        ("date", "vehicle", "equipment", "earlier_date", "earlier_kind", "note"),
        _repeats,
    ),
    "packages": _by_vehicle(
        _("Packages done"),
        *("packages_done", "packages_judged", "packages_on_time"),
        ranked_by=lambda row: row["packages_judged"] - row["packages_on_time"],
    ),
    "late": Listing(_("Packages done late"), ("date", "vehicle", "package"), _late),
    "days": Listing(
        _("The peak, day by day"), ("date", "time", "ready", "needed", "short", "standing"), _days
    ),
    "downtime": _by_vehicle(
        _("Vehicle-days lost"),
        *("days_in_repair", "days_in_planned_work", "days_held"),
        ranked_by=lambda row: row["days_in_repair"] + row["days_in_planned_work"] + row["days_held"],
    ),
    "hours": _by_vehicle(
        _("Labour hours"),
        *("planned_hours", "corrective_hours", "untimed_services", "untimed_repairs"),
        ranked_by=lambda row: row["planned_hours"] + row["corrective_hours"],
    ),
    "backlog": Listing(_("Backlog"), ("since", "vehicle", "waiting"), _backlog),
    "vehicles": _costliest(_("Vehicles that cost most"), "vehicle"),
    "types": _costliest(_("Equipment that cost most"), "equipment"),
}
