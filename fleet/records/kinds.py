"""Every kind of record with its public fields, in the order in which they depend on each other."""

from dataclasses import replace
from hashlib import blake2b
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet import models
from fleet.names import fold
from fleet.records import checks
from fleet.records.fields import (
    Choice,
    Day,
    Distance,
    Ending,
    Flag,
    Integer,
    Moment,
    Number,
    Reference,
    References,
    Text,
    Time,
)
from fleet.records.kind import Columns, Kind
from fleet.records.packages import check_package
from fleet.records.shifts import Clock, Weekdays, check_crew, check_shift

YEAR_MINUTES = 366 * 24 * 60
MOST_POSITIONS = 200


def _entry_key(record: Columns, *parts: Any) -> int:
    """Stored with each entry, so the recipe can change only with a migration."""
    text = f"{record['vehicle_id']}|{int(record['at'].timestamp())}|{'|'.join(map(str, parts))}"
    if (record.get("occurrence") or 1) > 1:
        text = f"{record['occurrence']}:{text}"
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


def _service_key(record: Columns) -> int:
    parts = [record[column] for column in ("equipment_id", "position", "action", "note")]
    return _entry_key(record, *parts, *filter(None, [record.get("package_id")]))


def _alert_key(record: Columns) -> int:
    """It begins with the day, so that a stream touches few pages of an index of millions."""
    second = int(record["at"].timestamp())
    text = f"{record['vehicle_id']}|{second}|{record['equipment_id']}|{record['code']}"
    return second // 86_400 << 45 | int.from_bytes(blake2b(text.encode(), digest_size=6).digest()) >> 3


_vehicle = Reference("vehicle", _("Vehicle"), required=True, to="vehicles", max_length=40)
_equipment = Reference("equipment", _("Equipment"), required=True, to="equipment")
_date = Moment("date", _("Date"), required=True, stored_as="at")
_time = Time("time", _("Time"))
_id = Text(
    "id",
    _("ID"),
    strict=True,
    stored_as="external_id",
    max_length=100,
    help=_("Your own system's identifier."),
)
_position = Integer(
    "position",
    _("Position"),
    minimum=1,
    maximum=MOST_POSITIONS,
    strict=True,
    help=_("1, 2 and so on, where the vehicle carries several."),
)
_odometer = Distance("odometer", _("Odometer"), stored_as="odometer_km")
_downtime = Number("downtime_minutes", _("Downtime, minutes"), maximum=10 * YEAR_MINUTES)
_note = Text("note", _("Note"), max_length=10_000)
_order = Text(
    "order",
    _("Order number"),
    max_length=100,
    help=_("The work order that it was done under. Several records may share one."),
)
_occurrence = Integer(
    "occurrence",
    _("Occurrence"),
    minimum=1,
    maximum=1e9,
    help=_("2, 3 and so on, for a separate record that is otherwise the same as another."),
)
_code = Text("code", _("Code"), required=True, max_length=60)
_trade = Text("trade", _("Trade"), max_length=60, help=_("Who does the work. Empty means anyone."))
_needs_bay = Flag("needs_bay", _("Needs a bay"), default=True)
_instructions = Text(
    "instructions", _("Instructions"), max_length=10_000, help=_("What to do. It is printed on the job card.")
)
_confirmed = Flag("confirmed", _("Confirmed"), help=_("Checked and right, however odd it looks."))

MODELS = Kind(
    "models",
    models.VehicleModel,
    _("Vehicle models"),
    _("Vehicle model"),
    (
        Text("name", _("Name"), required=True, max_length=100),
        Choice("type", _("Vehicle type"), choices=tuple(models.VehicleModel.Type.choices)),
        Number("load_tonnes", _("Load, tonnes"), positive=True, maximum=1000),
        Distance("design_mileage", _("Design mileage"), stored_as="design_km", positive=True),
    ),
    key=lambda record: fold(record["name"]),
    named_by="name",
)

VEHICLES = Kind(
    "vehicles",
    models.Vehicle,
    _("Vehicles"),
    _("Vehicle"),
    (
        Text("number", _("Number"), required=True, max_length=40),
        Reference("model", _("Model"), to="models", max_length=100),
        Day("in_service_from", _("In service from"), help=_("The odometer is taken as 0 on this day.")),
        Day("retired_on", _("Retired on"), strict=True),
    ),
    key=lambda record: fold(record["number"]),
    check=checks.check_vehicle,
    named_by="number",
)

EQUIPMENT = Kind(
    "equipment",
    models.EquipmentType,
    _("Equipment types"),
    _("Equipment type"),
    (
        _code,
        Text("name", _("Name")),
        Reference("parent", _("Part of"), to="equipment", help=_("The assembly that it belongs to.")),
        Integer("group", _("Service group"), minimum=1, maximum=4),
        Number(
            "regulation_days",
            _("Regulation interval, days"),
            strict=True,
            positive=True,
            minimum=0.25,
            maximum=36_500,
            help=_("How often the depot inspects it today."),
        ),
        Number(
            "max_days",
            _("Longest interval, days"),
            strict=True,
            positive=True,
            minimum=1,
            maximum=36_500,
            help=_("A legal or maker's limit. No plan exceeds it."),
        ),
        Number(
            "inspection_minutes",
            _("Inspection, minutes"),
            positive=True,
            maximum=YEAR_MINUTES,
            help=_("10 if left empty."),
        ),
        Number(
            "running_in_days",
            _("Running-in, days"),
            maximum=3650,
            help=_("How long it fails more often after an adjustment."),
        ),
        Number("failure_cost", _("Cost of a failure")),
        Number("replacement_cost", _("Cost of a planned replacement")),
        Number("replacement_minutes", _("Replacement, minutes"), maximum=YEAR_MINUTES),
        Flag("safety_related", _("Safety-related"), default=None),
        Choice(
            "life_law",
            _("Life law"),
            choices=tuple(models.EquipmentType.Law.choices),
            help=_("How the chance of a failure changes with age. Leave empty to let the records decide."),
        ),
        Choice("access_class", _("Access"), choices=tuple(models.EquipmentType.Access.choices)),
        Number(
            "access_minutes",
            _("Getting access, minutes"),
            maximum=YEAR_MINUTES,
            help=_("The part of an inspection spent on opening, removing and refitting."),
        ),
        Flag(
            "inspected",
            _("Inspected"),
            default=True,
            help=_("If not, its incidents are counted, but no work on it is planned."),
        ),
        _trade,
        _needs_bay,
        _instructions,
    ),
    key=lambda record: fold(record["code"]),
    check=checks.check_equipment,
    named_by="code",
)

FITMENTS = Kind(
    "fitments",
    models.Fitment,
    _("Equipment by model"),
    _("A model's equipment"),
    (
        Reference("model", _("Model"), required=True, to="models", max_length=100),
        _equipment,
        Integer("quantity", _("Quantity"), default=1, maximum=MOST_POSITIONS),
    ),
    key=lambda record: f"{record['model_id']}:{record['equipment_id']}",
)

PARAMETERS = Kind(
    "parameters",
    models.Parameter,
    _("Diagnostic parameters"),
    _("Diagnostic parameter"),
    (
        _code,
        _equipment,
        Text("name", _("Name")),
        Text("unit", _("Unit"), max_length=20),
        Number("nominal", _("Nominal value"), required=True, minimum=-1e12),
        Number("lower_limit", _("Lower limit"), strict=True, minimum=-1e12),
        Number("upper_limit", _("Upper limit"), strict=True, minimum=-1e12),
    ),
    key=lambda record: fold(record["code"]),
    check=checks.check_parameter,
    named_by="code",
)

PACKAGES = Kind(
    "packages",
    models.Package,
    _("Service packages"),
    _("Service package"),
    (
        _code,
        Text("name", _("Name")),
        Reference("model", _("Model"), to="models", max_length=100, help=_("Empty means every vehicle.")),
        Integer("every_days", _("Interval, days"), strict=True, positive=True, maximum=36_500),
        Distance("every_km", _("Interval"), strict=True, positive=True, minimum=10),
        Number(
            "every_hours", _("Interval, running hours"), strict=True, positive=True, minimum=1, maximum=1e6
        ),
        References(
            "includes",
            _("Includes"),
            of="packages",
            help=_("The packages that are done as a part of this one, separated by semicolons."),
        ),
        References(
            "equipment",
            _("Inspects"),
            of="equipment",
            help=_("Equipment types, separated by semicolons, or * for all."),
        ),
        Number(
            "minutes",
            _("Labour, minutes"),
            positive=True,
            maximum=YEAR_MINUTES,
            help=_("With all that it includes. If left empty, the inspection times of its equipment."),
        ),
        Integer("people", _("People"), default=1, minimum=1, maximum=100),
        _trade,
        _needs_bay,
        Number(
            "tolerance_percent",
            _("Tolerance, %"),
            default=10.0,
            maximum=100,
            help=_("How far past its limit it still counts as on time. The plan does not use this room."),
        ),
        Flag(
            "fixed_dates",
            _("Fixed dates"),
            help=_("The dates run from its first service on record, whenever the work was done."),
        ),
        Flag(
            "mandatory",
            _("Mandatory"),
            default=True,
            help=_("If not, it is a habit, which the plan may replace by individual intervals."),
        ),
        Flag("safety_related", _("Safety-related"), help=_("When it is overdue, the vehicle is held.")),
        _instructions,
    ),
    key=lambda record: fold(record["code"]),
    check=check_package,
    named_by="code",
)

SHIFTS = Kind(
    "shifts",
    models.Shift,
    _("Shifts"),
    _("Shift"),
    (
        replace(_code, help=_("For example day or night.")),
        Clock("starts", _("Starts"), required=True),
        Clock("ends", _("Ends"), required=True, help=_("It may pass midnight.")),
        Weekdays(
            "days",
            _("Days"),
            help=_("The days on which it starts, like mon-fri or sat;sun. Empty means all."),
        ),
        Integer(
            "bays",
            _("Bays"),
            strict=True,
            maximum=10_000,
            help=_("Pits and lifts that it can use at once. Empty means unlimited."),
        ),
        Integer(
            "vehicles_needed",
            _("Vehicles needed"),
            default=0,
            strict=True,
            maximum=1e6,
            help=_("How many must stay on the line meanwhile."),
        ),
    ),
    key=lambda record: fold(record["code"]),
    check=check_shift,
    named_by="code",
)

CREWS = Kind(
    "crews",
    models.Crew,
    _("Crews"),
    _("Crew"),
    (
        Reference("shift", _("Shift"), required=True, to="shifts"),
        replace(_trade, required=True, help=_("As on the equipment and packages, for example electrician.")),
        Number("people", _("People"), required=True, maximum=10_000),
    ),
    key=lambda record: f"{record['shift_id']}:{fold(record['trade'])}",
    check=check_crew,
)

INCIDENTS = Kind(
    "incidents",
    models.Incident,
    _("Incidents"),
    _("Incident"),
    (
        _vehicle,
        _equipment,
        _date,
        _time,
        Choice(
            "kind",
            _("Kind"),
            required=True,
            choices=tuple(models.Incident.Kind.choices),
            help=_("A fault is found in the depot; a failure stops the vehicle on the line."),
        ),
        _id,
        replace(_position, strict=False),
        Choice("found_by", _("Found"), choices=tuple(models.Incident.FoundBy.choices)),
        _odometer,
        _downtime,
        Text("cause", _("Cause"), help=_("For example operation, design, manufacture or wear.")),
        Choice("remedy", _("Remedy"), choices=tuple(models.Incident.Remedy.choices)),
        _note,
        Number(
            "repair_minutes",
            _("Repair, minutes"),
            maximum=10 * YEAR_MINUTES,
            help=_("The part of the downtime spent on the repair itself."),
        ),
        Flag(
            "under_repair",
            _("Under repair"),
            default=None,
            help=_("Holds the vehicle in the depot. Assumed of a failure in the last day with no downtime."),
        ),
        _order,
        Flag(
            "equipment_guessed",
            _("Equipment guessed"),
            help=_("The equipment was guessed from the note, and nobody has confirmed it."),
        ),
        Ending(
            "ended",
            _("Back in service"),
            gives="downtime_minutes",
            help=_("A time, or a date and time. It gives the downtime, and is not stored itself."),
        ),
        _occurrence,
        Flag(
            "deferred",
            _("Deferred"),
            strict=True,
            help=_("The vehicle runs, and the defect joins its next visit. Giving the remedy closes it."),
        ),
        Text("route", _("Route"), max_length=100),
        Text("driver", _("Driver"), max_length=100),
    ),
    key=lambda record: _entry_key(
        record, record["equipment_id"], record["position"] or 1, record["kind"], record["note"]
    ),
    check=checks.check_incident,
)

SERVICES = Kind(
    "services",
    models.Service,
    _("Services"),
    _("Service"),
    (
        _vehicle,
        _date,
        _time,
        Reference("equipment", _("Equipment"), to="equipment", help=_("Empty means the whole vehicle.")),
        _position,
        Choice("action", _("Action"), default="inspection", choices=tuple(models.Service.Action.choices)),
        Text("serial", _("Serial number"), max_length=60, help=_("Of the unit fitted or removed.")),
        _odometer,
        _id,
        _downtime,
        Flag("by_condition", _("By condition"), help=_("Called for by a reading, not by the calendar.")),
        _note,
        _order,
        _occurrence,
        Reference("package", _("Package"), to="packages", help=_("The service of the regime that was done.")),
        Text("done_by", _("Done by")),
    ),
    key=_service_key,
    check=checks.check_service,
)

ODOMETER = Kind(
    "odometer",
    models.OdometerReading,
    _("Odometer readings"),
    _("Odometer reading"),
    (
        _vehicle,
        _date,
        _time,
        Distance("odometer", _("Odometer"), measured=True, stored_as="odometer_km"),
        Flag("new_meter", _("New meter"), help=_("The first reading after the meter was changed.")),
        _id,
        _confirmed,
        Number(
            "hours",
            _("Running hours"),
            measured=True,
            maximum=1e7,
            help=_("What the hour meter shows. A row may hold this alone."),
        ),
    ),
    key=_entry_key,
    check=checks.check_odometer,
    measure="odometer_km",
)

READINGS = Kind(
    "readings",
    models.Reading,
    _("Diagnostic readings"),
    _("Diagnostic reading"),
    (
        _vehicle,
        Reference("parameter", _("Parameter"), required=True, to="parameters"),
        _date,
        _time,
        _position,
        Number("value", _("Value"), required=True, measured=True, minimum=-1e12),
        _id,
        _confirmed,
    ),
    key=lambda record: _entry_key(record, record["parameter_id"], record["position"] or 1),
    check=checks.check_reading,
    measure="value",
)

HOLDS = Kind(
    "holds",
    models.Hold,
    _("Holds"),
    _("Hold"),
    (
        _vehicle,
        _date,
        _time,
        Text("reason", _("Reason"), required=True, help=_("For example an accident or cleaning.")),
        Ending("ended", _("Ended"), strict=True, help=_("A time, or a date and time. Empty while it lasts.")),
        _id,
    ),
    key=lambda record: _entry_key(record, record["reason"]),
    check=checks.check_hold,
)

ABSENCES = Kind(
    "absences",
    models.Absence,
    _("Absences"),
    _("Absence"),
    (
        _vehicle,
        Day("from", _("Away from"), required=True, stored_as="first_day"),
        Day(
            "until",
            _("Away until"),
            stored_as="last_day",
            strict=True,
            help=_("The last day away. Leave it empty until that is known."),
        ),
        Text("reason", _("Reason"), help=_("For example overhaul, accident, loan or storage.")),
    ),
    key=lambda record: f"{record['vehicle_id']}:{record['first_day']}",
    check=checks.check_absence,
)

_fault_code = replace(_code, help=_("As the vehicle sends it, such as 1208:3 or P0A80."))

ALERTS = Kind(
    "alerts",
    models.Alert,
    _("Alerts"),
    _("Alert"),
    (
        _vehicle,
        _fault_code,
        _date,
        _time,
        _id,
        Reference("equipment", _("Equipment"), to="equipment", help=_("What the code is about, if known.")),
        Ending("ended", _("Cleared"), help=_("When the code went off: a time, or a date and time.")),
        Text("text", _("Text"), max_length=1000),
    ),
    key=_alert_key,
    check=checks.check_alert,
    streamed=True,
)

ALERT_RULES = Kind(
    "alert_rules",
    models.AlertRule,
    _("Rules for alerts"),
    _("Rule for an alert"),
    (
        _fault_code,
        Reference("equipment", _("Equipment"), to="equipment", help=_("For noise, empty means every type.")),
        Choice("verdict", _("Verdict"), required=True, choices=tuple(models.AlertRule.Verdict.choices)),
        Number(
            "lead_days",
            _("Lead time, days"),
            maximum=28,
            help=_("How long there is for the check. Leave empty to let the records decide."),
        ),
        _note,
    ),
    key=lambda record: f"{fold(record['code'])}:{record['equipment_id']}",
    check=checks.check_alert_rule,
)

KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        MODELS,
        VEHICLES,
        EQUIPMENT,
        FITMENTS,
        PARAMETERS,
        PACKAGES,
        SHIFTS,
        CREWS,
        INCIDENTS,
        SERVICES,
        ODOMETER,
        READINGS,
        HOLDS,
        ABSENCES,
        ALERTS,
        ALERT_RULES,
    )
}
